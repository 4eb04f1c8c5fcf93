//! The pass that makes the picture.

use anyhow::Result;

use super::gpu_scene::GpuScene;
use super::pass::Pass;
use super::scene_data::{BACKGROUND, SceneData};
use super::version::ShaderVersion;
use crate::assignment::Feature;
use crate::gl::{Fill, Precision, Program, Target};
use crate::scene::settings::Settings;
use crate::scene::view::View;

pub fn draw(
    gpu_scene: &mut GpuScene,
    program: &Program,
    version: &ShaderVersion,
    settings: &Settings,
    target: &Target,
) -> Result<()> {
    let scene_data = SceneData::new(settings, &gpu_scene.scene);
    gpu_scene.cull(settings, scene_data.clip_from_model())?;

    let is_lit = settings.view == View::Color || version.shaders.is_plain;
    let has_sky = is_lit && target.precision == Precision::Bytes;
    target.framebuffer.begin(if has_sky { BACKGROUND } else { [0.0; 3] });

    let pass = Pass { program, version, settings, scene_data };
    if settings.features.has(Feature::Wireframe) {
        // Hidden-line removal: lay down the depths first, so that only the nearest lines pass.
        Fill::DepthOnly.apply(&gpu_scene.gpu);
        pass.draw(gpu_scene)?;
        Fill::Lines.apply(&gpu_scene.gpu);
    }
    pass.draw(gpu_scene)?;
    Fill::Solid.apply(&gpu_scene.gpu);
    Ok(gpu_scene.gpu.check()?)
}
