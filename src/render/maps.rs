//! A material's maps on the GPU. Each is uploaded when a shader first needs it.

use anyhow::{Context, Result};

use crate::asset::image::Channel::{A, B, G, R};
use crate::asset::image::Image;
use crate::asset::material::{HEIGHT_SAMPLER, Map, Material, NORMAL_SAMPLER};
use crate::asset::mipmap::{self, Average};
use crate::assignment::{Feature, Kind};
use crate::gl::{Gpu, Program, Sampling, Texture};
use crate::scene::settings::Features;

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

impl Maps {
    pub fn new(gpu: &Gpu, material: Material) -> Maps {
        Maps { gpu: gpu.clone(), material, uploaded: Vec::new() }
    }

    /// Takes a material that has been read again, and uploads what is in use and has changed.
    pub fn replace(&mut self, material: Material) -> Result<()> {
        let old = std::mem::replace(&mut self.material, material);
        for (form, texture) in std::mem::take(&mut self.uploaded) {
            let Some(map) = self.material.map(form.sampler).filter(|_| !form.is_packed) else {
                continue;
            };
            let is_same = old.map(form.sampler).is_some_and(|old| old.image == map.image);
            self.uploaded.push((form, if is_same { texture } else { self.upload(map, form)? }));
        }
        Ok(())
    }

    /// The mip levels that `heightAt` reads.
    pub fn heights(&self, features: Features) -> Result<Vec<Image>> {
        let heights = if features.has(Feature::Packed) {
            Some(self.material.packed()?.select([A]))
        } else {
            self.material.map(HEIGHT_SAMPLER).map(|map| map.image.clone())
        };
        Ok(heights
            .map(|map| mipmap::chain(map.rescaled(u16::MAX), Average::Numbers))
            .unwrap_or_default())
    }

    /// Feeds every sampler of the active `program`.
    pub fn bind(&mut self, program: &Program, features: Features, is_plain: bool) -> Result<()> {
        program.set("isAnisotropic", &[(self.gpu.driver.anisotropy > 1.0).into()]);
        // Unit 0 is kept empty, for any sampler that nothing feeds.
        for (unit, map) in (1..).zip(&self.material.maps) {
            if map.sampler == HEIGHT_SAMPLER {
                program.set("heightTexels", &[map.image.width as f32, map.image.height as f32]);
            }
            if !program.uniforms.contains_key(map.sampler) {
                continue;
            }
            let is_packable = [NORMAL_SAMPLER, HEIGHT_SAMPLER].contains(&map.sampler);
            let is_packed = is_packable && features.has(Feature::Packed);
            let form = Form { sampler: map.sampler, is_packed, is_plain };
            let index = match self.uploaded.iter().position(|(known, _)| *known == form) {
                Some(index) => index,
                None => {
                    self.uploaded.push((form, self.upload(map, form)?));
                    self.uploaded.len() - 1
                }
            };
            self.uploaded[index].1.bind(unit);
            program.set(map.sampler, &[unit as f32]);
        }
        Ok(())
    }

    fn upload(&self, map: &Map, form: Form) -> Result<Texture> {
        let (image, sampling): (Image, _) = match map.kind {
            Kind::Normal if form.is_packed => {
                (self.material.packed()?.in_whole_bytes(), Sampling::Data)
            }
            Kind::Height if form.is_packed => {
                (self.material.packed()?.in_whole_bytes(), Sampling::OneLevel)
            }
            _ if form.is_plain => (map.image.select([R, G, B]).in_whole_bytes(), Sampling::Data),
            Kind::Color => (map.image.select([R, G, B]).rescaled(255), Sampling::Srgb),
            Kind::Normal => (map.image.clone().in_whole_bytes(), Sampling::Data),
            // A software driver blends 8-bit texels to only 8 bits, which terraces the stones.
            Kind::Height => (map.image.clone().rescaled(u16::MAX), Sampling::OneLevel),
        };
        let average = if map.kind == Kind::Color { Average::Light } else { Average::Numbers };
        let levels =
            if self.material.has_mipmaps { mipmap::chain(image, average) } else { vec![image] };
        Texture::new(&self.gpu, &levels, sampling)
            .with_context(|| format!("cannot use {}", map.path.display()))
    }
}
