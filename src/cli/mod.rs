//! The command line: arguments in, exit status out. No other module knows clap.

mod check;
mod command;
mod doctor;
#[cfg_attr(not(feature = "grader"), path = "../absent/commands.rs")]
mod grader;
mod images;
mod inspect;
#[cfg_attr(not(feature = "master"), path = "../absent/commands.rs")]
mod instructor;
mod render;
mod report;
mod scene_flags;
mod take;
mod values;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::app::{self, launch::WindowOptions};
use crate::console::notice;
use crate::gl;
use crate::shader::diagnostic::Diagnostics;
use scene_flags::SceneFlags;

/// Normal, relief and displacement mapping on a pebble terrain. With no command, opens the window.
#[derive(Parser)]
#[command(bin_name = crate::project::command(), version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<command::Command>,
    #[command(flatten)]
    scene: SceneFlags,
    /// Start with the panel hidden. Tab shows it
    #[arg(long, help_heading = "Window options")]
    no_panel: bool,
    /// Print how long each reload and frame took, and how many GL objects exist
    #[arg(long, help_heading = "Window options")]
    trace: bool,
}

/// Does what the arguments say. Exits with 0 when done, 1 on failure, and 2 for wrong usage.
pub fn run() -> ExitCode {
    let Arguments { command, scene, no_panel, trace } = Arguments::parse();
    let options = WindowOptions {
        has_panel: !no_panel,
        is_tracing: trace,
        is_size_chosen: scene.size.is_some(),
    };
    let result = match command {
        Some(command) => command.run(),
        None => open_window(&scene, options),
    };
    result.unwrap_or_else(|error| {
        if error.is::<clap::Error>() || error.is::<Diagnostics>() {
            notice!("{error}"); // these say "error:" themselves
        } else {
            notice!("error: {error:#}");
        }
        ExitCode::from(if error.is::<clap::Error>() { 2 } else { 1 })
    })
}

/// Opens the window or, where there can be none, saves what it would have shown.
fn open_window(flags: &SceneFlags, options: WindowOptions) -> Result<ExitCode> {
    let shot = flags.load()?;
    match gl::connect_to_display() {
        Ok(events) => app::run(events, shot, options)?,
        Err(reason) => render::instead_of_window(shot, &reason)?,
    }
    Ok(ExitCode::SUCCESS)
}
