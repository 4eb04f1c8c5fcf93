//! Drawing a part's triangles as patches, for the tessellation stages to cut up and displace.

use std::ops::Range;

use anyhow::Result;
use assets::Mesh;
use glam::{Mat4, Vec3, Vec4Swizzles};
use kit::{Frame, Settings};

use super::model::Part;

/// Mesa's llvmpipe leaves holes in a tessellated draw that makes more than about 65,000 vertices.
const VERTICES_PER_DRAW: f32 = 64_000.0;

/// Tessellation factors fall from `max` at the distance `near` to `min` at `far`.
pub struct Tess {
    pub min: f32,
    pub max: f32,
    pub near: f32,
    pub far: f32,
}

impl Tess {
    /// In a picture that is drawn small, the triangles stay as many pixels wide, unless they are what is
    /// being looked at.
    pub fn of(settings: &Settings) -> Tess {
        let [min, max, near, far] = settings.numbers("tess");
        let scale = if settings.is_on("wireframe") { 1.0 } else { settings.scale };
        Tess { min, max: (max * scale).max(min), near, far }
    }
}

/// Cutting a patch is slow, so this draws only those that may be in view.
pub fn draw(frame: &Frame, part: &mut Part, clip_from_model: Mat4) -> Result<()> {
    let patches = in_view(&part.mesh, part.depth(frame.settings), clip_from_model);
    let batches = batches(&part.mesh, &patches, frame.settings);
    let geometry = part.geometry(frame)?;
    geometry.set_triangles(&patches);
    for batch in batches {
        geometry.draw_some(glow::PATCHES, batch);
    }
    Ok(())
}

/// Culls against the view frustum: drops each triangle that lies wholly beyond one of its sides.
fn in_view(mesh: &Mesh, depth: f32, clip_from_model: Mat4) -> Vec<[u32; 3]> {
    // A displaced triangle stays between its flat self and a copy that is sunk by the depth. The
    // margin is for normals that are blended and then lengthened.
    let mut outcodes = Vec::with_capacity(mesh.vertices.len());
    for vertex in &mesh.vertices {
        let sunk = vertex.position - 1.2 * depth * vertex.normal;
        outcodes.push(outcode(clip_from_model, vertex.position) & outcode(clip_from_model, sunk));
    }
    let may_be_seen = |&[a, b, c]: &[u32; 3]| {
        outcodes[a as usize] & outcodes[b as usize] & outcodes[c as usize] == 0
    };
    mesh.triangles.iter().copied().filter(may_be_seen).collect()
}

/// Returns a Cohen-Sutherland outcode: one bit for each side of the view that the point is beyond.
#[inline]
fn outcode(clip_from_model: Mat4, point: Vec3) -> u32 {
    let clip = clip_from_model * point.extend(1.0);
    let limit = Vec3::splat(clip.w);
    (clip.xyz().cmpgt(limit).bitmask() << 3) | clip.xyz().cmplt(-limit).bitmask()
}

/// Splits the patches into runs, none of which makes over [`VERTICES_PER_DRAW`], however the factors fall off.
fn batches(mesh: &Mesh, patches: &[[u32; 3]], settings: &Settings) -> Vec<Range<usize>> {
    let (tess, eye) = (Tess::of(settings), settings.camera.eye);
    let (mut batches, mut start, mut vertices) = (Vec::new(), 0, 0.0);
    for (index, &patch) in patches.iter().enumerate() {
        let is_far = mesh
            .corners(patch)
            .iter()
            .all(|corner| corner.position.distance(eye) > 1.01 * tess.far);
        let most_made = (if is_far { tess.min } else { tess.max } + 2.0).powi(2);
        if vertices + most_made > VERTICES_PER_DRAW {
            batches.push(start..index);
            (start, vertices) = (index, 0.0);
        }
        vertices += most_made;
    }
    batches.push(start..patches.len());
    batches
}
