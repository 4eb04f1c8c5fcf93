//! Task `ground-height`: how high the ground is under the walker's feet.

/// Returns the z of a triangle at `place`, by barycentric interpolation.
///
/// Each of the `corners` is `[x, y, z]`. Seen from above, they may go around either way, and never
/// lie in one line. `place` is `[x, y]`, inside the triangle or on its edge.
pub fn ground_height(corners: [[f32; 3]; 3], place: [f32; 2]) -> f32 {
    // BEGIN ground-height
    // Twice the signed area, seen from above, of the triangle from `place` to two corners.
    let area = |from: [f32; 3], to: [f32; 3]| {
        (from[0] - place[0]) * (to[1] - place[1]) - (to[0] - place[0]) * (from[1] - place[1])
    };
    let [a, b, c] = corners;

    // A corner's weight is the share of the triangle that lies across from it.
    let areas = [area(b, c), area(c, a), area(a, b)];
    let whole = areas[0] + areas[1] + areas[2];
    (areas[0] * a[2] + areas[1] * b[2] + areas[2] * c[2]) / whole
    // END ground-height
}
