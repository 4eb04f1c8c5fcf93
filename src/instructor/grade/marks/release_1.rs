//! The rules that a grades folder keeps if it was begun with release 1.

use anyhow::Result;

use crate::course::submission::Submission;
use crate::course::verdict::{Status, Verdict};
use crate::course::write_up::WriteUp;
use crate::grader::marks::{self, Mark};
use crate::instructor::grade::exam::Findings;
use crate::instructor::grade::exam::timeline::Commit;
use crate::instructor::grade::folder::GradesFolder;
use crate::instructor::grade::grades::{self, Grade};
use crate::instructor::grade::{class, identity};

/// The grades as release 1 left them. Unlike grades.json, they are shared, and never change.
pub const GRADES_FILE: &str = "release-1-grades.json";

const ENOUGH_COMMITS: usize = 4;
const BUILT: [&str; 5] = [".o", ".rlib", ".rmeta", ".exe", ".pdb"];

/// Puts release 1's grades aside, before they are first written over.
pub fn keep_grades(folder: &GradesFolder) -> Result<()> {
    let are_first = folder.path(grades::FILE).exists() && !folder.path(class::FILE).exists();
    if are_first && identity::is_from_release_1(folder)? {
        folder.write_once(GRADES_FILE, folder.read_text(grades::FILE)?.as_bytes())?;
    }
    Ok(())
}

/// Any answer will do.
pub fn write_up(findings: &Findings, question_count: usize) -> Mark {
    let write_up = findings.write_up.clone().map(|one| WriteUp { thin: Vec::new(), ..one });
    marks::write_up(&write_up, question_count)
}

pub fn commits(timeline: &[Commit]) -> Mark {
    let count = timeline.iter().filter(|commit| !commit.tasks.is_empty()).count();
    let share = count.min(ENOUGH_COMMITS) as f64 / ENOUGH_COMMITS as f64;
    Mark::suggested(
        share,
        format!("Commits that change a task's file: {count}. {ENOUGH_COMMITS} are enough."),
    )
}

/// Lists the committed files and folders that a build makes, each folder once.
pub fn build_files(submission: &Submission) -> Vec<String> {
    let mut found = Vec::new();
    for (path, _) in submission.files() {
        if let Some((top @ ("target" | "build"), _)) = path.split_once('/') {
            found.push(top);
        } else if BUILT.iter().any(|ending| path.ends_with(ending)) {
            found.push(path);
        }
    }
    found.dedup();
    found.iter().map(|path| format!("{}{path}", submission.folder)).collect()
}

/// Keeps a pass or a known mistake from the `first` grade of the same commit. Today's checks are
/// stricter, and with no partial credit it would drop to 0.
pub fn as_first_judged(verdict: Verdict, grade: &mut Grade, first: Option<&Grade>) -> Verdict {
    let same = first.filter(|old| old.commit == grade.commit);
    let old = same.and_then(|old| old.tasks.iter().find(|old| old.id == verdict.id));
    let Some(old) = old.filter(|_| verdict.status == Status::Fail && !verdict.broken.is_empty())
    else {
        return verdict;
    };
    match old.status {
        Status::Pass => {
            let Verdict { id, max, extra, .. } = verdict;
            grade.flag(format!(
                "{id} keeps its pass, though today's check fails it. `partial-credit = true` in \
                 policy.toml judges it anew."
            ));
            Verdict { id, status: Status::Pass, score: max, max, extra, ..Verdict::default() }
        }
        Status::Fail => Verdict { mistake: old.mistake.clone(), ..verdict },
        Status::Todo | Status::NotRun => verdict,
    }
}
