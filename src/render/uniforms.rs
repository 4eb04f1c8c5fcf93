//! The settings as the shaders receive them. shaders/framework/scene.glsl is the other side.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, Vec4};

use super::BACKGROUND;
use crate::assignment::Feature;
use crate::gl::Program;
use crate::scene::settings::Settings;
use crate::scene::{Part, Scene};

/// The uniform block of the C++ GLapp, member for member.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct SceneData {
    view_from_model: Mat4,
    model_from_view: Mat4,
    clip_from_view: Mat4,
    view_from_clip: Mat4,
    fog: Vec4,
}

impl SceneData {
    pub fn new(settings: &Settings, scene: &Scene) -> SceneData {
        let aspect = settings.size.x as f32 / settings.size.y as f32;
        let bounds = settings.bounds(scene);
        let view_from_model = settings.camera.view_from_model();
        let clip_from_view = settings.camera.clip_from_view(aspect, bounds);
        SceneData {
            view_from_model,
            model_from_view: view_from_model.inverse(),
            clip_from_view,
            view_from_clip: clip_from_view.inverse(),
            fog: Vec3::from(BACKGROUND).extend(settings.features.has(Feature::Fog).into()),
        }
    }

    /// The same view space, with a projection that ends in another clip space.
    #[must_use]
    pub fn projected_by(self, clip_from_model: Mat4) -> SceneData {
        let clip_from_view = clip_from_model * self.model_from_view;
        SceneData { clip_from_view, view_from_clip: clip_from_view.inverse(), ..self }
    }

    pub fn clip_from_model(&self) -> Mat4 {
        self.clip_from_view * self.view_from_model
    }
}

/// Sets the active `program`'s uniforms that are outside the block.
pub fn set(program: &Program, settings: &Settings, scene: &Scene) {
    let light_view =
        settings.camera.view_from_model().transform_vector3(settings.light.normalize());
    let bounds = settings.bounds(scene);
    let tess = settings.tess;

    program.set("lightView", light_view.as_ref());
    program.set("textureDepth", &[settings.depth]);
    program.set("tessFactorRange", &[tess.min, tess.max]);
    // The shaders may divide by far − near.
    program.set("tessDistanceRange", &[tess.near, tess.far.max(tess.near * 1.0001 + 1e-6)]);

    program.set("fogDistance", &[scene.fog_distance]);
    program.set("remap", &[settings.show.remap as u8 as f32]);
    program.set("remapEnds", &settings.show.range);
    program.set("remapLevel", &[settings.show.threshold]);
    program.set("mostReads", &[settings.most_reads() as f32]);
    program.set("sceneLow", bounds.low.as_ref());
    program.set("sceneHigh", bounds.high.as_ref());
}

/// Sets those that differ from part to part.
pub fn set_for_part(program: &Program, settings: &Settings, part: &Part) {
    let patch_uv = part.scale.edge_uv * settings.tile;
    program.set("modelDepth", &[settings.model_depth(part)]);
    program.set("patchUv", &[patch_uv]);
    program.set("seamWidth", &[(0.7 * settings.depth / patch_uv).clamp(0.02, 1.0)]);
}
