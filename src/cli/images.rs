//! The commands that work on image files.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::asset::image::{Channel, Image};
use crate::asset::{formats, material, pebbles};
use crate::console::say;

pub fn convert(input: &Path, output: &Path) -> Result<()> {
    save(&formats::load(input)?, output)
}

pub fn pack(
    normal_path: &Path,
    height_path: &Path,
    channel: Option<Channel>,
    output: &Path,
) -> Result<()> {
    let normal = formats::load(normal_path)?;
    let height = material::height_channel(&formats::load(height_path)?, height_path, channel)?;
    let describe =
        |path: &Path, map: &Image| format!("{} is {}x{}", path.display(), map.width, map.height);
    ensure!(
        (normal.width, normal.height) == (height.width, height.height),
        "{} but {}. Scale one to the other's size first.",
        describe(normal_path, &normal),
        describe(height_path, &height)
    );
    save(&Image::pack(&normal, &height), output)
}

pub fn pebbles(folder: &Path, seed: u64) -> Result<()> {
    pebbles::generate(seed).iter().try_for_each(|(name, image)| save(image, &folder.join(name)))
}

fn save(image: &Image, path: &Path) -> Result<()> {
    formats::save(image, path)?;
    say!("{}", path.display());
    Ok(())
}
