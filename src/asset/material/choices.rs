//! What the user and the course can say about a material.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::asset::image::Channel;
use crate::asset::pebbles::{COLOR_FILE, HEIGHT_FILE, NORMAL_FILE};
use crate::project::layout::{self, DATA};
use crate::words::choices;

/// The maps that the user wants in place of the scene's own, and how to understand them. What is
/// `None` is left to the scene, or worked out from the maps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MapChoices {
    /// A folder of maps, which are told apart by their names.
    pub material: Option<PathBuf>,
    pub color: Option<PathBuf>,
    pub normal: Option<PathBuf>,
    pub height: Option<PathBuf>,
    pub height_channel: Option<Channel>,
    pub green: Option<Green>,
    pub white: Option<White>,
    /// Whether the user has given a depth, which outweighs the one that the normals imply.
    pub has_depth: bool,
    /// What the course says of the maps in data/.
    pub look: Look,
}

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

/// The table `[look]` of course.toml. What is `None` is the pebbles', or is told from the maps.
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

pub fn validate_depth(depth: Option<f32>) -> Result<()> {
    let (least, most) = DEPTHS.into_inner();
    ensure!(
        depth.is_none_or(|depth| DEPTHS.contains(&depth)),
        "give a depth from {least} to {most}."
    );
    Ok(())
}
