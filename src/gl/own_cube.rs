//! Drawing with the OpenGL calls that students write.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Error, Result, anyhow, bail, ensure};
use glam::UVec2;
use glow::HasContext;

use super::buffer::Geometry;
use super::context::Gpu;
use super::frame::Primitive;
use super::program::Program;
use super::texture::{Texture, rows_from_bottom};
use super::uniform::Value;
use crate::asset::image::Channel::{B, G, R};
use crate::asset::image::Image;
use crate::asset::material::{COLOR_SAMPLER, NORMAL_SAMPLER};
use crate::assignment::assn6::{self, BIND_TASK, DESCRIBE_TASK, UPLOAD_TASK};
use crate::assignment::{CubeTextures, CubeVertex, Layout, Pixels};
use crate::scene::mesh::{Mesh, Vertex};

/// The framework binds nothing here, so a sampler that students' code has not set reads black.
const EMPTY_UNIT: u32 = 13;

/// The most bytes that any format takes for one pixel.
const LARGEST_PIXEL: usize = 16;
const LONGEST_SIDE: usize = 4096;

pub struct OwnCube {
    geometry: Geometry,
    pub color: Texture,
    pub normal: Texture,
}

impl OwnCube {
    pub fn new(gpu: &Gpu, mesh: &Mesh, color: &Image, normal: &Image) -> Result<OwnCube> {
        let mut floats: Vec<[f32; size_of::<CubeVertex>() / 4]> = Vec::new();
        for &Vertex { position: p, normal: n, uv, tangent: t, handedness, .. } in &mesh.vertices {
            floats.push([p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y, t.x, t.y, t.z, handedness]);
        }
        let mut geometry = Geometry::undescribed(gpu, &floats)?;
        // SAFETY: the context is current, and the vertex array and its buffer are still bound.
        run_task(gpu, DESCRIBE_TASK, || unsafe { assn6::describe(&gpu.gl) })?;
        geometry.set_triangles(&mesh.triangles);
        Ok(OwnCube {
            geometry,
            color: upload(gpu, color.select([R, G, B]), Layout::SrgbColor)?,
            normal: upload(gpu, normal.select([R, G]), Layout::TwoChannels)?,
        })
    }

    /// Draws with `program`, which must be active.
    pub fn draw(&self, program: &Program) -> Result<()> {
        let gpu = &program.gpu;
        for sampler in [COLOR_SAMPLER, NORMAL_SAMPLER] {
            program.set_named(sampler, Value::Sampler(EMPTY_UNIT));
        }
        let textures = CubeTextures { color: self.color.handle, normal: self.normal.handle };
        // SAFETY: the context is current, and all three handles are live.
        run_task(gpu, BIND_TASK, || unsafe {
            gpu.gl.active_texture(glow::TEXTURE0 + EMPTY_UNIT);
            assn6::bind(&gpu.gl, program.handle, textures);
        })?;
        program.activate(); // a tidy student may have put it away
        run_task(gpu, DESCRIBE_TASK, || {
            self.geometry.draw(Primitive::Triangles, 0..self.geometry.triangle_count);
        })
    }
}

fn upload(gpu: &Gpu, image: Image, layout: Layout) -> Result<Texture> {
    let side = image.width.max(image.height);
    ensure!(
        side <= LONGEST_SIDE,
        "this cube takes maps of up to {LONGEST_SIDE} on a side. Scale it down."
    );
    let (_, mut bytes) = rows_from_bottom(&image.clone().rescaled(255));
    // A wrong format or alignment makes OpenGL read on past the end. Let it find zeros there.
    let length = bytes.len();
    bytes.resize(LARGEST_PIXEL * side * side, 0);
    let (width, height) = (image.width as i32, image.height as i32);
    let pixels = Pixels { width, height, layout, bytes: &bytes[..length] };

    // SAFETY: the context is current.
    let made = run_task(gpu, UPLOAD_TASK, || unsafe {
        gpu.gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 4);
        gpu.gl.bind_texture(glow::TEXTURE_2D, None);
        assn6::upload(&gpu.gl, &pixels)
    })?;
    let size = UVec2::new(width as u32, height as u32);
    Ok(Texture::owning(gpu, made.map_err(Error::msg)?, size))
}

/// Runs a task's calls. A panic, or an error of OpenGL's, comes back in words.
fn run_task<T>(gpu: &Gpu, id: &str, calls: impl FnOnce() -> T) -> Result<T> {
    gpu.check()?;
    let result = catch_unwind(AssertUnwindSafe(calls));
    if let Err(error) = gpu.check() {
        let meaning = error.meaning();
        bail!("OpenGL refused a call of `{id}`: {meaning}. `check --task {id}` names the line.");
    }
    result.map_err(|_| anyhow!("the task `{id}` panicked. The terminal has the line."))
}
