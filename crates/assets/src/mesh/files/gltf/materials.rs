//! A glTF's materials. They are read as JSON, in which every use of a texture has the same form.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use glam::{Affine2, Vec2};
use gltf::material::AlphaMode;
use gltf::texture::WrappingMode;
use gltf::{Material, image};
use serde_json::Value;

use super::{DAMAGED, File, locate};
use crate::material::choices::Green;
use crate::material::recipe::{Location, MapRecipe};
use crate::mesh::files::note_on_missing;
use crate::{Recipe, Wrap, srgb};

/// The uvs at which a material's maps are read.
#[derive(Clone, Copy)]
pub struct UvSets {
    pub color: UvSet,
    /// The normals and the heights.
    pub surface: UvSet,
}

#[derive(Clone, Copy, Default)]
pub struct UvSet {
    /// The n of `TEXCOORD_n`.
    pub number: u32,
    pub transform: Affine2,
}

impl UvSet {
    /// Reads it from a use of a texture.
    fn of(usage: &Value) -> UvSet {
        let moved = &usage["extensions"]["KHR_texture_transform"];
        let number = moved["texCoord"].as_u64().or(usage["texCoord"].as_u64()).unwrap_or(0);
        let scale = Vec2::from(numbers(&moved["scale"], 1.0));
        let offset = Vec2::from(numbers(&moved["offset"], 0.0));
        let angle = -moved["rotation"].as_f64().unwrap_or(0.0) as f32;
        let transform = Affine2::from_scale_angle_translation(scale, angle, offset);
        UvSet { number: number as u32, transform }
    }

    /// Tells whether u and v still run as the file's own tangents say.
    pub fn keeps_axes(self) -> bool {
        let [xx, xy, yx, yy] = self.transform.matrix2.to_cols_array();
        xx > 0.0 && yy > 0.0 && xy == 0.0 && yx == 0.0
    }
}

impl File<'_> {
    /// Finds a material's maps. What glapp cannot draw of it joins `left_out`.
    pub(super) fn material(
        &self,
        material: &Material<'_>,
        left_out: &mut BTreeSet<String>,
        notes: &mut Vec<String>,
    ) -> Result<(Recipe, UvSets)> {
        let written = material.index().map(|index| &self.document.as_json().materials[index]);
        let json = serde_json::to_value(written)?;
        let metallic = &json["pbrMetallicRoughness"];
        let (color_use, factor) = match &json["extensions"]["KHR_materials_pbrSpecularGlossiness"] {
            Value::Null => (&metallic["baseColorTexture"], &metallic["baseColorFactor"]),
            specular => (&specular["diffuseTexture"], &specular["diffuseFactor"]),
        };
        let normal_use = &json["normalTexture"];
        for (name, is_there) in [
            ("transparency", material.alpha_mode() != AlphaMode::Opaque),
            ("emission", material.emissive_factor() != [0.0; 3]),
            ("occlusion maps", material.occlusion_texture().is_some()),
            ("metal and roughness maps", metallic["metallicRoughnessTexture"].is_object()),
        ] {
            if is_there {
                left_out.insert(name.into());
            }
        }

        let tint = numbers(factor, 1.0);
        let flat = written.map(|_| MapRecipe::flat(tint.map(srgb::encode)));
        let strength = normal_use["scale"].as_f64().unwrap_or(1.0) as f32;
        let recipe = Recipe {
            color: self.map(color_use, notes)?.map(|map| MapRecipe { tint, ..map }).or(flat),
            normal: self.map(normal_use, notes)?.map(|map| MapRecipe { strength, ..map }),
            is_whole: true,
            is_double_sided: material.double_sided(),
            green: Some(Green::Up),
            ..Recipe::default()
        };
        let surface = UvSet::of(if recipe.normal.is_some() { normal_use } else { color_use });
        let color = if color_use.is_null() { surface } else { UvSet::of(color_use) };
        Ok((recipe, UvSets { color, surface }))
    }

    /// Finds the image for a use of a texture, if there is one.
    fn map(&self, usage: &Value, notes: &mut Vec<String>) -> Result<Option<MapRecipe>> {
        let Some(index) = usage["index"].as_u64() else { return Ok(None) };
        let texture = self.document.textures().nth(index as usize).context(DAMAGED)?;
        let webp =
            texture.extension_value("EXT_texture_webp").and_then(|webp| webp["source"].as_u64());
        let webp = webp.and_then(|index| self.document.images().nth(index as usize));
        let Some(image) = webp.or(texture.source()) else {
            notes.push(format!(
                "texture {index} has no PNG, JPEG or WebP, so it is left out. Export it with one."
            ));
            return Ok(None);
        };
        let location = match image.source() {
            image::Source::Uri { uri, .. } => locate(uri, self.path)?,
            image::Source::View { view, .. } => {
                let buffer = self.buffer(&view.buffer());
                let bytes = buffer.and_then(|all| all.get(view.offset()..)?.get(..view.length()));
                Location::Inside(self.path.into(), bytes.context(DAMAGED)?.into())
            }
        };
        if !location.path().exists() {
            notes.push(note_on_missing(&location.path().display().to_string()));
            return Ok(None);
        }
        let wrap =
            [texture.sampler().wrap_s(), texture.sampler().wrap_t()].map(|mode| match mode {
                WrappingMode::Repeat => Wrap::Repeat,
                WrappingMode::MirroredRepeat => Wrap::Mirror,
                WrappingMode::ClampToEdge => Wrap::Clamp,
            });
        Ok(Some(MapRecipe { wrap, ..location.into() }))
    }
}

/// Reads the start of an array. A number that is not there is the `usual` one.
fn numbers<const N: usize>(array: &Value, usual: f32) -> [f32; N] {
    std::array::from_fn(|at| array[at].as_f64().map_or(usual, |number| number as f32))
}
