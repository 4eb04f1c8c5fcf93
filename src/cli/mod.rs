//! The command line: arguments in, exit status out.

mod course;
mod doctor;
mod draw;
mod images;
mod inspect;
#[cfg(feature = "master")]
mod master;
mod options;
mod values;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::app::WindowOptions;
use crate::asset::image::Channel;
use crate::asset::pebbles;
use crate::console::{notice, printable};
use crate::course::check::{serve, worker};
use crate::shader::diagnostic::Diagnostics;
use options::SceneOptions;

/// Normal, relief and displacement mapping on a pebble terrain. With no command, opens the window.
#[derive(Parser)]
#[command(name = "glapp", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    scene: SceneOptions,
    #[command(flatten)]
    window: WindowOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Draw one picture to a file, with no window
    Render(Box<draw::Render>),
    /// Check each task, and name the likely mistake
    Check(course::Check),
    /// Say what the grader will find, and how to mend it. Changes nothing
    Submit,
    /// Say what this computer is and what works on it
    Doctor {
        #[arg(long)]
        json: bool,
    },
    /// Convert an image to another format, with its samples unchanged
    Convert(images::Convert),
    /// Say what a texture or a material is
    Inspect(inspect::Inspect),
    /// Put a normal map in RGB and a height map in alpha, with their samples unchanged
    Pack {
        normal: PathBuf,
        height: PathBuf,
        /// A .pam or a .png
        #[arg(short, long, value_name = "FILE", value_parser = values::rgba_file)]
        output: PathBuf,
        /// Where in its file the height is
        #[arg(long, value_name = "CHANNEL", ignore_case = true)]
        height_channel: Option<Channel>,
    },
    /// Generate the pebble maps of data/
    Pebbles {
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Another seed gives other stones
        #[arg(long, value_name = "N", default_value_t = pebbles::SEED)]
        seed: u64,
    },
    #[cfg(feature = "master")]
    #[command(flatten)]
    Master(master::Command),
    #[command(name = worker::COMMAND, hide = true)]
    Worker,
}

/// Exits with 0 when done, 1 when the work failed, and 2 for wrong usage.
pub fn run() -> ExitCode {
    let error = match dispatch(Arguments::parse()) {
        Ok(status) => return status,
        Err(error) => error,
    };
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        notice!("{usage}");
        return ExitCode::from(2);
    }
    match error.downcast_ref::<Diagnostics>() {
        Some(diagnostics) => notice!("{diagnostics}"),
        None => notice!("error: {}", printable(&format!("{error:#}"))),
    }
    ExitCode::FAILURE
}

fn dispatch(arguments: Arguments) -> Result<ExitCode> {
    let done = match arguments.command {
        Some(Command::Check(check)) => return check.run(),
        Some(Command::Submit) => return course::submit(),
        #[cfg(feature = "master")]
        Some(Command::Master(command)) => return command.run(),
        Some(Command::Worker) => serve(),
        None => draw::window(&arguments.scene, arguments.window),
        Some(Command::Doctor { json }) => doctor::run(json),
        Some(Command::Render(render)) => render.run(),
        Some(Command::Convert(convert)) => convert.run(),
        Some(Command::Inspect(inspect)) => inspect.run(),
        Some(Command::Pack { normal, height, output, height_channel }) => {
            images::pack(&normal, &height, height_channel, &output)
        }
        Some(Command::Pebbles { output, seed }) => images::pebbles(&output, seed),
    };
    done.map(|()| ExitCode::SUCCESS)
}

/// An error for flags that are each well formed, but wrong together.
fn wrong_usage(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message).into()
}
