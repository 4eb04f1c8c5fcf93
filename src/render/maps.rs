//! A material's maps on the GPU. Each is uploaded when a shader first needs it.

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::asset::image::Channel::{A, B, G, R};
use crate::asset::image::Image;
use crate::asset::material::{HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER};
use crate::asset::mipmap::{self, Average};
use crate::asset::pyramid;
use crate::assignment::{Feature, Kind};
use crate::gl::{Gpu, Program, Sampling, Texture};
use crate::scene::settings::{Features, Settings};

/// The sampler of shaders/framework/exact.glsl.
pub const PYRAMID_SAMPLER: &str = "heightPyramid";

pub struct Maps {
    gpu: Gpu,
    pub material: Material,
    uploaded: Vec<(Form, Texture)>,
}

/// One way in which one sampler is fed.
#[derive(Clone, Copy, PartialEq)]
struct Form {
    sampler: &'static str,
    is_packed: bool,
    /// For shaders that were written for the C++ GLapp: colour is not decoded, and heights are grey.
    is_plain: bool,
}

impl Form {
    fn map(self, material: &Material) -> Option<&Map> {
        material.map(if self.sampler == PYRAMID_SAMPLER { HEIGHT_SAMPLER } else { self.sampler })
    }
}

impl Maps {
    pub fn new(gpu: &Gpu, material: Material) -> Maps {
        Maps { gpu: gpu.clone(), material, uploaded: Vec::new() }
    }

    /// Takes a material that has been read again, and uploads what is in use and has changed.
    pub fn replace(&mut self, material: Material) -> Result<()> {
        let old = std::mem::replace(&mut self.material, material);
        let in_use: Vec<Form> =
            self.uploaded.iter().map(|(form, _)| *form).filter(|form| !form.is_packed).collect();
        self.uploaded.retain(|(form, _)| {
            let [old, new] =
                [&old, &self.material].map(|material| form.map(material).map(|map| &map.image));
            !form.is_packed && old == new
        });
        self.upload(&in_use)
    }

    /// The mip levels that `heightAt` reads.
    pub fn heights(&self, features: Features) -> Result<Vec<Image>> {
        let heights = base_heights(&self.material, features.has(Feature::Packed))?;
        Ok(heights.map(|map| mipmap::chain(map, Average::Numbers)).unwrap_or_default())
    }

    /// Feeds each sampler of the active `program` that reads the material.
    pub fn bind(&mut self, program: &Program, settings: &Settings, is_plain: bool) -> Result<()> {
        if self.material.derived_for.is_some_and(|depth| depth != settings.depth) {
            self.material.derive_normals(settings.depth);
            self.uploaded.retain(|(form, _)| form.sampler != NORMAL_SAMPLER);
        }
        let is_packed = settings.features.has(Feature::Packed);
        let samplers = self.material.maps.iter().map(|map| map.sampler).chain([PYRAMID_SAMPLER]);
        let form = |sampler: &'static str| {
            let is_packable = [NORMAL_SAMPLER, HEIGHT_SAMPLER, PYRAMID_SAMPLER].contains(&sampler);
            Form { sampler, is_packed: is_packed && is_packable, is_plain }
        };
        let forms: Vec<Form> =
            samplers.filter(|sampler| program.uniforms.contains_key(*sampler)).map(form).collect();
        self.upload(&forms)?;

        // Unit 0 is kept empty, for any sampler that nothing feeds.
        let in_use = self.uploaded.iter().filter(|(form, _)| forms.contains(form));
        for (unit, (form, texture)) in (1..).zip(in_use) {
            texture.bind(unit);
            program.set(form.sampler, &[unit as f32]);
        }
        // Packed heights have the normals' size. A starter has only the colour, at first.
        let sized = self.material.map(if is_packed { NORMAL_SAMPLER } else { HEIGHT_SAMPLER });
        if let Some(Map { image, .. }) = sized.or(self.material.maps.first()) {
            program.set("heightTexels", &[image.width as f32, image.height as f32]);
        }
        program.set("isAnisotropic", &[(self.gpu.driver.anisotropy > 1.0).into()]);
        Ok(())
    }

    /// Those of `forms` that are not on the GPU yet. Their levels are made side by side.
    fn upload(&mut self, forms: &[Form]) -> Result<()> {
        let material = &self.material;
        let missing =
            forms.iter().filter(|form| self.uploaded.iter().all(|(known, _)| known != *form));
        let missing: Vec<(Form, &Map)> =
            missing.filter_map(|form| Some((*form, form.map(material)?))).collect();
        let made: Vec<_> =
            missing.par_iter().map(|(form, map)| levels(material, map, *form)).collect();
        for ((form, map), made) in missing.into_iter().zip(made) {
            let (levels, sampling) = made?;
            let texture = Texture::new(&self.gpu, &levels, sampling);
            self.uploaded.push((
                form,
                texture.with_context(|| format!("cannot use {}", map.path.display()))?,
            ));
        }
        Ok(())
    }
}

/// In 16 bits: a software driver blends 8-bit texels to only 8 bits, which terraces the stones.
fn base_heights(material: &Material, is_packed: bool) -> Result<Option<Image>> {
    let heights = if is_packed {
        Some(material.packed()?.select([A]))
    } else {
        material.map(HEIGHT_SAMPLER).map(|map| map.image.clone())
    };
    Ok(heights.map(|map| map.rescaled(u16::MAX)))
}

fn levels(material: &Material, map: &Map, form: Form) -> Result<(Vec<Image>, Sampling)> {
    let (image, sampling) = match map.kind {
        _ if form.sampler == PYRAMID_SAMPLER => {
            let heights = base_heights(material, form.is_packed)?
                .context("exact relief needs a height map")?;
            return Ok((pyramid::build(&heights), Sampling::OneLevel));
        }
        Kind::Normal if form.is_packed => (material.packed()?.in_whole_bytes(), Sampling::Data),
        Kind::Height if form.is_packed => (material.packed()?.in_whole_bytes(), Sampling::OneLevel),
        _ if form.is_plain => (map.image.select([R, G, B]).in_whole_bytes(), Sampling::Data),
        Kind::Color => (map.image.clone().rescaled(255), Sampling::Srgb),
        Kind::Normal => (map.image.clone().in_whole_bytes(), Sampling::Data),
        Kind::Height => (map.image.clone().rescaled(u16::MAX), Sampling::OneLevel),
    };
    let average = if map.kind == Kind::Color { Average::Light } else { Average::Numbers };
    Ok((if material.has_mipmaps { mipmap::chain(image, average) } else { vec![image] }, sampling))
}
