//! What an autograder's bundle does on its service: it marks one upload, and writes the result.

mod results;
mod upload;

use std::path::Path;

use anyhow::{Error, Result};
use check::checker::runner::PUBLIC_PATIENCE;
use check::{Course, Launcher, Runner, Status, Verdict, Work, marks};
use project::{Assignment, Choice, Folder, Process, choices, files, parse_json};
use serde::{Deserialize, Serialize};

use super::{Grader, Keys, sandbox};
use upload::Upload;

/// In a bundle, a project whose every task is a stub.
pub const PROJECT: &str = "project";
/// In a bundle, the [`Bundle`].
pub const KEYS_FILE: &str = "keys.json";

const NOT_JUDGED: &str =
    "This could not be judged here. The staff will mark it, and this score is only a suggestion.";

choices! {
    pub enum Service {
        Gradescope = "gradescope", "judges on secret inputs";
        Classroom50 = "classroom50", "its bundles are public, so it judges on the inputs of `check`";
    }
}

#[derive(Serialize, Deserialize)]
pub struct Bundle {
    pub format: u32,
    pub assignment: String,
    pub keys: Keys,
}

/// The result for one upload, before it is put in a service's format.
struct Report {
    /// One for each mark that the bundle gives, so that the maximum is the same for everyone.
    verdicts: Vec<Verdict>,
    /// For the student.
    notes: Vec<String>,
    /// For the staff.
    flags: Vec<String>,
}

/// Marks the folder `upload`, and writes the service's files in `output`. Returns what the staff
/// should look at. An error is the machine's fault, and then no result is written.
pub fn run(service: Service, bundle: &Path, upload: &Path, output: &Path) -> Result<Vec<String>> {
    // A result that is there already must not pass for this run's.
    let _ = std::fs::remove_file(output.join(results::file_of(service)));
    let keys_file = bundle.join(KEYS_FILE);
    let Bundle { assignment, keys, .. } = parse_json(&files::read(&keys_file)?, &keys_file)?;
    let project = Folder::OnDisk(bundle.join(PROJECT));
    let course = Course::load(&project, Some(&assignment))?;
    let upload = Upload::read(upload, &course, &keys.public)?;

    let report = match upload.refusal(&course) {
        Some(why) => refused(&course.assignment, why),
        None => {
            let runner = Runner::new(
                keys.seed,
                PUBLIC_PATIENCE,
                Ok(launcher(service, &keys_file, &course)?),
            );
            let grader = Grader::new(&course, keys, Work::in_folder(&project)?, &runner);
            grader.ensure_stubs_run_as_known()?;
            mark(&upload, &course, &grader)?
        }
    };
    results::write(service, &report, output)?;
    Ok(report.flags)
}

fn launcher(service: Service, keys_file: &Path, course: &Course) -> Result<Launcher> {
    let rustc = Launcher::find().map_err(Error::msg)?;
    match (sandbox::hiding(keys_file, &rustc, course)?, service) {
        (Ok(confined), _) => Ok(confined),
        // That bundle has no secret, and runs in the student's own job, so it can do with no sandbox.
        (Err(_), Service::Classroom50) => Ok(rustc),
        (Err(why), Service::Gradescope) => {
            Err(why.context("there is no sandbox for students' Rust"))
        }
    }
}

fn mark(upload: &Upload, course: &Course, grader: &Grader) -> Result<Report> {
    let Upload { submission, starter, provenance } = upload;
    let (assignment, write_up) = (&course.assignment, submission.write_up(course));
    let pebbles = starter.as_ref().map(|starter| starter.seed);
    let judgement = grader.judge(&submission.work, pebbles)?;
    let mut verdicts = judgement.verdicts.clone();
    provenance.void_unset(&mut verdicts, course);
    verdicts.retain(|one| course.assigned().any(|task| task.id == one.id && !task.by_hand));
    // A service knows nobody's section, so a task that some must do needs no claim here.
    for verdict in verdicts.iter_mut().filter(|one| one.sections.is_empty()) {
        marks::withhold_extra_credit(verdict, &write_up, &assignment.write_up.file, false);
    }
    let in_rust = marks::in_rust(assignment, &judgement.verdicts);
    for (process, points) in assignment.process_marks() {
        let mark = match process {
            Process::WriteUp => marks::write_up(&write_up, assignment.write_up.questions.len()),
            Process::Compiles => marks::compiles(&judgement.together, &in_rust),
            Process::Commits | Process::NoBuildFiles => continue, // these need the history
        };
        verdicts.push(mark.out_of(process.name(), points));
    }

    let mut notes = upload.remarks(course);
    for verdict in verdicts.iter_mut().filter(|one| one.withheld.is_none()) {
        let Verdict { id, score, max, .. } = verdict.clone();
        if !verdict.is_judged() {
            verdict.message = format!("{NOT_JUDGED}\n{}", verdict.message);
            notes.push(format!("The staff must mark {id}. Until then it counts {score} of {max}."));
        }
    }
    let mut flags = [judgement.flags, notes.clone()].concat();
    for Verdict { id, .. } in verdicts.iter().filter(|one| !one.compiles()) {
        flags.push(format!("{id} does not compile. It may deserve some of its points."));
    }
    notes.extend(left_out(assignment));
    Ok(Report { verdicts, notes, flags })
}

/// Fails every mark, since a service shows a report with none as a success.
fn refused(assignment: &Assignment, why: String) -> Report {
    let tasks = assignment.assigned().filter(|task| !task.by_hand);
    let mut verdicts: Vec<Verdict> =
        tasks.map(|task| Verdict::new(task, Status::Fail, &why)).collect();
    for (process, points) in assignment.process_marks().filter(|(one, _)| !one.needs_history()) {
        verdicts.push(marks::Mark::nothing(why.clone()).out_of(process.name(), points));
    }
    Report { verdicts, notes: vec![why.clone()], flags: vec![why] }
}

/// Names the marks that are no part of any upload's score or maximum.
fn left_out(assignment: &Assignment) -> Vec<String> {
    let words = |id: &str, points: f64, why: &str| {
        format!("Left out here, for the staff to mark: {id} ({points} points). {why}")
    };
    let mut notes = Vec::new();
    for task in assignment.marked().filter(|task| task.by_hand) {
        notes.push(words(&task.id, task.points, "A person marks it."));
    }
    for (process, points) in assignment.process_marks().filter(|(one, _)| one.needs_history()) {
        notes.push(words(process.name(), points, "It needs your git history."));
    }
    notes
}
