//! What GLSL probes are drawn on: a plane that fills the picture, with the probe's maps.

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};

use super::maps;
use crate::gl::Gpu;
use crate::render::gpu_scene::GpuScene;
use crate::scene::Scene;
use crate::scene::mesh::{Mesh, Vertex};
use crate::term::task::Heights;

#[derive(Clone, Copy, PartialEq)]
pub struct Plate {
    pub heights: Heights,
    pub seed: u32,
    /// The picture's size, if the probe runs in a vertex for each of its pixels.
    pub cells: Option<UVec2>,
}

/// Those that have been uploaded. A course needs only a few.
#[derive(Default)]
pub struct Plates(Vec<(Plate, GpuScene)>);

impl Plates {
    pub fn get(&mut self, gpu: &Gpu, plate: Plate, tile: f32) -> Result<&mut GpuScene> {
        let index = self.0.iter().position(|(known, _)| *known == plate).unwrap_or(self.0.len());
        if index == self.0.len() {
            let mut scene = Scene::plane();
            if let Some(size) = plate.cells {
                scene.parts[0].mesh = cell_for_each_pixel(size);
            }
            let materials = vec![maps::material(plate.heights, plate.seed)];
            self.0.push((plate, GpuScene::new(gpu, scene, materials, tile)?));
        }
        Ok(&mut self.0[index].1)
    }
}

/// Cuts the square from -1 to 1 into pixels. A `flat` output comes from a triangle's last vertex,
/// so both of a pixel's triangles end at its upper right, where the uv is the pixel's own centre.
fn cell_for_each_pixel(size: UVec2) -> Mesh {
    let mut mesh = Mesh::sheet([size.x as usize, size.y as usize], |column, row| {
        let corner = Vec2::new(column as f32, row as f32);
        Vertex::new((2.0 * corner / size.as_vec2() - 1.0).extend(0.0), Vec3::Z, corner - 0.5)
    });
    for upper in mesh.triangles.iter_mut().skip(1).step_by(2) {
        upper.rotate_right(1);
    }
    mesh
}
