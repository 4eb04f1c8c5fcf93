//! Running Rust tasks: rustc compiles each with its probe, glow and glam, and nothing else of the student's.

pub mod host;
mod launcher;
pub mod libraries;
mod program;

use std::time::Duration;

use anyhow::{Result, ensure};
use project::layout::CHECKS;
use project::{layout, start_of};

use super::trial::{CompileErrors, Outcome, Output};
use crate::child::Finished;
use crate::{Cases, Trial};
pub use launcher::{Launcher, Step, WRAPPER_FAILED, Wrap};
pub use program::{BuildFolders, Program};

/// A probe's lines that start with this are its cases. The rest is the student's own printing.
const CASE_MARK: &str = "@";
const MOST_CASES: usize = 1000;

/// Compiles and runs one trial, in a folder of its own.
pub fn run(trial: &Trial, launcher: &Launcher, seed: u32, patience: Duration) -> Result<Outcome> {
    let trials = [trial];
    let program = Program::new(&trials, launcher, &BuildFolders::default())?;
    let compiled = program.compile(8 * patience)?;
    ensure_rustc_could_work(&compiled)?;

    // rustc exits with 1 for most failures, so only its words can tell them apart.
    let (code, log) = (compiled.code(), &compiled.err);
    ensure!(
        !log.contains("error[E0514]") && !log.contains("error[E0786]"),
        "rustc cannot read the compiled glow and glam. Delete the folder .cache/glapp in your home folder."
    );
    if code == Some(0) {
        return run_probe(&program, 0, trial, seed, patience);
    }
    let errors = first_errors(log);
    if code != Some(1) || log.contains("linking with") {
        let why = format!("rustc ran out of time or memory, or could not link. {errors}");
        return Ok(Outcome::Stalled(why));
    }
    let is_in_caller = layout::is_under(&errors, CHECKS); // each error starts with its file's path
    Ok(Outcome::NotCompiled(CompileErrors { text: errors, is_in_caller }))
}

/// Fails if the sandbox or the disk stopped rustc. Neither is the student's fault.
pub fn ensure_rustc_could_work(compiled: &Finished) -> Result<()> {
    let log = &compiled.err;
    ensure!(compiled.code() != Some(WRAPPER_FAILED.into()), "{}", log.trim());
    ensure!(!log.contains("No space left on device"), "the disk is full. Free some space.");
    Ok(())
}

/// Runs the `trial` that has this number in a compiled program.
pub fn run_probe(
    program: &Program<'_>,
    number: usize,
    trial: &Trial,
    seed: u32,
    patience: Duration,
) -> Result<Outcome> {
    // A driver takes time to start, and to compile shaders.
    let time = if trial.file.calls_gl { 2 * patience } else { patience };
    let ran = program.run(number, seed, time)?;
    ensure!(
        !trial.file.calls_gl || ran.status.is_err() || host::has_started(&ran.out),
        "{}",
        ran.err.trim()
    );
    Ok(outcome_of(&ran, trial, seed, time))
}

fn outcome_of(ran: &Finished, trial: &Trial, seed: u32, time: Duration) -> Outcome {
    let printed = String::from_utf8_lossy(&ran.out);
    let in_call =
        host::unfinished_call(&printed).map(|call| format!("{} never returned. ", tidy(call)));
    let in_call = in_call.unwrap_or_default();
    if let Err(time_up) = ran.status {
        return Outcome::out_of_time(time_up, time, &in_call);
    }

    let output = if trial.file.calls_gl {
        host::output_in(&printed)
    } else {
        Some(cases_in(&printed, seed).into())
    };
    let panic = first_panic(&ran.err);
    match output.filter(|_| ran.succeeded()) {
        Some(output) => Outcome::Ran(Output { remark: panic.unwrap_or_default(), ..output }),
        None => {
            let words = panic.unwrap_or_else(|| first_errors(&ran.err));
            Outcome::Stopped(format!(
                "{in_call}It crashed, ran out of memory or printed over 1 MB. {words}"
            ))
        }
    }
}

fn cases_in(printed: &str, seed: u32) -> Cases {
    // checks/probe.rs adds the seed to the mark. A task does not know it, so it cannot forge a case.
    let mark = &format!("{CASE_MARK}{seed}\t");
    let cases = printed.lines().filter_map(|line| line.strip_prefix(mark));
    Cases::Lines(cases.take(MOST_CASES).map(String::from).collect())
}

/// Quotes the place and the message of the first panic, which Rust prints on two lines.
fn first_panic(log: &str) -> Option<String> {
    let (_, rest) = log.split_once("panicked at")?;
    let place_and_message: Vec<&str> = rest.lines().take(2).collect();
    Some(format!("It panicked at{}", tidy(&place_and_message.join(" "))))
}

fn first_errors(log: &str) -> String {
    let lines = log.lines().filter(|line| !line.is_empty() && !line.starts_with("error: aborting"));
    lines.take(3).map(tidy).collect::<Vec<String>>().join("\n")
}

/// Writes a line's paths with `/`, and cuts it to a length that can be read.
pub(super) fn tidy(line: &str) -> String {
    start_of(&line.replace('\\', "/"), 300).to_owned()
}
