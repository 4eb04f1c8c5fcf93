//! What the user can say about a material.

use std::path::PathBuf;

use serde::Deserialize;

use super::look::Look;
use crate::asset::image::Channel;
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
