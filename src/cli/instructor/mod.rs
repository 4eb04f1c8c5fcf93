//! The instructors' commands.

mod bench;
mod grade;
mod starter;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;

use super::values;
use crate::console::{notice, say};
use crate::course::check::Checker;
use crate::course::check::answers::{self, Key};
use crate::course::check::runner::PUBLIC_SEED;
use crate::course::check::rust::{Step, WRAPPER_FAILED};
use crate::instructor::answers::{ensure_up_to_date, runner, store, work_out};
use crate::instructor::grade::sandbox;
use crate::instructor::master::Master;
use crate::instructor::proof::{Proof, prove};
use crate::term::assignment::Assignment;
use crate::term::task::Task;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the students' project, bring its framework up to date, or move it on
    Starter(starter::Starter),
    /// Grade the tagged commits of a whole class
    Grade(grade::GradeFlags),
    #[command(name = sandbox::COMMAND, hide = true)]
    Sandbox {
        #[arg(value_parser = values::choice::<Step>())]
        step: Step,
        seconds: u64,
        program: PathBuf,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Measure the speed and the accuracy of each method
    Bench(bench::Bench),
    /// Work out the probes' answers again, and prove each known mistake and legal alternative
    Answers {
        /// Write nothing: prove them against the answers as they stand, on this driver
        #[arg(long)]
        verify: bool,
        /// Only this assignment, in the term or not [default: all]
        #[arg(long, value_name = "NAME")]
        assignment: Option<String>,
    },
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        match self {
            Command::Starter(starter) => starter.run(&Master::find()?)?,
            Command::Grade(flags) => flags.run()?,
            Command::Bench(bench) => bench.run(&Master::find()?)?,
            Command::Answers { verify, assignment } => {
                prove_answers(&Master::find()?, assignment.as_deref(), verify)?
            }
            Command::Sandbox { step, seconds, program, arguments } => {
                let Err(error) =
                    sandbox::enter(step, Duration::from_secs(seconds), &program, &arguments);
                notice!("the sandbox cannot be entered: {error:#}");
                return Ok(WRAPPER_FAILED.into());
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn prove_answers(master: &Master, name: Option<&str>, only_verify: bool) -> Result<()> {
    let term = &master.course.term;
    let assignments: Vec<&Assignment> = match name {
        Some(name) => vec![term.find(name)?],
        None => term.all().collect(),
    };
    let tasks: Vec<&Task> = assignments.iter().flat_map(|assignment| &assignment.tasks).collect();
    let runner = runner(PUBLIC_SEED);
    let key = if only_verify {
        answers::load(&master.course)?
    } else {
        work_out(master, tasks.clone(), &runner, &Key::new())?
    };
    let checker = Checker { course: master.course.clone(), key, runner };
    let Proof { alternatives, mistakes } = prove(master, &assignments, &checker)?;
    say!(
        "{alternatives} legal alternatives pass, and {mistakes} known mistakes each fail their own \
         task with their own hint."
    );
    say!("Renderer: {}", checker.runner.worker().renderer()?);
    if only_verify {
        ensure_up_to_date(master, &tasks, &checker.key)
    } else {
        store(master, &tasks, &checker.key)
    }
}

fn note_if_built_in(master: &Master) {
    if !master.is_here {
        notice!(
            "note: there is no master here, so this uses the built-in one. {}",
            master.course.term.in_words()
        );
    }
}
