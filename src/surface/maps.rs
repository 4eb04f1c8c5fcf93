//! A material's maps on the GPU. Each is uploaded when a shader first reads it.

use std::panic::catch_unwind;

use anyhow::{Context, Result, anyhow, ensure};
use assets::material::{HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER, UsualMap, load};
use assets::{Average, Channel, Image, Kind, MapChoices, Recipe, image, mipmap};
use gl::{Gpu, Program, Sampling, Texture};
use glam::Vec2;
use kit::Setup;
use rayon::prelude::*;

use super::pyramid;
use crate::assignment::{self, Pam, pam, textures};

/// The textures of these two samplers are made from the heights. Exact relief reads the first, and
/// `heightAt()` reads the second on a software driver.
const PYRAMID_SAMPLER: &str = "heightPyramid";
const CORNERS_SAMPLER: &str = "heightCorners";
const MADE_FROM_HEIGHTS: [&str; 2] = [PYRAMID_SAMPLER, CORNERS_SAMPLER];

pub struct Maps {
    pub material: Material,
    uploaded: Vec<(Feed, Texture)>,
}

/// A sampler, and whether it is fed from the packed map.
type Feed = (&'static str, bool);

impl Maps {
    /// Loads a material. The user's flags may replace its maps, and the task `textures` gives any that it lacks.
    pub fn load(setup: &mut Setup, recipe: &Recipe) -> Result<Maps> {
        let mut usual = Vec::new();
        for texture in textures::TEXTURES {
            let kind = match texture.kind {
                assignment::Kind::Color => Kind::Color,
                assignment::Kind::Normal => Kind::Normal,
                assignment::Kind::Height => Kind::Height,
            };
            usual.push(UsualMap { sampler: texture.sampler, kind, file: texture.file });
        }
        let mut choices =
            if recipe.is_fixed { MapChoices::default() } else { setup.settings.maps.clone() };
        choices.has_depth = setup.settings.is_chosen("depth");
        let material = load::material(recipe, &usual, &choices, &mut setup.notes)?;
        setup.watched.extend(material.files());
        Ok(Maps { material, uploaded: Vec::new() })
    }

    /// Normals that were derived from the heights must be made again when the depth changes.
    pub fn follow_depth(&mut self, depth: f32) {
        if self.material.derived_for.is_some_and(|old| old != depth) {
            self.material.derive_normals(depth);
            self.uploaded.retain(|((sampler, _), _)| *sampler != NORMAL_SAMPLER);
        }
    }

    /// Uploads any map that the program reads, and that is not on the GPU yet.
    pub fn upload_for(&mut self, gpu: &Gpu, program: &Program, is_packed: bool) -> Result<()> {
        let samplers = self.material.maps.iter().map(|map| map.sampler).chain(MADE_FROM_HEIGHTS);
        let mut missing: Vec<(Feed, &Map)> = Vec::new();
        for sampler in samplers.filter(|sampler| program.samplers().any(|read| read == *sampler)) {
            let feed = feed_of(sampler, is_packed);
            let is_derived = MADE_FROM_HEIGHTS.contains(&sampler);
            let map = self.material.map(if is_derived { HEIGHT_SAMPLER } else { sampler });
            if let Some(map) = map.filter(|_| self.uploaded.iter().all(|(known, _)| *known != feed))
            {
                missing.push((feed, map));
            }
        }
        // Making mip levels is slow, so each map gets a thread.
        let material = &self.material;
        let made: Vec<_> =
            missing.par_iter().map(|&(feed, map)| levels(material, map, feed)).collect();
        for ((feed, map), made) in missing.into_iter().zip(made) {
            let (levels, sampling) = made?;
            let texture = Texture::new(gpu, &levels, sampling);
            self.uploaded.push((
                feed,
                texture.with_context(|| format!("cannot use {}", map.path.display()))?,
            ));
        }
        Ok(())
    }

    /// Lists the textures that have been uploaded, with their samplers.
    pub fn textures(&self, is_packed: bool) -> impl Iterator<Item = (&'static str, &Texture)> {
        let in_use =
            self.uploaded.iter().filter(move |(feed, _)| *feed == feed_of(feed.0, is_packed));
        in_use.map(|((sampler, _), texture)| (*sampler, texture))
    }

    /// Tells whether there is a height map, and one that may well take four times its memory.
    pub fn has_small_heights(&self) -> bool {
        let map = self.material.map(HEIGHT_SAMPLER);
        map.is_some_and(|map| map.image.samples.len() <= 2048 * 2048)
    }

    /// Returns the size of the height map. Packed heights have the normals' size, and at first a starter
    /// has only the colour.
    pub fn height_texels(&self, is_packed: bool) -> Vec2 {
        let map = self.material.map(if is_packed { NORMAL_SAMPLER } else { HEIGHT_SAMPLER });
        let map = map.or(self.material.maps.first());
        map.map_or(Vec2::ZERO, |map| Vec2::new(map.image.width as f32, map.image.height as f32))
    }
}

fn feed_of(sampler: &'static str, is_packed: bool) -> Feed {
    (sampler, is_packed && [NORMAL_SAMPLER, HEIGHT_SAMPLER, PYRAMID_SAMPLER].contains(&sampler))
}

/// Makes a texture's mip levels, and says how they are to be read.
fn levels(
    material: &Material,
    map: &Map,
    (sampler, is_packed): Feed,
) -> Result<(Vec<Image>, Sampling)> {
    if sampler == PYRAMID_SAMPLER {
        return Ok((pyramid::build(&heights(material, is_packed)?), Sampling::OneLevel));
    }
    if sampler == CORNERS_SAMPLER {
        let levels = mipmap::chain(heights(material, is_packed)?, Average::Numbers);
        let with_corners = levels.iter().map(|level| pyramid::corners(level, level.size()));
        return Ok((with_corners.collect(), Sampling::OneLevel));
    }
    let image = match map.kind {
        Kind::Normal | Kind::Height if is_packed => material.packed(read_pam)?.in_whole_bytes(),
        Kind::Color => map.image.clone().rescaled(255),
        Kind::Normal => map.image.clone().in_whole_bytes(),
        // A software driver blends 8-bit texels to only 8 bits, which would terrace the stones.
        Kind::Height => map.image.clone().rescaled(u16::MAX),
    };
    let sampling = match map.kind {
        Kind::Color => Sampling::Srgb,
        Kind::Normal => Sampling::Data,
        Kind::Height => Sampling::OneLevel,
    };
    Ok((mipmap::chain(image, average_of(map)), sampling))
}

pub fn average_of(map: &Map) -> Average {
    if map.kind == Kind::Color { Average::Light } else { Average::Numbers }
}

/// Returns the heights, in 8 bits or in 16.
pub fn heights(material: &Material, is_packed: bool) -> Result<Image> {
    let heights = if is_packed {
        material.packed(read_pam)?.select([Channel::A])
    } else {
        material.map(HEIGHT_SAMPLER).context("there is no height map")?.image.clone()
    };
    Ok(heights.in_whole_bytes())
}

/// Reads the packed map with the task `pam`, and trusts nothing that it returns.
fn read_pam(file: &[u8], path: &str) -> Result<Image> {
    let read = || {
        let returned = catch_unwind(|| pam::read(file)).map_err(|_| anyhow!("it panicked"))?;
        let Pam { width, height, maxval, samples } = returned.map_err(anyhow::Error::msg)?;
        ensure!(image::check_size(width, height).is_ok(), "it returned an impossible size");
        ensure!(
            samples.len() == width * height * 4
                && maxval > 0
                && samples.iter().all(|&sample| sample <= maxval),
            "the samples that it returned do not fit its size and maxval"
        );
        Ok(Image { width, height, channels: 4, max: maxval, samples })
    };
    let glapp = project::command();
    read().map_err(|cause| anyhow!("cannot read {path} with src/assignment/pam.rs: {cause}. `{glapp} pack` makes a packed map."))
}
