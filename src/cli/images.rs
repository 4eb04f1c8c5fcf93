//! The commands that work on image files.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::asset::image::{Channel, Image};
use crate::asset::{formats, material, pebbles};
use crate::console::say;

#[derive(clap::Args)]
pub struct Convert {
    input: PathBuf,
    #[arg(value_parser = super::values::image_file)]
    output: PathBuf,
    /// Compress a .dds, which changes its samples
    #[cfg(feature = "master")]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    compress: Option<crate::asset::dds::Compression>,
}

impl Convert {
    pub fn run(&self) -> Result<()> {
        #[cfg(feature = "master")]
        if self.compress.is_some() {
            if formats::ending(&self.output) != "dds" {
                return Err(super::wrong_usage("--compress needs an output that ends in .dds."));
            }
            let file = crate::asset::dds::encode(&formats::load(&self.input)?, self.compress)?;
            return crate::asset::files::write(&self.output, &file)
                .inspect(|()| say!("{}", self.output.display()));
        }
        save(&formats::load(&self.input)?, &self.output)
    }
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
