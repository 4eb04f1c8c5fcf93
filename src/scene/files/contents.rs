//! What a mesh file holds, whatever its format, with the normals and tangents that it lacks.

use anyhow::{Result, ensure};
use glam::{Affine3A, Vec2, Vec3, Vec4};

use super::tangents;
use crate::asset::material::recipe::Recipe;
use crate::scene::choice::Up;
use crate::scene::mesh::{Mesh, Vertex};

pub struct Contents {
    /// One mesh for each material. Some may be empty.
    pub parts: Vec<(Mesh, Recipe)>,
    pub up: Up,
    /// How many triangles have no uvs, and how many have.
    pub without_uvs: usize,
    pub with_uvs: usize,
}

/// One run of triangles as a file gives it. Any list but the first and the last may be empty.
#[derive(Default)]
pub struct Piece {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// With the handedness in w.
    pub tangents: Vec<Vec4>,
    pub triangles: Vec<[u32; 3]>,
}

impl Contents {
    /// Starts with no triangles. `recipes` ends with the one for triangles that name no material.
    pub fn new(recipes: Vec<Recipe>, up: Up) -> Contents {
        Contents {
            parts: recipes.into_iter().map(|recipe| (Mesh::default(), recipe)).collect(),
            up,
            without_uvs: 0,
            with_uvs: 0,
        }
    }

    pub fn add(
        &mut self,
        piece: Piece,
        material: Option<usize>,
        transform: Affine3A,
    ) -> Result<()> {
        if piece.uvs.is_empty() {
            self.without_uvs += piece.triangles.len();
        } else {
            self.with_uvs += piece.triangles.len();
        }
        let last = self.parts.len() - 1;
        let (mesh, _) = &mut self.parts[material.unwrap_or(last).min(last)];
        ensure!(transform.is_finite(), "a node's transform is not finite. Export it again.");
        mesh.add(&piece.into_mesh()?, transform);
        Ok(())
    }
}

impl Piece {
    /// Supplies the normals and the tangents that the file lacks.
    fn into_mesh(mut self) -> Result<Mesh> {
        let count = self.positions.len();
        let is_whole = [self.normals.len(), self.uvs.len(), self.tangents.len()]
            .iter()
            .all(|&length| length == 0 || length == count);
        ensure!(
            is_whole,
            "only some of a mesh's vertices have uvs or normals. Export it again, with them on every face."
        );
        ensure!(
            self.triangles.iter().flatten().all(|&index| (index as usize) < count),
            "a face names a vertex that does not exist. Export it again."
        );
        let is_finite = self.positions.iter().all(|at| at.is_finite())
            && self.uvs.iter().all(|uv| uv.is_finite());
        ensure!(is_finite, "a vertex has a number that is not finite. Export it again.");

        if self.normals.is_empty()
            || self.normals.iter().any(|normal| normal.try_normalize().is_none())
        {
            self.fill_in_normals();
        }
        let mut vertices = Vec::with_capacity(count);
        for (index, &position) in self.positions.iter().enumerate() {
            let uv = self.uvs.get(index).copied().unwrap_or_default();
            let mut vertex = Vertex::new(position, self.normals[index].normalize_or(Vec3::Z), uv);
            if let Some(tangent) = self.tangents.get(index) {
                vertex = vertex.with_tangent(tangent.truncate(), tangent.w);
            }
            vertices.push(vertex);
        }
        let mesh = Mesh { vertices, triangles: self.triangles }.welded();
        Ok(if self.tangents.is_empty() { tangents::mikktspace(mesh) } else { mesh })
    }

    /// Gives each vertex that lacks a normal the mean of those of the faces around its vertex.
    fn fill_in_normals(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|index| self.positions[index as usize]);
            for &index in triangle {
                sums[index as usize] += (b - a).cross(c - a);
            }
        }
        self.normals.resize(sums.len(), Vec3::ZERO);
        for (normal, sum) in self.normals.iter_mut().zip(sums) {
            *normal = normal.normalize_or(sum);
        }
    }
}
