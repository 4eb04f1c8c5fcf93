//! Measuring meshes: how dense their uvs are, and where their seams run.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{MANY_SEAMS, NO_SEAM};
use crate::{Mesh, Vertex};

/// How a mesh's uvs compare with its lengths, on average.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The model-space length of one unit of u.
    pub uv_length: f32,
    /// The length in uv of a typical edge.
    pub edge_uv: f32,
}

/// Sets each vertex's density and shear from the triangles around it, and returns the mesh's own scale.
pub fn measure(mesh: &mut Mesh) -> Scale {
    // Each sum is weighted by area.
    let mut length_sums = vec![Vec3::ZERO; mesh.vertices.len()];
    let mut weights = vec![0.0; mesh.vertices.len()];
    let (mut total_area, mut density_sum, mut count) = (0.0, 0.0, 0.0);
    for &triangle in &mesh.triangles {
        let Some((area, lengths)) = area_and_uv_lengths(mesh.corners(triangle)) else { continue };
        for corner in triangle {
            length_sums[corner as usize] += area * lengths;
            weights[corner as usize] += area;
        }
        total_area += f64::from(area);
        density_sum += f64::from(area / lengths.x);
        count += 1.0;
    }
    if count == 0.0 {
        // All the uvs coincide, so no ray should move.
        return Scale { uv_length: 0.0, edge_uv: 1.0 };
    }

    let uv_length = (total_area / density_sum) as f32;
    // Cap the density, which grows without limit toward a sphere's pole.
    let densest = Vec2::splat(64.0 / uv_length);
    for (index, vertex) in mesh.vertices.iter_mut().enumerate() {
        if weights[index] > 0.0 {
            let sum = length_sums[index];
            vertex.density = (weights[index] / sum.xy()).min(densest);
            vertex.shear = (-sum.z / sum.y).clamp(-16.0, 16.0);
        }
    }
    let typical_edge = (2.0 * total_area / count).sqrt() as f32;
    Scale { uv_length, edge_uv: typical_edge / uv_length }
}

/// Returns a triangle's area, and three model-space lengths on it: that of one unit of u, and the parts
/// of one unit of v that are perpendicular and parallel to u. Returns `None` if it is degenerate.
fn area_and_uv_lengths([a, b, c]: [&Vertex; 3]) -> Option<(f32, Vec3)> {
    let edges = [b.position - a.position, c.position - a.position];
    let steps = [b.uv - a.uv, c.uv - a.uv];
    // Scale the edges until they end at equal v, or at equal u. Between their ends, the other
    // changes by twice the triangle's area in uv.
    let uv_area = steps[0].perp_dot(steps[1]);
    let per_u = (edges[0] * steps[1].y - edges[1] * steps[0].y) / uv_area;
    let per_v = (edges[1] * steps[0].x - edges[0] * steps[1].x) / uv_area;
    let tangent = per_u.normalize();
    let lengths = Vec3::new(per_u.length(), tangent.cross(per_v).length(), tangent.dot(per_v));
    let area = edges[0].cross(edges[1]).length() / 2.0;
    (area > 0.0 && lengths.is_finite() && lengths.xy().min_element() > 0.0)
        .then_some((area, lengths))
}

/// Sets each vertex's seam. A seam is where triangles meet but share no vertices, in one mesh or two.
pub fn find_seams(meshes: &mut [Mesh]) {
    let shared = shared_places(meshes);
    for mesh in meshes {
        let is_at_shared_place = |vertex: &Vertex| shared.binary_search(&place_of(vertex)).is_ok();
        let is_shared: Vec<bool> = mesh.vertices.iter().map(is_at_shared_place).collect();

        let mut edges: Vec<[u32; 2]> = Vec::new();
        for &[a, b, c] in &mesh.triangles {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if is_shared[from as usize] && is_shared[to as usize] {
                    edges.push([from, to]);
                }
            }
        }
        edges.sort_unstable();
        for &[from, to] in &edges {
            // An edge inside a sheet is also run backward, by the triangle on its other side.
            if edges.binary_search(&[to, from]).is_err() {
                let seam = &mut mesh.vertices[from as usize].seam;
                *seam = if *seam == NO_SEAM { to as f32 } else { MANY_SEAMS };
            }
        }

        // A vertex may also touch another at that point alone.
        for (index, vertex) in mesh.vertices.iter_mut().enumerate() {
            if is_shared[index] && vertex.seam == NO_SEAM {
                vertex.seam = index as f32;
            }
        }
    }
}

/// Lists, in order, the places that have more than one vertex.
fn shared_places(meshes: &[Mesh]) -> Vec<[u32; 3]> {
    let mut places: Vec<[u32; 3]> =
        meshes.iter().flat_map(|mesh| &mesh.vertices).map(place_of).collect();
    places.sort_unstable();
    let groups = places.chunk_by(|a, b| a == b);
    groups.filter(|group| group.len() > 1).map(|group| group[0]).collect()
}

/// Returns the bits of a position, which can be sorted. Adding 0 turns -0 into 0.
fn place_of(vertex: &Vertex) -> [u32; 3] {
    (vertex.position + 0.0).to_array().map(f32::to_bits)
}
