//! How rustc and its programs are started: plainly, or in a grader's sandbox.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, io};

use project::choices;

use crate::checker::worker;
use crate::child::{self, Clock, Finished, Limits};

/// A wrapper exits with this when the fault is its own.
pub const WRAPPER_FAILED: u8 = 125;

const NO_RUSTC: &str = "There is no rustc to compile it with. Install Rust from https://rustup.rs.";

choices! {
    pub enum Step {
        Compile = "compile", "";
        Run = "run", "";
        Draw = "draw", "";
        // A student's whole program, which starts OpenGL itself.
        Application = "application", "";
    }
}

impl Step {
    /// Returns the bytes of memory that it may take.
    pub fn memory(self) -> u64 {
        match self {
            Step::Compile => 1 << 30,
            Step::Run | Step::Draw => 1 << 28,
            Step::Application => worker::MEMORY,
        }
    }
}

/// Makes the command that starts a program in a sandbox, to work in a folder. To draw, it loads a library.
pub type Wrap = fn(step: Step, program: &Path, folder: &Path, time: Duration) -> Command;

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

    pub fn command(&self, step: Step, program: &Path, folder: &Path, time: Duration) -> Command {
        let mut command = match (self.wrap, step) {
            (Some(wrap), _) => wrap(step, program, folder, time),
            (None, Step::Draw) => {
                let mut command = worker::command();
                command.arg(program);
                command
            }
            (None, _) => Command::new(program),
        };
        command.current_dir(folder).env("RUST_BACKTRACE", "0");
        command
    }

    pub fn run(
        &self,
        command: &mut Command,
        step: Step,
        input: String,
        time: Duration,
    ) -> io::Result<Finished> {
        // A sandbox draws in software. A graphics card's driver needs more room.
        let memory =
            if step == Step::Draw && self.wrap.is_none() { worker::MEMORY } else { step.memory() };
        // An application prints its pictures.
        let output = if step == Step::Application { 32 << 20 } else { 1 << 20 };
        let limits = Limits { time, clock: Clock::Processor, memory: Some(memory), output };
        gl::guest::end_crashes_at_once();
        child::run(command, input.into(), limits)
    }
}
