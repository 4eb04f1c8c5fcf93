//! Running a Rust task: rustc compiles it with its probe, and nothing else of the student's.

mod scratch;
pub mod together;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail};

use super::cases::Cases;
use super::recorded;
use super::trial::{CompileErrors, Outcome, Output, Trial};
use crate::child::Finished;
use project::layout::{self, CHECKS};
use project::temporary::TempFolder;
use project::words::{choices, some_of, start_of};
use scratch::{IN_ONE_PIECE, Scratch, WITHOUT_GL};

/// A wrapper exits with this when the fault is its own.
pub const WRAPPER_FAILED: u8 = 125;

/// A probe's lines that start with this are its cases. The rest is the student's own printing.
const CASE_MARK: &str = "@";
const MOST_CASES: usize = 1000;

choices! {
    pub enum Step {
        Compile = "compile", "";
        Run = "run", "";
    }
}

impl Step {
    /// Returns the bytes of memory that it may take.
    pub fn memory(self) -> u64 {
        match self {
            Step::Compile => 1 << 30,
            Step::Run => 1 << 28,
        }
    }
}

/// Makes the command that starts a program in a sandbox, to work in a folder.
pub type Wrap = fn(step: Step, program: &Path, folder: &Path, time: Duration) -> Command;

/// How rustc and its programs are started.
#[derive(Clone)]
pub struct Launcher {
    /// The compiler itself. rustup's would look for settings, some of them in the current folder.
    pub rustc: PathBuf,
    pub wrap: Option<Wrap>,
}

impl Launcher {
    /// Finds rustc, or says how to get it.
    pub fn find() -> Result<Launcher, String> {
        let name = env::var_os("RUSTC").unwrap_or("rustc".into());
        match Command::new(name).args(["--print", "sysroot"]).output() {
            Ok(answer) if answer.status.success() => {
                let toolchain = PathBuf::from(String::from_utf8_lossy(&answer.stdout).trim());
                Ok(Launcher { rustc: toolchain.join("bin").join("rustc"), wrap: None })
            }
            _ => {
                Err("There is no rustc to compile it with. Install Rust from https://rustup.rs."
                    .into())
            }
        }
    }
}

/// Compiles and runs a trial.
pub fn run(trial: &Trial, launcher: &Launcher, seed: u32, patience: Duration) -> Result<Outcome> {
    let scratch = Scratch { folder: &TempFolder::new()?, launcher };
    scratch.add("", trial)?;

    let options: &[&str] =
        if trial.file.calls_gl { &[IN_ONE_PIECE] } else { &[IN_ONE_PIECE, WITHOUT_GL] };
    let compiled = scratch.compile(&trial.file.probe, options, 8 * patience)?;
    let errors = first_errors(&compiled.err);
    match Compilation::of(&compiled) {
        Compilation::Built => {}
        Compilation::Refused => {
            if let Some(names) = recorded::lacking(trial, &compiled.err) {
                return Ok(Outcome::NotRun(format!(
                    "It uses {}, which the check's stand-in for glow lacks. If cargo builds it, a \
                     person will mark it.",
                    some_of(&names)
                )));
            }
            let is_in_caller = layout::is_under(&errors, CHECKS); // each starts with its file
            return Ok(Outcome::NotCompiled(CompileErrors { text: errors, is_in_caller }));
        }
        Compilation::Stopped => {
            let why = format!("rustc ran out of time or memory, or could not link. {errors}");
            return Ok(Outcome::Stalled(why));
        }
        Compilation::NoSandbox => bail!("{}", compiled.err.trim()),
        Compilation::DiskFull => bail!("the disk is full. Free some space."),
    }

    Ok(outcome_of(&scratch.run(0, seed, patience)?, seed, patience))
}

/// How a run of rustc ended.
enum Compilation {
    Built,
    /// The code has errors.
    Refused,
    /// It ran out of time or memory, or the linker failed.
    Stopped,
    NoSandbox,
    DiskFull,
}

impl Compilation {
    /// Sorts by the exit status and by rustc's words, as it exits with 1 for most failures.
    fn of(finished: &Finished) -> Compilation {
        match finished.status.ok().and_then(|status| status.code()) {
            Some(code) if code == i32::from(WRAPPER_FAILED) => Compilation::NoSandbox,
            _ if finished.err.contains("No space left on device") => Compilation::DiskFull,
            Some(0) => Compilation::Built,
            Some(1) if !finished.err.contains("linking with") => Compilation::Refused,
            _ => Compilation::Stopped,
        }
    }
}

fn outcome_of(ran: &Finished, seed: u32, patience: Duration) -> Outcome {
    if let Err(time_up) = ran.status {
        return Outcome::out_of_time(time_up, patience);
    }
    let panic = first_panic(&ran.err);
    if !ran.succeeded() {
        let words = panic.unwrap_or_else(|| first_errors(&ran.err));
        return Outcome::Stopped(format!(
            "It crashed, ran out of memory or printed over 1 MB. {words}"
        ));
    }
    let printed = String::from_utf8_lossy(&ran.out);
    // checks/probe.rs adds the seed to the mark. A task does not know it, so it cannot forge a case.
    let mark = &format!("{CASE_MARK}{seed}\t");
    let cases = printed.lines().filter_map(|line| line.strip_prefix(mark));
    let cases = Cases::Lines(cases.take(MOST_CASES).map(String::from).collect());
    Outcome::Ran(Output { remark: panic.unwrap_or_default(), ..cases.into() })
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

/// Writes a line's paths as the student knows them, and cuts it to a length that can be read.
pub fn tidy(line: &str) -> String {
    let line = line.replace('\\', "/").replace(&format!("{CHECKS}/../"), "");
    start_of(&line, 300).to_owned()
}
