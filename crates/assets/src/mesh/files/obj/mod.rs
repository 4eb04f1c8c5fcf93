//! Wavefront OBJ. The crates that read it panic on some everyday files, and name no line.

mod faces;
mod mtl;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Result, bail};
use glam::DAffine3;
use project::text;

use super::contents::{Contents, check_size};
use crate::srgb;
use faces::{Corner, Faces, Vertices};
use mtl::Library;

/// One line of an OBJ or an MTL, which both have the form `keyword arguments`.
struct Statement<'a> {
    /// The number of its first line, from 1.
    line: usize,
    /// In lower case.
    keyword: String,
    arguments: &'a str,
}

/// Joins each line that ends in a backslash to the next. A carriage return marks the place, so that
/// lines can still be counted.
fn with_lines_joined(text: &str) -> String {
    text.replace("\\\n", " \r")
}

/// Lists the statements of a text from [`with_lines_joined`], without comments and empty lines.
fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut next_line = 1;
    text.split('\n').filter_map(move |whole| {
        let line = next_line;
        next_line += 1 + whole.matches('\r').count();
        let whole = whole.trim_matches(|letter: char| letter.is_whitespace() || letter == '\0');
        let (keyword, arguments) = whole.split_once(char::is_whitespace).unwrap_or((whole, ""));
        let is_statement = !keyword.is_empty() && !keyword.starts_with('#');
        is_statement.then(|| Statement {
            line,
            keyword: keyword.to_lowercase(),
            arguments: arguments.trim(),
        })
    })
}

impl<'a> Statement<'a> {
    /// Lists the arguments, as far as a comment.
    fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.arguments.split_whitespace().take_while(|word| !word.starts_with('#'))
    }

    /// Returns `None` unless every argument is a number.
    fn numbers<Number: FromStr>(&self) -> Option<Vec<Number>> {
        self.words().map(|word| word.parse().ok()).collect()
    }
}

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
        if let Err(fault) = reader.take(&statement) {
            bail!("it is damaged: on line {}, {fault}. Export it again.", statement.line);
        }
        check_size(reader.vertices.count(), reader.triangle_count)?;
    }

    let library = Library::read(&reader.libraries, path, notes);
    let Reader { faces, left_out, vertices, .. } = reader;
    let placing = DAffine3::from_translation(vertices.first.unwrap_or_default());
    let mut contents = Contents { is_up_unknown: true, left_out, ..Contents::default() };
    let mut parts = BTreeMap::new();
    for ((name, _), Faces { mut piece, .. }) in faces {
        let (part, transforms) = *parts.entry(name).or_insert_with(|| {
            let (recipe, transforms) = library.material(name, &mut contents.left_out, notes);
            (contents.add_material(recipe), transforms)
        });
        piece.color_uvs =
            piece.uvs.iter().map(|&uv| transforms.color.transform_point2(uv)).collect();
        piece.uvs = piece.uvs.iter().map(|&uv| transforms.surface.transform_point2(uv)).collect();
        // A 3D scan has the same colours at its vertices and in its map, so do not apply them twice.
        if transforms.has_color_map {
            piece.colors.clear();
        }
        piece.colors = piece.colors.iter().map(|color| color.map(srgb::decode)).collect();
        contents.add(piece, part, placing)?;
    }
    Ok(contents)
}

impl<'a> Reader<'a> {
    fn take(&mut self, statement: &Statement<'a>) -> Result<()> {
        match &*statement.keyword {
            "v" | "vt" | "vn" => self.vertices.add(statement)?,
            "f" | "fo" => self.add_face(statement)?,
            "s" => self.group = statement.words().next().map(smoothing_group),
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
        faces.add(&corners, self.group == Some(0), &mut self.vertices)
    }
}

/// Reads the argument of an `s`: a number, or `on` for 1. Any other word, such as `off`, is 0.
fn smoothing_group(word: &str) -> u32 {
    word.parse().unwrap_or(u32::from(word == "on"))
}
