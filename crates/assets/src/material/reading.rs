//! Reading a recipe's maps, and working out how they are meant. `inspect` reports this, and load.rs
//! acts on it.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::choices::Look;
use super::conventions::Conventions;
use super::recipe::{Location, MapRecipe};
use super::{HEIGHT_SAMPLER, Map, NORMAL_SAMPLER, UsualMap, sampler_of};
use crate::image::Channel::{A, B, G, R};
use crate::{Image, Kind, MapChoices, Recipe, normals};

/// Where a material's heights come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Heights {
    OwnFile,
    /// The normal map's alpha.
    Alpha,
    /// Nowhere: the surface is flat.
    Flat,
    Pebbles,
}

pub struct Reading {
    /// With x in red and z in blue. Green is as the file has it.
    pub normal: Option<Map>,
    /// As the file has it.
    pub height: Option<Map>,
    pub other_maps: Vec<Map>,
    pub heights: Heights,
    pub conventions: Conventions,
    /// Whether the normals and the heights are both the course's own.
    pub is_courses: bool,
}

impl Reading {
    /// What `recipe` lacks comes from the `usual` maps. Each guess that the user
    /// should hear of joins `notes`.
    pub fn of(
        recipe: &Recipe,
        usual: &[UsualMap],
        choices: &MapChoices,
        notes: &mut Vec<String>,
    ) -> Result<Reading> {
        let mut other_maps = read_maps(recipe, usual, &choices.look, notes)?;
        let mut normal = take(&mut other_maps, NORMAL_SAMPLER);
        if let Some(map) = &mut normal {
            notes.extend(complete(map));
        }
        let heights = where_heights_are(recipe, normal.as_ref());
        let own_height = take(&mut other_maps, HEIGHT_SAMPLER);
        let height = match (heights, &normal) {
            (Heights::Flat, _) => Some(Map::new(Kind::Height, Image::flat([1.0]), PathBuf::new())),
            (Heights::Alpha, Some(Map { image, path, .. })) => {
                let is_chosen = choices.height_channel.is_some();
                let image = if is_chosen { image.clone() } else { image.select([A]) };
                Some(Map::new(Kind::Height, image, path.clone()))
            }
            _ => own_height,
        };

        // Weigh normals against heights only if they belong together.
        let is_courses = recipe.normal.is_none() && heights == Heights::Pebbles;
        let has_own_heights = matches!(heights, Heights::OwnFile | Heights::Alpha);
        let weighed_normals = normal.as_ref().filter(|_| is_courses || recipe.normal.is_some());
        let weighed_heights = height.as_ref().filter(|_| is_courses || has_own_heights);
        let [normal_image, height_image] =
            [weighed_normals, weighed_heights].map(|map| Some(&map?.image));
        let conventions =
            Conventions::settle(normal_image, height_image, recipe, choices, is_courses);
        Ok(Reading { normal, height, other_maps, heights, conventions, is_courses })
    }
}

/// Gives a normal map its x in red and its z in blue. Returns a note on anything unusual about it.
fn complete(map: &mut Map) -> Option<String> {
    let is_swizzled = normals::has_x_in_alpha(&map.image);
    if is_swizzled {
        map.image = normals::with_x_from_alpha(&map.image);
    }
    normals::complete(&mut map.image);
    let remark = if is_swizzled {
        "is read as DXT5nm: x is in alpha, and y in green"
    } else if map.image.is_grey() {
        "is grey, so it holds no normals. If it holds heights, give it with --height"
    } else if normals::is_bent_by_srgb(&map.image) {
        "seems to have gone through the sRGB (gamma) curve, so the whole surface leans. Export it \
         again as raw, non-colour data"
    } else if normals::faces_inward(&map.image) {
        "has normals that point inward, so it is not in tangent space and will be lit wrongly. Bake \
         it in tangent space"
    } else {
        return None;
    };
    Some(format!("{} {remark}.", map.path.display()))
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

/// Reads every map as its file has it. They are decoded in parallel.
fn read_maps(
    recipe: &Recipe,
    usual: &[UsualMap],
    look: &Look,
    notes: &mut Vec<String>,
) -> Result<Vec<Map>> {
    let mut wanted: Vec<(&'static str, Kind, MapRecipe)> =
        recipe.maps().map(|(kind, map)| (sampler_of(kind), kind, map.clone())).collect();
    for texture in usual {
        let is_replaced = wanted.iter().any(|(sampler, ..)| *sampler == texture.sampler)
            || recipe.is_whole && texture.sampler == sampler_of(texture.kind);
        if !is_replaced {
            let location = Location::Data(look.in_place_of(texture.file).into());
            wanted.push((texture.sampler, texture.kind, location.into()));
        }
    }

    let images: Vec<Result<Image>> =
        wanted.par_iter().map(|(_, kind, map)| map.image(*kind)).collect();
    let mut maps = Vec::new();
    for ((sampler, kind, map), image) in wanted.into_iter().zip(images) {
        let (mut image, path) = (image?, map.location.path());
        let is_see_through = |[.., alpha]: [u16; 4]| alpha < image.max / 2;
        if kind == Kind::Color && image.has_alpha() && image.pixels().any(is_see_through) {
            let path = path.display();
            notes.push(format!("{path}: its alpha is left out, as glapp draws no transparency."));
        }
        if kind == Kind::Color && image.channels != 3 {
            image = image.select([R, G, B]);
        }
        maps.push(Map { sampler, kind, image, path, wrap: map.wrap });
    }
    Ok(maps)
}

fn take(maps: &mut Vec<Map>, sampler: &str) -> Option<Map> {
    let index = maps.iter().position(|map| map.sampler == sampler)?;
    Some(maps.remove(index))
}
