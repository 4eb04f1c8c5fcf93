//! Mesh files: OBJ with MTL, and glTF or GLB.

mod contents;
mod gltf;
mod obj;
mod tangents;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Vec3A};

use super::choice::Up;
use super::mesh::{Bounds, Mesh};
use crate::asset::material::recipe::{Location, Recipe};
use crate::project::files;
use contents::Contents;

pub const READS_FILES: bool = true;

/// Loads a mesh for each material, with Z up. What was left out joins `notes`.
pub fn load(path: &Path, up: Option<Up>, notes: &mut Vec<String>) -> Result<Vec<(Mesh, Recipe)>> {
    let file = files::read(path)?;
    let name = path.display();
    let mut contents = read(&file, path, notes).with_context(|| format!("cannot read {name}"))?;
    if contents.without_uvs > 0 {
        let count = contents.without_uvs;
        notes.push(format!("{name}: {count} triangles have no uvs, so each has one flat colour."));
    }
    if up.unwrap_or(contents.up) == Up::Y {
        let z_up = Affine3A::from_cols(Vec3A::X, Vec3A::Z, -Vec3A::Y, Vec3A::ZERO);
        for (mesh, _) in &mut contents.parts {
            let lying = std::mem::take(mesh);
            mesh.add(&lying, z_up);
        }
    }
    if contents.parts.iter().any(|(_, recipe)| has_maps(recipe)) {
        return Ok(contents.parts);
    }
    // A file with no maps at all shows the pebbles.
    let mut whole = Mesh::default();
    for (mesh, _) in &contents.parts {
        whole.add(mesh, Affine3A::IDENTITY);
    }
    Ok(vec![(whole, Recipe::default())])
}

fn read(file: &[u8], path: &Path, notes: &mut Vec<String>) -> Result<Contents> {
    let mut contents = match files::ending(path).as_str() {
        _ if file.starts_with(b"glTF") => gltf::read(file, path)?,
        "gltf" | "glb" => gltf::read(file, path)?,
        "obj" => obj::read(file, path.parent().unwrap_or(path), notes)?,
        _ => bail!("it is not an OBJ, glTF or GLB file. Export it as one of those."),
    };
    contents.parts.retain(|(mesh, _)| !mesh.triangles.is_empty());
    ensure!(!contents.parts.is_empty(), "it has no triangles. Export it again, with its faces.");
    ensure!(
        contents.with_uvs > 0,
        "it has no uvs (texture coordinates), so no map can lie on it. Unwrap it, and export it \
         with its uvs."
    );
    let size = Bounds::around(contents.parts.iter().map(|(mesh, _)| mesh)).diagonal();
    ensure!((1e-6..1e9).contains(&size), "it is {size} units across. Scale it to about 1.");
    Ok(contents)
}

/// Tells whether the material has any image, and not only a flat colour.
fn has_maps(recipe: &Recipe) -> bool {
    let mut maps = [&recipe.color, &recipe.normal, &recipe.height].into_iter().flatten();
    maps.any(|location| !matches!(location, Location::Pixels(_)))
}
