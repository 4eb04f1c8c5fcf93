//! What `glapp inspect` finds out about some images.

use std::path::PathBuf;

use anyhow::Result;
use glam::Vec3;

use super::evidence::Evidence;
use super::names;
use crate::asset::compression::Compression;
use crate::asset::image::{Channel, Image};
use crate::asset::{dds, formats, normals};
use crate::assignment::Kind;

/// Of a map that is larger than this on a side, only the middle is compressed as a trial.
const LARGEST_TRIAL: usize = 512;

pub struct Inspection {
    pub files: Vec<Inspected>,
    /// `None` if there is no normal map among the files.
    pub evidence: Option<Evidence>,
    pub losses: Vec<Loss>,
}

pub struct Inspected {
    pub path: PathBuf,
    pub image: Image,
    pub kind: Kind,
}

/// How far one way of compressing would turn a normal map's vectors.
pub struct Loss {
    pub name: &'static str,
    pub mean_degrees: f32,
    /// The 99th percentile.
    pub p99_degrees: f32,
}

/// Inspects images, and the maps in any folder among `places`.
pub fn inspect(places: &[PathBuf], height_channel: Option<Channel>) -> Result<Inspection> {
    let mut files = Vec::new();
    for path in with_folders_opened(places)? {
        let image = formats::load(&path)?;
        let is_height = names::kind_of(&path).map_or(image.is_grey(), |kind| kind == Kind::Height);
        files.push(Inspected {
            path,
            image,
            kind: if is_height { Kind::Height } else { Kind::Color },
        });
    }
    let Some(normal) = find_normal_map(&files) else {
        return Ok(Inspection { files, evidence: None, losses: Vec::new() });
    };
    files[normal].kind = Kind::Normal;

    // With no better sign, a file whose name says nothing, after the normal map, is its height map.
    if files.iter().all(|file| file.kind != Kind::Height)
        && let Some(next) =
            files[normal + 1..].iter_mut().find(|file| names::kind_of(&file.path).is_none())
    {
        next.kind = Kind::Height;
    }

    let mut map = files[normal].image.clone();
    normals::complete(&mut map);
    let alpha = map.has_alpha().then(|| map.select([Channel::A]));
    let heights = files.iter().find(|file| file.kind == Kind::Height).map(|file| &file.image);
    let evidence = Evidence::of(&map, heights.or(alpha.as_ref()), height_channel);
    let losses = if dds::CAN_WRITE { losses(&map)? } else { Vec::new() };
    Ok(Inspection { files, evidence: Some(evidence), losses })
}

fn with_folders_opened(places: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for place in places {
        if place.is_dir() {
            let recipe = names::find(place)?;
            for location in [recipe.color, recipe.normal, recipe.height].into_iter().flatten() {
                paths.push(location.path());
            }
        } else {
            paths.push(place.clone());
        }
    }
    Ok(paths)
}

/// Goes by the pixels first, and then by the names.
fn find_normal_map(files: &[Inspected]) -> Option<usize> {
    let by_pixels = files.iter().position(|file| normals::looks_like_normals(&file.image));
    let by_name = files.iter().position(|file| names::kind_of(&file.path) == Some(Kind::Normal));
    by_pixels.or(by_name)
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
