//! Task `look-at`: the matrix that takes the world to the eye's own space.

use glam::{Mat4, Vec3};

/// Returns `view_from_world`. In view space the `eye` is at the origin, the `target` lies on the -Z axis,
/// X is to the right and Y is up. The matrix only turns and moves.
///
/// `up` says roughly which way is up. It may have any length, and need not be perpendicular to the line of
/// sight, but it never lies along it. Build the matrix without glam's own cameras.
pub fn look_at(eye: Vec3, target: Vec3, up: Vec3) -> Mat4 {
    // BEGIN look-at
    let backward = (eye - target).normalize();
    let rightward = up.cross(backward).normalize();
    let upward = backward.cross(rightward);

    // Each row measures how far a point is from the eye, along one of those three.
    let [x, y, z] = [rightward, upward, backward].map(|axis| axis.extend(-axis.dot(eye)));
    Mat4::from_cols(x, y, z, glam::Vec4::W).transpose()
    // END look-at
}
