//! A material: the maps that the shaders read, brought to one convention (green up, white high).

pub mod bricks;
pub mod conventions;
pub mod names;
pub mod normals;
mod packed;
pub mod recipe;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::folder::Folder;
use super::image::Channel::{self, A, B, G, R};
use super::image::Image;
use super::{formats, pebbles};
use crate::assignment::Kind;
use crate::assignment::textures::TEXTURES;
use crate::console::notice;
use conventions::{Evidence, Green, White};
use recipe::{Recipe, Source};

pub const COLOR_SAMPLER: &str = "colorTexture";
pub const NORMAL_SAMPLER: &str = "normalTexture";
pub const HEIGHT_SAMPLER: &str = "heightTexture";

/// The maps that the user wants in place of the scene's own, and how to understand them.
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
    #[arg(long, value_name = "CHANNEL", ignore_case = true)]
    pub height_channel: Option<Channel>,
    /// Which way the normal map's green points in its picture
    #[arg(long, value_enum, default_value_t)]
    pub green: Green,
    /// What white means in the height map
    #[arg(long, value_enum, default_value_t)]
    pub white: White,
}

/// An image, and the sampler that reads it.
pub struct Map {
    pub sampler: &'static str,
    pub kind: Kind,
    pub image: Image,
    pub path: PathBuf,
}

pub struct Material {
    pub maps: Vec<Map>,
    pub has_mipmaps: bool,
    /// The depth that the normals were derived for, if they were.
    pub derived_for: Option<f32>,
    /// The file that holds both normals and heights, if one does, and how to understand it.
    packed: Option<(Source, Green, White)>,
}

impl Material {
    /// What neither `choices` nor `recipe` has comes from the assignment's list of textures.
    pub fn load(recipe: &Recipe, choices: &MapChoices) -> Result<Material> {
        let recipe = recipe.with_choices(choices)?;
        let mut maps = read_maps(&recipe)?;
        let mut take = |sampler: &str| {
            maps.iter().position(|map| map.sampler == sampler).map(|index| maps.remove(index))
        };
        let (mut normal, mut height) = (take(NORMAL_SAMPLER), take(HEIGHT_SAMPLER));

        let origin = HeightOrigin::of(&recipe, normal.as_ref());
        match (origin, &normal) {
            (HeightOrigin::Alpha, Some(Map { image, path, .. })) => {
                let image = if choices.height_channel.is_none() {
                    image.select([A])
                } else {
                    image.clone()
                };
                height = Some(Map {
                    sampler: HEIGHT_SAMPLER,
                    kind: Kind::Height,
                    image,
                    path: path.clone(),
                });
            }
            (HeightOrigin::Flat, _) => {
                height = Some(Map::flat(HEIGHT_SAMPLER, Kind::Height, [1.0]))
            }
            _ => {}
        }
        let has_own_height = matches!(origin, HeightOrigin::File | HeightOrigin::Alpha);
        let packed = match origin {
            HeightOrigin::Alpha | HeightOrigin::Pebbles if choices.height_channel.is_none() => {
                Some(recipe.normal.clone().unwrap_or(Source::Data(pebbles::PACKED_FILE)))
            }
            _ => None,
        };

        if let Some(map) = &mut normal {
            normals::complete(&mut map.image);
        }
        let own_normals = normal.as_ref().filter(|_| recipe.normal.is_some()).map(|map| &map.image);
        let own_heights = height.as_ref().filter(|_| has_own_height).map(|map| &map.image);
        let evidence =
            own_normals.map(|normals| Evidence::of(normals, own_heights, choices.height_channel));
        let (green, white) =
            conventions::settle(evidence.as_ref(), own_heights.is_some(), &recipe, choices);

        if let Some(map) = normal.as_mut().filter(|_| green == Green::Down) {
            map.image.invert(G as usize);
        }
        if let Some(map) = &mut height {
            let channel = choices.height_channel.or(evidence.and_then(|found| found.channel));
            map.image = height_channel(&map.image, &map.path, channel)?;
            if white == White::Deep && origin != HeightOrigin::Flat {
                map.image.invert(0);
            }
        }
        maps.extend(normal.into_iter().chain(height));
        let packed = packed.map(|source| (source, green, white));
        let mut material = Material { maps, has_mipmaps: true, derived_for: None, packed };
        if recipe.normal.is_none() && recipe.height.is_some() {
            material.derive_normals(pebbles::DEPTH);
        }
        Ok(material)
    }

    /// Maps with no mipmaps, so that every way of reading one gives the same value.
    pub fn unfiltered(color: Image, normal: Image, height: Image) -> Material {
        let maps = SAMPLERS.into_iter().zip([color, normal, height]);
        let maps =
            maps.map(|((sampler, kind), image)| Map { sampler, kind, image, path: sampler.into() });
        Material { maps: maps.collect(), has_mipmaps: false, derived_for: None, packed: None }
    }

    /// Makes the normals anew, from the heights.
    pub fn derive_normals(&mut self, depth: f32) {
        let Some(heights) = self.map(HEIGHT_SAMPLER) else { return };
        let (image, path) = (normals::from_heights(&heights.image, depth), heights.path.clone());
        self.maps.retain(|map| map.sampler != NORMAL_SAMPLER);
        self.maps.push(Map { sampler: NORMAL_SAMPLER, kind: Kind::Normal, image, path });
        self.derived_for = Some(depth);
    }

    /// The files that a change to should load it again.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let maps = self.maps.iter().map(|map| map.path.clone()).filter(|path| path.exists());
        maps.chain(Folder::data().on_disk(pebbles::PACKED_FILE))
    }

    pub fn map(&self, sampler: &str) -> Option<&Map> {
        self.maps.iter().find(|map| map.sampler == sampler)
    }
}

/// Where a material's heights come from.
#[derive(Clone, Copy, PartialEq)]
enum HeightOrigin {
    File,
    /// The normal map's file.
    Alpha,
    /// Nowhere: the surface has no relief.
    Flat,
    Pebbles,
}

impl HeightOrigin {
    fn of(recipe: &Recipe, normal: Option<&Map>) -> HeightOrigin {
        if recipe.height.is_some() {
            HeightOrigin::File
        } else if recipe.alpha_is_height && normal.is_some_and(|map| map.image.has_alpha()) {
            HeightOrigin::Alpha
        } else if recipe.is_whole {
            HeightOrigin::Flat
        } else {
            HeightOrigin::Pebbles
        }
    }
}

impl Map {
    fn flat<const N: usize>(sampler: &'static str, kind: Kind, value: [f32; N]) -> Map {
        Map {
            sampler,
            kind,
            image: Image::from_values(1, [value].into_iter()),
            path: PathBuf::new(),
        }
    }
}

const SAMPLERS: [(&str, Kind); 3] =
    [(COLOR_SAMPLER, Kind::Color), (NORMAL_SAMPLER, Kind::Normal), (HEIGHT_SAMPLER, Kind::Height)];

/// Every map as its file has it. They are decoded side by side.
fn read_maps(recipe: &Recipe) -> Result<Vec<Map>> {
    let own = SAMPLERS.into_iter().zip([&recipe.color, &recipe.normal, &recipe.height]);
    let mut wanted: Vec<_> = own
        .filter_map(|((sampler, kind), source)| Some((sampler, kind, source.clone()?)))
        .collect();
    for texture in TEXTURES {
        if wanted.iter().all(|(sampler, ..)| *sampler != texture.sampler) {
            wanted.push((texture.sampler, texture.kind, Source::Data(texture.file)));
        }
    }
    let read = |(sampler, kind, source): (&'static str, Kind, Source)| {
        let image = match &source {
            Source::Pixels(image) => image.as_ref().clone(),
            _ => formats::decode(&source.read()?, &source.path())?,
        };
        Ok(Map { sampler, kind, image, path: source.path() })
    };
    let mut maps: Vec<Map> = wanted
        .into_par_iter()
        .map(read)
        .collect::<Vec<Result<Map>>>()
        .into_iter()
        .collect::<Result<_>>()?;
    for map in maps.iter_mut().filter(|map| map.kind == Kind::Color && map.image.channels != 3) {
        map.image = map.image.select([R, G, B]);
    }
    Ok(maps)
}

/// The chosen channel of a height map's file, red by default.
pub fn height_channel(image: &Image, path: &Path, channel: Option<Channel>) -> Result<Image> {
    let path = path.display();
    ensure!(
        channel != Some(A) || image.has_alpha(),
        "{path} has no alpha. Choose r, g or b with --height-channel."
    );
    if channel.is_none() && !image.is_grey() {
        notice!(
            "note: {path} is not grey, so red is the height. --height-channel chooses another."
        );
    }
    Ok(image.select([channel.unwrap_or(R)]))
}
