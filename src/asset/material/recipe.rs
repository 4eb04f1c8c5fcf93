//! Where a material's maps are to be found.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::choices::{Green, White};
use crate::asset::formats;
use crate::asset::image::Image;
use crate::project::{self, files};

/// Where one map is.
#[derive(Clone)]
pub enum Location {
    File(PathBuf),
    /// One of the project's own maps, by name.
    Data(String),
    /// A file inside another, whose path this is.
    Inside(PathBuf, Arc<[u8]>),
    /// In memory, already decoded.
    Pixels(Arc<Image>),
}

impl Location {
    /// Makes a map of one pixel, from values 0..1.
    pub fn flat<const N: usize>(value: [f32; N]) -> Location {
        Location::Pixels(Image::flat(value).into())
    }

    /// Returns the path for messages. It is empty for pixels.
    pub fn path(&self) -> PathBuf {
        match self {
            Location::File(path) | Location::Inside(path, _) => path.clone(),
            Location::Data(name) => project::data().path(name),
            Location::Pixels(_) => PathBuf::new(),
        }
    }

    /// Reads the file's bytes. Pixels have none.
    pub fn read(&self) -> Result<Vec<u8>> {
        match self {
            Location::File(path) => files::read(path),
            Location::Data(name) => Ok(project::data().read(name)?.to_vec()),
            Location::Inside(_, file) => Ok(file.to_vec()),
            Location::Pixels(_) => Ok(Vec::new()),
        }
    }

    pub fn image(&self) -> Result<Image> {
        match self {
            Location::Pixels(image) => Ok(Image::clone(image)),
            _ => formats::decode(&self.read()?, &self.path()),
        }
    }
}

/// The default is the pebbles.
#[derive(Clone, Default)]
pub struct Recipe {
    pub color: Option<Location>,
    pub normal: Option<Location>,
    pub height: Option<Location>,
    /// Whether a missing map is flat, and not the pebbles'.
    pub is_whole: bool,
    /// Whether the normal map's alpha is the height, if it has one and there is no other.
    pub alpha_is_height: bool,
    /// What the files' names or their format suggest. The data outweighs it.
    pub green: Option<Green>,
    pub white: Option<White>,
    /// Whether the user's choices leave it as it is.
    pub is_fixed: bool,
}
