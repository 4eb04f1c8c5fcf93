//! When a commit was handed in. Its own dates come from the student's machine, so what we saw
//! comes first.

use jiff::{SignedDuration, Timestamp, ZonedDateTime};
use serde::{Deserialize, Serialize};

/// The time that a collection takes to reach every student. A tag that is seen this soon after the
/// deadline was in time. Two clocks may differ by as much, too.
pub const SLACK: SignedDuration = SignedDuration::from_mins(10);

/// What one tag was, each time that we looked.
#[derive(Default)]
pub struct History {
    /// In the order in which they were made.
    pub looks: Vec<Look>,
    /// The commit that a person has chosen to grade in the tag's place.
    pub pinned: Option<String>,
}

/// What one collection saw of the tag.
pub struct Look {
    pub time: Timestamp,
    /// `None` if the tag was absent.
    pub commit: Option<String>,
    /// Where the tag really was, if we looked at a clone that had not been fetched.
    pub at_origin: Option<String>,
    /// The team that the roster had the student in.
    pub team: Option<String>,
    pub trust: Trust,
}

/// How far a look can be believed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trust {
    Sure,
    /// It was at a clone, and the clone's origin did not answer.
    UnconfirmedClone,
    /// The roster had another URL then.
    OtherRepository,
    WrongClock,
}

/// What the student's own machine says of a commit.
#[derive(Clone, Copy)]
pub struct Dates {
    pub own: Timestamp,
    /// The latest date of the commits that it was made on top of.
    pub of_parents: Option<Timestamp>,
}

/// How late a commit was, at the least and at the most.
pub struct Reading {
    pub least: Lateness,
    pub most_days: u32,
    /// Why the two differ, if they do.
    pub cause: Option<&'static str>,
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
        self.pinned.as_deref().or(self.tagged())
    }

    /// Returns the commit that the tag was on at the last look.
    pub fn tagged(&self) -> Option<&str> {
        self.looks.last()?.commit.as_deref()
    }

    pub fn commits(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.looks.iter().filter_map(|look| look.commit.as_deref())
    }

    /// Lists the other commits that the tag has been on, the latest first.
    pub fn commits_other_than(&self, graded: &str) -> Vec<&str> {
        let mut others: Vec<&str> = Vec::new();
        for commit in self.commits().rev() {
            if commit != graded && !others.contains(&commit) {
                others.push(commit);
            }
        }
        others
    }

    pub fn first_seen(&self, commit: &str) -> Option<Timestamp> {
        Some(self.looks.iter().find(|look| look.found(commit))?.time)
    }

    /// Tells whether the commit was seen, but never where the roster now says that the repository is.
    pub fn is_only_elsewhere(&self, commit: &str) -> bool {
        let mut looks = self.looks.iter().filter(|look| look.found(commit)).peekable();
        looks.peek().is_some() && looks.all(|look| look.trust == Trust::OtherRepository)
    }

    /// Tells whether work was ever handed in by another team than this one, or from another repository
    /// than this team's.
    pub fn has_other_team(&self, team: Option<&str>) -> bool {
        self.looks.iter().filter(|look| look.commit.is_some()).any(|look| {
            look.team.as_deref() != team || (team.is_some() && look.trust == Trust::OtherRepository)
        })
    }

    /// Works out the lateness with all the evidence, and then again without each part that may be false.
    pub fn lateness(&self, commit: &str, dates: Dates, deadline: &ZonedDateTime) -> Reading {
        let believing = |is_believed: &dyn Fn(&Look) -> bool, dated: Timestamp| {
            let looks: Vec<&Look> = self.looks.iter().filter(|look| is_believed(look)).collect();
            lateness_by(&looks, commit, dated, deadline)
        };
        // A look that found the commit proves that it existed. One that did not may have been at
        // the wrong repository.
        let is_in_right_place = |look: &Look| {
            look.found(commit) || matches!(look.trust, Trust::Sure | Trust::WrongClock)
        };
        // Seeing a commit before its own date means that a clock was wrong. If that date is later
        // than every look, it was the student's clock, so our looks are still believed.
        let has_date_come =
            self.looks.iter().any(|look| dates.own.duration_since(look.time) <= SLACK);
        let has_right_time = |look: &Look| {
            let is_before_commit =
                look.found(commit) && dates.own.duration_since(look.time) > SLACK;
            look.trust != Trust::WrongClock && !(is_before_commit && has_date_come)
        };

        // A commit is no older than its parents. Their date is ignored if we had seen the commit before it.
        let is_possible = |date: &Timestamp| {
            self.first_seen(commit).is_none_or(|seen| date.duration_since(seen) <= SLACK)
        };
        let after_parents =
            dates.of_parents.filter(is_possible).map_or(dates.own, |date| date.max(dates.own));

        let with_all = believing(&|_| true, dates.own);
        let others = [
            (
                believing(&is_in_right_place, dates.own),
                "The tag was found missing only at another URL, or in a clone that may not have been fetched.",
            ),
            (
                believing(&|look| is_in_right_place(look) && has_right_time(look), dates.own),
                "The clock was wrong, either in a collection or on the student's machine.",
            ),
            (
                believing(&|_| true, after_parents),
                "The commit is dated before one that it was made on top of.",
            ),
        ];
        let mut reading =
            Reading { most_days: with_all.days, least: with_all.clone(), cause: None };
        for (other, cause) in others.into_iter().filter(|(other, _)| other.days != with_all.days) {
            reading.cause.get_or_insert(cause);
            reading.most_days = reading.most_days.max(other.days);
            reading.least = Lateness { days: reading.least.days.min(other.days), verified: false };
        }
        reading
    }
}

impl Look {
    fn found(&self, commit: &str) -> bool {
        self.at_origin.as_deref().or(self.commit.as_deref()) == Some(commit)
    }
}

/// Goes by the commit's date, unless the `looks` show that it came earlier or later than that.
fn lateness_by(
    looks: &[&Look],
    commit: &str,
    dated: Timestamp,
    deadline: &ZonedDateTime,
) -> Lateness {
    let late =
        |time: Timestamp, verified: bool| Lateness { days: days_after(deadline, time), verified };
    let Some(index) = looks.iter().position(|look| look.found(commit)) else {
        return late(dated, false);
    };
    let (due, seen) = (deadline.timestamp(), looks[index].time);
    // Whatever its date says, it was made before we saw it.
    let dated = dated.min(seen);
    match looks[..index].last().map(|before| before.time) {
        Some(still_missing) if still_missing > due => late(dated.max(still_missing), true),
        _ => late(dated, seen.duration_since(due) <= SLACK),
    }
}

/// Counts days in the deadline's own calendar, so that a change of the clocks costs nobody an hour.
pub fn days_after(deadline: &ZonedDateTime, time: Timestamp) -> u32 {
    let is_covered = |days: &u32| {
        deadline.checked_add(jiff::Span::new().days(*days)).is_ok_and(|end| time <= end.timestamp())
    };
    (0..10_000).find(is_covered).unwrap_or(10_000)
}
