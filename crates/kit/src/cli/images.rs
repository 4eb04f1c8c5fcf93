//! The commands that write image files: `convert`, `pack` and `pebbles`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use assets::dds::Compression;
use assets::material::load::heights_in;
use assets::{Channel, Image, Kind, dds, formats, pebbles};
use project::{files, flags, notice, print_notes, say, wrong_usage};

use super::values;

#[derive(clap::Args)]
pub struct Convert {
    input: PathBuf,
    #[arg(value_parser = values::file_ending_in(formats::WRITABLE))]
    output: PathBuf,
    /// Compress a .dds, which changes its samples
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    #[arg(value_parser = flags::choice::<Compression>())]
    compress: Option<Compression>,
}

impl Convert {
    pub fn run(&self) -> Result<()> {
        if self.compress.is_none() {
            return save(&formats::load(&self.input)?, &self.output);
        }
        if files::ending(&self.output) != "dds" {
            return Err(wrong_usage("--compress needs an output that ends in .dds."));
        }
        files::write(&self.output, &dds::encode(&formats::load(&self.input)?, self.compress)?)?;
        say!("{}", self.output.display());
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct Pack {
    normal: PathBuf,
    height: PathBuf,
    /// A .pam or a .png
    #[arg(short, long, value_name = "FILE", value_parser = values::file_ending_in(&["pam", "png"]))]
    output: PathBuf,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true, value_parser = flags::choice::<Channel>())]
    height_channel: Option<Channel>,
}

impl Pack {
    pub fn run(&self) -> Result<()> {
        let normal = formats::load_map(&self.normal, Kind::Normal)?;
        let height = formats::load_map(&self.height, Kind::Height)?;
        let mut notes = Vec::new();
        let height = heights_in(&height, &self.height, self.height_channel, &mut notes)?;
        print_notes(&notes);
        if normal.size() != height.size() {
            let ([from_x, from_y], [to_x, to_y]) = (height.size(), normal.size());
            let path = self.height.display();
            notice!(
                "note: {path} is scaled from {from_x}x{from_y} to the normal map's {to_x}x{to_y}."
            );
        }
        save(&Image::pack(&normal, &height), &self.output)
    }
}

#[derive(clap::Args)]
pub struct Pebbles {
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Another seed gives other stones
    #[arg(long, value_name = "N", default_value_t = pebbles::SEED)]
    seed: u64,
}

impl Pebbles {
    pub fn run(&self) -> Result<()> {
        for (name, image) in pebbles::generate(self.seed) {
            save(&image, &self.output.join(name))?;
        }
        Ok(())
    }
}

fn save(image: &Image, path: &Path) -> Result<()> {
    formats::save(image, path)?;
    let ending = files::ending(path);
    let uses_alpha = image.pixels().any(|[.., alpha]| alpha != image.max);
    if uses_alpha && !formats::WITH_ALPHA.contains(&ending.as_str()) {
        notice!("note: a .{ending} has no alpha, so it was left out. A .pam or .png keeps it.");
    }
    say!("{}", path.display());
    Ok(())
}
