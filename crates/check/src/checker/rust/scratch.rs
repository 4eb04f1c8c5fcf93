//! Building one program in a temporary folder, and running it there.

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};

use super::{Launcher, Step};
use crate::checker::trial::Trial;
use crate::child::{self, Finished, Limits};
use crate::stopwatch::Clock;
use project::files;
use project::temporary::TempFolder;

/// The checks are those of Cargo.toml's profile.
const RUSTC_OPTIONS: &str = "--edition=2024 --error-format=short --cap-lints=allow \
                             -Cstrip=symbols -Cdebug-assertions=off -Coverflow-checks=on";

pub const WITHOUT_GL: &str = "--cfg=without_gl";
/// This is the quickest for a first compile.
pub const IN_ONE_PIECE: &str = "-Ccodegen-units=1";

pub struct Scratch<'a> {
    pub folder: &'a TempFolder,
    pub launcher: &'a Launcher,
}

impl Scratch<'_> {
    /// Writes a trial's files, with `prefix` before each one's path.
    pub fn add(&self, prefix: &str, trial: &Trial) -> Result<()> {
        for (path, text) in trial.texts.iter().filter(|(path, _)| path.ends_with(".rs")) {
            // A helper whose name this system cannot hold is merely missing.
            self.write(&format!("{prefix}{path}"), text)
                .or_else(|_| self.write(&format!("{prefix}any-name"), text))?;
        }
        Ok(())
    }

    pub fn write(&self, path: &str, text: &str) -> Result<()> {
        files::write(&self.folder.path().join(path), text.as_bytes())
    }

    pub fn compile(&self, root: &str, options: &[&str], time: Duration) -> Result<Finished> {
        let mut command = self.command(Step::Compile, &self.launcher.rustc, time);
        command.args(RUSTC_OPTIONS.split(' ')).args(options).args(["-o", &program_name(), root]);
        child::run(&mut command, Vec::new(), limits(Step::Compile, time))
            .with_context(|| format!("cannot run {}", self.launcher.rustc.display()))
    }

    /// Runs the program's probe of that number, with the seed on its standard input.
    pub fn run(&self, number: usize, seed: u32, time: Duration) -> Result<Finished> {
        let program = self.folder.path().join(program_name());
        let mut command = self.command(Step::Run, &program, time);
        child::run(
            command.arg(number.to_string()),
            seed.to_string().into(),
            limits(Step::Run, time),
        )
        .with_context(|| {
            let program = program.display();
            format!("cannot run {program}. Set TMPDIR to a folder that may hold programs")
        })
    }

    /// Tells whether it is gone.
    pub fn remove_program(&self) -> bool {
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
