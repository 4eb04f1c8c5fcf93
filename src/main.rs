//! glapp: your OpenGL program. TOUR.md follows one frame from here to the pixel.
//!
//! What is drawn is all in this folder. The window, the debugger and the loaders are libraries, in crates/.

/// The Rust tasks.
mod assignment;
/// One file for each scene. build.rs lists them.
mod scenes {
    include!(concat!(env!("OUT_DIR"), "/scenes.rs"));
}
/// What the scenes with a mapped surface share.
mod surface;

#[cfg(not(feature = "master"))] // master only
use kit::run;
#[cfg(feature = "master")] // master only
use staff::run; // master only

fn main() -> std::process::ExitCode {
    #[cfg(feature = "embedded-solution")] // master only
    project::embed(embedded::FILES); // master only
    let toggles = assignment::keys::TOGGLES.iter();
    run(kit::Application {
        about: "Your OpenGL program. With no command, opens the window.",
        scenes: scenes::ALL,
        first_scene: "terrain",
        scene_for_files: "mesh-file",
        flags: [&scenes::terrain::ground_parameters()[..], &surface::parameters::all()].concat(),
        keys: toggles.map(|toggle| (toggle.key, toggle.feature.name())).collect(),
        built_with: kit::BuiltWith {
            features: env!("GLAPP_FEATURES"),
            target: env!("GLAPP_TARGET"),
        },
    })
}
