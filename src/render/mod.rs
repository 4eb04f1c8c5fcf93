//! From a scene and settings to a frame. Everything that glapp draws is drawn through here.

mod batches;
mod maps;
mod pipeline;
mod uniforms;

use std::path::Path;

use anyhow::Result;

use crate::asset::formats;
use crate::asset::material::Material;
use crate::assignment::Feature;
use crate::gl::{Attribute, Fill, Geometry, Gpu, Precision, Primitive, Target, UniformBuffer};
use crate::scene::Scene;
use crate::scene::mesh::Vertex;
use crate::scene::settings::{Settings, View};
use crate::shader::variant::{Output, Variant};
use maps::Maps;
pub use pipeline::Pipeline;
use uniforms::SceneData;

/// The sky and the fog, in sRGB.
const BACKGROUND: [f32; 3] = [184.0 / 255.0, 204.0 / 255.0, 226.0 / 255.0];

/// The fields of [`Vertex`].
const ATTRIBUTES: &[Attribute] = &[
    Attribute { name: "vPosition", floats: 3 },
    Attribute { name: "vNormal", floats: 3 },
    Attribute { name: "vUV", floats: 2 },
];

pub struct Renderer {
    pub gpu: Gpu,
    pub scene: Scene,
    pub maps: Maps,
    geometry: Geometry,
    /// The tiling that `geometry`'s uvs were made for.
    tile: f32,
    scene_data: UniformBuffer,
}

impl Renderer {
    pub fn new(
        gpu: &Gpu,
        scene: Scene,
        material: Material,
        settings: &Settings,
    ) -> Result<Renderer> {
        Ok(Renderer {
            gpu: gpu.clone(),
            maps: Maps::new(gpu, material),
            geometry: tiled_geometry(gpu, &scene, settings.tile)?,
            tile: settings.tile,
            scene,
            scene_data: UniformBuffer::new(gpu)?,
        })
    }

    /// Draws a frame. If the shaders are at fault the error is their `Diagnostics`, and the target
    /// keeps what it had.
    pub fn draw(
        &mut self,
        pipeline: &mut Pipeline,
        settings: &Settings,
        target: &Target,
    ) -> Result<()> {
        let output =
            if target.precision == Precision::Floats { Output::Raw } else { Output::Picture };
        let settings =
            &Settings { features: pipeline.usable(settings.features), ..settings.clone() };
        let program = pipeline.program(Variant::new(settings, output))?;
        if self.tile != settings.tile {
            self.geometry = tiled_geometry(&self.gpu, &self.scene, settings.tile)?;
            self.tile = settings.tile;
        }

        program.activate();
        self.maps.bind(&program, settings.features, pipeline.shaders.is_plain)?;
        let scene_data = SceneData::new(settings, &self.scene);
        self.scene_data.set(&scene_data);
        uniforms::set(&program, settings, &self.scene);

        let batches = batches::plan(&self.scene, settings, scene_data.clip_from_model());
        self.geometry.set_triangles(&batches.triangles);
        let is_displaced = settings.features.has(Feature::Displace);
        let primitive = if is_displaced { Primitive::Patches } else { Primitive::Triangles };
        let is_wireframe = settings.features.has(Feature::Wireframe);
        let fills: &[Fill] =
            if is_wireframe { &[Fill::DepthOnly, Fill::Lines] } else { &[Fill::Solid] };

        let has_sky = output == Output::Picture && settings.view == View::Color;
        target.begin(if has_sky { BACKGROUND } else { [0.0; 3] });
        for &fill in fills {
            target.set_fill(fill);
            for batch in &batches.ranges {
                self.geometry.draw(primitive, batch.clone());
            }
        }
        target.set_fill(Fill::Solid);
        self.gpu.check()
    }

    /// Draws a frame into a file: raw floats for a .pfm, and otherwise a picture.
    pub fn save(
        &mut self,
        pipeline: &mut Pipeline,
        settings: &Settings,
        path: &Path,
    ) -> Result<()> {
        let is_raw = formats::ending(path) == "pfm";
        let precision = if is_raw { Precision::Floats } else { Precision::Bytes };
        let target = Target::new(&self.gpu, settings.size, precision)?;
        self.draw(pipeline, settings, &target)?;
        if is_raw {
            let pixels: Vec<[f32; 3]> =
                target.floats().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
            formats::save_floats(settings.size.x as usize, &pixels, path)
        } else {
            formats::save(&target.image(), path)
        }
    }
}

/// Tiling goes into the vertices, because shaders written for the C++ GLapp use `vUV` as it comes.
fn tiled_geometry(gpu: &Gpu, scene: &Scene, tile: f32) -> Result<Geometry> {
    let tiled = |vertex: &Vertex| Vertex { uv: vertex.uv * tile, ..*vertex };
    let vertices: Vec<Vertex> = scene.mesh.vertices.iter().map(tiled).collect();
    Geometry::new(gpu, ATTRIBUTES, &vertices)
}
