//! An OBJ's vertices and faces.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use earcut::Earcut;
use glam::{DVec3, Vec2, Vec3};

use super::Statement;
use crate::mesh::files::contents::Piece;

/// Ear clipping takes time as the square of the corners.
const MOST_CORNERS: usize = 10_000;

const NO_SUCH_VERTEX: &str = "a face names a vertex that does not exist";

/// The lists that faces point into.
#[derive(Default)]
pub struct Vertices {
    /// The first corner of the first face. All faces are measured from there, to keep their precision.
    pub first: Option<DVec3>,
    positions: Vec<DVec3>,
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
                self.positions.push(DVec3::new(x, y, z));
                let color = rest.first_chunk().map_or(Vec3::ONE, |&rgb| DVec3::from(rgb).as_vec3());
                self.colors.push(if color.max_element() > 1.01 { color / 255.0 } else { color });
            }
            ("vt", &[u]) => self.uvs.push(Vec2::new(u as f32, 0.0)),
            ("vt", &[u, v, ..]) => self.uvs.push(Vec2::new(u as f32, v as f32)),
            ("vn", &[x, y, z, ..]) => self.normals.push(DVec3::new(x, y, z).as_vec3()),
            _ => bail!("a vertex has too few numbers"),
        }
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.positions.len().max(self.uvs.len())
    }

    fn place_of(&mut self, corner: &Corner) -> Option<Vec3> {
        let position = *self.positions.get(corner.position)?;
        Some((position - *self.first.get_or_insert(position)).as_vec3())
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
            let group = if normal.is_some() { 0 } else { group };
            corners.push(Corner { position, uv, normal, group });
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

/// Faces of one material, which either all have uvs or all have none.
#[derive(Default)]
pub struct Faces {
    pub piece: Piece,
    /// Each corner's vertex in the piece.
    known: HashMap<Corner, u32>,
}

impl Faces {
    /// Adds a face. If it `is_flat`, its corners with no normal get its own.
    pub fn add(
        &mut self,
        corners: &[Corner],
        is_flat: bool,
        vertices: &mut Vertices,
    ) -> Result<()> {
        let places = corners.iter().map(|corner| vertices.place_of(corner));
        let places: Vec<Vec3> = places.collect::<Option<_>>().context(NO_SUCH_VERTEX)?;
        let has_uvs = corners.iter().all(Corner::has_uv);
        let own_normal = if is_flat { face_normal(&places) } else { Vec3::ZERO };

        let mut indices = Vec::with_capacity(corners.len());
        for (&corner, &place) in corners.iter().zip(&places) {
            let next = self.piece.positions.len() as u32;
            let is_shared = corner.normal.is_some() || !is_flat;
            let index = if is_shared { *self.known.entry(corner).or_insert(next) } else { next };
            if index == next {
                if has_uvs && let Some(at) = corner.uv {
                    self.piece.uvs.push(*vertices.uvs.get(at).context(NO_SUCH_VERTEX)?);
                }
                // Some exporters write normals' indices, and no normals.
                let normal = corner.normal.and_then(|at| vertices.normals.get(at));
                self.piece.positions.push(place);
                self.piece.colors.push(vertices.colors[corner.position]);
                self.piece.normals.push(*normal.unwrap_or(&own_normal));
            }
            indices.push(index);
        }
        for triangle in triangulate(&places) {
            self.piece.triangles.push(triangle.map(|corner| indices[corner]));
        }
        Ok(())
    }
}

/// Returns a normal as long as twice the face's area, by Newell's method.
fn face_normal(corners: &[Vec3]) -> Vec3 {
    corners.windows(2).map(|edge| (edge[0] - corners[0]).cross(edge[1] - corners[0])).sum()
}

/// Cuts a face of any shape into triangles that wind as it does, and returns them
/// by the indices of its corners.
fn triangulate(corners: &[Vec3]) -> Vec<[usize; 3]> {
    let normal = face_normal(corners);
    let faces_forward = |[a, b, c]: [usize; 3]| {
        (corners[b] - corners[a]).cross(corners[c] - corners[a]).dot(normal) >= 0.0
    };
    // A fan serves unless one of its triangles lies the wrong way up.
    let fan: Vec<[usize; 3]> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
    if fan.iter().copied().all(faces_forward) {
        return fan;
    }
    let Some(outward) = normal.try_normalize() else { return fan };
    let (x, y) = outward.any_orthonormal_pair();
    let flat =
        corners.iter().map(|corner| [x, y].map(|axis| f64::from((corner - corners[0]).dot(axis))));
    let mut indices: Vec<usize> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut indices);
    let upright =
        |&[a, b, c]: &[usize; 3]| if faces_forward([a, b, c]) { [a, b, c] } else { [a, c, b] };
    indices.as_chunks().0.iter().map(upright).collect()
}
