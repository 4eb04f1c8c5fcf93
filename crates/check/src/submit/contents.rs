//! Problems with the files that are committed.

use super::problem::Problem;
use crate::Course;
use crate::git::Git;
use crate::submission::Submission;
use crate::verdict::{Status, Verdict};
use assets::netpbm;
use project::words::{quoted, some_of};

pub fn write_up(submission: &Submission, course: &Course, verdicts: &[Verdict]) -> Vec<Problem> {
    let file = &course.assignment.write_up.file;
    let problem = |what: String| {
        Problem::new(what, &[&format!("git add {file}"), "git commit -m \"Finish the write-up\""])
    };
    let write_up = match submission.write_up(course) {
        Ok(write_up) => write_up,
        Err(why) => return vec![problem(why)],
    };
    let mut problems = Vec::new();
    if !write_up.unanswered.is_empty() {
        let questions = write_up.unanswered.join("; ");
        problems.push(problem(format!("{file} has no answer for: {questions}")));
    }
    for Verdict { id, extra, status, .. } in verdicts {
        if *extra && *status == Status::Pass && !write_up.claims.contains(id) {
            problems.push(problem(format!(
                "{id} is done but not claimed, so it earns nothing. Write `{id}: yes` in {file}"
            )));
        }
    }
    problems
}

pub fn build_files(built: &[String]) -> Option<Problem> {
    if built.is_empty() {
        return None;
    }
    let paths: Vec<String> = built.iter().map(|path| from_top(path)).collect();
    Some(Problem::new(
        format!(
            "build files are committed: {}. A picture may stay if the write-up names it",
            some_of(built)
        ),
        &[
            &format!("git rm -r -q --cached {}", paths.join(" ")),
            "git commit -m \"Remove build files\"",
        ],
    ))
}

pub fn nested_repositories(submission: &Submission) -> Vec<Problem> {
    let mut problems = Vec::new();
    for path in submission.nested_repositories() {
        if path.starts_with(&submission.folder) {
            problems.push(Problem::new(
                format!("{path} has a nested .git, so only an empty link to it is committed"),
                &[
                    &format!(
                        "Move {path}/.git out of the repository, which keeps its history. Then:"
                    ),
                    &format!("git rm --cached {}", from_top(path)),
                    &format!("git add {}", from_top(path)),
                ],
            ));
        }
    }
    problems
}

pub fn damaged_images(git: &Git, submission: &Submission, course: &Course) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (path, file) in &submission.work.files {
        if !netpbm::has_line_end_damage(file) {
            continue;
        }
        let restore = if course.owners.is_assigned(path) {
            format!("Make it again, then: git add {path}")
        } else {
            let added =
                git.run("log --no-show-signature --format=%h --diff-filter=A -1 --", &[path]);
            format!("git checkout {} -- {path}", added.unwrap_or_default())
        };
        let what = format!(
            "{path} is damaged by line-end conversion ({} bytes). Keep .gitattributes, which \
             prevents that",
            file.len()
        );
        problems.push(Problem::new(what, &[&restore, "git commit -m \"Restore an image\""]));
    }
    problems
}

/// Writes a path so that git takes it from the top of the repository.
fn from_top(path: &str) -> String {
    quoted(&format!(":/{path}"))
}
