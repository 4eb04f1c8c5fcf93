//! Where shaders and data come from: the checkout if there is one, else copies inside the program.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use include_dir::{Dir, include_dir};

use super::files;

static SHADERS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/shaders");
static DATA: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/data");

/// A folder of files. It is used whole: what one kind lacks is never taken from the other.
#[derive(Clone)]
pub enum Folder {
    OnDisk(PathBuf),
    Embedded(&'static Dir<'static>),
}

impl Folder {
    pub fn shaders() -> Folder {
        Folder::in_checkout("shaders").unwrap_or(Folder::Embedded(&SHADERS))
    }

    pub fn data() -> Folder {
        Folder::in_checkout("data").unwrap_or(Folder::Embedded(&DATA))
    }

    /// A pair of shaders that always compiles.
    pub fn placeholder_shaders() -> Folder {
        Folder::Embedded(SHADERS.get_dir("framework/placeholder").unwrap_or(&SHADERS))
    }

    fn in_checkout(name: &str) -> Option<Folder> {
        Some(Folder::OnDisk(checkout()?.join(name)))
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        match self {
            Folder::OnDisk(folder) => files::read(&folder.join(name)),
            Folder::Embedded(folder) => folder
                .get_file(folder.path().join(name))
                .map(|file| file.contents().to_vec())
                .with_context(|| {
                    format!("{name} is not built in. Run glapp in its project folder.")
                }),
        }
    }

    /// The file's path, if it is one that can be edited.
    pub fn on_disk(&self, name: &str) -> Option<PathBuf> {
        matches!(self, Folder::OnDisk(_)).then(|| self.path(name))
    }

    /// The file's path, as messages should give it.
    pub fn path(&self, name: &str) -> PathBuf {
        match self {
            Folder::OnDisk(folder) => folder.join(name),
            Folder::Embedded(_) => Path::new("(built in)").join(name),
        }
    }
}

/// The project that holds the current folder, or else the one that holds this program. The path is
/// relative where that is shorter, to keep messages short.
pub fn checkout() -> Option<PathBuf> {
    let here = std::env::current_dir().unwrap_or_default();
    let program = std::env::current_exe().unwrap_or_default();
    let root = (here.ancestors().chain(program.ancestors())).find(|folder| {
        folder.join("shaders/framework").is_dir() && folder.join("src/assignment").is_dir()
    })?;
    Some(root.strip_prefix(&here).unwrap_or(root).to_owned())
}
