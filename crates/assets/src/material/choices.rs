//! What the user and the course can say about a material.

use std::path::PathBuf;

pub use project::term::look::{Green, Look, White};

use crate::Channel;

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
