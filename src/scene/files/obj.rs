//! Wavefront OBJ, and its MTL.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use glam::{Affine3A, Vec2, Vec3};

use super::{Model, Piece};
use crate::asset::material::recipe::{Recipe, Source};
use crate::asset::{formats, srgb, text};
use crate::console::notice;
use crate::scene::choice::Up;

/// OBJ does not say which way is up. These programs sign their files, and export with Y up.
const Y_UP: &[&str] = &["blender", "maya", "3ds max", "sketchup", "zbrush", "cinema 4d", "houdini"];

pub fn read(file: &[u8], folder: &Path) -> Result<Model> {
    let text = text::decode(file);
    let options = tobj::LoadOptions {
        single_index: true,
        triangulate: true,
        ignore_points: true,
        ignore_lines: true,
    };
    let read_mtl = |name: &Path| {
        let Some(file) =
            beside(folder, &name.to_string_lossy()).and_then(|path| std::fs::read(path).ok())
        else {
            return Ok(Default::default());
        };
        tobj::load_mtl_buf(&mut text::decode(&file).as_bytes())
    };
    let (objects, materials) = tobj::load_obj_buf(&mut text.as_bytes(), &options, read_mtl)
        .map_err(|error| anyhow!("it is damaged ({error}). Export it again."))?;
    let materials = materials
        .inspect_err(|error| notice!("note: the MTL is damaged ({error}), so it is not used."))
        .unwrap_or_default();

    let heading = text
        .lines()
        .take(5)
        .filter(|line| line.starts_with('#'))
        .collect::<String>()
        .to_lowercase();
    let up = if Y_UP.iter().any(|program| heading.contains(program)) { Up::Y } else { Up::Z };
    let recipes = materials.iter().map(|material| recipe(material, folder));
    let mut model =
        Model::new(recipes.chain([Recipe { is_whole: true, ..Recipe::default() }]).collect(), up);
    for tobj::Model { mesh, .. } in objects {
        let piece = Piece {
            positions: mesh.positions.chunks_exact(3).map(Vec3::from_slice).collect(),
            normals: mesh.normals.chunks_exact(3).map(Vec3::from_slice).collect(),
            uvs: mesh.texcoords.chunks_exact(2).map(Vec2::from_slice).collect(),
            triangles: mesh.indices.as_chunks().0.to_vec(),
            ..Piece::default()
        };
        model.add(piece, mesh.material_id, Affine3A::IDENTITY)?;
    }
    Ok(model)
}

fn recipe(material: &tobj::Material, folder: &Path) -> Recipe {
    let map = |statement: Option<&String>| beside(folder, statement?);
    let other = |key: &str| {
        map(material
            .unknown_param
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(key))
            .map(|(_, value)| value))
    };
    // `map_Bump` is meant for heights, and is mostly used for normals. Only the picture can tell.
    let bump = map(material.normal_texture.as_ref());
    let is_height = |path: &PathBuf| formats::load(path).is_ok_and(|image| image.is_grey());
    let (height, normal) =
        if bump.as_ref().is_some_and(is_height) { (bump, None) } else { (None, bump) };
    let flat = material.diffuse.map(|color| Source::flat(color.map(srgb::encode)));
    Recipe {
        color: map(material.diffuse_texture.as_ref()).map(Source::File).or(flat),
        normal: other("norm").or(other("map_Kn")).or(normal).map(Source::File),
        height: other("disp").or(other("map_disp")).or(height).map(Source::File),
        is_whole: true,
        ..Recipe::default()
    }
}

/// The file that a statement names. It may follow options such as `-bm 1`, have blanks in its name,
/// or be given by its path on the artist's own machine.
fn beside(folder: &Path, statement: &str) -> Option<PathBuf> {
    let statement = statement.replace('\\', "/").replace('"', "");
    let starts = [0].into_iter().chain(statement.match_indices([' ', '/']).map(|(at, _)| at + 1));
    let found =
        starts.map(|start| folder.join(statement[start..].trim())).find(|path| path.is_file());
    if found.is_none() {
        notice!(
            "note: the mesh names {statement}, which is not in its folder, so that is left out."
        );
    }
    found
}
