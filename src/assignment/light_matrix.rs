//! Task `light-matrix`: a camera for the sun.

use glam::{Mat4, Vec3};

/// Returns `clip_from_world` for a light that is so far away that its rays are parallel. `to_light` is the
/// unit direction toward it, and may be any at all.
///
/// The clip box must hold everything within `radius` of the ray through `centre`, from `reach` nearer to the
/// light than the centre to `reach` farther. That must fill at least nine tenths of the box's width and height. Depth must
/// grow away from the light. How the map is turned about the ray is yours to choose. You may use glam's cameras.
pub fn light_matrix(to_light: Vec3, centre: Vec3, radius: f32, reach: f32) -> Mat4 {
    // BEGIN light-matrix
    // Any `up` will do, unless it lies along the rays.
    let up = if to_light.z.abs() < 0.9 { Vec3::Z } else { Vec3::Y };
    let light_from_world = glam::camera::rh::view::look_to_mat4(centre, -to_light, up);
    // The eye is in the middle of the box, and looks along -Z.
    Mat4::from_scale(1.0 / Vec3::new(radius, radius, -reach)) * light_from_world
    // END light-matrix
}
