//! A scene in the GPU's memory.

use std::ops::Range;

use anyhow::{Context, Result};
use glam::Mat4;

use super::batches;
use super::maps::Maps;
use super::uniforms::{DEPTH_MAP, SHADOW_MAP};
use crate::asset::material::{COLOR_SAMPLER, Material, NORMAL_SAMPLER};
use crate::assignment::Feature;
use crate::gl::{Attribute, DepthMap, Geometry, Gpu, OwnCube, Program, Texture};
use crate::scene::Scene;
use crate::scene::mesh::Mesh;
use crate::scene::settings::Settings;

/// The fields of a [`crate::scene::mesh::Vertex`], as terrain.vert names them.
pub const ATTRIBUTES: &[Attribute] = &[
    Attribute { name: "vPosition", floats: 3 },
    Attribute { name: "vNormal", floats: 3 },
    Attribute { name: "vUV", floats: 2 },
    Attribute { name: "vTangent", floats: 4 },
    Attribute { name: "vBitangent", floats: 3 },
    Attribute { name: "vDensity", floats: 2 },
    Attribute { name: "vSeam", floats: 1 },
    Attribute { name: "vShear", floats: 1 },
    Attribute { name: "vColorShift", floats: 2 },
    Attribute { name: "vTint", floats: 3 },
];

pub struct GpuScene {
    pub gpu: Gpu,
    pub scene: Scene,
    /// One for each of the scene's parts.
    pub parts: Vec<UploadedPart>,
    /// What the sun sees, once that pass has been drawn.
    pub(super) shadow_map: Option<DepthMap>,
    /// What the eye sees, once that pass has been drawn.
    pub(super) depth_map: Option<DepthMap>,
    /// What students' own calls have uploaded, once that scene has been drawn.
    pub own_cube: Option<OwnCube>,
    /// The tiling that the uploaded uvs were made for.
    tile: f32,
}

pub struct UploadedPart {
    pub maps: Maps,
    pub(super) geometry: Geometry,
    /// The triangles of each draw call.
    pub(super) batches: Vec<Range<usize>>,
}

impl GpuScene {
    /// Uploads the scene's vertices. `materials` has one for each of its parts.
    pub fn new(gpu: &Gpu, scene: Scene, materials: Vec<Material>, tile: f32) -> Result<GpuScene> {
        let mut parts = Vec::new();
        for (part, material) in scene.parts.iter().zip(materials) {
            let geometry = upload(gpu, &part.mesh, tile)?;
            parts.push(UploadedPart {
                maps: Maps::new(gpu, material),
                geometry,
                batches: Vec::new(),
            });
        }
        Ok(GpuScene {
            gpu: gpu.clone(),
            scene,
            parts,
            shadow_map: None,
            depth_map: None,
            own_cube: None,
            tile,
        })
    }

    /// Lists the textures that the last frame read, by their samplers, and by their parts if need be.
    pub fn bound_textures(&self, settings: &Settings) -> Vec<(String, &Texture)> {
        let mut all = Vec::new();
        for (number, part) in (1..).zip(&self.parts) {
            let of_part = if self.parts.len() > 1 { format!(", part {number}") } else { "".into() };
            all.extend(part.maps.bound().map(|(name, map)| (format!("{name}{of_part}"), map)));
        }
        if let Some(cube) = &self.own_cube {
            all.extend([
                (COLOR_SAMPLER.into(), &cube.color),
                (NORMAL_SAMPLER.into(), &cube.normal),
            ]);
        }
        for (feature, sampler, map) in [
            (Feature::ShadowMap, SHADOW_MAP, &self.shadow_map),
            (Feature::Ssao, DEPTH_MAP, &self.depth_map),
        ] {
            let in_use = map.as_ref().filter(|_| settings.features.has(feature));
            all.extend(in_use.map(|map| (sampler.name.into(), &map.texture)));
        }
        all
    }

    /// Draws the scene's one part with students' own OpenGL calls.
    pub(super) fn draw_own_cube(&mut self, program: &Program) -> Result<()> {
        let image = |sampler: &str| {
            let map = self.parts[0].maps.material.map(sampler).context("the cube lacks a map")?;
            anyhow::Ok(&map.image)
        };
        let cube = match self.own_cube.take() {
            Some(cube) => cube,
            None => {
                let mesh = &self.scene.parts[0].mesh;
                OwnCube::new(&self.gpu, mesh, image(COLOR_SAMPLER)?, image(NORMAL_SAMPLER)?)?
            }
        };
        self.own_cube.insert(cube).draw(program)
    }

    /// Chooses the triangles for the draws that follow: those that may be in view.
    pub(super) fn cull(&mut self, settings: &Settings, clip_from_model: Mat4) -> Result<()> {
        for (part, uploaded) in self.scene.parts.iter().zip(&mut self.parts) {
            if self.tile != settings.tile {
                uploaded.geometry = upload(&self.gpu, &part.mesh, settings.tile)?;
            }
            let triangles = batches::in_view(part, settings, clip_from_model);
            uploaded.geometry.set_triangles(&triangles);
            uploaded.batches = batches::split(&part.mesh, &triangles, settings);
        }
        self.tile = settings.tile;
        Ok(())
    }
}

/// Uploads the vertices with their uvs tiled, since shaders for the C++ GLapp use `vUV` as it comes.
fn upload(gpu: &Gpu, mesh: &Mesh, tile: f32) -> Result<Geometry> {
    let mut vertices = mesh.vertices.clone();
    for vertex in &mut vertices {
        vertex.uv *= tile;
        vertex.density *= tile;
        vertex.color_shift *= tile;
    }
    Geometry::new(gpu, ATTRIBUTES, &vertices)
}
