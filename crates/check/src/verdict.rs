//! What one task, or one process mark, earns and why. `check` makes it, and `grade` amends it.

use std::fmt;

use project::Task;
use serde::{Deserialize, Serialize};

use super::checker::cases::Mismatch;
use super::checker::example::Example;

/// The largest share of its points that a failed task can earn.
const MOST_FOR_FAILING: f64 = 0.9;
/// What a task earns if its first file is right, but its second file or its packed map is not.
pub const FIRST_FILE_SHARE: f64 = 0.7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    Fail,
    /// Untouched.
    Todo,
    #[default]
    NotRun,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Status::Pass => "pass",
            Status::Fail => "FAIL",
            Status::Todo => "to do",
            Status::NotRun => "not run",
        })
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Verdict {
    pub id: String,
    pub status: Status,
    pub score: f64,
    pub max: f64,
    pub extra: bool,
    /// The sections for which it is not extra.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sections: Vec<String>,
    pub message: String,
    /// The id of the known mistake that it matches.
    pub mistake: Option<String>,
    /// Why some of its files gave no results: they did not compile, or were stopped.
    #[serde(default)]
    pub breakdowns: Vec<Breakdown>,
    /// The ids of the properties that do not hold.
    #[serde(default)]
    pub broken: Vec<String>,
    /// The score as a share of the points, before it was rounded.
    #[serde(skip)]
    pub share: f64,
    #[serde(skip)]
    pub mismatch: Option<Mismatch>,
    #[serde(skip)]
    pub example: Option<Example>,

    // Only grading sets the rest.
    /// Why extra credit that was earned does not count.
    pub withheld: Option<Withheld>,
    /// Whether a person has still to give or confirm the score.
    pub owed: bool,
    /// The reason of the override that gave the score, if one did.
    pub overridden: Option<String>,
    /// The score that the override replaced.
    pub suggested: Option<f64>,
    /// What a person wrote without changing the score.
    pub comment: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Breakdown {
    /// A file is missing, or the compiler refused it.
    NotCompiled,
    /// It hung or crashed.
    Stopped,
    /// It was stopped, or its compiler was, but the machine may be to blame.
    Stalled,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Withheld {
    Late,
    Unclaimed,
}

impl Verdict {
    pub fn new(task: &Task, status: Status, message: impl Into<String>) -> Verdict {
        Verdict {
            id: task.id.clone(),
            status,
            score: if status == Status::Pass { task.points } else { 0.0 },
            share: f64::from(status == Status::Pass),
            max: task.points,
            extra: task.extra,
            sections: task.sections.clone(),
            message: message.into(),
            ..Verdict::default()
        }
    }

    pub fn broken(task: &Task, breakdown: Breakdown, message: impl Into<String>) -> Verdict {
        Verdict { breakdowns: vec![breakdown], ..Verdict::new(task, Status::Fail, message) }
    }

    /// Says who must do it, in a word for a table: its sections, or `extra`. For everyone, that is empty.
    pub fn label(&self) -> String {
        if self.extra && self.sections.is_empty() {
            "extra".into()
        } else {
            self.sections.join(",")
        }
    }

    /// Returns the score that glapp gives, whatever a person has put in its place.
    pub fn own_score(&self) -> f64 {
        self.suggested.unwrap_or(self.score)
    }

    /// Joins the verdicts on a task's files into one, which passes only if they all do.
    pub fn joined(task: &Task, each: &[Verdict]) -> Verdict {
        let first_with = |status: Status| each.iter().find(|one| one.status == status);
        // While one file has not been run, the task has not been judged, whatever the others show.
        let worst =
            first_with(Status::NotRun).or(first_with(Status::Fail)).or(first_with(Status::Todo));
        let Some(worst) = worst else {
            let warnings: Vec<&str> = each.iter().map(|one| one.message.as_str()).collect();
            return Verdict::new(task, Status::Pass, warnings.join("\n").trim());
        };

        let is_started = each.iter().any(|one| one.status != Status::Todo);
        let mut joined = worst.clone();
        if worst.status == Status::Todo && is_started {
            let message = format!("Part of it is still to do: {}", worst.message);
            joined = Verdict::new(task, Status::Fail, message);
        }
        if worst.status == Status::NotRun
            && let Some(other) = first_with(Status::Fail).or(first_with(Status::Todo))
        {
            joined.message += &format!("\n{}", other.message);
        }
        for breakdown in each.iter().flat_map(|one| &one.breakdowns) {
            if !joined.breakdowns.contains(breakdown) {
                joined.breakdowns.push(*breakdown);
            }
        }
        if each.iter().filter(|one| one.status != Status::Pass).count() > 1 {
            joined.mistake = None; // the policy's points for one mistake would ignore the other
        }
        // Multiply the files' shares. A file after the first counts as at least FIRST_FILE_SHARE, so
        // right code with no packed map earns 7 of 10.
        let mut share = 1.0;
        for (index, one) in each.iter().enumerate() {
            // A packed map that fails has no such floor: packed.rs has chosen its share, which may be 0.
            let is_failed_map = index >= task.files().count() && one.status == Status::Fail;
            let has_floor = index > 0 && !is_failed_map;
            share *= if has_floor { one.share.max(FIRST_FILE_SHARE) } else { one.share };
        }
        joined.give_share(share);
        joined
    }

    /// Gives a failed task a share of its points, rounded down to a tenth of a point.
    pub fn give_share(&mut self, share: f64) {
        self.share = share.clamp(0.0, MOST_FOR_FAILING);
        // The small number keeps 6.9999 from going down to 6.9.
        self.score = (self.share * self.max * 10.0 + 1e-6).floor() / 10.0;
    }

    /// Returns the total score, and the total that is possible.
    pub fn points<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> (f64, f64) {
        let (mut score, mut max) = (0.0, 0.0);
        for verdict in verdicts {
            score += verdict.score;
            max += verdict.max;
        }
        ((score * 100.0_f64).round() / 100.0, max)
    }

    pub fn compiles(&self) -> bool {
        !self.breakdowns.contains(&Breakdown::NotCompiled)
    }

    pub fn is_stopped(&self) -> bool {
        self.breakdowns.contains(&Breakdown::Stopped) || self.is_stalled()
    }

    /// Tells whether this machine could decide it: it was run, and did not stall.
    pub fn is_judged(&self) -> bool {
        self.status != Status::NotRun && !self.is_stalled()
    }

    pub fn is_stalled(&self) -> bool {
        self.breakdowns.contains(&Breakdown::Stalled)
    }
}
