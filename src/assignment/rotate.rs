//! Task `rotate`: the matrix that turns about any axis.

use glam::{Mat4, Vec3};

/// Returns the rotation by `angle` radians about `axis`, a unit vector from the origin.
///
/// Seen from the tip of the axis, a positive angle turns counter-clockwise: a quarter turn about Z takes
/// X to Y. Build it from its columns, without glam's own rotations.
pub fn rotation(axis: Vec3, angle: f32) -> Mat4 {
    // BEGIN rotate
    // The part along the axis stays. The rest turns in the plane across it.
    let turned = |vector: Vec3| {
        let along = axis.dot(vector) * axis;
        along + angle.cos() * (vector - along) + angle.sin() * axis.cross(vector)
    };
    let [x, y, z] = Vec3::AXES.map(|vector| turned(vector).extend(0.0));
    Mat4::from_cols(x, y, z, glam::Vec4::W)
    // END rotate
}
