//! Wavefront OBJ, and its MTL.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use glam::{Affine3A, Vec2, Vec3};

use super::contents::{Contents, Piece};
use crate::asset::material::recipe::{Location, Recipe};
use crate::asset::{formats, srgb};
use crate::project::text;
use crate::scene::choice::Up;

/// OBJ does not say which way is up. These programs sign their files, and export with Y up.
const Y_UP: &[&str] = &["blender", "maya", "3ds max", "sketchup", "zbrush", "cinema 4d", "houdini"];

pub fn read(file: &[u8], folder: &Path, notes: &mut Vec<String>) -> Result<Contents> {
    let text = text::decode(file);
    let options = tobj::LoadOptions {
        single_index: true,
        triangulate: true,
        ignore_points: true,
        ignore_lines: true,
    };
    // tobj's callback may not change anything, except through a cell.
    let shared_notes = RefCell::new(&mut *notes);
    let read_mtl = |name: &Path| {
        let path = beside(folder, &name.to_string_lossy(), &mut shared_notes.borrow_mut());
        let file = path.and_then(|path| std::fs::read(path).ok()).unwrap_or_default();
        tobj::load_mtl_buf(&mut text::decode(&file).as_bytes())
    };
    let (objects, materials) = tobj::load_obj_buf(&mut text.as_bytes(), &options, read_mtl)
        .map_err(|error| anyhow!("it is damaged ({error}). Export it again."))?;

    let mut recipes = Vec::new();
    match materials {
        Ok(materials) => recipes.extend(materials.iter().map(|one| recipe(one, folder, notes))),
        Err(error) => notes.push(format!("the MTL is damaged ({error}), so it is not used.")),
    }
    recipes.push(Recipe { is_whole: true, ..Recipe::default() });

    let mut contents = Contents::new(recipes, guess_up(&text));
    for tobj::Model { mesh, .. } in objects {
        let piece = Piece {
            positions: mesh.positions.chunks_exact(3).map(Vec3::from_slice).collect(),
            normals: mesh.normals.chunks_exact(3).map(Vec3::from_slice).collect(),
            uvs: mesh.texcoords.chunks_exact(2).map(Vec2::from_slice).collect(),
            triangles: mesh.indices.as_chunks().0.to_vec(),
            ..Piece::default()
        };
        contents.add(piece, mesh.material_id, Affine3A::IDENTITY)?;
    }
    Ok(contents)
}

fn guess_up(text: &str) -> Up {
    let heading: String = text.lines().take(5).filter(|line| line.starts_with('#')).collect();
    let heading = heading.to_lowercase();
    if Y_UP.iter().any(|program| heading.contains(program)) { Up::Y } else { Up::Z }
}

fn recipe(material: &tobj::Material, folder: &Path, notes: &mut Vec<String>) -> Recipe {
    let mut find = |statement: Option<&String>| beside(folder, statement?, notes);
    let statement = |key: &str| {
        let mut others = material.unknown_param.iter();
        others.find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| value)
    };
    let color = find(material.diffuse_texture.as_ref());
    let mut normal = find(statement("norm")).or(find(statement("map_Kn")));
    let mut height = find(statement("disp")).or(find(statement("map_disp")));

    // `map_Bump` is meant for heights, and is mostly used for normals. Only the picture can tell.
    if let Some(bump) = find(material.normal_texture.as_ref()) {
        let is_height = formats::load(&bump).is_ok_and(|image| image.is_grey());
        let map = if is_height { &mut height } else { &mut normal };
        map.get_or_insert(bump);
    }
    let flat = material.diffuse.map(|color| Location::flat(color.map(srgb::encode)));
    Recipe {
        color: color.map(Location::File).or(flat),
        normal: normal.map(Location::File),
        height: height.map(Location::File),
        is_whole: true,
        ..Recipe::default()
    }
}

/// Finds the file that a statement names. It may follow options such as `-bm 1`, have blanks in its
/// name, or be given by its path on the artist's own machine.
fn beside(folder: &Path, statement: &str, notes: &mut Vec<String>) -> Option<PathBuf> {
    let statement = statement.replace('\\', "/").replace('"', "");
    let mut rest = statement.as_str();
    loop {
        let path = folder.join(rest.trim());
        if path.is_file() {
            return Some(path);
        }
        let Some((_, shorter)) = rest.split_once([' ', '/']) else { break };
        rest = shorter;
    }
    notes.push(format!(
        "the mesh names {statement}, which is not in its folder, so that is left out."
    ));
    None
}
