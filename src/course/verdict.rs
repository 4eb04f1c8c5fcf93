//! What one task, or one process mark, earns and why. `check` makes it, and `grade` amends it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::check::cases::Mismatch;
use crate::term::task::Task;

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
    pub message: String,
    /// The id of the known mistake that it matches.
    pub mistake: Option<String>,
    /// Why some of its files gave nothing to judge.
    #[serde(default)]
    pub breakdowns: Vec<Breakdown>,
    #[serde(skip)]
    pub mismatch: Option<Mismatch>,

    // Only grading sets the rest.
    /// Why extra credit that was earned does not count.
    pub withheld: Option<Withheld>,
    /// Whether a person has still to give or confirm the score.
    pub owed: bool,
    /// The reason of the override that gave the score, if one did.
    pub overridden: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Breakdown {
    /// A file is missing, or the compiler refused it.
    NotCompiled,
    /// It hung or crashed.
    Stopped,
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
            max: task.points,
            extra: task.extra,
            message: message.into(),
            ..Verdict::default()
        }
    }

    pub fn broken(task: &Task, breakdown: Breakdown, message: impl Into<String>) -> Verdict {
        Verdict { breakdowns: vec![breakdown], ..Verdict::new(task, Status::Fail, message) }
    }

    /// Joins the verdicts on a task's files into one, which passes only if they all do.
    pub fn joined(task: &Task, each: &[Verdict]) -> Verdict {
        let first_with = |status: Status| each.iter().find(|one| one.status == status);
        let worst =
            first_with(Status::Fail).or(first_with(Status::Todo)).or(first_with(Status::NotRun));
        let Some(worst) = worst else { return Verdict::new(task, Status::Pass, "") };

        let is_started = each.iter().any(|one| one.status != Status::Todo);
        if worst.status == Status::Todo && is_started {
            let message = format!("Part of it is still to do: {}", worst.message);
            return Verdict::new(task, Status::Fail, message);
        }
        let mut joined = worst.clone();
        if joined.compiles() && each.iter().any(|one| !one.compiles()) {
            joined.breakdowns.push(Breakdown::NotCompiled);
        }
        if each.iter().filter(|one| one.status != Status::Pass).count() > 1 {
            joined.mistake = None; // with two faults, neither one's partial points would be fair
        }
        joined
    }

    pub fn compiles(&self) -> bool {
        !self.breakdowns.contains(&Breakdown::NotCompiled)
    }

    pub fn is_stopped(&self) -> bool {
        self.breakdowns.contains(&Breakdown::Stopped)
    }
}
