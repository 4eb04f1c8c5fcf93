//! Running a Rust task: rustc compiles it with its probe, and nothing else of the student's.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::output::Output;
use super::trial::{Outcome, Trial};
use crate::asset::files;
use crate::course::process::{self, Finished, Limits};

/// A wrapper exits with this when the fault is its own.
pub const WRAPPER_FAILED: u8 = 125;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Step {
    Compile,
    Run,
}

impl Step {
    pub fn memory(self) -> u64 {
        if self == Step::Compile { 1 << 30 } else { 1 << 28 }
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
    pub fn find() -> Result<Launcher, String> {
        let name = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let answer = Command::new(name).args(["--print", "sysroot"]).output().ok();
        let root = answer
            .filter(|answer| answer.status.success())
            .and_then(|answer| String::from_utf8(answer.stdout).ok());
        let root = root
            .ok_or("There is no rustc to compile it with. Install Rust from https://rustup.rs.")?;
        Ok(Launcher { rustc: Path::new(root.trim()).join("bin").join("rustc"), wrap: None })
    }
}

pub fn run(trial: &Trial, launcher: &Launcher, seed: u32, patience: Duration) -> Result<Outcome> {
    let scratch = tempfile::Builder::new()
        .prefix("glapp-")
        .tempdir()
        .context("cannot make a scratch folder")?;
    for (path, text) in trial.files.iter().filter(|(path, _)| path.ends_with(".rs")) {
        let written = files::write(&scratch.path().join(path), text.as_bytes());
        // A helper whose name this system cannot hold is merely missing.
        if written.is_err() && [&trial.part.file, &trial.part.probe].contains(&path) {
            written?;
        }
    }
    let step = |step: Step, program: &Path, arguments: &[&str], time: Duration| {
        let mut command =
            launcher.wrap.map_or_else(|| Command::new(program), |wrap| wrap(step, program, time));
        command.args(arguments).current_dir(scratch.path()).env("RUST_BACKTRACE", "0");
        let limits = Limits { time, memory: Some(step.memory()), output: 1 << 20 };
        process::run(&mut command, seed.to_string().into_bytes(), limits)
            .with_context(|| format!("cannot run {}", program.display()))
    };

    let program = format!("probe{}", std::env::consts::EXE_SUFFIX);
    let options =
        ["--edition=2024", "--error-format=short", "--cap-lints=allow", "-Ccodegen-units=1"];
    let arguments = [&options[..], &["-o", &program, &trial.part.probe]].concat();
    // A busy machine, or a virus scanner, can stop a step that is sound. So that gets a second try.
    let compile = || step(Step::Compile, &launcher.rustc, &arguments, 8 * patience);
    let has_verdict = |compiled: &Finished| {
        let code = compiled.status.and_then(|status| status.code());
        code == Some(0) || code == Some(1) && !compiled.err.contains("linking with")
    };
    let compiled = Some(compile()?).filter(has_verdict).map_or_else(compile, Ok)?;
    let is_wrappers_fault =
        compiled.status.and_then(|status| status.code()) == Some(WRAPPER_FAILED.into());
    ensure!(!is_wrappers_fault, "{}", compiled.err.trim());
    ensure!(!compiled.err.contains("(os error 28)"), "the disk is full. Free some space.");
    if !has_verdict(&compiled) {
        let errors = first_errors(&compiled.err);
        return Ok(Outcome::Stopped(format!(
            "rustc ran out of time or memory, or could not link. {errors}"
        )));
    }
    if !compiled.succeeded() {
        return Ok(Outcome::NotCompiled(first_errors(&compiled.err)));
    }

    let run = || step(Step::Run, &scratch.path().join(&program), &[], patience);
    let ran = Some(run()?).filter(Finished::succeeded).map_or_else(run, Ok)?;
    let said: Vec<&str> =
        ran.err.lines().skip_while(|line| !line.contains("panicked at")).take(2).collect();
    let remark = tidy(said.join(" ").split_once("panicked at").map_or("", |(_, rest)| rest));
    let remark = if remark.is_empty() { remark } else { format!("It panicked at{remark}") };
    Ok(match ran.status {
        None => Outcome::Stopped(format!(
            "It never ends: it was stopped after {} s.",
            patience.as_secs()
        )),
        Some(_) if !ran.succeeded() => Outcome::Stopped(format!(
            "It crashed, ran out of memory or printed over 1 MB. {}",
            if remark.is_empty() { first_errors(&ran.err) } else { remark }
        )),
        Some(_) => {
            let out = String::from_utf8_lossy(&ran.out);
            let lines = out.lines().filter_map(|line| Some(line.strip_prefix('@')?.to_owned()));
            Outcome::Ran { output: Output::Lines(lines.take(100).collect()), remark }
        }
    })
}

fn first_errors(log: &str) -> String {
    let lines = log.lines().filter(|line| !line.is_empty() && !line.starts_with("error: aborting"));
    lines.take(3).map(tidy).collect::<Vec<_>>().join("\n")
}

/// The line with its paths as the student knows them, and of a length that can be read.
fn tidy(line: &str) -> String {
    line.replace('\\', "/").replace("checks/../", "").chars().take(300).collect()
}
