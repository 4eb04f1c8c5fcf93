//! Task `vertex-normals`: a smooth normal for each vertex, from the triangles around it.

use glam::Vec3;

/// Returns a unit normal for each of the `positions`.
///
/// It is the mean of the normals of the `triangles` that have that vertex, each weighted by its area.
/// A triangle is three indices, counter-clockwise from outside, and may have no area. A vertex with no
/// such mean, as when it is in no triangle, gets +Z.
pub fn vertex_normals(positions: &[Vec3], triangles: &[[u32; 3]]) -> Vec<Vec3> {
    // BEGIN vertex-normals
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|index| positions[index as usize]);
        // This is twice as long as the triangle's area, so it is weighted already.
        let weighted = (b - a).cross(c - a);
        for &index in triangle {
            sums[index as usize] += weighted;
        }
    }
    sums.iter().map(|sum| sum.normalize_or(Vec3::Z)).collect()
    // END vertex-normals
}
