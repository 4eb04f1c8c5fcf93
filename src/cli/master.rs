//! The instructors' commands.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::instructor::grade::{self, sandbox};
use crate::instructor::master::Master;
use crate::instructor::{answers, bench, starter};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the students' project, or bring its framework up to date
    Starter {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Generate other pebbles, for a new term
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// Replace framework files that were edited by hand too
        #[arg(long)]
        overwrite: bool,
    },
    /// Grade the tagged commits of a whole class
    Grade(grade::Options),
    #[command(name = sandbox::COMMAND, hide = true)]
    Sandbox(sandbox::Arguments),
    /// Measure the speed and the accuracy of each method
    Bench(bench::Options),
    /// Work out checks/answers again, and prove each known mistake and legal alternative
    Answers {
        /// Write nothing: prove them against the answers as they stand, on this driver
        #[arg(long)]
        verify: bool,
    },
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        match self {
            Command::Bench(options) => bench::run(&Master::find()?, &options)?,
            Command::Grade(options) => grade::run(&Master::find()?, &options)?,
            Command::Sandbox(arguments) => return Ok(arguments.enter()),
            Command::Starter { folder, seed, overwrite } => {
                starter::run(&Master::find()?, &folder, seed, overwrite)?
            }
            Command::Answers { verify } => answers::run(&Master::find()?, verify)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
