//! The sun's own camera, from which the shadow map is drawn.

use glam::camera::rh::{proj::opengl, view};
use glam::{Mat4, Vec3};
use kit::Settings;

use super::model::Model;

/// Texels on a side of the shadow map.
pub const SHADOW_MAP_SIDE: u32 = 2048;

pub struct Sun {
    pub clip_from_model: Mat4,
    /// The width of one texel of the shadow map, in model units.
    pub texel: f32,
}

impl Sun {
    /// Aims an orthographic camera at the whole scene or, on the terrain, at what is looked at.
    pub fn new(settings: &Settings, model: &Model) -> Sun {
        let (bounds, camera) = (model.displaced_bounds(settings), settings.camera);
        let scene_radius = 0.55 * bounds.diagonal();
        let nearby_radius = (3.0 * camera.eye.distance(camera.at)).max(60.0);
        let (centre, radius) = if model.is_ground && nearby_radius < scene_radius {
            (camera.at, nearby_radius)
        } else {
            (bounds.centre(), scene_radius)
        };

        let toward = settings.light.normalize();
        let sun_from_model =
            view::look_to_mat4(Vec3::ZERO, -toward, toward.any_orthonormal_vector());
        // Snap to whole texels, which keeps the shadows' edges from crawling as the camera moves.
        let texel = 2.0 * radius / SHADOW_MAP_SIDE as f32;
        let middle = (sun_from_model.transform_point3(centre) / texel).round() * texel;
        let (low, high) = (middle - radius, middle + radius);
        let distance = -sun_from_model.transform_point3(bounds.centre()).z;
        let (near, far) = (distance - scene_radius, distance + scene_radius);
        let clip_from_sun = opengl::orthographic(low.x, high.x, low.y, high.y, near, far);
        Sun { clip_from_model: clip_from_sun * sun_from_model, texel }
    }
}
