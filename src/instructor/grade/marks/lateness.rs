//! When a commit was handed in. Its own dates come from the student's machine, so what we saw
//! comes first.

use jiff::{SignedDuration, Timestamp, ZonedDateTime};
use serde::{Deserialize, Serialize};

/// A collection that is started at the deadline has reached every student by then.
const COLLECTING_TIME: SignedDuration = SignedDuration::from_mins(10);

/// What one tag was, each time that we looked.
#[derive(Default)]
pub struct History {
    pub sightings: Vec<Sighting>,
    /// The commit to grade in the tag's place, as `--commit` chose.
    pub pinned: Option<String>,
}

/// A run of looks that all found the same.
pub struct Sighting {
    /// `None` if the tag was absent.
    pub commit: Option<String>,
    pub first: Timestamp,
    pub last: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lateness {
    /// Any part of a day counts as one.
    pub days: u32,
    /// Whether our own record bears it out. If not, it rests on the commit's date.
    pub verified: bool,
}

impl History {
    /// Returns the commit to grade, as of the last look.
    pub fn current(&self) -> Option<&str> {
        self.pinned.as_deref().or(self.sightings.last().and_then(|last| last.commit.as_deref()))
    }

    pub fn commits(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.sightings.iter().filter_map(|sighting| sighting.commit.as_deref())
    }

    /// Lists the other commits that the tag has been on, the latest first.
    pub fn rivals_of(&self, graded: &str) -> Vec<&str> {
        let mut rivals: Vec<&str> = Vec::new();
        for commit in self.commits().rev() {
            if commit != graded && !rivals.contains(&commit) {
                rivals.push(commit);
            }
        }
        rivals
    }

    pub fn first_seen(&self, commit: &str) -> Option<Timestamp> {
        Some(self.sightings[self.index_of(commit)?].first)
    }

    fn index_of(&self, commit: &str) -> Option<usize> {
        self.sightings.iter().position(|sighting| sighting.commit.as_deref() == Some(commit))
    }

    pub fn lateness(&self, commit: &str, dated: Timestamp, deadline: &ZonedDateTime) -> Lateness {
        let late = |time: Timestamp, verified: bool| Lateness {
            days: days_after(deadline, time),
            verified,
        };
        let Some(index) = self.index_of(commit) else { return late(dated, false) };
        let (due, seen) = (deadline.timestamp(), self.sightings[index].first);
        // Whatever its date says, it was made before we saw it.
        let dated = dated.min(seen);
        match self.sightings[..index].last().map(|before| before.last) {
            Some(still_missing) if still_missing > due => late(dated.max(still_missing), true),
            _ => late(dated, seen.duration_since(due) <= COLLECTING_TIME),
        }
    }
}

/// Counts days in the deadline's own calendar, so that a change of the clocks costs nobody an hour.
fn days_after(deadline: &ZonedDateTime, time: Timestamp) -> u32 {
    let is_covered = |days: &u32| {
        deadline.checked_add(jiff::Span::new().days(*days)).is_ok_and(|end| time <= end.timestamp())
    };
    (0..10_000).find(is_covered).unwrap_or(10_000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_seen_outweighs_the_commits_date() {
        let deadline: ZonedDateTime = "2026-10-14T23:59[America/New_York]".parse().unwrap();
        let at = |hours: f64| deadline.timestamp() + SignedDuration::from_secs_f64(hours * 3600.0);
        let absent = |first, last| (None, first, last);
        let on = |commit, first| (Some(commit), first, 500.0);
        for (looks, dated, days, verified) in [
            (vec![on("a", -5.0)], 99.0, 0, true),
            (vec![on("a", 0.01)], -3.0, 0, true),
            (vec![on("a", 70.0)], -3.0, 0, false),
            (vec![on("a", 70.0)], 25.0, 2, false),
            (vec![absent(-9.0, -8.0), on("a", 70.0)], -3.0, 0, false),
            (vec![absent(0.01, 0.01), on("a", 24.01)], -3.0, 1, true),
            (vec![absent(0.01, 24.01), on("a", 48.01)], -3.0, 2, true),
            (vec![absent(0.01, 0.01), on("a", 90.0)], 60.0, 3, true),
            (vec![(Some("b"), -2.0, 0.01), on("a", 24.01)], -3.0, 1, true),
            (vec![(Some("a"), -2.0, -2.0), absent(1.0, 1.0), on("a", 30.0)], -3.0, 0, true),
            (vec![on("b", -1.0)], 1.0, 1, false),
        ] {
            let sighting = |&(commit, first, last): &(Option<&str>, f64, f64)| Sighting {
                commit: commit.map(Into::into),
                first: at(first),
                last: at(last),
            };
            let history = History { sightings: looks.iter().map(sighting).collect(), pinned: None };
            assert_eq!(
                history.lateness("a", at(dated), &deadline),
                Lateness { days, verified },
                "{looks:?}"
            );
        }
    }

    #[test]
    fn the_day_on_which_the_clocks_go_back_has_25_hours() {
        let deadline: ZonedDateTime = "2026-10-31T23:59[America/New_York]".parse().unwrap();
        let after =
            |hours| days_after(&deadline, deadline.timestamp() + SignedDuration::from_hours(hours));
        assert_eq!([0, 25, 26].map(after), [0, 1, 2]);
    }
}
