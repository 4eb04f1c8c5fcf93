//! The scene of assn3: an island and a balloon. Your tasks make both meshes.

#[path = "../assignment/gradient_noise.rs"]
mod gradient_noise;
#[path = "../assignment/grid_indices.rs"]
mod grid_indices;
#[path = "../assignment/landscape.rs"]
mod landscape;
#[path = "../assignment/octaves.rs"]
mod octaves;
#[path = "../assignment/ridges.rs"]
mod ridges;
#[path = "../assignment/uv_sphere.rs"]
mod uv_sphere;
#[path = "../assignment/vertex_normals.rs"]
mod vertex_normals;

use anyhow::{Result, ensure};
use assets::mesh::shapes;
use assets::{Bounds, Mesh, Vertex};
use gl::{Fill, Geometry, Gpu};
use glam::{Vec2, Vec3, Vec4, vec3, vec4};
use kit::{Camera, Frame, ProgramFiles, Scene, Settings, Setup};

use grid_indices::grid_indices;

/// The map is stretched to reach this far from the origin, which makes its slopes gentler.
const RADIUS: f32 = 1.6;

struct Island {
    /// The mesh, and what it was made from.
    land: Option<(Shape, Geometry)>,
    sea: Geometry,
    balloon: Geometry,
    program: ProgramFiles,
}

/// The panel's choices. island.frag declares them.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    cells: u32,
    octaves: u32,
    gain: f32,
    /// Which part of the endless noise to use.
    island: f32,
    has_ridges: bool,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(vec3(0.7, -2.1, 0.85), vec3(0.0, -0.2, 0.0));
    setup.light = vec3(-0.8, -0.3, 0.55);
    setup.bounds = Bounds { low: Vec3::splat(-RADIUS), high: Vec3::splat(RADIUS) };

    let (slices, stacks) = (32, 16);
    let sphere = uv_sphere::sphere_vertices(slices, stacks);
    let vertices =
        sphere.iter().map(|one| Vertex::new(one.position, one.position, one.uv)).collect();
    Ok(Box::new(Island {
        land: None,
        sea: Geometry::of_mesh(&setup.gpu, &shapes::plane())?,
        balloon: upload(&setup.gpu, vertices, grid_indices(slices, stacks))?,
        program: setup.program(&["island.vert", "island.frag"]),
    }))
}

impl Scene for Island {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let shape = Shape::of(frame.settings);
        let land = match self.land.take() {
            Some((old_shape, land)) if old_shape == shape => land,
            _ => shape.mesh(frame.gpu)?,
        };
        let (_, land) = self.land.insert((shape, land));

        let draw = |mesh: &Geometry, place: Vec4, constants: &[(&str, bool)]| -> Result<()> {
            let program = frame.use_program_with(&self.program, constants)?;
            program
                .set("clipFromWorld", frame.clip_from_view(0.02, 40.0) * frame.view_from_world());
            program.set("toLight", frame.settings.light.normalize());
            program.set("place", place);
            if mesh.triangle_count > 0 {
                mesh.draw();
            }
            Ok(())
        };
        frame.picture.framebuffer.begin([0.7, 0.82, 0.94]);
        draw(&self.sea, vec4(0.0, 0.0, -0.102, 10.0), &[("isSea", true)])?;
        if frame.settings.is_on("wireframe") {
            Fill::Lines.apply(frame.gpu);
        }
        draw(land, Vec4::W, &[])?;
        draw(&self.balloon, vec4(0.8, -0.2, 0.55, 0.14), &[("isBalloon", true)])
    }
}

impl Shape {
    fn of(settings: &Settings) -> Shape {
        Shape {
            cells: settings.number("cells").clamp(1.0, 1000.0) as u32,
            octaves: settings.number("octaves").min(16.0) as u32,
            gain: settings.number("gain"),
            island: settings.number("island"),
            has_ridges: settings.is_on("ridges"),
        }
    }

    fn hills(&self, place: Vec2) -> f32 {
        let place = place + self.island * Vec2::new(7.3, -4.1);
        if self.has_ridges {
            ridges::ridges(0.6 * place, self.octaves, self.gain) - 0.95
        } else {
            octaves::octaves(place, self.octaves, self.gain)
        }
    }

    fn mesh(&self, gpu: &Gpu) -> Result<Geometry> {
        let mut positions = Vec::new();
        for row in 0..=self.cells {
            for column in 0..=self.cells {
                let place = 2.0 * Vec2::new(column as f32, row as f32) / self.cells as f32 - 1.0;
                let height = landscape::island_height(place, &|at| self.hills(at));
                positions.push((RADIUS * place).extend(height));
            }
        }
        let triangles = grid_indices(self.cells, self.cells);
        ensure_in_range(&triangles, positions.len())?;
        let normals = vertex_normals::vertex_normals(&positions, &triangles);
        let vertices = positions.into_iter().zip(normals);
        upload(
            gpu,
            vertices.map(|(at, normal)| Vertex::new(at, normal, Vec2::ZERO)).collect(),
            triangles,
        )
    }
}

fn upload(gpu: &Gpu, vertices: Vec<Vertex>, triangles: Vec<[u32; 3]>) -> Result<Geometry> {
    ensure_in_range(&triangles, vertices.len())?;
    Geometry::of_mesh(gpu, &Mesh { vertices, triangles })
}

fn ensure_in_range(triangles: &[[u32; 3]], vertex_count: usize) -> Result<()> {
    for &index in triangles.as_flattened() {
        ensure!(
            (index as usize) < vertex_count,
            "a triangle has the index {index}, but there are only {vertex_count} vertices, or normals. \
             `cargo glapp check` says which task is at fault."
        );
    }
    Ok(())
}
