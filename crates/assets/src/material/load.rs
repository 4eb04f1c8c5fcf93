//! From a recipe and the user's choices to a material.

use std::path::Path;

use anyhow::{Result, ensure};
use project::layout::COURSE_FILE;

use super::choices::{Green, White};
use super::conventions::Conventions;
use super::reading::{Heights, Reading};
use super::recipe::{Location, MapRecipe};
use super::{COLOR_SAMPLER, Material, PackedFile, UsualMap, finding};
use crate::image::Channel::{A, G, R};
use crate::{Channel, Image, MapChoices, Recipe, normals, pebbles, srgb, wrap};

/// Loads a material, with green up and white high. Each guess that the user should hear of joins `notes`.
pub fn material(
    recipe: &Recipe,
    usual: &[UsualMap],
    choices: &MapChoices,
    notes: &mut Vec<String>,
) -> Result<Material> {
    let recipe = with_choices(recipe, choices, notes)?;
    let Reading { normal, height, other_maps, heights, conventions, is_courses } =
        Reading::of(&recipe, usual, choices, notes)?;
    // The note comes at every start, so for the project's own maps give it only if they are unusual.
    let is_users =
        recipe.normal.as_ref().is_some_and(|map| !matches!(map.location, Location::Data(_)));
    if let Some(map) = normal.as_ref().filter(|_| is_users || !conventions.are_usual()) {
        notes.extend(conventions.note(&map.path));
    }
    if is_courses && conventions.implied_depth.is_some() {
        notes.push(format!("`depth` under [look] in {COURSE_FILE} sets the course's depth."));
    }
    let Conventions { green, white, height_channel, implied_depth, .. } = conventions;
    let mut material = Material {
        maps: other_maps,
        implied_depth,
        derived_for: None,
        derived_strength: 1.0,
        tiles: [true; 2],
        packed_file: None,
    };

    let color = material.maps.iter_mut().find(|map| map.sampler == COLOR_SAMPLER);
    if let (Some(map), Some(MapRecipe { tint, .. })) = (color, &recipe.color) {
        apply_tint(&mut map.image, *tint);
    }
    if let Some(mut map) = normal {
        if green == Green::Down {
            map.image.invert(G);
        }
        if let Some(own) = recipe.normal.as_ref().filter(|own| own.strength != 1.0) {
            normals::strengthen(&mut map.image, own.strength);
        }
        material.maps.push(map);
    }
    if let Some(mut map) = height {
        map.image = heights_in(&map.image, &map.path, height_channel, notes)?;
        if white == White::Deep && heights != Heights::Flat {
            map.image.invert(R);
        }
        material.tiles = wrap::tiles(&map.image);
        material.maps.push(map);
    }

    // No packed file has been made from the maps that course.toml names.
    let is_named = is_courses && choices.look.normal.is_some();
    let may_be_packed = matches!(heights, Heights::Alpha | Heights::Pebbles) && !is_named;
    if may_be_packed && choices.height_channel.is_none() {
        let own = recipe.normal.as_ref().map(|map| map.location.clone());
        let location = own.unwrap_or(Location::Data(pebbles::PACKED_FILE.into()));
        material.packed_file = Some(PackedFile { location, green, white });
    }
    if let (None, Some(height)) = (&recipe.normal, &recipe.height) {
        material.derived_strength = height.strength;
        material.derive_normals(pebbles::DEPTH);
    }
    Ok(material)
}

/// Multiplies the colours of an RGB image, in linear light.
fn apply_tint(image: &mut Image, tint: [f32; 3]) {
    let max = f32::from(image.max);
    for (channel, factor) in tint.into_iter().enumerate().filter(|&(_, factor)| factor != 1.0) {
        let tinted = |level: u16| srgb::encode(factor * srgb::decode(f32::from(level) / max));
        let rounded = |value: f32| (value.clamp(0.0, 1.0) * max).round() as u16;
        let table: Vec<u16> = (0..=image.max).map(tinted).map(rounded).collect();
        for sample in image.samples[channel..].iter_mut().step_by(3) {
            *sample = table[usize::from(*sample)];
        }
    }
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
fn with_choices(recipe: &Recipe, choices: &MapChoices, notes: &mut Vec<String>) -> Result<Recipe> {
    let mut recipe = match &choices.material {
        Some(folder) => {
            let found = finding::find(folder, &recipe.mesh_name, notes)?;
            Recipe { is_double_sided: recipe.is_double_sided, ..found }
        }
        None => recipe.clone(),
    };
    if let Some(path) = &choices.color {
        recipe.color = Some(MapRecipe::file(path));
    }
    if let Some(path) = &choices.normal {
        recipe.normal = Some(MapRecipe::file(path));
        recipe.green = None;
        recipe.alpha_is_height = true;
    }
    if let Some(path) = &choices.height {
        recipe.height = Some(MapRecipe::file(path));
        recipe.white = None;
    }
    if recipe.is_whole {
        recipe.color.get_or_insert(MapRecipe::flat([0.6; 3]));
        if recipe.normal.is_none() {
            recipe.height.get_or_insert(MapRecipe::flat([1.0]));
        }
    }
    Ok(recipe)
}
