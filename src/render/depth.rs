//! The depth passes behind `shadow-map` and `ssao`.
//!
//! Both run the main pass's own vertex and tessellation stages, in the main camera's view space.
//! Only the projection differs. So they cut and displace every triangle exactly as it is seen.

use anyhow::Result;
use glam::camera::rh::{proj::opengl, view};
use glam::{Mat4, UVec2, Vec3};

use super::uniforms::SceneData;
use super::{Pipeline, Renderer};
use crate::assignment::Feature;
use crate::gl::{DepthMap, DepthUse, Program};
use crate::scene::Scene;
use crate::scene::settings::Settings;
use crate::shader::variant::Output;

/// Texels on a side of the shadow map.
const SHADOW_SIDE: u32 = 2048;

/// Each pass's feature, its sampler, and the texture unit kept for it.
pub const PASSES: [(Feature, &str, u32); 2] =
    [(Feature::ShadowMap, "shadowMap", 15), (Feature::Ssao, "depthMap", 14)];

impl Renderer {
    pub(super) fn draw_depths(&mut self, pipeline: &Pipeline, settings: &Settings) -> Result<()> {
        for (index, (feature, _, unit)) in PASSES.into_iter().enumerate() {
            if !settings.features.has(feature) {
                continue;
            }
            let main = SceneData::new(settings, &self.scene);
            let (size, usage, scene_data) = match feature {
                Feature::Ssao => (settings.size, DepthUse::Values, main),
                _ => (
                    UVec2::splat(SHADOW_SIDE),
                    DepthUse::Comparing,
                    main.projected_by(sun(settings, &self.scene).0),
                ),
            };
            let built = self.program(pipeline, settings, Output::Depth)?;
            let kept = self.depth_maps[index].take().filter(|map| map.size == size);
            let map = kept.map_or_else(|| DepthMap::new(&self.gpu, size, usage), Ok)?;

            let batches = self.plan(settings, scene_data.clip_from_model())?;
            map.begin();
            self.draw_parts(&built.program, pipeline, settings, &scene_data, &batches)?;
            self.depth_maps[index].insert(map).texture.bind(unit);
        }
        Ok(())
    }
}

/// Sets what shaders/framework/occlusion.glsl reads.
pub fn set_uniforms(program: &Program, settings: &Settings, scene: &Scene) {
    let (clip_from_model, radius) = sun(settings, scene);
    program.set("sunClipFromModel", clip_from_model.as_ref());
    program.set("shadowTexel", &[2.0 * radius / SHADOW_SIDE as f32]);
    program.set("occlusionRadius", &[scene.occlusion_radius]);
    PASSES.iter().for_each(|(_, sampler, unit)| program.set(sampler, &[*unit as f32]));
}

/// The sun's clip space, and the radius that it covers: the whole scene, or on the terrain the part
/// around what is looked at.
fn sun(settings: &Settings, scene: &Scene) -> (Mat4, f32) {
    let (bounds, camera) = (settings.bounds(scene), settings.camera);
    let (whole, near) =
        (0.55 * bounds.diagonal(), (3.0 * camera.eye.distance(camera.at)).max(60.0));
    let (centre, radius) = if scene.terrain.is_some() && near < whole {
        (camera.at, near)
    } else {
        (bounds.centre(), whole)
    };

    let toward = settings.light.normalize();
    let sun_from_model = view::look_to_mat4(Vec3::ZERO, -toward, toward.any_orthonormal_vector());
    // Moving by whole texels keeps the shadows' edges from crawling as the camera moves.
    let texel = 2.0 * radius / SHADOW_SIDE as f32;
    let middle = (sun_from_model.transform_point3(centre) / texel).round() * texel;
    let depth = -sun_from_model.transform_point3(bounds.centre()).z;
    let (low, high) = (middle - radius, middle + radius);
    (
        opengl::orthographic(low.x, high.x, low.y, high.y, depth - whole, depth + whole)
            * sun_from_model,
        radius,
    )
}
