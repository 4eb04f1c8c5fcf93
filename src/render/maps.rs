//! A material's maps on the GPU. Each is uploaded when a shader first needs it.

use anyhow::{Context, Result};
use glam::Vec2;
use rayon::prelude::*;

use super::uniforms::{HEIGHT_PYRAMID, HEIGHT_TEXELS, HEIGHTS_ARE_CLAMPED, IS_ANISOTROPIC};
use crate::asset::image::Channel::{A, B, G, R};
use crate::asset::image::Image;
use crate::asset::material::{COLOR_SAMPLER, HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER};
use crate::asset::mipmap::{self, Average};
use crate::asset::pyramid;
use crate::asset::wrap::Wrap;
use crate::assignment::{Feature, Kind};
use crate::gl::{Gpu, Program, Sampling, Texture, Value};
use crate::scene::Part;
use crate::scene::features::Features;
use crate::scene::settings::Settings;

/// The later C++ GLapp's samplers, each with the one of ours that it stands for.
const LATER_SAMPLERS: [(&str, &str); 4] = [
    ("ColorTexture", COLOR_SAMPLER),
    ("NormalTexture", NORMAL_SAMPLER),
    ("NormTexture", NORMAL_SAMPLER),
    ("PropsTexture", HEIGHT_SAMPLER),
];

pub struct Maps {
    gpu: Gpu,
    pub material: Material,
    uploaded: Vec<(Feed, Texture)>,
    /// Those that the last program read.
    in_use: Vec<Feed>,
}

/// One way in which one sampler is fed.
#[derive(Clone, Copy, PartialEq)]
struct Feed {
    sampler: &'static str,
    is_packed: bool,
    /// For shaders that were written for the C++ GLapp: colour is not decoded, and heights are grey.
    is_plain: bool,
}

impl Maps {
    pub fn new(gpu: &Gpu, material: Material) -> Maps {
        Maps { gpu: gpu.clone(), material, uploaded: Vec::new(), in_use: Vec::new() }
    }

    /// Feeds each sampler of the active `program` that reads the material of this `part`.
    pub fn bind(
        &mut self,
        program: &Program,
        settings: &Settings,
        part: &Part,
        is_plain: bool,
    ) -> Result<()> {
        if self.material.derived_for.is_some_and(|depth| depth != settings.depth) {
            self.material.derive_normals(settings.depth);
            self.uploaded.retain(|(feed, _)| feed.sampler != NORMAL_SAMPLER);
        }
        let is_packed = settings.features.has(Feature::Packed);
        let names_of = |sampler: &'static str| {
            let later =
                LATER_SAMPLERS.into_iter().filter(move |&(_, ours)| is_plain && ours == sampler);
            later.map(|(name, _)| name).chain([sampler])
        };
        let mut feeds = Vec::new();
        for sampler in self.material.maps.iter().map(|map| map.sampler).chain([HEIGHT_PYRAMID.name])
        {
            if program.samplers().any(|used| names_of(sampler).any(|name| name == used)) {
                let can_pack =
                    [NORMAL_SAMPLER, HEIGHT_SAMPLER, HEIGHT_PYRAMID.name].contains(&sampler);
                feeds.push(Feed { sampler, is_packed: is_packed && can_pack, is_plain });
            }
        }
        self.upload(&feeds)?;
        self.in_use = feeds;

        let repeats = part.repeats(settings.tile);
        let wrap_of = |sampler: &str| match self.material.map(sampler) {
            Some(map) => self.material.wrap_of(map, repeats),
            None => [Wrap::Repeat; 2],
        };
        let is_clamped = wrap_of(HEIGHT_SAMPLER).map(|wrap| f32::from(wrap == Wrap::Clamp));
        program.set(HEIGHTS_ARE_CLAMPED, Vec2::from(is_clamped));
        // Unit 0 is kept empty, for any sampler that nothing feeds.
        for (unit, (sampler, texture)) in (1..).zip(self.bound()) {
            texture.bind_wrapped(unit, wrap_of(sampler));
            for name in names_of(sampler) {
                program.set_named(name, Value::Sampler(unit));
            }
        }
        // Packed heights have the normals' size. A starter has only the colour, at first.
        let heights = self.material.map(if is_packed { NORMAL_SAMPLER } else { HEIGHT_SAMPLER });
        if let Some(Map { image, .. }) = heights.or(self.material.maps.first()) {
            program.set(HEIGHT_TEXELS, Vec2::new(image.width as f32, image.height as f32));
        }
        program.set(IS_ANISOTROPIC, self.gpu.driver.anisotropy > 1.0);
        Ok(())
    }

    /// Lists the textures that the last program read, with their samplers.
    pub fn bound(&self) -> impl Iterator<Item = (&'static str, &Texture)> {
        let in_use = self.uploaded.iter().filter(|(feed, _)| self.in_use.contains(feed));
        in_use.map(|(feed, texture)| (feed.sampler, texture))
    }

    /// Takes a material that has been read again, and uploads what is in use and has changed.
    pub fn replace(&mut self, material: Material) -> Result<()> {
        let old = std::mem::replace(&mut self.material, material);
        // The packed file is read only when it is uploaded, so it may always have changed.
        self.uploaded.retain(|(feed, _)| !feed.is_packed);
        let in_use: Vec<Feed> = self.uploaded.iter().map(|(feed, _)| *feed).collect();
        self.uploaded.retain(|(feed, _)| feed.image(&old) == feed.image(&self.material));
        self.upload(&in_use)
    }

    /// Returns the mip level that `heightAt` reads, or the smallest if there are fewer.
    pub fn heights(&self, features: Features, level: usize) -> Result<Option<Image>> {
        let Some(map) = heights(&self.material, features.has(Feature::Packed))? else {
            return Ok(None);
        };
        let mut levels = mipmap::chain(map, Average::Numbers);
        levels.truncate(level.saturating_add(1));
        Ok(levels.pop())
    }

    /// Uploads those of `feeds` that are not on the GPU yet. Their levels are made side by side.
    fn upload(&mut self, feeds: &[Feed]) -> Result<()> {
        let material = &self.material;
        let mut missing: Vec<(Feed, &Map)> = Vec::new();
        for &feed in feeds {
            let is_uploaded = self.uploaded.iter().any(|(known, _)| *known == feed);
            if let Some(map) = feed.map(material).filter(|_| !is_uploaded) {
                missing.push((feed, map));
            }
        }
        let made: Vec<_> =
            missing.par_iter().map(|(feed, map)| feed.levels(material, map)).collect();
        for ((feed, map), made) in missing.into_iter().zip(made) {
            let (levels, sampling) = made?;
            let texture = Texture::new(&self.gpu, &levels, sampling)
                .with_context(|| format!("cannot use {}", map.path.display()))?;
            self.uploaded.push((feed, texture));
        }
        Ok(())
    }
}

impl Feed {
    fn is_pyramid(self) -> bool {
        self.sampler == HEIGHT_PYRAMID.name
    }

    fn map(self, material: &Material) -> Option<&Map> {
        material.map(if self.is_pyramid() { HEIGHT_SAMPLER } else { self.sampler })
    }

    fn image(self, material: &Material) -> Option<&Image> {
        Some(&self.map(material)?.image)
    }

    /// Makes the texture's mip levels, and says how they are to be read.
    fn levels(self, material: &Material, map: &Map) -> Result<(Vec<Image>, Sampling)> {
        if self.is_pyramid() {
            let heights = heights(material, self.is_packed)?;
            let levels = pyramid::build(&heights.context("exact relief needs a height map")?);
            return Ok((levels, Sampling::OneLevel));
        }
        let (image, sampling) = match map.kind {
            Kind::Normal if self.is_packed => (material.packed()?.in_whole_bytes(), Sampling::Data),
            Kind::Height if self.is_packed => {
                (material.packed()?.in_whole_bytes(), Sampling::OneLevel)
            }
            _ if self.is_plain => (map.image.select([R, G, B]).in_whole_bytes(), Sampling::Data),
            Kind::Color => (map.image.clone().rescaled(255), Sampling::Srgb),
            Kind::Normal => (map.image.clone().in_whole_bytes(), Sampling::Data),
            Kind::Height => (map.image.clone().rescaled(u16::MAX), Sampling::OneLevel),
        };
        let average = if map.kind == Kind::Color { Average::Light } else { Average::Numbers };
        let levels = if material.has_mipmaps { mipmap::chain(image, average) } else { vec![image] };
        Ok((levels, sampling))
    }
}

/// Returns the heights in 16 bits. A software driver blends 8-bit texels to only 8 bits, which
/// terraces the stones.
fn heights(material: &Material, is_packed: bool) -> Result<Option<Image>> {
    let heights = if is_packed {
        Some(material.packed()?.select([A]))
    } else {
        material.map(HEIGHT_SAMPLER).map(|map| map.image.clone())
    };
    Ok(heights.map(|map| map.rescaled(u16::MAX)))
}
