//! Cutting a face of any shape into triangles.

use earcut::Earcut;
use glam::Vec3;

/// Ear clipping takes time as the square of the corners.
pub const MOST_CORNERS: usize = 10_000;

/// Returns a normal as long as twice the face's area, by Newell's method.
pub fn normal(corners: &[Vec3]) -> Vec3 {
    corners.windows(2).map(|edge| (edge[0] - corners[0]).cross(edge[1] - corners[0])).sum()
}

/// Returns triangles that wind as the face does, by the indices of its corners.
pub fn triangles(corners: &[Vec3]) -> Vec<[usize; 3]> {
    let normal = normal(corners);
    let faces_forward = |[a, b, c]: [usize; 3]| {
        (corners[b] - corners[a]).cross(corners[c] - corners[a]).dot(normal) >= 0.0
    };
    // A fan serves unless one of its triangles lies the wrong way up.
    let fan: Vec<[usize; 3]> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
    let Some(outward) = normal.try_normalize().filter(|_| !fan.iter().copied().all(faces_forward))
    else {
        return fan;
    };
    let (x, y) = outward.any_orthonormal_pair();
    let flat =
        corners.iter().map(|corner| [x, y].map(|axis| f64::from((corner - corners[0]).dot(axis))));
    let mut indices: Vec<usize> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut indices);
    let upright =
        |&[a, b, c]: &[usize; 3]| if faces_forward([a, b, c]) { [a, b, c] } else { [a, c, b] };
    indices.as_chunks().0.iter().map(upright).collect()
}
