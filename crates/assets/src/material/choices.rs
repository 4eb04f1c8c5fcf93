//! What the user and the course can say about a material.

use std::path::PathBuf;

pub use project::term::look::{Green, Look, White};

use crate::Channel;
use project::flags::{self, OrAuto};

/// The flags that replace a scene's maps and say how to read them. What is `None` is left to the
/// scene, or worked out from the maps.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct MapChoices {
    /// A folder of maps, which are told apart by their names
    #[arg(long, value_name = "DIR")]
    pub material: Option<PathBuf>,
    /// Colour map
    #[arg(long, value_name = "FILE")]
    pub color: Option<PathBuf>,
    /// Normal map. Without --height its alpha, if any, is the height
    #[arg(long, value_name = "FILE")]
    pub normal: Option<PathBuf>,
    /// Height map. Without --normal, the normals are derived from it
    #[arg(long, value_name = "FILE")]
    pub height: Option<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true, value_parser = flags::choice::<Channel>())]
    pub height_channel: Option<Channel>,
    /// Which way the normal map's green points in its picture
    #[arg(long, default_value = "auto", value_parser = flags::choice_or_auto::<Green>())]
    pub green: OrAuto<Green>,
    /// What white means in the height map
    #[arg(long, default_value = "auto", value_parser = flags::choice_or_auto::<White>())]
    pub white: OrAuto<White>,
    /// Whether the user has given a depth, which outweighs the one that the normals imply.
    #[arg(skip)]
    pub has_depth: bool,
    /// What the course says of the maps in data/.
    #[arg(skip)]
    pub look: Look,
}
