//! A material: the maps that the shaders read, brought to one convention (green up, white high).

pub mod choices;
mod conventions;
pub mod evidence;
pub mod finding;
pub mod inspection;
pub mod load;
mod names;
mod reading;
pub mod recipe;
mod several;

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::{normals, pebbles};
use crate::{Channel, Image, Kind, Wrap};
use choices::{Green, White};
use recipe::Location;

pub const COLOR_SAMPLER: &str = "colorTexture";
pub const NORMAL_SAMPLER: &str = "normalTexture";
pub const HEIGHT_SAMPLER: &str = "heightTexture";

/// An image, and the sampler that reads it.
pub struct Map {
    pub sampler: &'static str,
    pub kind: Kind,
    pub image: Image,
    pub path: PathBuf,
    pub wrap: [Wrap; 2],
}

/// A file in data/ that feeds a sampler, unless a material has a map of its own for that.
pub struct UsualMap {
    pub sampler: &'static str,
    pub kind: Kind,
    pub file: &'static str,
}

impl Map {
    /// Makes a map for the usual sampler of that kind.
    fn new(kind: Kind, image: Image, path: PathBuf) -> Map {
        Map { sampler: sampler_of(kind), kind, image, path, wrap: [Wrap::Repeat; 2] }
    }
}

fn sampler_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Color => COLOR_SAMPLER,
        Kind::Normal => NORMAL_SAMPLER,
        Kind::Height => HEIGHT_SAMPLER,
    }
}

pub struct Material {
    pub maps: Vec<Map>,
    /// The depth that the normals were derived for, if they were.
    pub derived_for: Option<f32>,
    /// What derived normals' x and y are multiplied by.
    derived_strength: f32,
    /// The depth that the normals were made for, if nobody has given one.
    pub implied_depth: Option<f32>,
    /// Whether the heights repeat with no cliff: across, and then up.
    tiles: [bool; 2],
    packed_file: Option<PackedFile>,
}

/// A file that holds both normals and heights, and how to understand it.
struct PackedFile {
    location: Location,
    green: Green,
    white: White,
}

impl Material {
    /// Says what lies beyond a map's border. An axis is clamped unless the material tiles or the mesh
    /// `repeats` it that way, so that a ray that leaves one border does not meet the opposite one.
    pub fn wrap_of(&self, map: &Map, repeats: [bool; 2]) -> [Wrap; 2] {
        let is_repeated = |axis: usize| self.tiles[axis] || repeats[axis];
        [0, 1].map(|axis| if is_repeated(axis) { map.wrap[axis] } else { Wrap::Clamp })
    }

    /// Makes the normals anew, from the heights.
    pub fn derive_normals(&mut self, depth: f32) {
        let Some(heights) = self.map(HEIGHT_SAMPLER) else { return };
        let image =
            normals::from_heights(&heights.image, depth * self.derived_strength, self.tiles);
        let derived =
            Map { wrap: heights.wrap, ..Map::new(Kind::Normal, image, heights.path.clone()) };
        self.maps.retain(|map| map.sampler != NORMAL_SAMPLER);
        self.maps.push(derived);
        self.derived_for = Some(depth);
    }

    /// Lists the files to watch. A change to any of them should load the material again.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let maps = self.maps.iter().map(|map| map.path.clone()).filter(|path| path.exists());
        maps.chain(project::data().on_disk(pebbles::PACKED_FILE))
    }

    pub fn map(&self, sampler: &str) -> Option<&Map> {
        self.maps.iter().find(|map| map.sampler == sampler)
    }

    /// Returns one RGBA image with both the normals and the heights. If a PAM holds them, it goes
    /// through `read_pam`, which gets its bytes and its path. Otherwise the two maps are packed here.
    pub fn packed(&self, read_pam: fn(&[u8], &str) -> Result<Image>) -> Result<Image> {
        let Some(PackedFile { location, green, white }) = &self.packed_file else {
            return self.pack_maps();
        };
        let path = location.path().display().to_string();
        let is_the_pebbles = matches!(location, Location::Data(_));
        let file = match location.read() {
            Err(_) if is_the_pebbles => {
                bail!("there is no {path}. Make it: {}", pebbles::command_to_pack(&path))
            }
            file => file?,
        };
        if !is_the_pebbles && !file.starts_with(b"P7") {
            return self.pack_maps();
        }

        let mut image = read_pam(&file, &path)?;
        normals::complete(&mut image);
        if *green == Green::Down {
            image.invert(Channel::G);
        }
        if *white == White::Deep {
            image.invert(Channel::A);
        }
        Ok(image)
    }

    fn pack_maps(&self) -> Result<Image> {
        let (Some(normal), Some(height)) = (self.map(NORMAL_SAMPLER), self.map(HEIGHT_SAMPLER))
        else {
            bail!("a packed map needs both maps. Give --normal and --height.");
        };
        Ok(Image::pack(&normal.image, &height.image))
    }
}
