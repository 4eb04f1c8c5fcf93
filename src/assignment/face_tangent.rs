//! Task `face-tangent`: which way the texture lies on one triangle.

/// Returns a triangle's tangent, as `[x, y, z, handedness]`.
///
/// `positions` and `uvs` are those of its three corners, counter-clockwise from outside. Neither set
/// lies in one line.
///
/// The tangent is the unit vector along the triangle in which u grows while v stays the same. The
/// handedness is 1 if the uvs go counter-clockwise too, and -1 if they are mirrored.
pub fn face_tangent(positions: [[f32; 3]; 3], uvs: [[f32; 2]; 3]) -> [f32; 4] {
    // BEGIN face-tangent
    let edge = |to: usize, axis: usize| positions[to][axis] - positions[0][axis];
    let [du1, dv1] = [uvs[1][0] - uvs[0][0], uvs[1][1] - uvs[0][1]];
    let [du2, dv2] = [uvs[2][0] - uvs[0][0], uvs[2][1] - uvs[0][1]];

    // Each edge is du * T + dv * B. This mix of the two has no B in it.
    let determinant = du1 * dv2 - du2 * dv1;
    let [x, y, z] = [0, 1, 2].map(|axis| (dv2 * edge(1, axis) - dv1 * edge(2, axis)) / determinant);

    let length = (x * x + y * y + z * z).sqrt();
    [x / length, y / length, z / length, determinant.signum()]
    // END face-tangent
}
