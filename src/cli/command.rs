//! The list of commands.

use std::io;
use std::process::ExitCode;

use anyhow::Result;

use super::values::wrong_usage;
use super::{check, doctor, grader, images, inspect, instructor, render, take};
use crate::course::check::{serve, worker};
use crate::term::WrongAssignment;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Draw one picture to a file, with no window
    Render(Box<render::Render>),
    /// Check each task, and name the likely mistake
    Check(check::Check),
    /// Say what the grader will find, and how to mend it. Changes nothing
    Submit(check::Submit),
    /// Put a given solution of an earlier assignment in place of your own, which is saved first
    Take(take::Take),
    /// Say what this computer is and what works on it
    Doctor(doctor::Doctor),
    /// Convert an image to another format, with its samples unchanged
    Convert(images::Convert),
    /// Say what a texture or a material is
    Inspect(inspect::Inspect),
    /// Put a normal map in RGB and a height map in alpha, with their samples unchanged
    Pack(images::Pack),
    /// Generate the pebble maps of data/
    Pebbles(images::Pebbles),
    #[command(flatten)]
    Instructor(instructor::Command),
    #[command(flatten)]
    Grader(grader::Command),
    #[command(name = worker::COMMAND, hide = true)]
    Worker,
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        // Only the course can tell which names --assignment takes.
        self.dispatch()
            .map_err(|error| if error.is::<WrongAssignment>() { wrong_usage(error) } else { error })
    }

    fn dispatch(self) -> Result<ExitCode> {
        match self {
            Command::Check(check) => return check.run(),
            Command::Submit(submit) => return submit.run(),
            Command::Instructor(command) => return command.run(),
            Command::Grader(command) => return command.run(),
            Command::Render(render) => render.run()?,
            Command::Take(take) => take.run()?,
            Command::Doctor(doctor) => doctor.run()?,
            Command::Convert(convert) => convert.run()?,
            Command::Inspect(inspect) => inspect.run()?,
            Command::Pack(pack) => pack.run()?,
            Command::Pebbles(pebbles) => pebbles.run()?,
            Command::Worker => serve::serve(io::stdin().lock(), io::stdout())?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
