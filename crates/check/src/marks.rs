//! The marks that rest on a submission's files alone, with no history and no policy.

use project::{Assignment, Language, Task};
use serde::{Deserialize, Serialize};

use crate::write_up::WriteUp;
use crate::{Status, Together, Verdict, Withheld};

/// What a process mark comes to, as a share of its points. With `NotRun`, that is only a suggestion.
#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub status: Status,
    share: f64,
    message: String,
}

impl Mark {
    pub const FULL: Mark = Mark { status: Status::Pass, share: 1.0, message: String::new() };

    pub fn nothing(message: String) -> Mark {
        Mark { status: Status::Fail, share: 0.0, message }
    }

    pub fn suggested(share: f64, message: String) -> Mark {
        Mark { status: Status::NotRun, share, message }
    }

    pub fn out_of(self, id: &str, max: f64) -> Verdict {
        let Mark { status, share, message } = self;
        let to_half_points = (share * max * 2.0).round() / 2.0;
        Verdict {
            id: id.into(),
            status,
            score: if share >= 1.0 { max } else { to_half_points.min(max) },
            max,
            message,
            owed: status == Status::NotRun && max > 0.0,
            ..Verdict::default()
        }
    }
}

/// Marks whether the write-up answers all of its questions.
pub fn write_up(write_up: &Result<WriteUp, String>, question_count: usize) -> Mark {
    let WriteUp { unanswered, thin, .. } = match write_up {
        Ok(write_up) => write_up,
        Err(why) => return Mark::nothing(why.clone()),
    };
    let mut sentences = Vec::new();
    for (words, questions) in [("no answer", unanswered), ("too little", thin)] {
        if !questions.is_empty() {
            sentences.push(format!("There is {words} for: {}.", questions.join("; ")));
        }
    }
    if sentences.is_empty() {
        return Mark::FULL;
    }
    Mark {
        status: if thin.is_empty() { Status::Fail } else { Status::NotRun },
        share: 1.0 - (unanswered.len() + thin.len()) as f64 / question_count as f64,
        message: sentences.join("\n"),
    }
}

/// Marks whether the shaders compile together, and whether each task `in_rust` compiles.
pub fn compiles(together: &Together, in_rust: &[&Verdict]) -> Mark {
    if let Some(errors) = &together.errors {
        return Mark::nothing(errors.clone());
    }
    let refused: Vec<&str> =
        in_rust.iter().filter(|task| !task.compiles()).map(|task| &*task.id).collect();
    if !refused.is_empty() {
        Mark::nothing(format!("These do not: {}.", refused.join(", ")))
    } else if together.is_unknown || in_rust.iter().any(|task| task.is_stalled()) {
        Mark::suggested(0.0, "A compiler hung or crashed, so it is not known.".into())
    } else if in_rust.iter().any(|task| task.status == Status::NotRun) {
        Mark::suggested(1.0, "The shaders compile. Some of the Rust was not tried.".into())
    } else {
        Mark::FULL
    }
}

/// Picks the verdicts of the tasks that have Rust.
pub fn in_rust<'a>(assignment: &Assignment, verdicts: &'a [Verdict]) -> Vec<&'a Verdict> {
    let has_rust = |task: &&Task| task.files().any(|file| file.language() == Language::Rust);
    let ids: Vec<&String> = assignment.assigned().filter(has_rust).map(|task| &task.id).collect();
    verdicts.iter().filter(|verdict| ids.contains(&&verdict.id)).collect()
}

/// Takes back extra credit that is late, or that the write-up in `file` does not claim.
pub fn withhold_extra_credit(
    verdict: &mut Verdict,
    write_up: &Result<WriteUp, String>,
    file: &str,
    is_late: bool,
) {
    let is_claimed = write_up.as_ref().is_ok_and(|one| one.claims.contains(&verdict.id));
    let may_earn = verdict.score > 0.0 || verdict.owed;
    if !verdict.extra || !may_earn || (is_claimed && !is_late) {
        return;
    }
    let words = match verdict.status {
        _ if is_late => "Extra credit counts only on time.".into(),
        Status::Pass => format!("It is done, but not claimed in {file}, so it does not count."),
        _ => format!("It is not claimed in {file}, so it does not count."),
    };
    verdict.message = format!("{words}\n{}", verdict.message).trim().into();
    verdict.withheld = Some(if is_late { Withheld::Late } else { Withheld::Unclaimed });
    verdict.score = 0.0;
    verdict.owed = false;
}
