//! Finding the files that a mesh file names. They were named on another machine, and often moved since.

use std::path::{Path, PathBuf};

use project::files;

/// Where else a map may be, from the folder of the file that names it.
const PLACES: [&str; 6] = ["", "textures", "texture", "maps", "images", "../textures"];

/// Finds `name` from `folder`, whatever its letter case and its slashes. Its leading folders are
/// dropped one by one, since it may be a path on the artist's own machine.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let name = name.replace('\\', "/").replace('"', "");
    if folder.join(&name).is_file() {
        return Some(folder.join(name));
    }
    let parts: Vec<&str> = name.split('/').collect();
    let starts = parts.len().saturating_sub(8)..parts.len();
    let tries = starts
        .flat_map(|start| PLACES.map(|place| format!("{place}/{}", parts[start..].join("/"))));
    let mut found = tries.filter_map(|path| Some(folder.join(files::spelling_of(folder, &path)?)));
    found.find(|path| path.is_file())
}

pub fn note_on_missing(name: &str) -> String {
    format!("the mesh names {name}, which is not in its folder, so that is left out.")
}
