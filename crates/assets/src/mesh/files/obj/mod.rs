//! Wavefront OBJ. The crates that read it panic on some everyday files, and name no line.

mod faces;
mod mtl;
mod polygon;
mod statements;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, anyhow};
use glam::Affine3A;

use super::contents::{Contents, check_size};
use crate::mesh::Up;
use crate::srgb;
use faces::{Corner, Faces, Vertices};
use mtl::Library;
use project::text;
use statements::{Statement, statements, with_lines_joined};

/// OBJ does not say which way is up. These programs sign their files, and export with Y up.
const Y_UP: &[&str] = &["blender", "maya", "3ds max", "sketchup", "zbrush", "cinema 4d", "houdini"];

/// What the statements so far have said.
#[derive(Default)]
struct Reader<'a> {
    vertices: Vertices,
    /// By their material's name, and by whether they have uvs.
    faces: BTreeMap<(&'a str, bool), Faces>,
    triangle_count: usize,
    /// The arguments of each `mtllib`.
    libraries: BTreeSet<&'a str>,
    material: &'a str,
    /// The smoothing group, if there has been an `s`. 0 is for flat faces.
    group: Option<u32>,
    left_out: BTreeSet<String>,
}

pub fn read(file: &[u8], path: &Path, notes: &mut Vec<String>) -> Result<Contents> {
    let text = with_lines_joined(&text::decode(file));
    let mut reader = Reader::default();
    for statement in statements(&text) {
        let line = statement.line;
        let taken = reader.take(&statement);
        taken
            .map_err(|fault| anyhow!("it is damaged: on line {line}, {fault}. Export it again."))?;
        check_size(reader.vertices.count(), reader.triangle_count)?;
    }

    let library = Library::read(&reader.libraries, path, notes);
    let Reader { faces, left_out, .. } = reader;
    let mut contents = Contents { is_up_a_guess: true, left_out, ..Contents::new(guess_up(&text)) };
    let mut parts = BTreeMap::new();
    for ((name, _), Faces { mut piece, .. }) in faces {
        let (part, laying) = *parts.entry(name).or_insert_with(|| {
            let (recipe, laying) = library.material(name, &mut contents.left_out, notes);
            (contents.add_material(recipe), laying)
        });
        piece.color_uvs = piece.uvs.iter().map(|&uv| laying.color.transform_point2(uv)).collect();
        piece.uvs = piece.uvs.iter().map(|&uv| laying.surface.transform_point2(uv)).collect();
        // A scan has the same colours at its vertices and in its map.
        let colors = piece.colors.iter().filter(|_| !laying.has_color_map);
        piece.colors = colors.map(|color| color.map(srgb::decode)).collect();
        contents.add(piece, part, Affine3A::IDENTITY)?;
    }
    Ok(contents)
}

impl<'a> Reader<'a> {
    fn take(&mut self, statement: &Statement<'a>) -> Result<()> {
        match &*statement.keyword {
            "v" | "vt" | "vn" => self.vertices.add(statement)?,
            "f" | "fo" => self.add_face(statement)?,
            "s" => {
                self.group = statement
                    .words()
                    .next()
                    .map(|word| word.parse().unwrap_or((word == "on").into()))
            }
            "usemtl" => self.material = statement.arguments,
            "mtllib" => _ = self.libraries.insert(statement.arguments),
            "l" | "p" => _ = self.left_out.insert("lines and points".into()),
            "curv" | "surf" => _ = self.left_out.insert("curves and curved surfaces".into()),
            _ => {}
        }
        Ok(())
    }

    fn add_face(&mut self, statement: &Statement<'a>) -> Result<()> {
        let corners = self.vertices.corners(statement, self.group.unwrap_or(1))?;
        self.triangle_count += corners.len().saturating_sub(2);
        if corners.len() < 3 {
            return Ok(());
        }
        let faces =
            self.faces.entry((self.material, corners.iter().all(Corner::has_uv))).or_default();
        faces.add(&corners, self.group == Some(0), &self.vertices)
    }
}

fn guess_up(text: &str) -> Up {
    let heading: String = text.lines().take(5).filter(|line| line.starts_with('#')).collect();
    let heading = heading.to_lowercase();
    if Y_UP.iter().any(|program| heading.contains(program)) { Up::Y } else { Up::Z }
}
