//! From a recipe and the user's choices to a material.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::choices::{Green, MapChoices, White};
use super::conventions::Conventions;
use super::recipe::{Location, Recipe};
use super::{HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER, PackedFile, names, sampler_of};
use crate::asset::image::Channel::{self, A, B, G, R};
use crate::asset::image::Image;
use crate::asset::{normals, pebbles};
use crate::assignment::Kind;
use crate::assignment::textures::TEXTURES;

/// Where a material's heights come from.
#[derive(Clone, Copy, PartialEq)]
enum Heights {
    OwnFile,
    /// The normal map's alpha.
    Alpha,
    /// Nowhere: the surface has no relief.
    Flat,
    Pebbles,
}

/// Loads a material. What neither `choices` nor `recipe` has comes from the assignment's list of
/// textures. Each guess that the user should hear of joins `notes`.
pub fn material(
    recipe: &Recipe,
    choices: &MapChoices,
    notes: &mut Vec<String>,
) -> Result<Material> {
    let recipe = with_choices(recipe, choices)?;
    let mut maps = read_maps(&recipe)?;
    let mut normal = take(&mut maps, NORMAL_SAMPLER);
    let mut height = take(&mut maps, HEIGHT_SAMPLER);

    // Find the heights, if they have no file of their own.
    let heights = where_heights_are(&recipe, normal.as_ref());
    if heights == Heights::Flat {
        height = Some(Map::new(Kind::Height, Image::flat([1.0]), PathBuf::new()));
    } else if let (Heights::Alpha, Some(Map { image, path, .. })) = (heights, &normal) {
        let is_chosen = choices.height_channel.is_some();
        let image = if is_chosen { image.clone() } else { image.select([A]) };
        height = Some(Map::new(Kind::Height, image, path.clone()));
    }

    // Work out how the maps are meant.
    if let Some(map) = &mut normal {
        normals::complete(&mut map.image);
    }
    let has_own_heights = matches!(heights, Heights::OwnFile | Heights::Alpha);
    let own_normals = normal.as_ref().filter(|_| recipe.normal.is_some()).map(|map| &map.image);
    let own_heights = height.as_ref().filter(|_| has_own_heights).map(|map| &map.image);
    let conventions = Conventions::settle(own_normals, own_heights, &recipe, choices);
    if let Some(location) = &recipe.normal {
        notes.extend(conventions.note(&location.path()));
    }

    // Bring them to green up and white high.
    let Conventions { green, white, height_channel, .. } = conventions;
    if let Some(mut map) = normal {
        if green == Green::Down {
            map.image.invert(G);
        }
        maps.push(map);
    }
    if let Some(mut map) = height {
        map.image = heights_in(&map.image, &map.path, height_channel, notes)?;
        if white == White::Deep && heights != Heights::Flat {
            map.image.invert(R);
        }
        maps.push(map);
    }

    let mut material = Material { maps, has_mipmaps: true, derived_for: None, packed_file: None };
    if matches!(heights, Heights::Alpha | Heights::Pebbles) && choices.height_channel.is_none() {
        let location = recipe.normal.clone().unwrap_or(Location::Data(pebbles::PACKED_FILE));
        material.packed_file = Some(PackedFile { location, green, white });
    }
    if recipe.normal.is_none() && recipe.height.is_some() {
        material.derive_normals(pebbles::DEPTH);
    }
    Ok(material)
}

/// Picks the chosen channel out of a height map's file, or else red.
pub fn heights_in(
    image: &Image,
    path: &Path,
    channel: Option<Channel>,
    notes: &mut Vec<String>,
) -> Result<Image> {
    let path = path.display();
    ensure!(
        channel != Some(A) || image.has_alpha(),
        "{path} has no alpha. Choose r, g or b with --height-channel."
    );
    if channel.is_none() && !image.is_grey() {
        notes.push(format!(
            "{path} is not grey, so red is the height. --height-channel chooses another."
        ));
    }
    Ok(image.select([channel.unwrap_or(R)]))
}

/// Puts the user's files in place of the recipe's own.
fn with_choices(recipe: &Recipe, choices: &MapChoices) -> Result<Recipe> {
    let mut recipe = match &choices.material {
        Some(folder) => names::find(folder)?,
        None => recipe.clone(),
    };
    if let Some(path) = &choices.color {
        recipe.color = Some(Location::File(path.clone()));
    }
    if let Some(path) = &choices.normal {
        recipe.normal = Some(Location::File(path.clone()));
        recipe.green = None;
        recipe.alpha_is_height = true;
    }
    if let Some(path) = &choices.height {
        recipe.height = Some(Location::File(path.clone()));
        recipe.white = None;
    }
    if recipe.is_whole {
        recipe.color.get_or_insert(Location::flat([0.6; 3]));
        if recipe.normal.is_none() {
            recipe.height.get_or_insert(Location::flat([1.0]));
        }
    }
    Ok(recipe)
}

fn where_heights_are(recipe: &Recipe, normal: Option<&Map>) -> Heights {
    if recipe.height.is_some() {
        Heights::OwnFile
    } else if recipe.alpha_is_height && normal.is_some_and(|map| map.image.has_alpha()) {
        Heights::Alpha
    } else if recipe.is_whole {
        Heights::Flat
    } else {
        Heights::Pebbles
    }
}

/// Reads every map as its file has it. They are decoded side by side.
fn read_maps(recipe: &Recipe) -> Result<Vec<Map>> {
    let mut wanted: Vec<(&'static str, Kind, Location)> = Vec::new();
    for (kind, location) in [
        (Kind::Color, &recipe.color),
        (Kind::Normal, &recipe.normal),
        (Kind::Height, &recipe.height),
    ] {
        if let Some(location) = location {
            wanted.push((sampler_of(kind), kind, location.clone()));
        }
    }
    for texture in TEXTURES {
        if wanted.iter().all(|(sampler, ..)| *sampler != texture.sampler) {
            wanted.push((texture.sampler, texture.kind, Location::Data(texture.file)));
        }
    }

    let images: Vec<Result<Image>> =
        wanted.par_iter().map(|(.., location)| location.image()).collect();
    let mut maps = Vec::new();
    for ((sampler, kind, location), image) in wanted.into_iter().zip(images) {
        let mut image = image?;
        if kind == Kind::Color && image.channels != 3 {
            image = image.select([R, G, B]);
        }
        maps.push(Map { sampler, kind, image, path: location.path() });
    }
    Ok(maps)
}

fn take(maps: &mut Vec<Map>, sampler: &str) -> Option<Map> {
    let index = maps.iter().position(|map| map.sampler == sampler)?;
    Some(maps.remove(index))
}
