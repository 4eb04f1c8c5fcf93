//! Running a Rust task: rustc compiles it with its probe, and nothing else of the student's.

pub mod together;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use project::layout::CHECKS;
use project::{TempFolder, choices, files, layout, some_of, start_of};

use super::recorded;
use super::trial::{CompileErrors, Outcome, Output};
use crate::child::{Clock, Finished, Limits};
use crate::{Cases, Trial, child};

/// A wrapper exits with this when the fault is its own.
pub const WRAPPER_FAILED: u8 = 125;

/// A probe's lines that start with this are its cases. The rest is the student's own printing.
const CASE_MARK: &str = "@";
const MOST_CASES: usize = 1000;

const NO_RUSTC: &str = "There is no rustc to compile it with. Install Rust from https://rustup.rs.";

/// The run-time checks are those of Cargo.toml's profile.
const RUSTC_OPTIONS: &str = "--edition=2024 --error-format=short --cap-lints=allow \
                             -Cstrip=symbols -Cdebug-assertions=off -Coverflow-checks=on";

const WITHOUT_GL: &str = "--cfg=without_gl";
/// One unit of code is the quickest when rustc has nothing cached.
const IN_ONE_PIECE: &str = "-Ccodegen-units=1";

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
            _ => Err(NO_RUSTC.into()),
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

    // rustc exits with 1 for most failures, so only its words can tell them apart.
    let (code, log) = (compiled.status.ok().and_then(|status| status.code()), &compiled.err);
    ensure!(code != Some(WRAPPER_FAILED.into()), "{}", log.trim());
    ensure!(!log.contains("No space left on device"), "the disk is full. Free some space.");
    if code == Some(0) {
        return Ok(outcome_of(&scratch.run(0, seed, patience)?, seed, patience));
    }
    let errors = first_errors(log);
    if code != Some(1) || log.contains("linking with") {
        let why = format!("rustc ran out of time or memory, or could not link. {errors}");
        return Ok(Outcome::Stalled(why));
    }
    if let Some(names) = recorded::lacking(trial, log) {
        return Ok(Outcome::NotRun(format!(
            "It uses {}, which the check's stand-in for glow lacks. If cargo builds it, a \
             person will mark it.",
            some_of(&names)
        )));
    }
    let is_in_caller = layout::is_under(&errors, CHECKS); // each error starts with its file's path
    Ok(Outcome::NotCompiled(CompileErrors { text: errors, is_in_caller }))
}

/// A temporary folder in which one program is built and run.
struct Scratch<'a> {
    folder: &'a TempFolder,
    launcher: &'a Launcher,
}

impl Scratch<'_> {
    /// Writes a trial's files, with `prefix` before each one's path.
    fn add(&self, prefix: &str, trial: &Trial) -> Result<()> {
        for (path, text) in trial.texts.iter().filter(|(path, _)| path.ends_with(".rs")) {
            // If this system forbids a file's name, leave the file out. The second write fails too
            // only if there is a real fault, such as a full disk.
            self.write(&format!("{prefix}{path}"), text)
                .or_else(|_| self.write(&format!("{prefix}any-name"), text))?;
        }
        Ok(())
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        files::write(&self.folder.path().join(path), text.as_bytes())
    }

    fn compile(&self, root: &str, options: &[&str], time: Duration) -> Result<Finished> {
        let mut command = self.command(Step::Compile, &self.launcher.rustc, time);
        command.args(RUSTC_OPTIONS.split(' ')).args(options).args(["-o", &program_name(), root]);
        child::run(&mut command, Vec::new(), limits(Step::Compile, time))
            .with_context(|| format!("cannot run {}", self.launcher.rustc.display()))
    }

    /// Runs the program's probe of that number, with the seed on its standard input.
    fn run(&self, number: usize, seed: u32, time: Duration) -> Result<Finished> {
        let program = self.folder.path().join(program_name());
        let mut command = self.command(Step::Run, &program, time);
        command.arg(number.to_string());
        let ran = child::run(&mut command, seed.to_string().into(), limits(Step::Run, time));
        ran.with_context(|| {
            let program = program.display();
            format!("cannot run {program}. Set TMPDIR to a folder that may hold programs")
        })
    }

    /// Deletes the program, and tells whether it is gone.
    fn remove_program(&self) -> bool {
        let program = self.folder.path().join(program_name());
        std::fs::remove_file(&program).is_ok() || !program.exists()
    }

    fn command(&self, step: Step, program: &Path, time: Duration) -> Command {
        let mut command = match self.launcher.wrap {
            Some(wrap) => wrap(step, program, self.folder.path(), time),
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
    Limits { time, clock: Clock::Processor, memory: Some(step.memory()), output: 1 << 20 }
}

fn outcome_of(ran: &Finished, seed: u32, patience: Duration) -> Outcome {
    if let Err(time_up) = ran.status {
        return Outcome::out_of_time(time_up, patience);
    }
    let panic = first_panic(&ran.err);
    if !ran.succeeded() {
        let words = panic.unwrap_or_else(|| first_errors(&ran.err));
        let why = format!("It crashed, ran out of memory or printed over 1 MB. {words}");
        return Outcome::Stopped(why);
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
