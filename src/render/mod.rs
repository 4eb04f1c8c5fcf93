//! From a scene and settings to a frame. Everything that glapp draws is drawn through here.

mod batches;
pub mod build;
mod depth;
mod maps;
mod pipeline;
pub mod probe;
mod uniforms;

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;
use glam::{Mat4, UVec2};

use crate::asset::material::Material;
use crate::assignment::Feature;
use crate::gl::{
    Attribute, DepthMap, Fill, Geometry, Gpu, Precision, Primitive, Program, Target, UniformBuffer,
};
use crate::scene::mesh::Vertex;
use crate::scene::settings::{Settings, Tess, View};
use crate::scene::{Part, Scene};
use crate::shader::diagnostic::{Diagnostic, Diagnostics};
use crate::shader::lint;
use crate::shader::variant::{Output, Variant};
use batches::Batches;
use build::Built;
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
    Attribute { name: "vTangent", floats: 3 },
    Attribute { name: "vBitangent", floats: 3 },
    Attribute { name: "vDensity", floats: 2 },
    Attribute { name: "vSeam", floats: 1 },
];

pub struct Renderer {
    pub gpu: Gpu,
    pub scene: Scene,
    /// One for each of the scene's parts, like `geometry`.
    pub maps: Vec<Maps>,
    geometry: Vec<Geometry>,
    /// The tiling that `geometry`'s uvs were made for.
    tile: f32,
    scene_data: UniformBuffer,
    /// One for each of [`depth::PASSES`], once it has been drawn.
    depth_maps: [Option<DepthMap>; 2],
}

/// Whether to read a finished frame back and look for loops that had to be stopped.
#[derive(Clone, Copy, PartialEq)]
pub enum Audit {
    Now,
    /// For frames in motion, where copying every pixel back would cost frames.
    Skip,
}

pub struct Drawn {
    pub warnings: Vec<Diagnostic>,
    /// Until the GPU had finished, without any compiling.
    pub time: Duration,
}

impl Renderer {
    pub fn new(gpu: &Gpu, scene: Scene, settings: &Settings) -> Result<Renderer> {
        let materials = scene.materials(&settings.maps)?;
        Renderer::with_materials(gpu, scene, materials, settings)
    }

    /// `materials` has one for each of the scene's parts.
    pub fn with_materials(
        gpu: &Gpu,
        scene: Scene,
        materials: Vec<Material>,
        settings: &Settings,
    ) -> Result<Renderer> {
        Ok(Renderer {
            gpu: gpu.clone(),
            maps: materials.into_iter().map(|material| Maps::new(gpu, material)).collect(),
            geometry: tiled_geometry(gpu, &scene, settings.tile)?,
            depth_maps: [None, None],
            tile: settings.tile,
            scene,
            scene_data: UniformBuffer::new(gpu)?,
        })
    }

    /// Draws a frame: a picture on a target of bytes, and raw values on one of floats. If the
    /// shaders are at fault, the error is their `Diagnostics`.
    pub fn draw(
        &mut self,
        pipeline: &Pipeline,
        settings: &Settings,
        target: &Target,
        audit: Audit,
    ) -> Result<Drawn> {
        let output =
            if target.precision == Precision::Floats { Output::Raw } else { Output::Picture };
        let settings =
            &Settings { features: pipeline.usable(settings.features), ..settings.clone() };
        let built = self.program(pipeline, settings, output)?;
        // Timer queries would not stall the GPU, but llvmpipe's are wrong.
        let start = Instant::now();
        self.draw_depths(pipeline, settings)?;
        self.draw_with(&built.program, pipeline, settings, target)?;
        self.gpu.finish();
        let time = start.elapsed();
        if audit == Audit::Now
            && let Err(runaway) = audit_loops(&built, target)
        {
            pipeline.remember(Variant::new(settings, output), Err(runaway.clone()));
            return Err(runaway.into());
        }
        Ok(Drawn { warnings: built.warnings.clone(), time })
    }

    /// The program for these settings, built and tried if it is new.
    fn program(
        &mut self,
        pipeline: &Pipeline,
        settings: &Settings,
        output: Output,
    ) -> Result<Rc<Built>> {
        let variant = Variant::new(settings, output);
        if let Some(outcome) = pipeline.known(variant) {
            return Ok(outcome?);
        }
        let outcome = match self.build(pipeline, settings, variant) {
            Ok(built) => Ok(Rc::new(built)),
            Err(error) => Err(error.downcast::<Diagnostics>()?),
        };
        pipeline.remember(variant, outcome.clone());
        Ok(outcome?)
    }

    fn build(
        &mut self,
        pipeline: &Pipeline,
        settings: &Settings,
        variant: Variant,
    ) -> Result<Built> {
        let shaders = &pipeline.shaders;
        let stages = shaders.stages_for(variant);
        let mut built = Built::guarded(&self.gpu, &stages)?;

        // Even a stopped loop takes long. On a thumbnail it is found in a moment.
        let is_tiny = settings.size.element_product() <= 64 * 64 && !shaders.is_plain;
        if !built.loops.is_empty() && !is_tiny && variant.output != Output::Depth {
            let size = (settings.size * 64 / settings.size.max_element()).max(UVec2::ONE);
            let tess = Tess { min: 1.0, max: 1.0, ..settings.tess };
            let precision = if variant.output == Output::Picture {
                Precision::Bytes
            } else {
                Precision::Floats
            };
            let thumbnail = Target::new(&self.gpu, size, precision)?;
            self.draw_with(
                &built.program,
                pipeline,
                &Settings { size, tess, ..settings.clone() },
                &thumbnail,
            )?;
            audit_loops(&built, &thumbnail)?;
            if shaders.is_plain {
                built =
                    Built { warnings: built.warnings, ..Built::as_written(&self.gpu, &stages)? };
            }
        }

        let sources: Vec<_> = stages.iter().map(|(_, source)| source).collect();
        let samplers = built.program.uniforms.iter().filter(|(_, uniform)| uniform.is_sampler());
        let is_fed = |name: &str| {
            let is_ours = name == maps::PYRAMID_SAMPLER
                || depth::PASSES.iter().any(|(_, sampler, _)| *sampler == name);
            is_ours || self.maps.iter().any(|maps| maps.material.map(name).is_some())
        };
        let unfed = samplers.filter(|(name, _)| !is_fed(name));
        built.warnings.extend(unfed.map(|(name, _)| lint::unfed_sampler(name, &sources)));
        built.warnings.extend(shaders.warnings.iter().cloned());
        Ok(built)
    }

    fn draw_with(
        &mut self,
        program: &Program,
        pipeline: &Pipeline,
        settings: &Settings,
        target: &Target,
    ) -> Result<()> {
        let scene_data = SceneData::new(settings, &self.scene);
        let batches = self.plan(settings, scene_data.clip_from_model())?;

        let is_picture = target.precision == Precision::Bytes;
        let has_sky = is_picture && (settings.view == View::Color || pipeline.shaders.is_plain);
        target.begin(if has_sky { BACKGROUND } else { [0.0; 3] });
        let is_wireframe = settings.features.has(Feature::Wireframe);
        for fill in if is_wireframe { &[Fill::DepthOnly, Fill::Lines][..] } else { &[Fill::Solid] }
        {
            fill.apply(&self.gpu);
            self.draw_parts(program, pipeline, settings, &scene_data, &batches)?;
        }
        Fill::Solid.apply(&self.gpu);
        self.gpu.check()
    }

    /// Chooses each part's triangles for the draws that follow.
    fn plan(&mut self, settings: &Settings, clip_from_model: Mat4) -> Result<Vec<Batches>> {
        if self.tile != settings.tile {
            self.geometry = tiled_geometry(&self.gpu, &self.scene, settings.tile)?;
            self.tile = settings.tile;
        }
        let plan = |(part, geometry): (&Part, &mut Geometry)| {
            let batches = batches::plan(part, settings, clip_from_model);
            geometry.set_triangles(&batches.triangles);
            batches
        };
        Ok(self.scene.parts.iter().zip(&mut self.geometry).map(plan).collect())
    }

    /// Gives `program` its uniforms and textures, and draws what was planned.
    fn draw_parts(
        &mut self,
        program: &Program,
        pipeline: &Pipeline,
        settings: &Settings,
        scene_data: &SceneData,
        batches: &[Batches],
    ) -> Result<()> {
        program.activate();
        self.scene_data.set(scene_data);
        uniforms::set(program, settings, &self.scene);
        depth::set_uniforms(program, settings, &self.scene);
        for slider in &pipeline.shaders.sliders {
            program.set(&slider.name, slider.value(settings));
        }
        let is_displaced = settings.features.has(Feature::Displace);
        let primitive = if is_displaced { Primitive::Patches } else { Primitive::Triangles };
        for (index, part) in self.scene.parts.iter().enumerate() {
            self.maps[index].bind(program, settings, pipeline.shaders.is_plain)?;
            uniforms::set_for_part(program, settings, part);
            program.set("partNumber", &[index as f32]);
            batches[index]
                .ranges
                .iter()
                .for_each(|range| self.geometry[index].draw(primitive, range.clone()));
        }
        Ok(())
    }
}

pub fn median(times: &[Duration]) -> Duration {
    let mut times = times.to_vec();
    times.sort();
    times.get(times.len() / 2).copied().unwrap_or_default()
}

fn audit_loops(built: &Built, target: &Target) -> Result<(), Diagnostics> {
    let runaway = (!built.loops.is_empty()).then(|| built.loops.runaway(&target.bytes()));
    runaway.flatten().map_or(Ok(()), |error| Err(error.into()))
}

/// Tiling goes into the vertices, because shaders written for the C++ GLapp use `vUV` as it comes.
fn tiled_geometry(gpu: &Gpu, scene: &Scene, tile: f32) -> Result<Vec<Geometry>> {
    let tiled = |vertex: &Vertex| Vertex {
        uv: vertex.uv * tile,
        density: vertex.density * tile,
        ..*vertex
    };
    let of_part = |part: &Part| {
        Geometry::new(gpu, ATTRIBUTES, &part.mesh.vertices.iter().map(tiled).collect::<Vec<_>>())
    };
    scene.parts.iter().map(of_part).collect()
}
