//! The course's own maps, from `[look]` in course.toml, and the depth that a student keeps in my-look.toml.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::layout::{COLOR_FILE, DATA, HEIGHT_FILE, NORMAL_FILE, OWN_LOOK_FILE};
use crate::words::choices;
use crate::{FORMAT, Folder, files, layout, parse_toml};

choices! {
    /// Which way a normal map's green points in its picture.
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    pub enum Green {
        Up = "up", "";
        Down = "down", "";
    }
}

choices! {
    /// What white means in a height map.
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    pub enum White {
        High = "high", "";
        Deep = "deep", "";
    }
}

pub const DEPTHS: RangeInclusive<f32> = 0.0..=10.0;

/// The table `[look]` of course.toml. A key that is left out takes the pebbles' value, or is
/// detected from the maps.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Look {
    /// These three name files in data/.
    pub color: Option<String>,
    pub normal: Option<String>,
    pub height: Option<String>,
    pub green: Option<Green>,
    pub white: Option<White>,
    pub depth: Option<f32>,
}

impl Look {
    pub fn validated(mut self) -> Result<Look> {
        ensure!(
            self.normal.is_some() == self.height.is_some(),
            "[look] must name both `normal` and `height`, or neither. They describe one surface."
        );
        for name in [&mut self.color, &mut self.normal, &mut self.height].into_iter().flatten() {
            *name = layout::inside(name, DATA).unwrap_or(name).to_owned();
            ensure!(layout::is_direct(name), "[look] names {name}. Move that file into {DATA}/.");
        }
        validate_depth(self.depth)?;
        Ok(self)
    }

    /// Returns the name of the file in data/ that takes the place of `file`, which may be itself.
    pub fn in_place_of<'a>(&'a self, file: &'a str) -> &'a str {
        let own = match file {
            COLOR_FILE => &self.color,
            NORMAL_FILE => &self.normal,
            HEIGHT_FILE => &self.height,
            _ => &None,
        };
        own.as_deref().unwrap_or(file)
    }
}

fn validate_depth(depth: Option<f32>) -> Result<()> {
    let (least, most) = DEPTHS.into_inner();
    ensure!(
        depth.is_none_or(|depth| DEPTHS.contains(&depth)),
        "give a depth from {least} to {most}."
    );
    Ok(())
}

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
