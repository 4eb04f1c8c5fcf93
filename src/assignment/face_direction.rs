//! Task `face-direction`: which way each texel of a cube map looks.

use glam::Vec3;

/// Returns the unit direction that OpenGL reads at (`s`, `t`) on a `face`. Both go from 0 to 1.
///
/// OpenGL goes the other way. It takes the direction's largest part, whose size is m, to choose the face.
/// Then s = (a / m + 1) / 2 and t = (b / m + 1) / 2, with a and b from this table:
///
/// | face | largest part | a  | b  |
/// |------|--------------|----|----|
/// | 0    | +x           | -z | -y |
/// | 1    | -x           | +z | -y |
/// | 2    | +y           | +x | +z |
/// | 3    | -y           | +x | -z |
/// | 4    | +z           | +x | -y |
/// | 5    | -z           | -x | -y |
pub fn face_direction(face: usize, s: f32, t: f32) -> Vec3 {
    // BEGIN face-direction
    // On the cube from -1 to 1, m is 1.
    let (a, b) = (2.0 * s - 1.0, 2.0 * t - 1.0);
    let on_cube = match face {
        0 => Vec3::new(1.0, -b, -a),
        1 => Vec3::new(-1.0, -b, a),
        2 => Vec3::new(a, 1.0, b),
        3 => Vec3::new(a, -1.0, -b),
        4 => Vec3::new(a, -b, 1.0),
        _ => Vec3::new(-a, -b, -1.0),
    };
    on_cube.normalize()
    // END face-direction
}
