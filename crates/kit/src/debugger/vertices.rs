//! Getting what the vertex and tessellation stages printed for the triangle under a pixel.
//!
//! The fragment stage says where the pixel is in clip space. The draw is then made again with its vertices
//! captured, and the triangle that has that point is the pixel's. The shaders' side is notes/vertex.glsl, in
//! the library `glsl`.

use anyhow::{Result, ensure};
use gl::Draw;
use glam::Vec4;
use glsl::Stage;
use glsl::notes::{Notes, Site};

use super::notes::Note;
use super::readout::{Number, Vertex};
use crate::programs::Ready;

/// One vertex, as it is captured: its position, and then the five parts of a page of notes.
type Record = [[u32; 4]; 6];
const PER_PAGE: usize = 3;

/// Capturing this many triangles takes 600 MB.
const MOST_TRIANGLES: usize = 1 << 21;

/// Returns the notes of each stage that prints, in the order in which the stages run. `position` is the
/// pixel's, in clip space.
pub fn read(draw: &Draw<'_>, ready: &Ready, layout: &Notes, position: Vec4) -> Result<Vec<Note>> {
    let Some(index) = find_triangle(draw, position)? else { return Ok(Vec::new()) };
    let triangle = Triangle { draw, ready, index };
    let mut notes = Vec::new();
    for &stage in &ready.shaders.early_printers {
        if stage == Stage::TessEvaluation || !ready.shaders.has_tessellation() {
            for pages in triangle.pages(stage, 0)? {
                notes.extend(unpack(&pages, layout, stage, None));
            }
            continue;
        }
        // These stages ran for the corners of the patch. All the triangle's vertices carry the same page.
        let (mut corner, mut corner_count) = (0, 1);
        while corner < corner_count {
            let Some(pages) = triangle.pages(stage, corner)?.pop() else { break };
            notes.extend(unpack(&pages, layout, stage, Some(corner)));
            let [.., whose] = pages[0];
            corner_count = whose[2];
            corner += 1;
        }
    }
    Ok(notes)
}

/// One of a draw's triangles. It may also be a line or a point.
struct Triangle<'a> {
    draw: &'a Draw<'a>,
    ready: &'a Ready,
    index: usize,
}

impl Triangle<'_> {
    /// Returns the pages of one stage's notes, for each of the triangle's vertices.
    fn pages(&self, stage: Stage, patch_corner: u32) -> Result<Vec<Vec<Record>>> {
        let program = &self.ready.built.program;
        program.set("glappStage", stage as i32);
        program.set("glappCorner", patch_corner as i32);

        let mut pages = Vec::new();
        let (mut first, mut count) = (0, 1);
        while first < count {
            program.set("glappFirstNote", first as i32);
            let captured = self.draw.capture::<Record>(self.index + 1)?;
            let records = captured.vertices.chunks(captured.corners).nth(self.index);
            pages.resize(captured.corners, Vec::new());
            for (own_pages, &record) in pages.iter_mut().zip(records.unwrap_or_default()) {
                let [_, headings, ..] = record;
                count = count.max(headings[3] as usize);
                own_pages.push(record);
            }
            first += PER_PAGE;
        }
        pages.retain(|own_pages| !own_pages.is_empty());
        Ok(pages)
    }
}

/// Turns one vertex's pages into notes.
fn unpack(pages: &[Record], layout: &Notes, stage: Stage, patch_corner: Option<u32>) -> Vec<Note> {
    let [_, [.., count], .., [x, y, z, unlisted]] = pages[0];
    let vertex = match stage {
        Stage::Vertex => Vertex::OfMesh { id: x, instance: y, patch_corner },
        Stage::TessControl => Vertex::PatchCorner(x),
        _ => Vertex::Tessellated([x, y, z].map(f32::from_bits)),
    };
    let mut notes = Vec::new();
    for index in 0..count as usize {
        let [_, headings, bits @ .., _] = pages[index / PER_PAGE];
        let note = Note::unpack(headings[index % PER_PAGE], bits[index % PER_PAGE], layout);
        notes.extend(note.map(|note| Note { vertex: Some(vertex), ..note }));
    }
    let numbers = vec![Number::Whole(unlisted.into())];
    notes.push(Note { site: Site::Unlisted, column: 0, numbers, vertex: None, pass: None });
    notes
}

/// Finds which of the draw's triangles is nearest to a point in clip space. Of two that are in the same
/// place, the later one wins, as it does for the pixel's own notes.
fn find_triangle(draw: &Draw<'_>, point: Vec4) -> Result<Option<usize>> {
    let mut room = 1 << 14;
    let mut captured = draw.capture::<Record>(room)?;
    while captured.vertices.len() == room * captured.corners {
        ensure!(
            room < MOST_TRIANGLES,
            "print() cannot follow a vertex in a draw of {room} triangles or more. Draw fewer at once."
        );
        room *= 2;
        captured = draw.capture(room)?;
    }

    let (mut nearest, mut least) = (None, f32::INFINITY);
    for (index, records) in captured.vertices.chunks(captured.corners).enumerate() {
        // A line or a point is a triangle whose corners repeat.
        let corner = |which: usize| {
            let [position, ..] = records[which % records.len()];
            Vec4::from(position.map(f32::from_bits))
        };
        let distance = distance_to_triangle(point, [0, 1, 2].map(corner));
        if distance <= least {
            (nearest, least) = (Some(index), distance);
        }
    }
    Ok(nearest)
}

fn distance_to_triangle(point: Vec4, [a, b, c]: [Vec4; 3]) -> f32 {
    // The nearest point of the triangle's plane is a + s u + t v.
    let (u, v, offset) = (b - a, c - a, point - a);
    let determinant = u.dot(u) * v.dot(v) - u.dot(v) * u.dot(v);
    let s = (v.dot(v) * u.dot(offset) - u.dot(v) * v.dot(offset)) / determinant;
    let t = (u.dot(u) * v.dot(offset) - u.dot(v) * u.dot(offset)) / determinant;
    if s >= 0.0 && t >= 0.0 && s + t <= 1.0 {
        return offset.distance(s * u + t * v);
    }
    let to_edge = |from: Vec4, to: Vec4| {
        let length_squared = from.distance_squared(to).max(f32::MIN_POSITIVE);
        let share = (point - from).dot(to - from) / length_squared;
        point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
    };
    to_edge(a, b).min(to_edge(b, c)).min(to_edge(c, a))
}
