//! saved-edits/: where a student's file goes before anything replaces it.

use std::path::Path;

use anyhow::Result;

use super::layout::SAVED_EDITS;
use super::{files, layout};

/// Copies a file of the project there, and returns its new path. If a different file has that name,
/// this one gets a number. The folder is flat, so that it never looks like a second project.
pub fn save(project: &Path, path: &str) -> Result<String> {
    let file = files::read(&project.join(path))?;
    let name = path.trim_start_matches('.').replace('/', "-");
    let mut place = layout::join(SAVED_EDITS, &name);
    for number in 2.. {
        if !project.join(&place).exists() || files::read(&project.join(&place))? == file {
            break;
        }
        place = layout::join(SAVED_EDITS, &format!("{number}-{name}"));
    }
    files::write(&project.join(&place), &file)?;
    Ok(place)
}
