//! A project on disk: where its files are, whose they are, the course that they describe, and how to
//! read and write them. Every other library stands on this one.

pub mod console;
pub mod files;
pub mod flags;
pub mod folder;
pub mod layout;
pub mod manifest;
pub mod owner;
pub mod saved;
pub mod stored;
pub mod temporary;
pub mod term;
pub mod text;
pub mod upgrade;
pub mod words;

pub use console::print_notes;
pub use flags::wrong_usage;
pub use folder::{Folder, Tree};
pub use manifest::Manifest;
pub use owner::Owner;
pub use stored::{FORMAT, parse_json, parse_toml, to_json};
pub use temporary::TempFolder;
pub use term::assignment::{Assignment, Process};
pub use term::section;
pub use term::so_far::SoFar;
pub use term::switch::Switch;
pub use term::task::{Language, Task, TaskFile};
pub use term::{Role, Term, WrongAssignment};
pub use upgrade::Edits;
pub use words::Choice;
pub use words::{counted, letters_and_digits, printable, quoted, some_of, start_of};

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, bail};

/// The path and the bytes of each file.
type Embedded = &'static [(&'static str, &'static [u8])];

static EMBEDDED: OnceLock<Embedded> = OnceLock::new();

/// Registers the copy of the master that is inside the program.
pub fn embed(files: Embedded) {
    EMBEDDED.get_or_init(|| files);
}

/// Lists that copy's files. A starter and a bundle have none.
pub fn embedded() -> Embedded {
    EMBEDDED.get().copied().unwrap_or_default()
}

/// Returns the folder that this program was built from.
pub fn source_folder() -> &'static Path {
    let this_library = Path::new(env!("CARGO_MANIFEST_DIR"));
    this_library.ancestors().nth(2).unwrap_or(this_library)
}

/// Finds the project that holds the current folder.
pub fn here() -> Option<PathBuf> {
    let current = env::current_dir().ok()?;
    let top = around(&current)?;
    // An empty path for the current folder itself keeps the paths in messages short.
    Some(top.strip_prefix(&current).unwrap_or(top).to_owned())
}

/// Returns the project that this program comes from: the checkout that holds it, or else the copy
/// inside it. A starter has no such copy, or each edit to a shader would make cargo build it again.
pub fn built_in() -> Folder {
    let program = env::current_exe().unwrap_or_default();
    match around(&program) {
        Some(top) => Folder::OnDisk(top.to_owned()),
        None if embedded().is_empty() => Folder::OnDisk(source_folder().into()),
        None => {
            static FOLDER: OnceLock<Folder> = OnceLock::new();
            let files = embedded().iter().map(|&(path, bytes)| (path.into(), bytes.into()));
            FOLDER.get_or_init(|| Folder::in_memory(files.collect())).clone()
        }
    }
}

/// Tells whether this program's Rust is that of the project at `top`.
pub fn is_built_from(top: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    real(top) == real(source_folder())
}

/// Returns the project to draw with. Inside a project that is always the project itself.
pub fn to_draw() -> Folder {
    here().map_or_else(built_in, Folder::OnDisk)
}

/// Finds the project to check: the one here, or else the starter that this program was built from.
/// It never returns the built-in master, whose solution would pass for the student's work.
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

/// Returns the shaders to draw with: those in the `chosen` folder, or else the project's.
pub fn shaders(chosen: Option<&Path>) -> Folder {
    match chosen {
        Some(folder) => Folder::OnDisk(folder.into()),
        None => to_draw().inner(layout::SHADERS),
    }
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
