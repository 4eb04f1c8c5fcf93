//! Mesh files: OBJ with MTL, and glTF or GLB.

mod contents;
mod gltf;
mod obj;
mod tangents;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Mat3, Vec3};
use project::files;

use crate::material::recipe::{Location, MapRecipe};
use crate::{Bounds, Mesh, Recipe, Up, orientation};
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
        let list = Vec::from_iter(contents.left_out.clone()).join(", ");
        notes.push(format!("{name} has more than glapp draws. Left out: {list}."));
    }
    if up.is_none() && contents.is_up_unknown {
        notes.push(format!(
            "{name} does not say which way is up, so Y is a guess. To override: --up z."
        ));
    }
    let turn = match up.unwrap_or(Up::Y) {
        Up::Y => Mat3::from_cols(Vec3::X, Vec3::Z, -Vec3::Y),
        Up::Z => Mat3::IDENTITY,
    };
    let placing = Affine3A::from_mat3(turn) * place_near_origin(&contents, path, notes);
    let mesh_name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    for (mesh, recipe) in &mut contents.parts {
        let as_read = std::mem::take(mesh);
        mesh.add(&as_read, placing);
        if has_colors(mesh) {
            recipe.color.get_or_insert(MapRecipe::flat([1.0; 3]));
        }
        recipe.mesh_name.clone_from(&mesh_name);
        leave_maps_unturned(recipe, notes);
    }
    if is_colored(&contents) || contents.parts.iter().any(|(_, recipe)| has_maps(recipe)) {
        return Ok(contents.parts);
    }
    notes.push(format!("{name} has no maps, so it shows the pebbles, or the maps that you give."));
    let mut whole = Mesh::default();
    for (mesh, _) in &contents.parts {
        whole.add(mesh, Affine3A::IDENTITY);
    }
    let is_double_sided = contents.parts.iter().any(|(_, recipe)| recipe.is_double_sided);
    Ok(vec![(whole, Recipe { is_double_sided, mesh_name, ..Recipe::default() })])
}

/// Returns the move that puts the model where its file says. But a map's coordinates run to millions,
/// where an `f32` has steps of half a metre. So a model that is far away is centred on the origin.
fn place_near_origin(contents: &Contents, path: &Path, notes: &mut Vec<String>) -> Affine3A {
    /// In units of the model's own size.
    const FARTHEST: f32 = 100.0;
    let first_vertex = contents.first_vertex.unwrap_or_default();
    let bounds = Bounds::around(contents.parts.iter().map(|(mesh, _)| mesh));
    if first_vertex.as_vec3().length() <= FARTHEST * bounds.diagonal() {
        return Affine3A::from_translation(first_vertex.as_vec3());
    }
    let (name, centre) = (path.display(), first_vertex + bounds.centre().as_dvec3());
    notes.push(format!(
        "{name} lies far from the origin, where 32-bit floats are too coarse for it. So its centre, \
         {centre:.3}, is moved to the origin."
    ));
    Affine3A::from_translation(-bounds.centre())
}

/// Modelling programs lay uvs on a picture's stored pixels, and pay no heed to its EXIF orientation.
fn leave_maps_unturned(recipe: &mut Recipe, notes: &mut Vec<String>) {
    for map in [&mut recipe.color, &mut recipe.normal, &mut recipe.height].into_iter().flatten() {
        if map.location.read().is_ok_and(|file| orientation::of(&file).is_some()) {
            map.is_as_stored = true;
            notes.push(format!(
                "{}: its EXIF orientation is left out, since a mesh's uvs lie on the stored pixels.",
                map.location.path().display()
            ));
        }
    }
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
        contents.with_uvs > 0 || is_colored(&contents),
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

/// Tells whether someone chose plain colours for it. One grey all over is only an exporter's default.
fn is_colored(contents: &Contents) -> bool {
    let mut plain_colors = Vec::new();
    for (_, recipe) in &contents.parts {
        if let Some(MapRecipe { location: Location::Pixels(color), .. }) = &recipe.color {
            plain_colors.push(color);
        }
    }
    plain_colors.iter().any(|&color| !color.is_grey() || color != plain_colors[0])
        || contents.parts.iter().any(|(mesh, _)| has_colors(mesh))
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
