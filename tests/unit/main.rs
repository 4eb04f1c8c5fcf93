//! Tests that call the libraries, and start no glapp.

mod camera;
mod glsl_warnings;
mod gradebooks;
mod lateness;
mod logs;
mod marks;
mod owner;
mod pace;
mod panel;
mod properties;
#[cfg(target_os = "linux")]
mod text_passes;
mod two_markers;

#[allow(dead_code)]
#[path = "../glapp/support/sheets.rs"]
mod sheets;

// The application, for its ground and its PAM reader.
#[allow(dead_code)]
#[path = "../../src/assignment/mod.rs"]
mod assignment;
mod scenes {
    include!(concat!(env!("OUT_DIR"), "/scenes.rs"));
}
#[path = "../../src/surface/mod.rs"]
mod surface;
