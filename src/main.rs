//! glapp: normal, relief and displacement mapping on a pebble terrain.
//!
//! Each module uses only those above it in this list.

mod console;

mod assignment;

#[cfg_attr(not(feature = "master"), allow(dead_code))]
mod asset;

mod scene;

mod shader;

mod gl;

mod render;

#[cfg_attr(not(feature = "master"), allow(dead_code))] // some of it serves only grading
mod course;

mod app;

#[cfg(feature = "master")]
mod instructor;

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}

#[cfg(test)]
#[cfg(feature = "master")]
#[path = "../tests/unit/properties.rs"]
mod properties;
