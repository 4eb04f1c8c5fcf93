//! All that an OpenGL course's program needs besides its scenes: the window, reloading, the panel, the
//! debugger and the command line. It knows nothing of what the scenes draw.
//!
//! A scene's author needs scene.rs, frame.rs and settings.rs.

pub mod camera;
pub mod cli;
pub mod debugger;
mod frame;
pub mod offscreen;
pub mod pace;
pub mod parameters;
mod programs;
pub mod renderer;
mod samples;
mod scene;
mod settings;
mod window;

pub use camera::Camera;
pub use cli::run;
pub use frame::Frame;
pub use programs::ProgramFiles;
pub use scene::{Explanation, Legend, Open, Preset, Ramp, Scene, Setup};
pub use settings::Settings;

use parameters::Parameter;

/// What the program on top of this library consists of.
#[derive(Clone, Default)]
pub struct Application {
    /// One sentence, for `--help`.
    pub about: &'static str,
    /// Each with its name for `--scene`.
    pub scenes: &'static [(&'static str, Open)],
    /// The scene that opens with no `--scene`.
    pub first_scene: &'static str,
    /// The scene that opens for `--scene FILE`.
    pub scene_for_files: &'static str,
    /// The parameters that get a flag of their own.
    pub flags: Vec<Parameter>,
    /// Letters, each with the name of the switch that it turns on and off.
    pub keys: Vec<(char, &'static str)>,
    pub built_with: BuiltWith,
}

/// What cargo was asked for. When a Rust file is saved, the window asks for the same.
#[derive(Clone, Copy, Default)]
pub struct BuiltWith {
    /// With commas between them.
    pub features: &'static str,
    /// Such as `x86_64-unknown-linux-gnu`.
    pub target: &'static str,
}

impl Application {
    /// Lists the scenes that need no file.
    pub fn scene_names(&self) -> Vec<&'static str> {
        let names = self.scenes.iter().map(|&(name, _)| name);
        names.filter(|&name| name != self.scene_for_files).collect()
    }
}
