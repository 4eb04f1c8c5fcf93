//! The depth passes behind `shadow-map` and `ssao`.
//!
//! Both run the colour pass's own vertex and tessellation stages, in the camera's view space. Only
//! the projection differs. So they cut and displace every triangle exactly as it is seen.

use anyhow::Result;
use glam::UVec2;

use super::gpu_scene::GpuScene;
use super::pass::Pass;
use super::programs;
use super::scene_data::SceneData;
use super::sun::{SHADOW_MAP_SIDE, Sun};
use super::uniforms::{DEPTH_MAP_UNIT, SHADOW_MAP_UNIT};
use super::version::ShaderVersion;
use crate::assignment::Feature;
use crate::gl::{DepthMap, DepthUse, Fill, Gpu};
use crate::scene::settings::Settings;
use crate::shader::variant::Purpose;

/// Draws whichever depth maps the settings need, and binds them for the colour pass.
pub fn draw(gpu_scene: &mut GpuScene, version: &ShaderVersion, settings: &Settings) -> Result<()> {
    if settings.features.has(Feature::ShadowMap) {
        let size = UVec2::splat(SHADOW_MAP_SIDE);
        let map = reuse(gpu_scene.shadow_map.take(), &gpu_scene.gpu, size, DepthUse::Comparing)?;
        let sun = Sun::new(settings, &gpu_scene.scene);
        let scene_data =
            SceneData::new(settings, &gpu_scene.scene).projected_by(sun.clip_from_model);
        draw_map(gpu_scene, version, settings, scene_data, &map, Fill::DepthOnly)?;
        map.texture.bind(SHADOW_MAP_UNIT);
        gpu_scene.shadow_map = Some(map);
    }
    if settings.features.has(Feature::Ssao) {
        let map =
            reuse(gpu_scene.depth_map.take(), &gpu_scene.gpu, settings.size, DepthUse::Values)?;
        let scene_data = SceneData::new(settings, &gpu_scene.scene);
        draw_map(gpu_scene, version, settings, scene_data, &map, Fill::Solid)?;
        map.texture.bind(DEPTH_MAP_UNIT);
        gpu_scene.depth_map = Some(map);
    }
    Ok(())
}

/// Returns the last frame's map if it has the right size, and otherwise a new one.
fn reuse(old: Option<DepthMap>, gpu: &Gpu, size: UVec2, usage: DepthUse) -> Result<DepthMap> {
    match old {
        Some(map) if map.framebuffer.size == size => Ok(map),
        _ => DepthMap::new(gpu, size, usage),
    }
}

fn draw_map(
    gpu_scene: &mut GpuScene,
    version: &ShaderVersion,
    settings: &Settings,
    scene_data: SceneData,
    map: &DepthMap,
    fill: Fill,
) -> Result<()> {
    let built = programs::get(gpu_scene, version, settings, Purpose::Depth)?;
    gpu_scene.cull(settings, scene_data.clip_from_model())?;
    map.framebuffer.begin([0.0; 3]);
    fill.apply(&gpu_scene.gpu);
    Pass { program: &built.program, version, settings, scene_data }.draw(gpu_scene)
}
