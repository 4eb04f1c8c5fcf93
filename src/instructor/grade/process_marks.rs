//! The marks for how the work was done.

use super::exam::Exam;
use crate::course::Course;
use crate::course::verdict::{Status, Verdict};
use crate::term::assignment::Process;
use crate::term::task::Language;
use crate::words::{Choice, some_of};

/// This many commits to the tasks' files are suggested the full mark.
const ENOUGH_COMMITS: usize = 4;

/// What was found, as a share of the mark's points.
struct Finding {
    status: Status,
    share: f64,
    message: String,
}

const FULL: Finding = Finding { status: Status::Pass, share: 1.0, message: String::new() };

fn nothing(message: String) -> Finding {
    Finding { status: Status::Fail, share: 0.0, message }
}

pub fn judge(process: Process, max: f64, course: &Course, exam: &Exam) -> Verdict {
    let Finding { status, share, message } = match process {
        Process::WriteUp => write_up(course, exam),
        Process::Commits => commits(exam),
        Process::NoBuildFiles => no_build_files(exam),
        Process::Compiles => compiles(course, exam),
    };
    let to_half_points = (share * max * 2.0).round() / 2.0;
    Verdict {
        id: process.name().into(),
        status,
        score: if status == Status::Pass { max } else { to_half_points.min(max) },
        max,
        message,
        owed: status == Status::NotRun && max > 0.0,
        ..Verdict::default()
    }
}

fn write_up(course: &Course, exam: &Exam) -> Finding {
    let unanswered = match &exam.write_up {
        Ok(write_up) => &write_up.unanswered,
        Err(why) => return nothing(why.clone()),
    };
    if unanswered.is_empty() {
        return FULL;
    }
    Finding {
        status: Status::Fail,
        share: 1.0 - unanswered.len() as f64 / course.assignment.write_up.questions.len() as f64,
        message: format!("There is no answer for: {}.", unanswered.join("; ")),
    }
}

/// Suggests a mark, which a person must accept.
fn commits(exam: &Exam) -> Finding {
    let count = exam.timeline.iter().filter(|commit| !commit.tasks.is_empty()).count();
    Finding {
        status: Status::NotRun,
        share: count.min(ENOUGH_COMMITS) as f64 / ENOUGH_COMMITS as f64,
        message: format!(
            "Commits that change a task's file: {count}. {ENOUGH_COMMITS} are enough."
        ),
    }
}

fn no_build_files(exam: &Exam) -> Finding {
    if exam.build_files.is_empty() {
        return FULL;
    }
    nothing(format!("These are committed: {}.", some_of(&exam.build_files)))
}

fn compiles(course: &Course, exam: &Exam) -> Finding {
    if let Some(errors) = &exam.shader_errors {
        return nothing(errors.clone());
    }
    let mut broken = Vec::new();
    for (task, verdict) in course.assigned().zip(&exam.verdicts) {
        let has_rust = task.files().any(|file| file.language() == Language::Rust);
        if has_rust && !verdict.compiles() {
            broken.push(task.id.as_str());
        }
    }
    if !broken.is_empty() {
        return nothing(format!("These do not: {}.", broken.join(", ")));
    }
    if exam.verdicts.iter().any(|verdict| verdict.status == Status::NotRun) {
        let message = "The shaders compile. Some tasks were not tried.".into();
        return Finding { status: Status::NotRun, share: 0.0, message };
    }
    FULL
}
