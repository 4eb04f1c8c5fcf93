//! The sun's own camera, from which the shadow map is drawn.

use glam::{Mat4, Vec3};
use kit::Settings;

use super::model::Model;
use crate::assignment::light_matrix::light_matrix;

/// Texels on a side of the shadow map.
pub const SHADOW_MAP_SIDE: u32 = 2048;

pub struct Sun {
    pub clip_from_model: Mat4,
    /// The width of one texel of the shadow map, in model units.
    pub texel: f32,
}

impl Sun {
    /// Aims it at the whole scene or, on the terrain, at what is looked at.
    pub fn new(settings: &Settings, model: &Model) -> Sun {
        let (bounds, camera) = (model.displaced_bounds(settings), settings.camera);
        let scene_radius = 0.55 * bounds.diagonal();
        let nearby_radius = (3.0 * camera.eye.distance(camera.at)).max(60.0);
        let (centre, radius) = if model.is_ground && nearby_radius < scene_radius {
            (camera.at, nearby_radius)
        } else {
            (bounds.centre(), scene_radius)
        };

        let reach = scene_radius + centre.distance(bounds.centre());
        let clip_from_model = light_matrix(settings.light.normalize(), centre, radius, reach);

        // Shift it so that the origin is always at a texel's corner. That keeps the shadows' edges from
        // crawling as the camera moves.
        let texels_in_one = SHADOW_MAP_SIDE as f32 / 2.0;
        let origin = clip_from_model.project_point3(Vec3::ZERO).with_z(0.0) * texels_in_one;
        let shift = Mat4::from_translation((origin.round() - origin) / texels_in_one);
        Sun { clip_from_model: shift * clip_from_model, texel: radius / texels_in_one }
    }
}
