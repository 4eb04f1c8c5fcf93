//! Which triangles to draw, and how many in each call.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4Swizzles};

use crate::assignment::Feature;
use crate::scene::Part;
use crate::scene::mesh::Mesh;
use crate::scene::settings::Settings;

/// Mesa's llvmpipe leaves holes in a tessellated draw that makes more than about 65,000 vertices.
const VERTICES_PER_DRAW: f32 = 64_000.0;

/// Culls against the view frustum: drops each triangle that lies wholly beyond one of its sides.
pub fn in_view(part: &Part, settings: &Settings, clip_from_model: Mat4) -> Vec<[u32; 3]> {
    // A displaced triangle stays between its flat self and a copy that is sunk by the depth. The
    // margin is for normals that are blended and then lengthened.
    let is_displaced = settings.features.has(Feature::Displace);
    let depth = if is_displaced { 1.2 * settings.model_depth(part) } else { 0.0 };

    let mut outcodes = Vec::with_capacity(part.mesh.vertices.len());
    for vertex in &part.mesh.vertices {
        let sunk = vertex.position - depth * vertex.normal;
        outcodes.push(outcode(clip_from_model, vertex.position) & outcode(clip_from_model, sunk));
    }
    let mut triangles = Vec::new();
    for &[a, b, c] in &part.mesh.triangles {
        if outcodes[a as usize] & outcodes[b as usize] & outcodes[c as usize] == 0 {
            triangles.push([a, b, c]);
        }
    }
    triangles
}

/// Returns a Cohen-Sutherland outcode: one bit for each side of the view that the point is beyond.
#[inline]
fn outcode(clip_from_model: Mat4, point: Vec3) -> u32 {
    let clip = clip_from_model * point.extend(1.0);
    let limit = Vec3::splat(clip.w);
    (clip.xyz().cmpgt(limit).bitmask() << 3) | clip.xyz().cmplt(-limit).bitmask()
}

/// Splits the triangles into runs, none of which makes over [`VERTICES_PER_DRAW`].
pub fn split(mesh: &Mesh, triangles: &[[u32; 3]], settings: &Settings) -> Vec<Range<usize>> {
    let mut batches = Vec::new();
    let mut start = 0;
    if settings.features.has(Feature::Displace) {
        let mut vertices = 0.0;
        for (index, &triangle) in triangles.iter().enumerate() {
            let made = most_vertices(mesh, triangle, settings);
            if vertices + made > VERTICES_PER_DRAW {
                batches.push(start..index);
                start = index;
                vertices = 0.0;
            }
            vertices += made;
        }
    }
    batches.push(start..triangles.len());
    batches
}

/// Returns the most vertices that tessellation can make of a triangle, however its factors fall off.
fn most_vertices(mesh: &Mesh, triangle: [u32; 3], settings: &Settings) -> f32 {
    let (tess, eye) = (settings.tess, settings.camera.eye);
    let corners = mesh.corners(triangle);
    let is_far = corners.iter().all(|corner| corner.position.distance(eye) > 1.01 * tess.far);
    let factor = if is_far { tess.min } else { tess.max };
    (factor + 2.0).powi(2)
}
