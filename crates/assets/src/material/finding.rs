//! Choosing a material's maps among a folder's images.

use std::cmp::Reverse;
use std::path::Path;

use anyhow::{Result, bail};
use project::{files, some_of};
use walkdir::WalkDir;

use super::choices::{Green, White};
use super::names::{Name, OTHER_SPACES, words_in};
use super::recipe::MapRecipe;
use super::several;
use crate::{Kind, Recipe, formats, normals};

/// The formats that every build reads, the most faithful first.
const ENDINGS: &[&str] = &["png", "ppm", "pgm", "pnm", "pam", "tga", "dds", "jpg", "jpeg", "pbm"];
/// Other images' endings. The feature `more-images` reads the first five.
#[rustfmt::skip]
const OTHER_ENDINGS: &[&str] = &["tif", "tiff", "exr", "bmp", "webp", "avif", "basis", "gif", "hdr", "heic",
                                 "jp2", "jxl", "ktx", "ktx2", "pfm", "psd"];

/// Finds the material in a folder, or the one that a file belongs to. Of several in a folder, it takes
/// the one whose name is most like `mesh_name`. What is left out joins `notes`.
pub fn find(place: &Path, mesh_name: &str, notes: &mut Vec<String>) -> Result<Recipe> {
    let metadata = place.metadata().map_err(|error| files::explain("open", place, &error))?;
    let given = metadata.is_file().then(|| Name::new(place));
    let given = given.as_ref();
    let mut images = match given {
        Some(_) => images_in(files::folder_of(place), 1),
        None => images_in(place, 2), // Poly Haven keeps them one folder down
    };
    images.retain(|image| {
        given.is_none_or(|given| image.subject().first() == given.subject().first())
    });
    match given {
        Some(given) => _ = several::keep_one(&mut images, &given.material()),
        None => notes.extend(several::keep_one(&mut images, &words_in(mesh_name))),
    }

    let normal = tangent_space_one(&ranked(&images, Kind::Normal, given, given));
    let heights = ranked(&images, Kind::Height, given, given.or(normal));
    // Many a "bump map" holds normals.
    let is_bump = |image: &&Name| image.has_any(&["bump", "bumpmap"]);
    let mut bumps = heights.iter().copied().filter(is_bump);
    let normal = normal.or_else(|| bumps.find(|image| holds_normals(image) == Some(true)));
    let height =
        heights.into_iter().find(|image| normal.is_none_or(|normal| normal.path != image.path));
    let relative = given.or(normal).or(height);
    let color = ranked(&images, Kind::Color, given, relative).first().copied().or_else(|| {
        // A colour map may have no keyword, as with stone.ppm beside stone-norm.ppm.
        let words = &relative?.words;
        images.iter().find(|image| image.kind().is_none() && words.starts_with(&image.words))
    });

    let chosen = [color, normal, height];
    let readable = chosen.map(|image| image.filter(|image| format_rank(&image.path).is_some()));
    let remarks = left_out(&images, chosen);
    if readable.iter().all(Option::is_none) {
        bail!(
            "{} has no image that glapp can read and whose name says color, normal or height. Unzip it, \
             or name the maps with --color, --normal and --height.{}",
            place.display(),
            remarks.iter().map(|remark| format!("\n{remark}")).collect::<String>()
        );
    }
    notes.extend(remarks);
    let [color, normal, height] = readable;
    Ok(recipe_of(color, normal, height))
}

/// Makes the recipe of a whole material, with the conventions that the names suggest.
pub(super) fn recipe_of(
    color: Option<&Name>,
    normal: Option<&Name>,
    height: Option<&Name>,
) -> Recipe {
    let map = |name: &Name| MapRecipe::file(&name.path);
    let is_depth = height.is_some_and(|name| name.has_any(&["depth", "depthmap"]));
    Recipe {
        color: color.map(map),
        normal: normal.map(map),
        height: height.map(map),
        is_whole: true,
        alpha_is_height: !normal.is_some_and(|name| name.has_any(&["ddna"])), // a ddna's alpha is gloss
        green: normal.is_some_and(Name::is_green_down).then_some(Green::Down),
        white: is_depth.then_some(White::Deep),
        ..Recipe::default()
    }
}

fn images_in(folder: &Path, depth: usize) -> Vec<Name> {
    let mut images = Vec::new();
    for entry in WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter().flatten() {
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        let ending = files::ending(entry.path());
        if !is_hidden && ENDINGS.iter().chain(OTHER_ENDINGS).any(|&known| known == ending) {
            images.push(Name::new(entry.path()));
        }
    }
    images
}

/// Returns `None` for a format that this build cannot read.
fn format_rank(path: &Path) -> Option<usize> {
    let ending = files::ending(path);
    let more = if cfg!(feature = "more-images") { &OTHER_ENDINGS[..5] } else { &[] };
    ENDINGS.iter().chain(more).position(|&known| known == ending)
}

/// Lists the images of a kind, the best first. That is the file that the user has `given`, or else
/// one that is named like `relative`, a map that is already chosen.
fn ranked<'a>(
    images: &'a [Name],
    kind: Kind,
    given: Option<&Name>,
    relative: Option<&Name>,
) -> Vec<&'a Name> {
    let mut candidates: Vec<&Name> =
        images.iter().filter(|image| image.kind() == Some(kind)).collect();
    // Each line only breaks the ties of those above it.
    candidates.sort_by_cached_key(|image| {
        (
            Reverse(given.is_some_and(|given| given.path.file_name() == image.path.file_name())),
            format_rank(&image.path).is_none(),
            image.is_of_other_layer(),
            kind == Kind::Normal && image.has_any(OTHER_SPACES),
            Reverse(relative.map(|relative| image.likeness(relative))),
            image.path.components().count(),
            image.is_green_down(),
            image.keyword.map(|keyword| keyword.rank),
            format_rank(&image.path),
        )
    });
    candidates
}

/// Takes the first normal map that is in tangent space. Decoding is slow, so the pixels are
/// looked at only if there are several candidates and the first one's name does not say.
pub(super) fn tangent_space_one<'a>(candidates: &[&'a Name]) -> Option<&'a Name> {
    let first = *candidates.first()?;
    if candidates.len() == 1 || first.has_any(&["gl", "normalgl", "opengl", "tangent"]) {
        return Some(first);
    }
    candidates.iter().copied().find(|image| holds_normals(image) != Some(false)).or(Some(first))
}

/// Returns `None` if the image cannot be read.
fn holds_normals(image: &Name) -> Option<bool> {
    let map = formats::load_map(&image.path, Kind::Normal).ok()?;
    Some(normals::looks_like_normals(&map))
}

/// Names each chosen map that cannot be read and, if a map is missing, the images that might be it.
fn left_out(images: &[Name], chosen: [Option<&Name>; 3]) -> Vec<String> {
    let mut notes = Vec::new();
    for image in chosen.into_iter().flatten().filter(|image| format_rank(&image.path).is_none()) {
        let (path, format) = (image.path.display(), files::ending(&image.path).to_uppercase());
        notes.push(format!(
            "{path} is left out, as this glapp cannot read {format}. Export it as a PNG."
        ));
    }
    let is_chosen = |image: &Name| chosen.iter().flatten().any(|one| one.path == image.path);
    let is_useless = |image: &Name| image.keyword.is_some_and(|keyword| keyword.kind.is_none());
    let spare = images.iter().filter(|image| !is_chosen(image) && !is_useless(image));
    let spare: Vec<String> = spare.map(|image| image.path.display().to_string()).collect();
    let flags = ["--color", "--normal", "--height"].into_iter().zip(chosen);
    let missing: Vec<&str> = flags.filter(|(_, map)| map.is_none()).map(|(flag, _)| flag).collect();
    if !spare.is_empty() && !missing.is_empty() {
        let (spare, flags) = (some_of(&spare), missing.join(" or "));
        notes.push(format!("left out by name: {spare}. To use one, give it with {flags}."));
    }
    notes
}
