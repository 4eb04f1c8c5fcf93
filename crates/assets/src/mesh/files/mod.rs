//! Mesh files: OBJ with MTL, and glTF or GLB.

mod contents;
mod gltf;
mod obj;
mod tangents;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Vec3, Vec3A};
use project::files;

use crate::material::recipe::{Location, MapRecipe};
use crate::{Bounds, Mesh, Recipe, Up};
use contents::Contents;

/// Loads a mesh for each material, with Z up. What was left out joins `notes`.
pub fn load(path: &Path, up: Option<Up>, notes: &mut Vec<String>) -> Result<Vec<(Mesh, Recipe)>> {
    let file = files::read(path)?;
    let name = path.display();
    let mut contents = read(&file, path, notes).with_context(|| format!("cannot read {name}"))?;
    if contents.without_uvs > 0 {
        let count = contents.without_uvs;
        notes.push(format!("{name}: {count} triangles have no uvs, so no map shows on them."));
    }
    if !contents.left_out.is_empty() {
        let list = Vec::from_iter(contents.left_out).join(", ");
        notes.push(format!("{name} has more than glapp draws. Left out: {list}."));
    }
    if let (None, Some(guess)) = (up, contents.guessed_up) {
        let (axis, other) = if guess == Up::Y { ("Y", "z") } else { ("Z", "y") };
        notes.push(format!(
            "{name} does not say which way is up, so {axis} is a guess. To override: --up {other}."
        ));
    }
    if up.or(contents.guessed_up).unwrap_or(Up::Y) == Up::Y {
        let z_up = Affine3A::from_cols(Vec3A::X, Vec3A::Z, -Vec3A::Y, Vec3A::ZERO);
        for (mesh, _) in &mut contents.parts {
            let y_up = std::mem::take(mesh);
            mesh.add(&y_up, z_up);
        }
    }
    for (mesh, recipe) in &mut contents.parts {
        if has_colors(mesh) {
            recipe.color.get_or_insert(MapRecipe::flat([1.0; 3]));
        }
    }
    if contents.parts.iter().any(|(mesh, recipe)| has_maps(recipe) || has_colors(mesh)) {
        return Ok(contents.parts);
    }
    notes.push(format!("{name} has no maps, so it shows the pebbles, or the maps that you give."));
    let mut whole = Mesh::default();
    for (mesh, _) in &contents.parts {
        whole.add(mesh, Affine3A::IDENTITY);
    }
    let is_double_sided = contents.parts.iter().any(|(_, recipe)| recipe.is_double_sided);
    Ok(vec![(whole, Recipe { is_double_sided, ..Recipe::default() })])
}

fn read(file: &[u8], path: &Path, notes: &mut Vec<String>) -> Result<Contents> {
    files::refuse_lfs_pointer(file)?;
    let mut contents = match files::ending(path).as_str() {
        _ if file.starts_with(b"glTF") => gltf::read(file, path, notes)?,
        "gltf" | "glb" => gltf::read(file, path, notes)?,
        "obj" => obj::read(file, path, notes)?,
        _ => bail!("it is not an OBJ, glTF or GLB file. Export it as one of those."),
    };
    contents.parts.retain(|(mesh, _)| !mesh.triangles.is_empty());
    ensure!(!contents.parts.is_empty(), "it has no triangles. Export it again, with its faces.");
    ensure!(
        contents.with_uvs > 0 || contents.parts.iter().any(|(mesh, _)| has_colors(mesh)),
        "it has no uvs (texture coordinates), so no map can lie on it. Unwrap it, and export it \
         with its uvs."
    );
    let size = Bounds::around(contents.parts.iter().map(|(mesh, _)| mesh)).diagonal();
    ensure!((1e-6..1e9).contains(&size), "it is {size} units across. Scale it to about 1.");
    Ok(contents)
}

/// Tells whether the material has any image, and not only a flat colour.
fn has_maps(recipe: &Recipe) -> bool {
    recipe.maps().any(|(_, map)| !matches!(map.location, Location::Pixels(_)))
}

fn has_colors(mesh: &Mesh) -> bool {
    mesh.vertices.iter().any(|vertex| vertex.tint != Vec3::ONE)
}

/// Where else a map may be, from the folder of the file that names it.
const PLACES: [&str; 6] = ["", "textures", "texture", "maps", "images", "../textures"];

/// Finds a file that a mesh file in `folder` names, whatever its letter case and its slashes. Its
/// leading folders are dropped one by one, since it may be a path on the artist's own machine.
fn find_named_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let name = name.replace('\\', "/").replace('"', "");
    if folder.join(&name).is_file() {
        return Some(folder.join(name));
    }
    let parts: Vec<&str> = name.split('/').collect();
    for start in parts.len().saturating_sub(8)..parts.len() {
        for place in PLACES {
            let guess = format!("{place}/{}", parts[start..].join("/"));
            let path = files::spelling_of(folder, &guess).map(|path| folder.join(path));
            if path.as_ref().is_some_and(|path| path.is_file()) {
                return path;
            }
        }
    }
    None
}

fn note_on_missing(name: &str) -> String {
    format!("the mesh names {name}, which is not in its folder, so that is left out.")
}
