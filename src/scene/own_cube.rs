//! The cube that students' own OpenGL calls draw. Its uvs are mirrored on three faces, and turned on
//! two, so that each needs a tangent of its own.

use glam::{Vec2, Vec3, Vec4};

use super::mesh::{Mesh, Vertex};
use crate::asset::material::recipe::{Location, Recipe};
use crate::assignment::assn6;

// Neither name says what the map is, or `--material` would take it for one of the pebbles'.

/// Its rows do not fill a multiple of 4 bytes.
pub const COLOR_FILE: &str = "cube-paint.png";
/// It is compressed as BC5, which keeps two channels.
pub const NORMAL_FILE: &str = "cube-bc5.dds";

pub fn recipe() -> Recipe {
    Recipe {
        color: Some(Location::Data(COLOR_FILE.into()).into()),
        normal: Some(Location::Data(NORMAL_FILE.into()).into()),
        is_whole: true,
        ..Recipe::default()
    }
}

/// Makes twelve triangles, with three vertices of their own each.
pub fn mesh() -> Mesh {
    let [x, y, z] = Vec3::AXES;
    let upright: fn(Vec2) -> Vec2 = |uv| uv;
    let mirrored: fn(Vec2) -> Vec2 = |uv| Vec2::new(1.0 - uv.x, uv.y);
    let turned: fn(Vec2) -> Vec2 = |uv| Vec2::new(uv.y, 1.0 - uv.x);
    let faces = [
        (x, z, upright),
        (y, z, mirrored),
        (-x, z, mirrored),
        (-y, z, mirrored),
        (x, y, turned),
        (x, -y, turned),
    ];

    let mut mesh = Mesh::default();
    for (right, up, lay) in faces {
        let normal = right.cross(up);
        for corners in [[Vec2::ZERO, Vec2::X, Vec2::ONE], [Vec2::ZERO, Vec2::ONE, Vec2::Y]] {
            let positions =
                corners.map(|at| normal + (2.0 * at.x - 1.0) * right + (2.0 * at.y - 1.0) * up);
            let uvs = corners.map(lay);
            let found =
                Vec4::from(assn6::tangent_of(positions.map(Vec3::into), uvs.map(Vec2::into)));

            let first = mesh.vertices.len() as u32;
            mesh.triangles.push([first, first + 1, first + 2]);
            for (position, uv) in positions.into_iter().zip(uvs) {
                let vertex = Vertex::new(position, normal, uv);
                mesh.vertices.push(Vertex {
                    tangent: found.truncate(),
                    handedness: found.w,
                    ..vertex
                });
            }
        }
    }
    mesh
}
