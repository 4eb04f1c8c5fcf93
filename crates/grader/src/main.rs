//! The program of an autograder's bundle. It has no window, no scene and no solution.

use std::process::ExitCode;

use anyhow::{Error, Result};
use check::Launcher;
use check::checker::rust::libraries;
use check::checker::{serve, worker};
use clap::Parser;
use project::TempFolder;
use project::console::notice;

#[derive(Parser)]
enum Command {
    #[command(flatten)]
    Grader(grader::cli::Command),
    #[command(name = worker::COMMAND)]
    Worker { arguments: Vec<String> },
    /// Compile glow and glam now, and spare each submission the wait
    Prepare,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Grader(command) => command.run(),
        Command::Worker { arguments } => serve::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Prepare => prepare(),
    };
    result.unwrap_or_else(|error| {
        notice!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn prepare() -> Result<ExitCode> {
    let launcher = Launcher::find().map_err(Error::msg)?;
    libraries::put_in(TempFolder::new()?.path(), &launcher.rustc)?;
    Ok(ExitCode::SUCCESS)
}
