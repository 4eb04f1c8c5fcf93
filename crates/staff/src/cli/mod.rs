//! The instructors' commands.

mod autograder;
mod bench;
mod deliver;
mod grade;
mod hand_out;
mod interview;
mod master;
mod progress;
mod starter;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Error, Result, bail};
use check::Checker;
use check::checker::answers::{self, Key};
use check::checker::runner::PUBLIC_SEED;
use clap::{ArgMatches, FromArgMatches, Subcommand};
use kit::Application;
use kit::cli::{command_line, exit_status, run_matches};
use project::layout::INSTRUCTOR;
use project::{Assignment, Task, notice, say};

use crate::answers::{runner, stale, store, work_out};
use crate::grade::{Options, report, totals};
use crate::proof::{Proof, prove};
use crate::{Master, review};

#[derive(Subcommand)]
enum Command {
    /// Write a master of your own: the course with its solutions, as a git repository. Or bring it this release
    Master {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write the students' project, bring its framework up to date, or move it on
    Starter(starter::Starter),
    /// Write or update the starter in every student's repository
    HandOut(hand_out::HandOutFlags),
    /// Grade the tagged commits of a whole class
    Grade(Options),
    /// Mark in the browser, student by student or task by task
    Review {
        /// The assignment's grades folder
        #[arg(short, long, value_name = "GRADES")]
        output: PathBuf,
        /// [default: any that is free]
        #[arg(long, value_name = "N")]
        port: Option<u16>,
    },
    /// Write a sheet for a five-minute talk with each student about their own code, and a key for the TA
    Interview(interview::InterviewFlags),
    /// Commit each student's own feedback to their repository
    HandBack(deliver::HandBackFlags),
    /// Print the term's table as CSV. Its percent goes by any [weights] in DIR/term.toml
    Totals {
        /// The folder that has a grades folder for each assignment
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write a zip that grades on Gradescope or Classroom 50. It holds no solution
    Autograder(autograder::Autograder),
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
    #[command(flatten)]
    Grader(grader::cli::Command),
}

/// Does what the program's arguments say. These commands join those that students have.
pub fn run(application: Application) -> ExitCode {
    let matches = Command::augment_subcommands(command_line(&application)).get_matches();
    if let Some(("check", flags)) = matches.subcommand() {
        note_stale_answers_for_check(flags);
    }
    if !matches.subcommand_name().is_some_and(Command::has_subcommand) {
        return exit_status(run_matches(&application, &matches));
    }
    let command = Command::from_arg_matches(&matches).map_err(Error::from);
    exit_status(command.and_then(|command| command.run(&application)))
}

impl Command {
    fn run(self, application: &Application) -> Result<ExitCode> {
        match self {
            Command::Grader(command) => return command.run(),
            Command::Master { folder } => master::run(&folder)?,
            Command::Starter(starter) => starter.run(&Master::find(application)?)?,
            Command::HandOut(flags) => flags.run(&Master::find(application)?)?,
            Command::Grade(options) => grade::run(&options, application)?,
            Command::Review { output, port } => {
                review::serve(&Master::find_unchecked()?, &output, port, print_address)?
            }
            Command::Interview(flags) => flags.run(&Master::find(application)?)?,
            Command::HandBack(flags) => flags.run(&Master::find_unchecked()?)?,
            Command::Totals { folder } => print_totals(&folder)?,
            Command::Autograder(flags) => flags.run(&Master::find(application)?)?,
            Command::Bench(bench) => bench.run(application, &Master::find(application)?)?,
            Command::Answers { verify, assignment } => {
                prove_answers(&Master::find(application)?, assignment.as_deref(), verify)?
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn print_address(address: &str) {
    say!("{address}");
    notice!("Open that in a browser. Each change is saved at once. Ctrl+C ends this.");
}

fn print_totals(folder: &Path) -> Result<()> {
    let columns = totals::of_term(folder)?;
    totals::ensure_all_weighted(&columns)?;
    for totals::Column { name, folder, grades, .. } in columns.iter().filter(|one| !one.is_fresh) {
        let state =
            if grades.is_empty() { "has no grades here" } else { "is as it was last graded" };
        notice!("note: {name} {state}. Run `glapp grade ROSTER -o {folder}`.");
    }
    say!("{}", String::from_utf8(report::term::table(&columns)?)?.trim_end());
    Ok(())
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
        if let Some(words) = stale(master, &tasks)? {
            bail!(words);
        }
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
    say!("Renderer: {}", checker.runner.workers.renderer()?);
    if only_verify { Ok(()) } else { store(master, &tasks, &checker.key) }
}

/// In the master, `check` judges by the stored answers, which an edit may have left behind. If the master
/// cannot be read, `check` itself says why.
fn note_stale_answers_for_check(flags: &ArgMatches) {
    let is_here = flags.get_one::<PathBuf>("project").is_none()
        && project::here().is_some_and(|top| top.join(INSTRUCTOR).exists());
    if is_here && let Ok(master) = Master::find_unchecked() {
        let named: Vec<&String> = flags.get_many("task").unwrap_or_default().collect();
        let term = &master.course.term;
        let assignment =
            flags.get_one::<String>("assignment").and_then(|name| term.find(name).ok());
        let tasks: Vec<&Task> = if named.is_empty() {
            assignment.unwrap_or(&master.course.assignment).assigned().collect()
        } else {
            term.tasks().filter(|task| named.contains(&&task.id)).collect()
        };
        if let Ok(Some(words)) = stale(&master, &tasks) {
            notice!("note: {words}");
        }
    }
}

fn note_if_built_in(master: &Master) {
    if !master.is_here {
        let term = master.course.term.in_words();
        notice!("note: there is no master here, so this uses the built-in one. {term}");
    }
}
