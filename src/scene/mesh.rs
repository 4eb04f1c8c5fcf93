//! Triangles, in model space.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// Before tiling.
    pub uv: Vec2,
}

pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    pub bounds: Bounds,
}

/// A box along the axes.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Mesh {
    pub fn new(vertices: Vec<Vertex>, triangles: Vec<[u32; 3]>) -> Mesh {
        let positions = || vertices.iter().map(|vertex| vertex.position);
        let low = positions().fold(Vec3::MAX, Vec3::min);
        let high = positions().fold(Vec3::MIN, Vec3::max);
        Mesh { vertices, triangles, bounds: Bounds { low, high } }
    }

    /// A square about the origin, with uv from 0 to 1. Each cell is cut from its lowest x and y to
    /// its highest. `surface` gives the z and the normal at a column and a row.
    pub fn grid(width: f32, cells: usize, surface: impl Fn(usize, usize) -> (f32, Vec3)) -> Mesh {
        let mut vertices = Vec::new();
        let mut triangles = Vec::new();
        for row in 0..=cells {
            for column in 0..=cells {
                if row < cells && column < cells {
                    let here = vertices.len() as u32;
                    let above = here + cells as u32 + 1;
                    triangles.extend([[here, here + 1, above + 1], [here, above + 1, above]]);
                }
                let uv = Vec2::new(column as f32, row as f32) / cells as f32;
                let (z, normal) = surface(column, row);
                vertices.push(Vertex { position: ((uv - 0.5) * width).extend(z), normal, uv });
            }
        }
        Mesh::new(vertices, triangles)
    }
}

impl Bounds {
    pub fn padded(self, margin: f32) -> Bounds {
        Bounds { low: self.low - margin, high: self.high + margin }
    }

    pub fn diagonal(self) -> f32 {
        self.low.distance(self.high)
    }
}
