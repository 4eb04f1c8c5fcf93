//! Deadlines, and how late a commit is by what was seen of it.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, ZonedDateTime};
use staff::grade::marks::lateness::*;
use staff::grade::marks::policy::parse_time;

/// Each look is its commit, its hours after the deadline, and how far it is trusted.
fn read(looks: &[(Option<&str>, f64, Trust)], dated: f64, parents: f64) -> Reading {
    let deadline: ZonedDateTime = "2026-10-14T23:59[America/New_York]".parse().unwrap();
    let at = |hours: f64| deadline.timestamp() + SignedDuration::from_secs_f64(hours * 3600.0);
    let look = |&(commit, hours, trust): &(Option<&str>, f64, Trust)| Look {
        time: at(hours),
        commit: commit.map(Into::into),
        at_origin: None,
        team: None,
        trust,
    };
    let history = History { looks: looks.iter().map(look).collect(), pinned: None };
    history.lateness("a", Dates { own: at(dated), of_parents: Some(at(parents)) }, &deadline)
}

#[test]
fn what_was_seen_outweighs_the_commits_date() {
    let absent = |hours| (None, hours, Trust::Sure);
    let on = |commit, hours| (Some(commit), hours, Trust::Sure);
    for (looks, dated, days, verified) in [
        (vec![on("a", -5.0)], 99.0, 0, true),
        (vec![on("a", 0.01)], -3.0, 0, true),
        (vec![on("a", 70.0)], -3.0, 0, false),
        (vec![on("a", 70.0)], 25.0, 2, false),
        (vec![absent(-8.0), on("a", 70.0)], -3.0, 0, false),
        (vec![absent(0.01), on("a", 24.01)], -3.0, 1, true),
        (vec![absent(0.01), absent(24.01), on("a", 48.01)], -3.0, 2, true),
        (vec![absent(0.01), on("a", 90.0)], 60.0, 3, true),
        (vec![on("b", -2.0), on("b", 0.01), on("a", 24.01)], -3.0, 1, true),
        (vec![on("a", -2.0), absent(1.0), on("a", 30.0)], -3.0, 0, true),
        (vec![on("b", -1.0)], 1.0, 1, false),
    ] {
        let reading = read(&looks, dated, -100.0);
        assert_eq!(
            (reading.least, reading.cause),
            (Lateness { days, verified }, None),
            "{looks:?}"
        );
    }
}

#[test]
fn evidence_that_may_be_false_gives_a_range_only_where_it_matters() {
    use Trust::*;
    let (a, early) = (Some("a"), -100.0);
    for (looks, dated, parents, days, cause) in [
        (vec![(None, 30.0, OtherRepository), (a, 70.0, Sure)], -3.0, early, (0, 2), "another URL"),
        (vec![(None, 30.0, UnconfirmedClone), (a, 70.0, Sure)], -3.0, early, (0, 2), "a clone"),
        (vec![(None, 30.0, OtherRepository), (a, 70.0, Sure)], 60.0, early, (3, 3), ""),
        (vec![(a, -1.0, OtherRepository), (a, 70.0, Sure)], -3.0, early, (0, 0), ""),
        (vec![(None, 50.0, WrongClock), (a, -1.0, WrongClock)], -3.0, early, (0, 3), "clock"),
        (vec![(a, -5.0, Sure), (a, 70.0, Sure)], 30.0, early, (0, 2), "clock"),
        (vec![(a, 70.0, Sure)], -3.0, 30.0, (0, 2), "on top of"),
        (vec![(a, 70.0, Sure)], -9.0, -3.0, (0, 0), ""),
        (vec![(a, 0.05, Sure)], -3.0, 30.0, (0, 0), ""),
    ] {
        let reading = read(&looks, dated, parents);
        assert_eq!((reading.least.days, reading.most_days), days, "{looks:?}");
        assert_eq!(reading.cause.is_some(), !cause.is_empty(), "{looks:?}");
        assert!(reading.cause.unwrap_or_default().contains(cause), "{looks:?}");
    }
}

#[test]
fn the_day_on_which_the_clocks_go_back_has_25_hours() {
    let deadline: ZonedDateTime = "2026-10-31T23:59[America/New_York]".parse().unwrap();
    let after =
        |hours| days_after(&deadline, deadline.timestamp() + SignedDuration::from_hours(hours));
    assert_eq!([0, 25, 26].map(after), [0, 1, 2]);
}

#[test]
fn a_deadline_includes_its_last_minute_and_keeps_its_zone() {
    for (written, instant) in [
        ("2026-10-14 23:59", "2026-10-15T03:59:59Z"),
        ("2026-12-14 23:59:00", "2026-12-15T04:59:00Z"),
        ("2026-10-14T12:00:00+02:00", "2026-10-14T10:00:00Z"),
        ("2026-10-14 23:59-04:00", "2026-10-15T03:59:59Z"),
        ("2026-10-14T23:59Z", "2026-10-14T23:59:59Z"),
        ("2026-10-14 23:59[America/Los_Angeles]", "2026-10-15T06:59:59Z"),
    ] {
        let deadline = parse_time(&written.into(), TimeZone::get("America/New_York").ok());
        assert_eq!(deadline.unwrap().timestamp().to_string(), instant);
    }
}
