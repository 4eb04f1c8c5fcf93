//! Mesh files: OBJ with MTL, and glTF or GLB.

mod gltf;
mod obj;
mod tangents;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Vec2, Vec3, Vec3A, Vec4};

use super::choice::Up;
use super::mesh::{Bounds, Mesh, Vertex};
use crate::asset::material::recipe::Recipe;
use crate::asset::{files, formats};
use crate::console::notice;

/// What a file holds.
struct Model {
    /// One mesh for each material. Some may be empty.
    parts: Vec<(Mesh, Recipe)>,
    up: Up,
    /// How many triangles have no uvs, and how many have.
    without_uvs: usize,
    with_uvs: usize,
}

/// One run of triangles as a file gives it. Any list but the first and the last may be empty.
#[derive(Default)]
struct Piece {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    /// With the handedness in w.
    tangents: Vec<Vec4>,
    triangles: Vec<[u32; 3]>,
}

/// A mesh for each material, with Z up.
pub fn load(path: &Path, up: Option<Up>) -> Result<Vec<(Mesh, Recipe)>> {
    let file = files::read(path)?;
    let read = || {
        let folder = path.parent().unwrap_or(path);
        let is_gltf =
            file.starts_with(b"glTF") || ["gltf", "glb"].contains(&&*formats::ending(path));
        let mut model = match formats::ending(path).as_str() {
            _ if is_gltf => gltf::read(&file, path)?,
            "obj" => obj::read(&file, folder)?,
            _ => bail!("it is not an OBJ, glTF or GLB file. Export it as one of those."),
        };
        model.parts.retain(|(mesh, _)| !mesh.triangles.is_empty());
        ensure!(!model.parts.is_empty(), "it has no triangles. Export it again, with its faces.");
        ensure!(
            model.with_uvs > 0,
            "it has no uvs (texture coordinates), so no map can lie on it. Unwrap it, and export it with its uvs."
        );
        let size = Bounds::around(model.parts.iter().map(|(mesh, _)| mesh)).diagonal();
        ensure!((1e-6..1e9).contains(&size), "it is {size} units across. Scale it to about 1.");
        Ok(model)
    };
    let mut model = read().with_context(|| format!("cannot read {}", path.display()))?;
    if model.without_uvs > 0 {
        notice!(
            "note: {}: {} triangles have no uvs, so each has one flat colour.",
            path.display(),
            model.without_uvs
        );
    }
    if up.unwrap_or(model.up) == Up::Y {
        let z_up = Affine3A::from_cols(Vec3A::X, Vec3A::Z, -Vec3A::Y, Vec3A::ZERO);
        for (mesh, _) in &mut model.parts {
            let lying = std::mem::take(mesh);
            mesh.add(&lying, z_up);
        }
    }
    // A model with no maps at all shows the pebbles.
    if model.parts.iter().all(|(_, recipe)| !has_maps(recipe)) {
        let mut whole = Mesh::default();
        model.parts.iter().for_each(|(mesh, _)| whole.add(mesh, Affine3A::IDENTITY));
        model.parts = vec![(whole, Recipe::default())];
    }
    Ok(model.parts)
}

fn has_maps(recipe: &Recipe) -> bool {
    [&recipe.color, &recipe.normal, &recipe.height]
        .into_iter()
        .flatten()
        .any(|source| source.path() != Path::new(""))
}

impl Model {
    /// `recipes` ends with the one for triangles that name no material.
    fn new(recipes: Vec<Recipe>, up: Up) -> Model {
        Model {
            parts: recipes.into_iter().map(|recipe| (Mesh::default(), recipe)).collect(),
            up,
            without_uvs: 0,
            with_uvs: 0,
        }
    }

    fn add(&mut self, piece: Piece, material: Option<usize>, transform: Affine3A) -> Result<()> {
        *if piece.uvs.is_empty() { &mut self.without_uvs } else { &mut self.with_uvs } +=
            piece.triangles.len();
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
        let vertex = |index: usize| {
            let uv = self.uvs.get(index).copied().unwrap_or_default();
            let vertex =
                Vertex::new(self.positions[index], self.normals[index].normalize_or(Vec3::Z), uv);
            self.tangents
                .get(index)
                .map_or(vertex, |tangent| vertex.with_tangent(tangent.truncate(), tangent.w))
        };
        let mesh =
            Mesh { vertices: (0..count).map(vertex).collect(), triangles: self.triangles }.welded();
        Ok(if self.tangents.is_empty() { tangents::mikktspace(mesh) } else { mesh })
    }

    /// Each missing normal becomes the mean of those of the faces around its vertex.
    fn fill_in_normals(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|index| self.positions[index as usize]);
            triangle.iter().for_each(|&index| sums[index as usize] += (b - a).cross(c - a));
        }
        self.normals.resize(sums.len(), Vec3::ZERO);
        self.normals
            .iter_mut()
            .zip(sums)
            .for_each(|(normal, sum)| *normal = normal.normalize_or(sum));
    }
}
