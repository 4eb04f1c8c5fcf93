//! An OBJ's vertices and faces.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use glam::{Vec2, Vec3};

use super::polygon::{self, MOST_CORNERS};
use super::statements::Statement;
use crate::mesh::files::contents::Piece;

/// The lists that faces point into.
#[derive(Default)]
pub struct Vertices {
    positions: Vec<Vec3>,
    /// One for each position, in sRGB.
    colors: Vec<Vec3>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
}

/// One corner of a face, as indices into [`Vertices`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Corner {
    position: usize,
    uv: Option<usize>,
    normal: Option<usize>,
    /// Corners with no normal share one only within a smoothing group.
    group: u32,
}

impl Corner {
    pub fn has_uv(&self) -> bool {
        self.uv.is_some()
    }
}

impl Vertices {
    /// Takes a `v`, a `vt` or a `vn`.
    pub fn add(&mut self, statement: &Statement<'_>) -> Result<()> {
        let numbers = statement.numbers().context("a vertex has a word that is no number")?;
        match (&*statement.keyword, &numbers[..]) {
            ("v", &[x, y, z, ref rest @ ..]) => {
                self.positions.push(Vec3::new(x, y, z));
                let color = rest.first_chunk().map_or(Vec3::ONE, |&rgb| Vec3::from(rgb));
                self.colors.push(if color.max_element() > 1.01 { color / 255.0 } else { color });
            }
            ("vt", &[u]) => self.uvs.push(Vec2::new(u, 0.0)),
            ("vt", &[u, v, ..]) => self.uvs.push(Vec2::new(u, v)),
            ("vn", &[x, y, z, ..]) => self.normals.push(Vec3::new(x, y, z)),
            _ => bail!("a vertex has too few numbers"),
        }
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.positions.len().max(self.uvs.len())
    }

    /// Reads the corners of an `f`. Each is `v`, `v/vt`, `v//vn` or `v/vt/vn`.
    pub fn corners(&self, statement: &Statement<'_>, group: u32) -> Result<Vec<Corner>> {
        let mut corners = Vec::new();
        for word in statement.words() {
            ensure!(corners.len() < MOST_CORNERS, "a face has over {MOST_CORNERS} corners");
            let mut parts = word.split('/');
            let position =
                index(parts.next(), self.positions.len())?.context("a corner has no vertex")?;
            let uv = index(parts.next(), self.uvs.len())?;
            let normal = index(parts.next(), self.normals.len())?;
            corners.push(Corner {
                position,
                uv,
                normal,
                group: if normal.is_some() { 0 } else { group },
            });
        }
        Ok(corners)
    }
}

/// Reads an index, which counts from 1, or back from the end of the `count` so far if it is negative.
fn index(word: Option<&str>, count: usize) -> Result<Option<usize>> {
    let Some(word) = word.filter(|word| !word.is_empty()) else { return Ok(None) };
    let index = match word.parse::<isize>() {
        Ok(0) => return Ok(None),
        Ok(number @ 1..) => Some(number.unsigned_abs() - 1),
        Ok(number) => count.checked_sub(number.unsigned_abs()),
        Err(_) => None,
    };
    index.map(Some).context(NO_SUCH_VERTEX)
}

const NO_SUCH_VERTEX: &str = "a face names a vertex that does not exist";

/// Faces of one material, which either all have uvs or all have none.
#[derive(Default)]
pub struct Faces {
    pub piece: Piece,
    /// Each corner's vertex in the piece.
    known: HashMap<Corner, u32>,
}

impl Faces {
    /// Adds a face. If it `is_flat`, its corners with no normal get its own.
    pub fn add(&mut self, corners: &[Corner], is_flat: bool, vertices: &Vertices) -> Result<()> {
        let places = corners.iter().map(|corner| vertices.positions.get(corner.position).copied());
        let places: Vec<Vec3> = places.collect::<Option<_>>().context(NO_SUCH_VERTEX)?;
        let has_uvs = corners.iter().all(Corner::has_uv);
        let own_normal = if is_flat { polygon::normal(&places) } else { Vec3::ZERO };

        let mut indices = Vec::with_capacity(corners.len());
        for &corner in corners {
            let next = self.piece.positions.len() as u32;
            let is_shared = corner.normal.is_some() || !is_flat;
            let index = if is_shared { *self.known.entry(corner).or_insert(next) } else { next };
            if index == next {
                let uv = corner
                    .uv
                    .filter(|_| has_uvs)
                    .map(|at| vertices.uvs.get(at).context(NO_SUCH_VERTEX));
                // Some exporters write normals' indices, and no normals.
                let normal = corner.normal.and_then(|at| vertices.normals.get(at));
                self.piece.positions.push(vertices.positions[corner.position]);
                self.piece.colors.push(vertices.colors[corner.position]);
                self.piece.uvs.extend(uv.transpose()?);
                self.piece.normals.push(*normal.unwrap_or(&own_normal));
            }
            indices.push(index);
        }
        let triangles = polygon::triangles(&places).into_iter();
        self.piece
            .triangles
            .extend(triangles.map(|triangle| triangle.map(|corner| indices[corner])));
        Ok(())
    }
}
