//! Task `perspective`: the matrix that makes far things small.

use glam::Mat4;

/// Returns `clip_from_view`. It gives each point a w of -z, which OpenGL then divides by. After that,
/// all that the eye sees lies from -1 to 1 in x, y and z, with z = -1 at the near plane and 1 at the far one.
///
/// `fov` is the whole angle from the bottom of the picture to its top, in radians. `aspect` is the
/// picture's width over its height. `near` and `far` are positive distances along -Z. Build the matrix without
/// glam's own projections.
pub fn projection(fov: f32, aspect: f32, near: f32, far: f32) -> Mat4 {
    // BEGIN perspective
    let zoom = 1.0 / (fov / 2.0).tan();
    // The depth is (slope * z + shift) / -z. These two make it -1 at z = -near, and 1 at z = -far.
    let slope = (near + far) / (near - far);
    let shift = 2.0 * near * far / (near - far);
    Mat4::from_cols_array_2d(&[
        [zoom / aspect, 0.0, 0.0, 0.0],
        [0.0, zoom, 0.0, 0.0],
        [0.0, 0.0, slope, -1.0],
        [0.0, 0.0, shift, 0.0],
    ])
    // END perspective
}
