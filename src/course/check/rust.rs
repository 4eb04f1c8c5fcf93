//! Running a Rust task: rustc compiles it with its probe, and nothing else of the student's.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use super::cases::Cases;
use super::recorded;
use super::trial::{CompileErrors, Outcome, Trial};
use crate::course::child::{self, Finished, Limits};
use crate::project::files;
use crate::project::layout::{self, CHECKS};
use crate::term::task::TaskFile;
use crate::words::{choices, some_of, start_of};

/// A wrapper exits with this when the fault is its own.
pub const WRAPPER_FAILED: u8 = 125;

const RUSTC_OPTIONS: [&str; 4] =
    ["--edition=2024", "--error-format=short", "--cap-lints=allow", "-Ccodegen-units=1"];

/// A probe's lines that start with this are its cases. The rest is the student's own printing.
const CASE_MARK: char = '@';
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

/// How rustc and its programs are started.
#[derive(Clone)]
pub struct Launcher {
    /// The compiler itself. rustup's would look for settings, some of them in the current folder.
    pub rustc: PathBuf,
    /// Makes the command that starts a program in a sandbox.
    pub wrap: Option<fn(Step, &Path, Duration) -> Command>,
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

/// Compiles and runs a trial. A busy machine, or a virus scanner, can stop a step that is sound, so
/// each step gets a second try.
pub fn run(trial: &Trial, launcher: &Launcher, seed: u32, patience: Duration) -> Result<Outcome> {
    let scratch = Scratch::new(trial, launcher)?;

    let mut compiled = scratch.compile(8 * patience)?;
    if !matches!(Compilation::of(&compiled), Compilation::Built | Compilation::Refused) {
        compiled = scratch.compile(8 * patience)?;
    }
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
            return Ok(Outcome::Stopped(why));
        }
        Compilation::NoSandbox => bail!("{}", compiled.err.trim()),
        Compilation::DiskFull => bail!("the disk is full. Free some space."),
    }

    let mut ran = scratch.run(seed, patience)?;
    if !ran.succeeded() {
        ran = scratch.run(seed, patience)?;
    }
    Ok(outcome_of(&ran, patience))
}

/// A temporary folder with a trial's files in it.
struct Scratch<'a> {
    folder: TempDir,
    file: &'a TaskFile,
    launcher: &'a Launcher,
}

impl<'a> Scratch<'a> {
    fn new(trial: &'a Trial, launcher: &'a Launcher) -> Result<Scratch<'a>> {
        let folder = TempDir::with_prefix("glapp-").context("cannot make a scratch folder")?;
        for (path, text) in trial.texts.iter().filter(|(path, _)| path.ends_with(".rs")) {
            let written = files::write(&folder.path().join(path), text.as_bytes());
            // A helper whose name this system cannot hold is merely missing.
            if *path == trial.file.path || *path == trial.file.probe {
                written?;
            }
        }
        Ok(Scratch { folder, file: &trial.file, launcher })
    }

    fn compile(&self, time: Duration) -> Result<Finished> {
        let mut command = self.command(Step::Compile, &self.launcher.rustc, time);
        command.args(RUSTC_OPTIONS).args(["-o", &program_name(), &self.file.probe]);
        if !self.file.calls_gl {
            command.arg("--cfg=without_gl");
        }
        child::run(&mut command, Vec::new(), limits(Step::Compile, time))
            .with_context(|| format!("cannot run {}", self.launcher.rustc.display()))
    }

    /// Runs the compiled probe, with the seed on its standard input.
    fn run(&self, seed: u32, time: Duration) -> Result<Finished> {
        let program = self.folder.path().join(program_name());
        let mut command = self.command(Step::Run, &program, time);
        child::run(&mut command, seed.to_string().into(), limits(Step::Run, time))
            .with_context(|| format!("cannot run {}", program.display()))
    }

    fn command(&self, step: Step, program: &Path, time: Duration) -> Command {
        let mut command = match self.launcher.wrap {
            Some(wrap) => wrap(step, program, time),
            None => Command::new(program),
        };
        command.current_dir(self.folder.path()).env("RUST_BACKTRACE", "0");
        command
    }
}

fn program_name() -> String {
    format!("probe{}", env::consts::EXE_SUFFIX)
}

fn limits(step: Step, time: Duration) -> Limits {
    Limits { time, memory: Some(step.memory()), output: 1 << 20 }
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
        match finished.status.and_then(|status| status.code()) {
            Some(code) if code == i32::from(WRAPPER_FAILED) => Compilation::NoSandbox,
            _ if finished.err.contains("(os error 28)") => Compilation::DiskFull,
            Some(0) => Compilation::Built,
            Some(1) if !finished.err.contains("linking with") => Compilation::Refused,
            _ => Compilation::Stopped,
        }
    }
}

fn outcome_of(ran: &Finished, patience: Duration) -> Outcome {
    if ran.status.is_none() {
        return Outcome::out_of_time(patience);
    }
    let panic = first_panic(&ran.err);
    if !ran.succeeded() {
        let words = panic.unwrap_or_else(|| first_errors(&ran.err));
        return Outcome::Stopped(format!(
            "It crashed, ran out of memory or printed over 1 MB. {words}"
        ));
    }
    let printed = String::from_utf8_lossy(&ran.out);
    let cases = printed.lines().filter_map(|line| line.strip_prefix(CASE_MARK));
    let cases = Cases::Lines(cases.take(MOST_CASES).map(String::from).collect());
    Outcome::Ran { cases, remark: panic.unwrap_or_default() }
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
