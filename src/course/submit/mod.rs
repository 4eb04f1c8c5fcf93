//! `glapp submit`: what the grader will find, and how to mend it. It changes nothing.

mod contents;
mod problem;
mod repository;

use std::path::Path;

use anyhow::Result;

use super::Course;
use super::check::Checker;
use super::git::Git;
use super::provenance::Provenance;
use super::submission::Submission;
use super::verdict::Verdict;
use crate::project::folder::Folder;
use crate::project::layout::MANIFEST_FILE;
use crate::words::some_of;
use problem::Problem;

#[derive(Default)]
pub struct Findings {
    /// Which commit was looked at, in words.
    pub commit: String,
    pub verdicts: Vec<Verdict>,
    /// In the order in which to mend them.
    pub problems: Vec<Problem>,
    pub notes: Vec<String>,
}

pub fn review(project: &Path, assignment: Option<&str>) -> Result<Findings> {
    let checker = Checker::load(&Folder::OnDisk(project.into()), assignment)?;
    let (git, course) = (&Git::at(project), &checker.course);
    Git::ensure_installed()?;
    let Some(head) = git.commit("HEAD") else {
        return Ok(Findings {
            problems: vec![repository::nothing_committed()],
            ..Findings::default()
        });
    };
    let tag = repository::Tag::find(git, &course.assignment.tag)?;
    let (name, commit) = match &tag.commit {
        Some(commit) => (format!("The tag {}", course.assignment.tag), commit),
        None => ("Your last commit".to_owned(), &head),
    };

    let mut notes = Vec::new();
    let submission = Submission::read(git, commit, course)?;
    let shipped = checker_as_shipped(git, commit, course, &mut notes)?;
    let mut verdicts =
        shipped.as_ref().unwrap_or(&checker).check(&submission.work, course.assigned())?;
    let provenance = Provenance::of(git, commit, course, &submission.work)?;
    provenance.void_unset(&mut verdicts, course);
    for concern in provenance.concerns(course) {
        notes.push(format!("the grader will ask a person to look. {concern}"));
    }

    let mut problems = Vec::new();
    problems.extend(repository::nested(git));
    problems.extend(repository::uncommitted_work(git)?);
    problems.extend(contents::write_up(&submission, course, &verdicts));
    problems.extend(contents::build_files(&submission));
    problems.extend(contents::nested_repositories(&submission));
    problems.extend(contents::damaged_images(git, &submission, course));
    // The tag is mended last, once there is nothing more to commit.
    // Work on a later assignment is no reason to move it.
    let own_paths = course.assignment.assigned_paths();
    let places: Vec<&str> = if course.has_moved_on {
        own_paths.iter().map(String::as_str).collect()
    } else {
        vec!["."]
    };
    problems.extend(tag.problems(&head, &places));

    let summary = git.run("log -1 --no-show-signature", &["--format=%h (%s)", commit])?;
    Ok(Findings { commit: format!("{name} is {summary}"), verdicts, problems, notes })
}

/// Loads the checker as it was last handed out. The grader has its own framework, so edits to it
/// must not count here either. Returns `None` if git does not have that version.
fn checker_as_shipped(
    git: &Git,
    commit: &str,
    course: &Course,
    notes: &mut Vec<String>,
) -> Result<Option<Checker>> {
    // Each commit that ships the framework changes the manifest.
    let shipped =
        git.run("log -1 --no-show-signature --format=%H", &[commit, "--", MANIFEST_FILE])?;
    if shipped.is_empty() {
        return Ok(None);
    }
    let changed = git.run("diff --name-only --relative", &[&shipped, commit])?;
    let edited: Vec<&str> = changed.lines().filter(|path| course.is_checked_with(path)).collect();
    if !edited.is_empty() {
        notes.push(format!("the grader uses its own {}, without your edits.", some_of(&edited)));
    }
    let files = Submission::read(git, &shipped, course)?.work.files;
    Ok(Checker::load(&Folder::in_memory(files), Some(&course.assignment.name)).ok())
}
