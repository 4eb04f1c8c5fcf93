//! What `glapp inspect` finds out about some images.

use std::path::PathBuf;

use anyhow::Result;
use glam::Vec3;

use super::evidence::Evidence;
use super::names::Name;
use super::reading::Reading;
use super::{Map, finding};
use crate::dds::Compression;
use crate::{Channel, Image, Kind, MapChoices, dds, formats, normals};

/// Of a map that is larger than this on a side, only the middle is compressed as a trial.
const LARGEST_TRIAL: usize = 512;

pub struct Inspection {
    pub files: Vec<Map>,
    /// `None` if there is no normal map among the files.
    pub evidence: Option<Evidence>,
    pub losses: Vec<Loss>,
}

/// How far one way of compressing would turn a normal map's vectors.
pub struct Loss {
    pub name: &'static str,
    pub mean_degrees: f32,
    /// The 99th percentile.
    pub p99_degrees: f32,
}

/// Inspects images, and the maps in any folder among `places`, just as a picture would read them.
pub fn inspect(
    places: &[PathBuf],
    height_channel: Option<Channel>,
    notes: &mut Vec<String>,
) -> Result<Inspection> {
    let mut files = Vec::new();
    for place in places {
        if place.is_dir() {
            for (kind, map) in finding::find(place, "", notes)?.maps() {
                let image = map.location.image(Some(kind))?;
                files.push(Map::new(kind, image, map.location.path()));
            }
        } else {
            let image = formats::load(place)?;
            let kind = Name::new(place).kind().unwrap_or_else(|| guess_kind(&image, &files));
            files.push(Map::new(kind, image, place.clone()));
        }
    }
    let names_of = |kind: Kind| -> Vec<Name> {
        files.iter().filter(|file| file.kind == kind).map(|file| Name::new(&file.path)).collect()
    };
    let (normals, heights) = (names_of(Kind::Normal), names_of(Kind::Height));
    let normal = finding::tangent_space_one(&normals.iter().collect::<Vec<&Name>>());
    let recipe = finding::recipe_of(None, normal, heights.first());
    let reading =
        Reading::of(&recipe, &[], &MapChoices { height_channel, ..MapChoices::default() }, notes)?;
    let Some(normal) = reading.normal else {
        return Ok(Inspection { files, evidence: None, losses: Vec::new() });
    };
    let losses = losses(&normal.image)?;
    Ok(Inspection { files, evidence: Some(reading.conventions.known), losses })
}

/// Tells the kind of an image whose name says nothing. One that follows a normal map is its height map.
fn guess_kind(image: &Image, earlier: &[Map]) -> Kind {
    let has = |kind: Kind| earlier.iter().any(|file| file.kind == kind);
    if !has(Kind::Normal) && normals::looks_like_normals(image) {
        Kind::Normal
    } else if image.is_grey() || has(Kind::Normal) && !has(Kind::Height) {
        Kind::Height
    } else {
        Kind::Color
    }
}

/// Compresses the map in three ways, and measures each against the original.
fn losses(map: &Image) -> Result<Vec<Loss>> {
    let (width, height) = (map.width.min(LARGEST_TRIAL), map.height.min(LARGEST_TRIAL));
    // The middle starts on a whole block of 4 by 4.
    let (left, top) = ((map.width - width) / 8 * 4, (map.height - height) / 8 * 4);
    let mut truth = Vec::new();
    for y in top..top + height {
        for x in left..left + width {
            // Only a unit vector can be rebuilt from its x and y.
            truth.push(normals::decode(map.pixel(x, y), map.max).normalize_or(Vec3::Z));
        }
    }

    let mut losses = Vec::new();
    for (name, compression, has_blue) in [
        ("BC1", Compression::Bc1, true),
        ("BC1 without blue", Compression::Bc1, false),
        ("BC5", Compression::Bc5, false),
    ] {
        let kept = if has_blue { Vec3::ONE } else { Vec3::new(1.0, 1.0, 0.0) };
        let texels = truth.iter().map(|normal| ((0.5 + 0.5 * normal) * kept).to_array());
        let file = dds::encode(&Image::from_values(width, texels), Some(compression))?;
        let stored = dds::decode(&file)?;

        let read = if has_blue { normals::decode } else { normals::with_rebuilt_z };
        let mut angles = Vec::new();
        for (pixel, &normal) in stored.pixels().zip(&truth) {
            angles.push(read(&pixel, stored.max).angle_between(normal).to_degrees());
        }
        angles.sort_by(f32::total_cmp);
        let mean_degrees = angles.iter().sum::<f32>() / angles.len() as f32;
        losses.push(Loss { name, mean_degrees, p99_degrees: angles[angles.len() * 99 / 100] });
    }
    Ok(losses)
}
