//! The ground floor: where a project's files are, whose they are, and how to read and write them.

#[cfg_attr(not(feature = "embedded-solution"), path = "../absent/embedded.rs")]
mod embedded;
pub mod files;
pub mod folder;
pub mod layout;
pub mod manifest;
pub mod owner;
pub mod saved;
pub mod stored;
pub mod temporary;
pub mod text;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use folder::Folder;

/// Finds the project that holds the current folder.
pub fn here() -> Option<PathBuf> {
    let current = env::current_dir().ok()?;
    let top = around(&current)?;
    // An empty path for the current folder itself keeps the paths in messages short.
    Some(top.strip_prefix(&current).unwrap_or(top).to_owned())
}

/// Returns the project that this program comes from: the checkout that holds it, or else the copy
/// inside it.
pub fn built_in() -> Folder {
    let program = env::current_exe().unwrap_or_default();
    match around(&program) {
        Some(top) => Folder::OnDisk(top.to_owned()),
        None => embedded::project(),
    }
}

/// Tells whether this program's Rust is that of the project at `top`.
pub fn is_built_from(top: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    real(top) == real(Path::new(env!("CARGO_MANIFEST_DIR")))
}

/// Returns the project to draw with. Inside a project that is always the project itself.
pub fn to_draw() -> Folder {
    here().map_or_else(built_in, Folder::OnDisk)
}

/// Finds the project to check: the one here, or else the starter that this program was built from.
/// The built-in solution is nobody's work, so it is never taken.
pub fn to_check() -> Result<PathBuf> {
    if let Some(top) = here() {
        return Ok(top);
    }
    match built_in() {
        Folder::OnDisk(top) if top.join(layout::MANIFEST_FILE).exists() => Ok(top),
        _ => bail!(
            "this is not a glapp project: there is none in {}, nor in any folder above it. Run it \
             in the folder that has {} and {}.",
            env::current_dir().unwrap_or_default().display(),
            layout::CARGO_FILE,
            layout::COURSE_FILE
        ),
    }
}

/// Returns what the user types to run glapp. In a starter there is no command of that name.
pub fn command() -> &'static str {
    let top = here().or_else(|| Some(around(&env::current_exe().ok()?)?.to_owned()));
    let is_starter = top.is_some_and(|top| top.join(layout::MANIFEST_FILE).exists());
    if is_starter { "cargo run --" } else { "glapp" }
}

/// Returns the shaders to draw with.
pub fn shaders() -> Folder {
    to_draw().inner(layout::SHADERS)
}

/// Returns the maps to draw with.
pub fn data() -> Folder {
    to_draw().inner(layout::DATA)
}

/// Finds the nearest project at or above `path`.
fn around(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| {
        layout::LANDMARKS.iter().filter(|landmark| folder.join(landmark).exists()).count() >= 2
    })
}
