//! The cube of assn6. The terrain's passes light it, but your own OpenGL calls upload and bind it.

#![allow(unsafe_code)]

use anyhow::{Context, Error, Result, ensure};
use assets::image::Channel::{B, G, R};
use assets::material::recipe::Location;
use assets::material::{COLOR_SAMPLER, NORMAL_SAMPLER};
use assets::mesh::survey::Scale;
use assets::{Image, Mesh, Recipe, Vertex};
use gl::{Geometry, Gpu, Program, Texture, Value};
use glam::{UVec2, Vec2, Vec3, Vec4};
use glow::HasContext;
use kit::{Camera, Frame, Scene, Setup};

use super::terrain;
use crate::assignment::bind_textures::bind_textures;
use crate::assignment::face_tangent::face_tangent;
use crate::assignment::upload_texture::upload_texture;
use crate::assignment::vertex_layout::describe_vertex;
use crate::assignment::{CubeTextures, CubeVertex, Layout, Pixels};
use crate::surface::model::{Model, Part};

/// Nothing is bound here, so a sampler that the task has not set reads black.
const EMPTY_UNIT: u32 = 31;

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    // The colour's rows do not fill a multiple of 4 bytes, and the normal map has two channels. Neither
    // name says what the map is, or `--material` would take it for one of the pebbles'.
    let recipe = Recipe {
        color: Some(Location::Data("cube-paint.png".into()).into()),
        normal: Some(Location::Data("cube-bc5.dds".into()).into()),
        is_whole: true,
        ..Recipe::default()
    };
    let part = Part::new(setup, mesh(), &recipe, Scale { uv_length: 2.0, edge_uv: 1.0 })?;
    let image = |sampler: &str| {
        part.maps.material.map(sampler).map(|map| &map.image).context("the cube lacks a map")
    };
    let geometry = upload_vertices(&setup.gpu, &part.mesh)?;
    let color =
        upload_image(&setup.gpu, image(COLOR_SAMPLER)?.select([R, G, B]), Layout::SrgbColor)?;
    let normal =
        upload_image(&setup.gpu, image(NORMAL_SAMPLER)?.select([R, G]), Layout::TwoChannels)?;

    let model = Model {
        has_lamps: true,
        has_two_channel_normals: true,
        ..Model::of_parts(setup, vec![part])
    };
    setup.camera = Camera::new(Vec3::new(-2.4, -3.7, 2.3), Vec3::new(0.0, 0.0, -0.15));
    setup.light = Vec3::new(0.5, -0.35, 0.7);
    for switch in ["relief", "shadow", "displace", "packed", "exact"] {
        setup.disable(switch, "this cube has no height map");
    }
    let draw_cube = move |frame: &Frame, program: &Program, _: &mut Model, _| {
        bind(frame.gpu, program, &color, &normal);
        geometry.draw();
        Ok(())
    };
    terrain::with_passes(setup, model, Box::new(draw_cube))
}

fn upload_vertices(gpu: &Gpu, mesh: &Mesh) -> Result<Geometry> {
    let mut floats: Vec<[f32; size_of::<CubeVertex>() / 4]> = Vec::new();
    for &Vertex { position: p, normal: n, uv, tangent: t, handedness, .. } in &mesh.vertices {
        floats.push([p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y, t.x, t.y, t.z, handedness]);
    }
    let mut geometry = Geometry::undescribed(gpu, &floats)?;
    // SAFETY: the context is current, and the vertex array and its buffer are still bound.
    unsafe {
        describe_vertex(&gpu.gl);
        // The shader has more inputs, which only a mesh file fills. Give each one value for all vertices.
        for location in 4..Vertex::ATTRIBUTES.len() as u32 {
            gpu.gl.vertex_attrib_1_f32(location, 0.0);
        }
    }
    geometry.set_triangles(&mesh.triangles);
    Ok(geometry)
}

fn upload_image(gpu: &Gpu, image: Image, layout: Layout) -> Result<Texture> {
    let side = image.width.max(image.height);
    ensure!(side <= 4096, "this cube takes maps of up to 4096 on a side. Scale it down.");
    let size = UVec2::new(image.width as u32, image.height as u32);
    let (_, bytes) = gl::rows_from_bottom(&image.rescaled(255));
    let pixels = Pixels { width: size.x as i32, height: size.y as i32, layout, bytes: &bytes };
    gpu.reset(); // what the task did for one image must not help it with the next
    // SAFETY: the context is current.
    let made = unsafe { upload_texture(&gpu.gl, &pixels) };
    Ok(Texture::owning(gpu, made.map_err(Error::msg)?, size))
}

fn bind(gpu: &Gpu, program: &Program, color: &Texture, normal: &Texture) {
    let textures = CubeTextures { color: color.handle, normal: normal.handle };
    for sampler in [COLOR_SAMPLER, NORMAL_SAMPLER] {
        program.set(sampler, Value::Sampler(EMPTY_UNIT)); // until bind_textures sets it
    }
    // SAFETY: the context is current, and all three handles are live.
    unsafe {
        gpu.gl.active_texture(glow::TEXTURE0 + EMPTY_UNIT);
        bind_textures(&gpu.gl, program.handle, textures);
        gpu.gl.use_program(Some(program.handle)); // a tidy student may have put it away
    }
}

/// Makes twelve triangles, with three vertices of their own each. The uvs are mirrored on three faces, and
/// turned on two, so that each needs a tangent of its own.
fn mesh() -> Mesh {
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
            let found = Vec4::from(face_tangent(positions.map(Vec3::into), uvs.map(Vec2::into)));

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
