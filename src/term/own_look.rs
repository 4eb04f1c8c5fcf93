//! my-look.toml: the depth that a student has chosen.

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::asset::material::choices::validate_depth;
use crate::project::files;
use crate::project::folder::Folder;
use crate::project::layout::OWN_LOOK_FILE;
use crate::project::stored::{FORMAT, parse_toml};

/// Reads the depth that the project's owner has kept, if there is one.
pub fn kept_depth(project: &Folder) -> Result<Option<f32>> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Kept {
        #[serde(rename = "format", default)]
        _format: u32,
        depth: Option<f32>,
    }
    if !project.has(OWN_LOOK_FILE) {
        return Ok(None);
    }
    let path = project.path(OWN_LOOK_FILE);
    let Kept { depth, .. } = parse_toml(&project.read(OWN_LOOK_FILE)?, &path)?;
    validate_depth(depth).with_context(|| path.display().to_string())?;
    Ok(depth)
}

pub fn keep_depth(project: &Path, depth: f32) -> Result<()> {
    let text = format!("# The depth that glapp starts with.\nformat = {FORMAT}\ndepth = {depth}\n");
    files::write(&project.join(OWN_LOOK_FILE), text.as_bytes())
}
