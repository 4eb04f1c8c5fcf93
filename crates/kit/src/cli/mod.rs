//! The command line: arguments in, exit status out.

mod check;
mod doctor;
mod images;
mod inspect;
pub mod paint;
mod render;
mod report;
mod scene_flags;
mod values;

use std::process::ExitCode;

use ::check::checker::{serve, worker};
use anyhow::Result;
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use glsl::Diagnostics;
use project::{SoFar, WrongAssignment, notice, wrong_usage};

use crate::renderer::Request;
use crate::{Application, window};
use scene_flags::SceneFlags;

#[derive(Parser)]
#[command(name = "glapp", bin_name = project::command(), version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Options,
    #[command(flatten)]
    scene: SceneFlags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Draw one picture to a file, with no window
    Render(Box<render::Render>),
    /// Check each task, and name the likely mistake
    Check(check::Check),
    /// Say what the grader will find, and how to mend it. Changes nothing
    Submit(check::Submit),
    /// Put a given solution of an earlier assignment in place of your own, which is saved first
    Take(check::Take),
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
    #[command(name = worker::COMMAND, hide = true)]
    Worker { arguments: Vec<String> },
    #[command(name = paint::COMMAND, hide = true)]
    Paint,
}

/// Does what the program's arguments say.
pub fn run(application: Application) -> ExitCode {
    exit_status(run_matches(&application, &command_line(&application).get_matches()))
}

/// Describes the commands, with the application's scenes and its own flags.
pub fn command_line(application: &Application) -> clap::Command {
    let with_own_flags = |command: clap::Command| scene_flags::add_own(command, application);
    with_own_flags(Arguments::command())
        .about(application.about)
        .mut_subcommand("render", with_own_flags)
}

/// Reads scene options, as the window and `render` take them. Of two that differ, the later counts.
pub fn request_from(application: &Application, flags: &str) -> Result<Request> {
    let words = ["glapp"].into_iter().chain(flags.split_whitespace());
    let matches = command_line(application).args_override_self(true).try_get_matches_from(words)?;
    Arguments::from_arg_matches(&matches)?.scene.request(application, &matches)
}

pub fn run_matches(application: &Application, matches: &ArgMatches) -> Result<ExitCode> {
    let Arguments { command, window, scene } = Arguments::from_arg_matches(matches)?;
    match command {
        None => {
            let mut request = scene.request(application, matches)?;
            // Any choice about the picture keeps the first scene, so that a command from a handout means the
            // same all through the term.
            if !chooses_picture(matches)
                && let Some(name) = SoFar::load(&project::to_draw(), &mut Vec::new()).scene
            {
                request.settings.scene = name;
            }
            open_window(application, request, window)?
        }
        Some(Command::Check(check)) => return check.run(),
        Some(Command::Submit(submit)) => return submit.run(),
        Some(Command::Render(render)) => {
            render.run(application, matches.subcommand_matches("render").unwrap_or(matches))?
        }
        Some(Command::Take(take)) => take.run()?,
        Some(Command::Doctor(doctor)) => doctor.run(application)?,
        Some(Command::Convert(convert)) => convert.run()?,
        Some(Command::Inspect(inspect)) => inspect.run()?,
        Some(Command::Pack(pack)) => pack.run()?,
        Some(Command::Pebbles(pebbles)) => pebbles.run()?,
        Some(Command::Worker { arguments }) => serve::run(&arguments)?,
        Some(Command::Paint) => paint::run(application)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Tells whether any flag was given, apart from those that are only about the window.
fn chooses_picture(matches: &ArgMatches) -> bool {
    let is_given = |id: &&str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let mut given = matches.ids().map(clap::Id::as_str).filter(is_given);
    given.any(|id| !["size", "no_panel", "trace", "Options", "SceneFlags"].contains(&id))
}

/// Prints any error. The status is 0 when done, 1 on failure, and 2 for wrong usage.
pub fn exit_status(result: Result<ExitCode>) -> ExitCode {
    result.unwrap_or_else(|error| {
        // Only the course can tell which names --assignment takes.
        let error = if error.is::<WrongAssignment>() { wrong_usage(error) } else { error };
        if error.is::<clap::Error>() || error.is::<Diagnostics>() {
            notice!("{error}"); // these say "error:" themselves
        } else {
            notice!("error: {error:#}");
        }
        ExitCode::from(if error.is::<clap::Error>() { 2 } else { 1 })
    })
}

/// Opens the window or, where there can be none, saves what it would have shown.
fn open_window(
    application: &Application,
    mut request: Request,
    options: window::Options,
) -> Result<()> {
    if let Some(resume) = &options.resume {
        resume.restore_settings(&mut request.settings);
    }
    if options.try_scene {
        return window::try_scene(application, &request);
    }
    window::use_stand_ins(application.built_with)?;
    scene_flags::note_whose_shaders(&request);
    match gl::connect_to_display() {
        Ok(events) => window::run(events, application, &request, options),
        Err(reason) => render::instead_of_window(application, &request, &reason),
    }
}
