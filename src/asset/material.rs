//! A material: the maps that the shaders read, brought to one convention (green up, white high).

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use super::folder::Folder;
use super::image::Channel::{self, A, B, G, R};
use super::image::{Image, check_size};
use super::{files, formats, pebbles};
use crate::assignment::textures::TEXTURES;
use crate::assignment::{Kind, pam};
use crate::console::notice;

pub const COLOR_SAMPLER: &str = "colorTexture";
pub const NORMAL_SAMPLER: &str = "normalTexture";
pub const HEIGHT_SAMPLER: &str = "heightTexture";

/// Which way a normal map's green points in its picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Green {
    Up,
    Down,
    #[default]
    Auto,
}

/// What white means in a height map.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum White {
    High,
    Deep,
    #[default]
    Auto,
}

/// The maps that the user wants in place of the pebbles, and how to understand them.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct MapChoices {
    /// Colour map
    #[arg(long, value_name = "FILE")]
    pub color: Option<PathBuf>,
    /// Normal map. Without --height its alpha, if any, is the height
    #[arg(long, value_name = "FILE")]
    pub normal: Option<PathBuf>,
    /// Height map
    #[arg(long, value_name = "FILE")]
    pub height: Option<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true)]
    pub height_channel: Option<Channel>,
    /// Which way the normal map's green points in its picture
    #[arg(long, value_enum, default_value_t)]
    pub green: Green,
    /// What white means in the height map
    #[arg(long, value_enum, default_value_t)]
    pub white: White,
}

/// An image, and the sampler that reads it.
pub struct Map {
    pub sampler: &'static str,
    pub kind: Kind,
    pub image: Image,
    pub path: PathBuf,
}

pub struct Material {
    pub maps: Vec<Map>,
    pub has_mipmaps: bool,
    choices: MapChoices,
}

impl Material {
    /// Loads the assignment's list of textures, with the user's choices in place of some.
    pub fn load(choices: &MapChoices) -> Result<Material> {
        let mut maps = chosen_maps(choices)?;
        let data = Folder::data();
        for texture in TEXTURES {
            if maps.iter().all(|map| map.sampler != texture.sampler) {
                let path = data.path(texture.file);
                maps.push(Map {
                    sampler: texture.sampler,
                    kind: texture.kind,
                    image: formats::decode(&data.read(texture.file)?, &path)?,
                    path,
                });
            }
        }
        for map in &mut maps {
            match map.kind {
                Kind::Color => {}
                Kind::Normal => map.image = upright_normals(&map.image, choices.green),
                Kind::Height => map.image = upright_heights(map, choices)?,
            }
        }
        let choices = choices.clone();
        Ok(Material { maps, has_mipmaps: true, choices })
    }

    /// Maps with no mipmaps, so that every way of reading one gives the same value.
    pub fn unfiltered(color: Image, normal: Image, height: Image) -> Material {
        let maps = [
            (COLOR_SAMPLER, Kind::Color, color),
            (NORMAL_SAMPLER, Kind::Normal, normal),
            (HEIGHT_SAMPLER, Kind::Height, height),
        ];
        let maps =
            maps.map(|(sampler, kind, image)| Map { sampler, kind, image, path: sampler.into() });
        Material { maps: maps.into(), has_mipmaps: false, choices: MapChoices::default() }
    }

    /// The files that a change to should load it again.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let maps = self.maps.iter().map(|map| map.path.clone()).filter(|path| path.exists());
        maps.chain(Folder::data().on_disk(pebbles::PACKED_FILE))
    }

    pub fn map(&self, sampler: &str) -> Option<&Map> {
        self.maps.iter().find(|map| map.sampler == sampler)
    }

    /// The one RGBA map that the `packed` feature uses for both normals and heights. A PAM goes
    /// through the assignment's own reader; other maps are packed here and now.
    pub fn packed(&self) -> Result<Image> {
        let choices = &self.choices;
        let height_is_alpha = choices.height.is_none() && choices.height_channel.is_none();
        let pam = match &choices.normal {
            None if height_is_alpha => {
                let (data, name) = (Folder::data(), pebbles::PACKED_FILE);
                let file = data.read(name).map_err(|_| no_packed_file(&data.path(name)))?;
                Some((file.to_vec(), data.path(name)))
            }
            Some(path) if height_is_alpha => {
                Some((files::read(path)?, path.clone())).filter(|(file, _)| file.starts_with(b"P7"))
            }
            _ => None,
        };
        let Some((file, path)) = pam else {
            return self.pack_maps();
        };
        let mut image = read_pam(&file).map_err(|cause| {
            let path = path.display();
            anyhow!("cannot read {path} with src/assignment/pam.rs: {cause}. `glapp pack` makes a packed map.")
        })?;
        if choices.green == Green::Down {
            image.invert(G as usize);
        }
        if choices.white == White::Deep {
            image.invert(A as usize);
        }
        Ok(image)
    }

    fn pack_maps(&self) -> Result<Image> {
        let (Some(normal), Some(height)) = (self.map(NORMAL_SAMPLER), self.map(HEIGHT_SAMPLER))
        else {
            return Err(anyhow!("a packed map needs both maps. Give --normal and --height."));
        };
        let (normal, height) = (&normal.image, &height.image);
        Ok(if (normal.width, normal.height) == (height.width, height.height) {
            Image::pack(normal, height)
        } else {
            Image::pack(normal, &height.resampled(normal.width, normal.height))
        })
    }
}

/// The maps named on the command line, as their files have them.
fn chosen_maps(choices: &MapChoices) -> Result<Vec<Map>> {
    let mut maps = Vec::new();
    for (sampler, kind, path) in [
        (COLOR_SAMPLER, Kind::Color, &choices.color),
        (NORMAL_SAMPLER, Kind::Normal, &choices.normal),
        (HEIGHT_SAMPLER, Kind::Height, &choices.height),
    ] {
        let Some(path) = path else { continue };
        let image = formats::load(path)?;
        let map = |sampler: &'static str, kind: Kind, image: Image| Map {
            sampler,
            kind,
            image,
            path: path.clone(),
        };
        if kind == Kind::Normal && choices.height.is_none() && image.has_alpha() {
            let heights =
                if choices.height_channel.is_none() { image.select([A]) } else { image.clone() };
            maps.push(map(HEIGHT_SAMPLER, Kind::Height, heights));
        }
        maps.push(map(sampler, kind, image));
    }
    Ok(maps)
}

fn upright_normals(image: &Image, green: Green) -> Image {
    let mut normals = image.select([R, G, B]);
    if green == Green::Down {
        normals.invert(G as usize);
    }
    normals
}

fn upright_heights(map: &Map, choices: &MapChoices) -> Result<Image> {
    let mut heights = height_channel(&map.image, &map.path, choices.height_channel)?;
    if choices.white == White::Deep {
        heights.invert(0);
    }
    Ok(heights)
}

/// The chosen channel of a height map's file, red by default.
pub fn height_channel(image: &Image, path: &Path, channel: Option<Channel>) -> Result<Image> {
    let path = path.display();
    ensure!(
        channel != Some(A) || image.has_alpha(),
        "{path} has no alpha. Choose r, g or b with --height-channel."
    );
    if channel.is_none() && !image.is_grey() {
        notice!(
            "note: {path} is not grey, so red is the height. --height-channel chooses another."
        );
    }
    Ok(image.select([channel.unwrap_or(R)]))
}

/// Runs the student's reader, and trusts nothing that it returns.
fn read_pam(file: &[u8]) -> Result<Image, String> {
    let pam = std::panic::catch_unwind(|| pam::read(file)).map_err(|_| "it panicked")??;
    check_size(pam.width, pam.height).map_err(|_| "it returned an impossible size")?;
    let is_whole = pam.samples.len() == pam.width * pam.height * 4;
    if !is_whole || pam.maxval == 0 || pam.samples.iter().any(|&sample| sample > pam.maxval) {
        return Err("the samples that it returned do not fit its size and maxval".into());
    }
    Ok(Image {
        width: pam.width,
        height: pam.height,
        channels: 4,
        max: pam.maxval,
        samples: pam.samples,
    })
}

fn no_packed_file(path: &Path) -> anyhow::Error {
    anyhow!(
        "there is no {0}. Make it: cargo run -- pack data/{1} data/{2} -o {0}",
        path.display(),
        pebbles::NORMAL_FILE,
        pebbles::HEIGHT_FILE
    )
}
