//! The camera's matrices, as the uniform block `SceneData` of scene.glsl holds them.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::assignment::Feature;
use crate::scene::Scene;
use crate::scene::settings::Settings;

/// The sky and the fog, in sRGB.
pub const BACKGROUND: [f32; 3] = [184.0 / 255.0, 204.0 / 255.0, 226.0 / 255.0];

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
        let view_from_model = settings.camera.view_from_model();
        let mut clip_from_view = settings.camera.clip_from_view(aspect, settings.bounds(scene));
        if settings.jitter != Vec2::ZERO {
            let shift = 2.0 * settings.jitter / settings.size.as_vec2();
            clip_from_view = Mat4::from_translation(shift.extend(0.0)) * clip_from_view;
        }
        SceneData {
            view_from_model,
            model_from_view: view_from_model.inverse(),
            clip_from_view,
            view_from_clip: clip_from_view.inverse(),
            fog: Vec3::from(BACKGROUND).extend(settings.features.has(Feature::Fog).into()),
        }
    }

    /// Keeps the view space, and changes the projection so that it ends in another clip space.
    #[must_use]
    pub fn projected_by(self, clip_from_model: Mat4) -> SceneData {
        let clip_from_view = clip_from_model * self.model_from_view;
        SceneData { clip_from_view, view_from_clip: clip_from_view.inverse(), ..self }
    }

    pub fn clip_from_model(&self) -> Mat4 {
        self.clip_from_view * self.view_from_model
    }
}
