//! The sandbox in which students' Rust is compiled and run.
//!
//! glapp starts itself with a hidden command, which gives up its rights and then becomes the
//! program. Landlock hides every file but the toolchain and the current folder, seccomp takes away
//! the network and new processes, and resource limits bound time, memory and the size of files.

#[cfg(target_os = "linux")]
mod linux;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Error, Result, ensure};

use crate::course::check::rust::{self, Launcher, Step};
use crate::course::check::trial::Trial;
use crate::course::child::this_program;
use crate::term::task::TaskFile;
use crate::words::Choice;

#[cfg(target_os = "linux")]
pub use linux::enter;

#[cfg(not(target_os = "linux"))]
pub fn enter(_: Step, _: Duration, _: &Path, _: &[String]) -> Result<std::convert::Infallible> {
    anyhow::bail!("it needs Linux")
}

pub const NAME: &str = "Landlock and seccomp";
pub const COMMAND: &str = "sandbox";

/// Returns a launcher that uses the sandbox, once a small program has shown that it works here.
pub fn around(rustc: &Launcher) -> Result<Launcher> {
    ensure!(std::env::var_os("GLAPP_NO_SANDBOX").is_none(), "GLAPP_NO_SANDBOX is set");
    let launcher = Launcher { wrap: Some(wrap), ..rustc.clone() };
    let file = TaskFile { probe: "main.rs".into(), ..TaskFile::default() };
    let program = r#"fn main() { assert!(std::fs::read_dir("/").is_err()) }"#;
    let trial =
        Trial { texts: [(file.probe.clone(), program.into())].into(), file, switches: Vec::new() };
    rust::run(&trial, &launcher, 0, Duration::from_secs(20))?.into_cases().map_err(Error::msg)?;
    Ok(launcher)
}

fn wrap(step: Step, program: &Path, time: Duration) -> Command {
    let mut command = Command::new(this_program());
    command.args([COMMAND, step.name(), &time.as_secs().to_string(), "--"]).arg(program);
    command
}
