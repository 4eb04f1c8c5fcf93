//! The hidden commands that a grader runs.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use check::checker::rust::{Step, WRAPPER_FAILED};
use project::{flags, notice, print_notes};

use crate::hosted::Service;
use crate::{hosted, sandbox};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Mark one upload with an autograder's bundle, and write the service's files in OUTPUT
    #[command(hide = true)]
    Hosted {
        #[arg(value_parser = flags::choice::<Service>())]
        service: Service,
        bundle: PathBuf,
        upload: PathBuf,
        output: PathBuf,
    },
    #[command(name = sandbox::COMMAND, hide = true)]
    Sandbox {
        #[arg(value_parser = flags::choice::<Step>())]
        step: Step,
        seconds: u64,
        program: PathBuf,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        match self {
            Command::Hosted { service, bundle, upload, output } => {
                print_notes(&hosted::run(service, &bundle, &upload, &output)?);
                Ok(ExitCode::SUCCESS)
            }
            Command::Sandbox { step, seconds, program, arguments } => {
                let time = Duration::from_secs(seconds);
                let Err(error) = sandbox::enter(step, time, &program, &arguments) else {
                    return Ok(ExitCode::SUCCESS);
                };
                notice!("it cannot run in the sandbox: {error:#}");
                Ok(WRAPPER_FAILED.into())
            }
        }
    }
}
