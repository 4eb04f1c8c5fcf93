//! A folder that holds several materials, such as one for each part of a model.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use project::some_of;

use super::names::Name;
use crate::Kind;

/// Keeps the images of one material: the one whose name is most like the words in `wanted`, or else the
/// one with the most maps. If there were others, it returns a note that says how to choose them.
pub fn keep_one(images: &mut Vec<Name>, wanted: &[String]) -> Option<String> {
    let owners = [Kind::Color, Kind::Normal, Kind::Height].map(|kind| materials_with(images, kind));
    // Materials are rivals if both have the same kind of map. So stone_color.png and pebble_normal.png,
    // alone in a folder, are taken together.
    let rivals: BTreeSet<&Vec<String>> =
        owners.iter().filter(|owners| owners.len() > 1).flatten().collect();
    let taken = rivals.iter().copied().min_by_key(|&material| {
        let shared_words = material.iter().filter(|word| wanted.contains(word)).count();
        let map_count = owners.iter().filter(|owners| owners.contains(material)).count();
        Reverse((material == wanted, shared_words, map_count))
    })?;

    let mut passed_over = Vec::new();
    for material in rivals.iter().copied().filter(|&material| material != taken) {
        let maps = images.iter().filter(|map| map.kind().is_some() && map.material() == *material);
        passed_over.push(
            maps.min_by_key(|map| map.kind() != Some(Kind::Color))?.path.display().to_string(),
        );
    }
    // The material "wall old" may have only its own colours, and share the normals of "wall".
    let own_maps = images.iter().filter(|map| map.material() == *taken);
    let own_kinds: Vec<Option<Kind>> = own_maps.map(Name::kind).collect();
    images.retain(|image| {
        let material = image.material();
        let is_shared = taken.starts_with(&material) && !own_kinds.contains(&image.kind());
        material == *taken || is_shared || !rivals.contains(&material)
    });
    Some(format!(
        "the folder has several materials. glapp took \"{}\", and passed over those of {}. To choose \
         another, give one of its files to --material, or name each map with --color, --normal and --height.",
        taken.join(" "),
        some_of(&passed_over)
    ))
}

fn materials_with(images: &[Name], kind: Kind) -> BTreeSet<Vec<String>> {
    let maps = images.iter().filter(|map| map.kind() == Some(kind) && !map.is_of_other_layer());
    maps.map(Name::material).collect()
}
