//! `glapp submit`: what the grader will find, and how to mend it. It changes nothing.

mod forecast;
mod problems;

use std::path::Path;

use anyhow::Result;
use project::layout::FEEDBACK;
use project::{Folder, some_of};

use super::build_files;
use super::log::Log;
use super::provenance::as_handed_out;
use crate::{Checker, Git, Verdict};
use forecast::Forecast;
use problems::{Problem, Tag};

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
    git.ensure_not_refused()?;
    let Some(head) = git.commit("HEAD") else {
        let problems = vec![problems::nothing_committed()];
        return Ok(Findings { problems, ..Findings::default() });
    };
    let tag = Tag::find(git, &course.assignment.tag)?;
    let (name, commit) = match &tag.commit {
        Some(commit) => (format!("The tag {}", course.assignment.tag), commit),
        None => ("Your last commit".to_owned(), &head),
    };

    let mut notes = Vec::new();
    let forecast = Forecast::of(git, commit, &checker, &mut notes)?;
    let Forecast { submission, verdicts, .. } = &forecast;

    if let Some(write_up) = submission.write_up(course).ok().filter(|one| !one.thin.is_empty()) {
        let questions = some_of(&write_up.thin);
        notes.push(format!("a person will mark the write-up, as it says little for: {questions}."));
    }

    let mut problems = Vec::new();
    problems.extend(problems::nested(git));
    problems.extend(problems::uncommitted_work(git)?);
    problems.extend(forecast.problem());
    problems.extend(problems::write_up(submission, course, verdicts));
    if course.assignment.whole_project {
        problems.extend(problems::whole_project(submission, course));
        let words = "this does not build or draw your project. To see what the marker will, clone your repository into \
                     a new folder, and run your write-up's commands there.";
        notes.push(words.into());
    }
    let starters = as_handed_out(git, commit)?;
    let built = build_files::find(&Log::of(git, commit, course)?, submission, &starters, course)?;
    problems.extend(problems::build_files(&built.by_student));
    problems.extend(problems::nested_repositories(submission));
    problems.extend(problems::damaged_images(git, submission, course));
    // The tag is mended last, once there is nothing more to commit.
    // Work on a later assignment is no reason to move it, and nor is feedback.
    let not_feedback = format!(":(top,exclude){FEEDBACK}");
    let own_paths = course.assignment.assigned_paths();
    let places: Vec<&str> = if course.has_moved_on {
        own_paths.iter().map(String::as_str).collect()
    } else {
        vec![".", &not_feedback]
    };
    if tag.is_behind(&head, &places) {
        let latest = Forecast::of(git, &head, &checker, &mut Vec::new())?;
        let comparison = format!("its tasks earn {forecast}, and those of HEAD {latest}");
        if latest.points() < forecast.points() {
            let name = &course.assignment.tag;
            notes.push(format!("the tag {name} is behind HEAD. Leave it there: {comparison}."));
        } else {
            problems.push(tag.behind(&comparison));
        }
    }
    problems.extend(tag.problem());

    let summary = git.run("log -1 --no-show-signature", &["--format=%h (%s)", commit])?;
    let commit = format!("{name} is {summary}");
    Ok(Findings { commit, verdicts: forecast.verdicts, problems, notes })
}
