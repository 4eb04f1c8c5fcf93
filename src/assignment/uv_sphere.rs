//! Task `uv-sphere`: a grid of vertices, wrapped around a sphere.

use glam::{Vec2, Vec3};

#[derive(Clone, Debug)]
pub struct Vertex {
    /// On the sphere of radius 1 about the origin. So it is the normal too.
    pub position: Vec3,
    pub uv: Vec2,
}

/// Returns the vertices of a grid of `slices` by `stacks` cells, in the order that `grid_indices()` expects.
///
/// Along each row, u goes evenly from 0 to 1, and the vertices go once around Z: from +X, through +Y, and
/// back to +X. From row to row, v goes from 0 to 1, and the latitude goes evenly from the pole at -Z to the
/// one at +Z.
pub fn sphere_vertices(slices: u32, stacks: u32) -> Vec<Vertex> {
    // BEGIN uv-sphere
    use std::f32::consts::PI;
    let mut vertices = Vec::new();
    for stack in 0..=stacks {
        for slice in 0..=slices {
            let uv = Vec2::new(slice as f32 / slices as f32, stack as f32 / stacks as f32);
            let (longitude, latitude) = (2.0 * PI * uv.x, PI * (uv.y - 0.5));
            let level = latitude.cos() * Vec2::new(longitude.cos(), longitude.sin());
            vertices.push(Vertex { position: level.extend(latitude.sin()), uv });
        }
    }
    vertices
    // END uv-sphere
}
