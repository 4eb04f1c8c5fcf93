//! Which triangles to draw, and how many in each call.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4Swizzles};

use crate::assignment::Feature;
use crate::scene::Part;
use crate::scene::mesh::Vertex;
use crate::scene::settings::Settings;

/// Mesa's llvmpipe leaves holes in a tessellated draw that makes more than about 65,000 vertices.
const VERTICES_PER_DRAW: f32 = 64_000.0;

pub struct Batches {
    /// Those that may be in view.
    pub triangles: Vec<[u32; 3]>,
    /// One draw call for each.
    pub ranges: Vec<Range<usize>>,
}

pub fn plan(part: &Part, settings: &Settings, clip_from_model: Mat4) -> Batches {
    let is_displaced = settings.features.has(Feature::Displace);
    let vertices = &part.mesh.vertices;

    // A displaced triangle stays between its flat self and a copy that is sunk by the depth. The
    // margin is for normals that are blended and then lengthened.
    let depth = if is_displaced { 1.2 * settings.model_depth(part) } else { 0.0 };
    let outside = |vertex: &Vertex| {
        let sunk = vertex.position - depth * vertex.normal;
        sides_outside(clip_from_model, vertex.position) & sides_outside(clip_from_model, sunk)
    };
    let outside: Vec<u32> = vertices.iter().map(outside).collect();
    let may_be_in_view = |[a, b, c]: &[u32; 3]| {
        outside[*a as usize] & outside[*b as usize] & outside[*c as usize] == 0
    };
    let triangles: Vec<[u32; 3]> =
        part.mesh.triangles.iter().copied().filter(may_be_in_view).collect();

    let mut ranges = Vec::new();
    let (mut start, mut load) = (0, 0.0);
    if is_displaced {
        for (index, triangle) in triangles.iter().enumerate() {
            let made =
                most_vertices(triangle.map(|corner| vertices[corner as usize].position), settings);
            if load + made > VERTICES_PER_DRAW {
                ranges.push(start..index);
                (start, load) = (index, 0.0);
            }
            load += made;
        }
    }
    ranges.push(start..triangles.len());
    Batches { triangles, ranges }
}

/// One bit for each side of the view that the point lies beyond.
fn sides_outside(clip_from_model: Mat4, point: Vec3) -> u32 {
    let clip = clip_from_model * point.extend(1.0);
    let limit = Vec3::splat(clip.w);
    clip.xyz().cmpgt(limit).bitmask() << 3 | clip.xyz().cmplt(-limit).bitmask()
}

/// The most vertices that tessellation can make of a triangle, however its factors fall off.
fn most_vertices(corners: [Vec3; 3], settings: &Settings) -> f32 {
    let tess = settings.tess;
    let is_far =
        corners.iter().all(|corner| corner.distance(settings.camera.eye) > 1.01 * tess.far);
    let factor = if is_far { tess.min } else { tess.max };
    (factor + 2.0).powi(2)
}
