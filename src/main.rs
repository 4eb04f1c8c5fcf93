//! glapp: normal, relief and displacement mapping on a pebble terrain.
//!
//! TOUR.md follows one frame from here to the pixel. Each module uses only those above it.

// Some of the framework serves only the instructors' tools, which a starter lacks.
#![cfg_attr(not(feature = "master"), allow(dead_code))]

mod project; // where the files are, and whose they are

mod words; // small helpers for messages

#[warn(dead_code)]
mod assignment; // the Rust that students edit

mod asset; // files to pixels and materials

mod term; // the course as data

mod scene; // geometry, camera and settings

mod shader; // GLSL as text

mod gl; // OpenGL behind safe types

mod render; // the passes of a frame

mod course; // `check`, `submit` and `take`

#[cfg_attr(not(feature = "grader"), path = "absent/tools.rs")]
mod grader; // judging work that nobody trusts

#[cfg_attr(not(feature = "master"), path = "absent/tools.rs")]
mod instructor; // handing out, grading and measuring

mod console; // printing

mod app; // the window

mod cli; // the command line

fn main() -> std::process::ExitCode {
    cli::run()
}
