//! Measuring meshes for relief and displacement: how dense their uvs are, and where their seams run.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::mesh::{MANY_SEAMS, Mesh, NO_SEAM};

/// How a mesh's uvs lie on it, on the whole.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The model-space length of one unit of u.
    pub uv_length: f32,
    /// The length in uv of a typical edge.
    pub edge_uv: f32,
}

/// Sets each vertex's density, from the triangles around it.
pub fn measure(mesh: &mut Mesh) -> Scale {
    // For each vertex: the length of a unit of u and of v, times the area, and then the area.
    let mut sums = vec![Vec3::ZERO; mesh.vertices.len()];
    let (mut area, mut area_times_density, mut count) = (0.0, 0.0, 0.0);
    for &triangle in &mesh.triangles {
        let [a, b, c] = mesh.corners(triangle);
        let (edges, steps) =
            ([b.position - a.position, c.position - a.position], [b.uv - a.uv, c.uv - a.uv]);
        let along_u = edges[0] * steps[1].y - edges[1] * steps[0].y;
        let along_v = edges[1] * steps[0].x - edges[0] * steps[1].x;
        let lengths =
            Vec2::new(along_u.length(), along_v.length()) / steps[0].perp_dot(steps[1]).abs();
        let weight = edges[0].cross(edges[1]).length() / 2.0;
        if weight > 0.0 && lengths.is_finite() && lengths.min_element() > 0.0 {
            triangle
                .iter()
                .for_each(|&corner| sums[corner as usize] += (weight * lengths).extend(weight));
            area += f64::from(weight);
            area_times_density += f64::from(weight / lengths.x);
            count += 1.0;
        }
    }
    // Where all uvs coincide, nothing can be said, and no ray moves.
    let uv_length = if count > 0.0 { (area / area_times_density) as f32 } else { 0.0 };
    for (vertex, sum) in mesh.vertices.iter_mut().zip(sums).filter(|(_, sum)| sum.z > 0.0) {
        // Around a sphere's pole, u is as dense as one likes.
        vertex.density = (sum.z / sum.truncate()).min(Vec2::splat(64.0 / uv_length));
    }
    Scale {
        uv_length,
        edge_uv: if count > 0.0 { (2.0 * area / count).sqrt() as f32 / uv_length } else { 1.0 },
    }
}

/// Sets each vertex's seam. A seam is where triangles meet but share no vertices, in one mesh or two.
pub fn find_seams(meshes: &mut [&mut Mesh]) {
    // Adding 0 turns -0 into 0.
    let bits = |position: Vec3| (position + 0.0).to_array().map(f32::to_bits);
    let mut places: Vec<[u32; 3]> =
        meshes.iter().flat_map(|mesh| &mesh.vertices).map(|vertex| bits(vertex.position)).collect();
    places.par_sort_unstable();
    let mut shared: Vec<[u32; 3]> =
        places.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
    shared.dedup();

    for mesh in meshes {
        let is_shared: Vec<bool> = mesh
            .vertices
            .par_iter()
            .map(|vertex| shared.binary_search(&bits(vertex.position)).is_ok())
            .collect();
        let edges = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges: Vec<[u32; 2]> =
            edges.filter(|ends| ends.iter().all(|&end| is_shared[end as usize])).collect();
        edges.par_sort_unstable();
        // An edge inside a sheet is also run backward, by the triangle on its other side.
        for &[from, to] in
            edges.iter().filter(|&&[from, to]| edges.binary_search(&[to, from]).is_err())
        {
            let seam = &mut mesh.vertices[from as usize].seam;
            *seam = if *seam == NO_SEAM { to as f32 } else { MANY_SEAMS };
        }
        // A vertex may also touch another at that point alone.
        for (index, vertex) in mesh.vertices.iter_mut().enumerate() {
            if is_shared[index] && vertex.seam == NO_SEAM {
                vertex.seam = index as f32;
            }
        }
    }
}
