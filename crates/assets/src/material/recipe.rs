//! Where a material's maps are to be found.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use project::files;

use super::choices::{Green, White};
use crate::{Image, Kind, Wrap, formats};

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

    /// Decodes the map. `kind` says what any floats in it stand for.
    pub fn image(&self, kind: Option<Kind>) -> Result<Image> {
        match self {
            Location::Pixels(image) => Ok(Image::clone(image)),
            _ => formats::decode(&self.read()?, &self.path(), kind),
        }
    }
}

/// One map, and how a mesh file wants it used.
#[derive(Clone)]
pub struct MapRecipe {
    pub location: Location,
    /// Across, and then up.
    pub wrap: [Wrap; 2],
    /// What a colour map's linear light is multiplied by.
    pub tint: [f32; 3],
    /// What the normals' x and y are multiplied by, whether they are the map's or derived from it.
    pub strength: f32,
    /// Whether its pixels are taken as they are stored, even if the file says to show them turned.
    pub is_as_stored: bool,
}

impl From<Location> for MapRecipe {
    fn from(location: Location) -> MapRecipe {
        MapRecipe {
            location,
            wrap: [Wrap::Repeat; 2],
            tint: [1.0; 3],
            strength: 1.0,
            is_as_stored: false,
        }
    }
}

impl MapRecipe {
    pub fn file(path: impl Into<PathBuf>) -> MapRecipe {
        Location::File(path.into()).into()
    }

    pub fn image(&self, kind: Kind) -> Result<Image> {
        if self.is_as_stored {
            return formats::decode_as_stored(
                &self.location.read()?,
                &self.location.path(),
                Some(kind),
            );
        }
        self.location.image(Some(kind))
    }

    /// Makes a map of one pixel, from values 0..1.
    pub fn flat<const N: usize>(value: [f32; N]) -> MapRecipe {
        Location::Pixels(Image::flat(value).into()).into()
    }
}

/// The default is the pebbles.
#[derive(Clone, Default)]
pub struct Recipe {
    pub color: Option<MapRecipe>,
    pub normal: Option<MapRecipe>,
    pub height: Option<MapRecipe>,
    /// Whether a missing map is replaced by a flat one. If not, the pebbles' map is used.
    pub is_whole: bool,
    /// Whether the normal map's alpha is the height, if it has one and there is no other.
    pub alpha_is_height: bool,
    /// What the files' names or their format suggest. The data outweighs it.
    pub green: Option<Green>,
    pub white: Option<White>,
    /// Whether it ignores the maps that the user chooses with flags.
    pub is_fixed: bool,
    /// Whether a face's back is lit as a front of its own.
    pub is_double_sided: bool,
    /// The name of the mesh file that it is for, if any. It chooses among the materials in a folder.
    pub mesh_name: String,
}

impl Recipe {
    /// Lists the maps that it has.
    pub fn maps(&self) -> impl Iterator<Item = (Kind, &MapRecipe)> {
        let all = [
            (Kind::Color, &self.color),
            (Kind::Normal, &self.normal),
            (Kind::Height, &self.height),
        ];
        all.into_iter().filter_map(|(kind, map)| Some((kind, map.as_ref()?)))
    }
}
