//! The program of an autograder's bundle. It has no window, no scene and no solution.

use std::io;
use std::process::ExitCode;

use check::checker::{serve, worker};
use clap::Parser;
use project::console::notice;

#[derive(Parser)]
enum Command {
    #[command(flatten)]
    Grader(grader::cli::Command),
    #[command(name = worker::COMMAND)]
    Worker,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Grader(command) => command.run(),
        Command::Worker => {
            serve::serve(io::stdin().lock(), io::stdout()).map(|()| ExitCode::SUCCESS)
        }
    };
    result.unwrap_or_else(|error| {
        notice!("error: {error:#}");
        ExitCode::FAILURE
    })
}
