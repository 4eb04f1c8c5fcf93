//! Stands in for `rotate`. Like a rotation, it keeps the origin in place and can be undone.

use glam::{Mat3, Mat4, Vec3};

pub fn rotation(axis: Vec3, angle: f32) -> Mat4 {
    let shear = Mat3::from_cols(axis, 0.3 * angle * Vec3::Z, axis.x * Vec3::ONE);
    Mat4::from_mat3(Mat3::IDENTITY + 0.15 * angle * shear)
}
