//! Triangles, in model space.

#[cfg(feature = "meshes")]
mod files;
pub mod shapes;
pub mod survey;

use std::collections::HashMap;
use std::path::Path;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat3, Vec2, Vec3};
use project::choices;

use crate::Recipe;

/// The endings of the files that [`load`] reads.
pub const ENDINGS: [&str; 3] = ["obj", "gltf", "glb"];

choices! {
    /// The axis of a mesh file that points up.
    pub enum Up {
        Y = "y", "";
        Z = "z", "";
    }
}

/// Loads an OBJ or a glTF: a mesh for each of its materials, with Z up. What was left out joins `notes`.
#[cfg_attr(not(feature = "meshes"), allow(unused_variables, clippy::ptr_arg))]
pub fn load(path: &Path, up: Option<Up>, notes: &mut Vec<String>) -> Result<Vec<(Mesh, Recipe)>> {
    #[cfg(feature = "meshes")]
    return files::load(path, up, notes);
    #[cfg(not(feature = "meshes"))]
    anyhow::bail!("this glapp cannot read {}. Turn on `meshes` in Cargo.toml.", path.display())
}

/// [`Vertex::seam`] of a vertex that is on none.
pub const NO_SEAM: f32 = -1.0;
/// [`Vertex::seam`] of a vertex from which several seams leave.
pub const MANY_SEAMS: f32 = -2.0;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// Before tiling.
    pub uv: Vec2,
    /// Toward +U.
    pub tangent: Vec3,
    /// 1, or -1 where the uvs are mirrored.
    pub handedness: f32,
    /// The change in u along one unit of the tangent, and in v along one of the bitangent.
    pub density: Vec2,
    /// On a hard edge or a cut in the uvs: the index of the next vertex along it.
    pub seam: f32,
    /// The change in u along the bitangent, as a share of that along the tangent.
    pub shear: f32,
    /// From `uv` to the colour map's own uv.
    pub color_shift: Vec2,
    /// What the colour is multiplied by, in linear light.
    pub tint: Vec3,
}

impl Vertex {
    /// The name in GLSL of each field, and how many floats it has. `vTangent` ends with the handedness.
    pub const ATTRIBUTES: &[(&str, usize)] = &[
        ("vPosition", 3),
        ("vNormal", 3),
        ("vUV", 2),
        ("vTangent", 4),
        ("vDensity", 2),
        ("vSeam", 1),
        ("vShear", 1),
        ("vColorShift", 2),
        ("vTint", 3),
    ];

    pub fn new(position: Vec3, normal: Vec3, uv: Vec2) -> Vertex {
        Vertex { position, normal, uv, seam: NO_SEAM, tint: Vec3::ONE, ..Vertex::zeroed() }
    }

    /// Makes `tangent` perpendicular to the normal, by Gram-Schmidt. `handedness` is -1 where the
    /// uvs are mirrored.
    #[must_use]
    pub fn with_tangent(self, tangent: Vec3, handedness: f32) -> Vertex {
        let tangent = tangent.reject_from_normalized(self.normal).try_normalize();
        let tangent = tangent.unwrap_or_else(|| self.normal.any_orthonormal_vector());
        let handedness = 1_f32.copysign(handedness);
        Vertex { tangent, handedness, ..self }
    }
}

#[derive(Clone, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
}

/// A box along the axes.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Mesh {
    /// Makes a sheet of cells, each cut in two from its lower left to its upper right. `vertex` is
    /// given a column and a row. From outside, columns run to the right and rows upward.
    pub fn sheet([columns, rows]: [usize; 2], vertex: impl Fn(usize, usize) -> Vertex) -> Mesh {
        let mut mesh = Mesh::default();
        for row in 0..=rows {
            for column in 0..=columns {
                if row < rows && column < columns {
                    let here = mesh.vertices.len() as u32;
                    let above = here + columns as u32 + 1;
                    mesh.triangles.extend([[here, here + 1, above + 1], [here, above + 1, above]]);
                }
                mesh.vertices.push(vertex(column, row));
            }
        }
        mesh
    }

    /// Makes a square about the origin, with uv from 0 to 1. `surface` gives the z and the normal at
    /// a column and a row.
    pub fn grid(width: f32, cells: usize, surface: impl Fn(usize, usize) -> (f32, Vec3)) -> Mesh {
        Mesh::sheet([cells; 2], |column, row| {
            let uv = Vec2::new(column as f32, row as f32) / cells as f32;
            let (z, normal) = surface(column, row);
            Vertex::new(((uv - 0.5) * width).extend(z), normal, uv).with_tangent(Vec3::X, 1.0)
        })
    }

    /// Adds `other`, moved by `transform`. That may stretch it, or mirror it.
    pub fn add(&mut self, other: &Mesh, transform: Affine3A) {
        let linear = Mat3::from(transform.matrix3);
        let mirroring = 1_f32.copysign(linear.determinant());
        // Move normals by the cofactor matrix. That is the inverse transpose, but for a factor, and
        // it exists for a flattened mesh too.
        let [x, y, z] = [linear.x_axis, linear.y_axis, linear.z_axis];
        let for_normals = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * mirroring;

        let first = self.vertices.len() as u32;
        for old in &other.vertices {
            let position = transform.transform_point3(old.position);
            let normal = (for_normals * old.normal).normalize_or(Vec3::Z);
            // Tangents lie in the surface, so they move as positions do, and not as normals.
            let tangent = linear * old.tangent;
            let handedness = old.handedness * mirroring;
            self.vertices
                .push(Vertex { position, normal, ..*old }.with_tangent(tangent, handedness));
        }
        for triangle in &other.triangles {
            let [a, b, c] = triangle.map(|index| first + index);
            // A mirror reverses the winding, so swap two corners to restore it.
            self.triangles.push(if mirroring < 0.0 { [a, c, b] } else { [a, b, c] });
        }
    }

    /// Welds the mesh: merges vertices that are equal in every way, and drops collapsed triangles.
    #[must_use]
    pub fn welded(&self) -> Mesh {
        let mut mesh = Mesh::default();
        let mut known = HashMap::new();
        let mut new_indices = Vec::with_capacity(self.vertices.len());
        for &vertex in &self.vertices {
            let numbers: [f32; size_of::<Vertex>() / 4] = bytemuck::cast(vertex);
            let bits = numbers.map(|number| (number + 0.0).to_bits()); // adding 0 turns -0 into 0
            let next = mesh.vertices.len() as u32;
            let index = *known.entry(bits).or_insert(next);
            if index == next {
                mesh.vertices.push(vertex);
            }
            new_indices.push(index);
        }
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| new_indices[corner as usize]);
            if a != b && b != c && c != a {
                mesh.triangles.push([a, b, c]);
            }
        }
        mesh
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [&Vertex; 3] {
        triangle.map(|index| &self.vertices[index as usize])
    }
}

impl Bounds {
    pub fn around<'a>(meshes: impl Iterator<Item = &'a Mesh>) -> Bounds {
        let (mut low, mut high) = (Vec3::MAX, Vec3::MIN);
        for vertex in meshes.flat_map(|mesh| &mesh.vertices) {
            low = low.min(vertex.position);
            high = high.max(vertex.position);
        }
        Bounds { low, high }
    }

    pub fn padded(self, margin: f32) -> Bounds {
        Bounds { low: self.low - margin, high: self.high + margin }
    }

    pub fn diagonal(self) -> f32 {
        self.low.distance(self.high)
    }

    pub fn centre(self) -> Vec3 {
        self.low.midpoint(self.high)
    }
}
