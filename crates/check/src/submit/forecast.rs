//! What the grader will make of one commit.

use std::fmt;

use anyhow::Result;
use project::layout::MANIFEST_FILE;
use project::{Folder, Process, some_of};

use super::problems::Problem;
use crate::{Checker, Git, Provenance, Status, Submission, Verdict, marks};

pub struct Forecast {
    pub submission: Submission,
    pub verdicts: Vec<Verdict>,
    /// The points that the tasks earn, less any extra credit that is not claimed.
    task_points: f64,
    /// Why the shaders do not compile together, if they do not.
    shader_errors: Option<String>,
    /// The points that are lost for not compiling.
    loss: f64,
}

impl Forecast {
    pub fn of(git: &Git, commit: &str, own: &Checker, notes: &mut Vec<String>) -> Result<Forecast> {
        let submission = Submission::read(git, commit, &own.course, &own.key)?;
        let shipped = checker_as_shipped(git, commit, own, notes)?;
        let checker = shipped.as_ref().unwrap_or(own);
        let (course, work) = (&checker.course, &submission.work);
        let mut verdicts = checker.check(work, course.assigned())?;
        checker.explain(work, &mut verdicts)?;

        notes.extend(submission.note_on_copies());
        let provenance = Provenance::of(git, commit, course, work)?;
        provenance.void_unset(&mut verdicts, course);
        for concern in provenance.concerns(course) {
            notes.push(format!("the grader will ask a person to look. {concern}"));
        }

        let (assignment, write_up) = (&course.assignment, submission.write_up(course));
        let mut counted = verdicts.clone();
        for verdict in &mut counted {
            marks::withhold_extra_credit(verdict, &write_up, &assignment.write_up.file, false);
        }
        let (task_points, _) = Verdict::points(counted.iter());
        // A driver with no tessellation cannot tell, and that is no fault of the commit's.
        let together = checker.compile_together(work, None).unwrap_or_default();
        let compiles = marks::compiles(&together, &marks::in_rust(assignment, &verdicts));
        let loss = match assignment.process_marks().find(|(one, _)| *one == Process::Compiles) {
            Some((_, points)) if compiles.status == Status::Fail => points,
            _ => 0.0,
        };
        Ok(Forecast { submission, verdicts, task_points, shader_errors: together.errors, loss })
    }

    pub fn points(&self) -> f64 {
        self.task_points - self.loss
    }

    /// Finds tasks that each compile alone, but not in one program.
    pub fn problem(&self) -> Option<Problem> {
        let errors =
            self.shader_errors.as_ref().filter(|_| self.verdicts.iter().all(Verdict::compiles))?;
        let what = format!("the shaders do not compile together:\n{errors}");
        Some(Problem::new(what, &["Mend that, then:", "git commit -a -m \"Mend the shaders\""]))
    }
}

impl fmt::Display for Forecast {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} points", self.task_points)?;
        if self.loss > 0.0 {
            write!(out, " (less {} for not compiling)", self.loss)?;
        }
        Ok(())
    }
}

/// Loads the checker as it was last handed out. The grader has its own framework, so edits to it
/// must not count here either. Returns `None` if git does not have that version.
fn checker_as_shipped(
    git: &Git,
    commit: &str,
    Checker { course, key, .. }: &Checker,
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
    if !edited.is_empty() && course.assigned().next().is_some() {
        notes.push(format!("the grader uses its own {}, without your edits.", some_of(&edited)));
    }
    let files = Submission::read(git, &shipped, course, key)?.work.files;
    Ok(Checker::load(&Folder::in_memory(files), Some(&course.assignment.name)).ok())
}
