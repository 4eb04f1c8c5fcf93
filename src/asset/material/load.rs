//! From a recipe and the user's choices to a material.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::choices::{Green, Look, MapChoices, White};
use super::conventions::Conventions;
use super::recipe::{Location, Recipe};
use super::{HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER, PackedFile, names, sampler_of};
use crate::asset::image::Channel::{self, A, B, G, R};
use crate::asset::image::Image;
use crate::asset::{normals, pebbles};
use crate::assignment::Kind;
use crate::assignment::assn5;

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
    let mut maps = read_maps(&recipe, &choices.look)?;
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
    let is_courses = recipe.normal.is_none() && heights == Heights::Pebbles;
    let has_own_heights = matches!(heights, Heights::OwnFile | Heights::Alpha);
    let weighed_normals = normal.as_ref().filter(|_| is_courses || recipe.normal.is_some());
    let weighed_heights = height.as_ref().filter(|_| is_courses || has_own_heights);
    let [normal_image, height_image] =
        [weighed_normals, weighed_heights].map(|map| Some(&map?.image));
    let mut told = choices.clone();
    if is_courses {
        told.green = choices.green.or(choices.look.green);
        told.white = choices.white.or(choices.look.white);
    }
    let conventions = Conventions::settle(normal_image, height_image, &recipe, &told);
    // Of the project's own maps, only a surprise is worth a word at every start.
    let is_in_data = matches!(recipe.normal, None | Some(Location::Data(_)));
    if let Some(map) = weighed_normals.filter(|_| !is_in_data || !conventions.are_usual()) {
        notes.extend(conventions.note(&map.path));
    }
    // What is measured is rough, so a depth near the pebbles' is taken to be theirs.
    let is_unlike_pebbles = |depth: &f32| !(0.8..1.25).contains(&(depth / pebbles::DEPTH));
    let implied_depth = conventions.depth.filter(|depth| is_courses && is_unlike_pebbles(depth));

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

    let mut material =
        Material { maps, has_mipmaps: true, derived_for: None, implied_depth, packed_file: None };
    // No packed file has been made from the maps that course.toml names.
    let is_named = is_courses && choices.look.normal.is_some();
    if matches!(heights, Heights::Alpha | Heights::Pebbles)
        && choices.height_channel.is_none()
        && !is_named
    {
        let location = recipe.normal.clone().unwrap_or(Location::Data(pebbles::PACKED_FILE.into()));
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
fn read_maps(recipe: &Recipe, look: &Look) -> Result<Vec<Map>> {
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
    for texture in assn5::textures() {
        if wanted.iter().all(|(sampler, ..)| *sampler != texture.sampler) {
            let location = Location::Data(look.in_place_of(texture.file).into());
            wanted.push((texture.sampler, texture.kind, location));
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
