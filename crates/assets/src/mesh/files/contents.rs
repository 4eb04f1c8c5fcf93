//! What a mesh file holds, whatever its format, with the normals and tangents that it lacks.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use glam::{DAffine3, DVec3, Vec2, Vec3, Vec4};

use super::tangents;
use crate::{Mesh, Recipe, Vertex};

const MOST_VERTICES: usize = 10_000_000;
const MOST_TRIANGLES: usize = 5_000_000;

/// Refuses a mesh past the limits. Readers call it before they take the memory.
pub fn check_size(vertices: usize, triangles: usize) -> Result<()> {
    ensure!(
        vertices <= MOST_VERTICES && triangles <= MOST_TRIANGLES,
        "it is too large: the limit is {MOST_VERTICES} vertices and {MOST_TRIANGLES} triangles. \
         Simplify it, as Blender's Decimate does."
    );
    Ok(())
}

#[derive(Default)]
pub struct Contents {
    /// One mesh for each material. Some may be empty.
    pub parts: Vec<(Mesh, Recipe)>,
    /// Where the file puts its first vertex. The parts are measured from there, so that their `f32`s
    /// lose nothing if it is far away.
    pub first_vertex: Option<DVec3>,
    /// An OBJ does not say which way is up. A glTF always has Y up.
    pub is_up_unknown: bool,
    /// How many triangles have no uvs, and how many have.
    pub without_uvs: usize,
    pub with_uvs: usize,
    /// The kinds of thing in the file that glapp does not draw, such as "animation".
    pub left_out: BTreeSet<String>,
}

/// One run of triangles as a file gives it. Any list but the first and the last may be empty.
#[derive(Default)]
pub struct Piece {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// Where the colour map is read, if not at `uvs`.
    pub color_uvs: Vec<Vec2>,
    /// In linear light.
    pub colors: Vec<Vec3>,
    /// With the handedness in w.
    pub tangents: Vec<Vec4>,
    pub triangles: Vec<[u32; 3]>,
}

impl Contents {
    /// Starts a part with no triangles, and returns its index.
    pub fn add_material(&mut self, recipe: Recipe) -> usize {
        self.parts.push((Mesh::default(), recipe));
        self.parts.len() - 1
    }

    pub fn add(&mut self, piece: Piece, part: usize, transform: DAffine3) -> Result<()> {
        if piece.uvs.is_empty() {
            self.without_uvs += piece.triangles.len();
        } else {
            self.with_uvs += piece.triangles.len();
        }
        ensure!(transform.is_finite(), "a node's transform is not finite. Export it again.");
        let (mesh, whole) = (piece.into_mesh()?, &mut self.parts[part].0);
        let old_count = whole.vertices.len();
        whole.add(&mesh, transform.as_affine3a());
        // Place each vertex again, in `f64`.
        for (added, vertex) in whole.vertices[old_count..].iter_mut().zip(mesh.vertices) {
            let position = transform.transform_point3(vertex.position.as_dvec3());
            added.position = (position - *self.first_vertex.get_or_insert(position)).as_vec3();
        }
        Ok(())
    }
}

impl Piece {
    /// Supplies the normals and the tangents that the file lacks.
    fn into_mesh(self) -> Result<Mesh> {
        self.check()?;
        let mut vertices = Vec::with_capacity(self.positions.len());
        for (index, &position) in self.positions.iter().enumerate() {
            let normal = self.normals.get(index).map_or(Vec3::ZERO, |it| it.normalize_or_zero());
            let uv = self.uvs.get(index).copied().unwrap_or_default();
            let mut vertex = Vertex::new(position, normal, uv);
            vertex.color_shift = self.color_uvs.get(index).map_or(Vec2::ZERO, |own| own - uv);
            vertex.tint = self.colors.get(index).copied().unwrap_or(Vec3::ONE);
            vertices.push(vertex);
        }
        let mut mesh = Mesh { vertices, triangles: self.triangles };
        if self.normals.is_empty() {
            mesh = faceted(&mesh);
        }
        fill_in_normals(&mut mesh);
        if self.normals.is_empty() || self.tangents.is_empty() {
            return Ok(tangents::mikktspace(mesh.welded()));
        }
        for (vertex, tangent) in mesh.vertices.iter_mut().zip(self.tangents) {
            *vertex = vertex.with_tangent(tangent.truncate(), tangent.w);
        }
        Ok(mesh.welded())
    }

    fn check(&self) -> Result<()> {
        let count = self.positions.len();
        let Piece { normals, uvs, color_uvs, colors, tangents, .. } = self;
        let lengths = [normals.len(), uvs.len(), color_uvs.len(), colors.len(), tangents.len()];
        ensure!(
            lengths.iter().all(|&length| length == 0 || length == count),
            "only some of a mesh's vertices have uvs or normals. Export it again, with them on every face."
        );
        ensure!(
            self.triangles.iter().flatten().all(|&index| (index as usize) < count),
            "a face names a vertex that does not exist. Export it again."
        );
        let is_finite = self.positions.iter().chain(colors).all(|three| three.is_finite())
            && uvs.iter().chain(color_uvs).all(|two| two.is_finite());
        ensure!(is_finite, "a vertex has a number that is not finite. Export it again.");
        Ok(())
    }
}

/// Gives each triangle vertices of its own.
fn faceted(mesh: &Mesh) -> Mesh {
    let vertices =
        mesh.triangles.iter().flat_map(|&triangle| mesh.corners(triangle)).copied().collect();
    let triangles =
        (0..mesh.triangles.len() as u32).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
    Mesh { vertices, triangles }
}

/// Gives each vertex whose normal is zero the mean of those of the faces around it.
fn fill_in_normals(mesh: &mut Mesh) {
    let mut sums = vec![Vec3::ZERO; mesh.vertices.len()];
    for &triangle in &mesh.triangles {
        let [a, b, c] = mesh.corners(triangle).map(|corner| corner.position);
        for index in triangle {
            sums[index as usize] += (b - a).cross(c - a);
        }
    }
    for (vertex, sum) in mesh.vertices.iter_mut().zip(sums) {
        vertex.normal = vertex.normal.normalize_or(sum.normalize_or(Vec3::Z));
    }
}
