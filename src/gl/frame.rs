//! The OpenGL calls that draw a frame, in the order in which a frame makes them.

use std::ops::Range;

use glam::UVec2;
use glow::{COLOR_BUFFER_BIT, HasContext};

use super::buffer::Geometry;
use super::context::Gpu;
use super::framebuffer::Framebuffer;
use super::program::Program;
use super::texture::Texture;

impl Framebuffer {
    /// Sends later draws here, and clears it. This sets all the state that a draw depends on, since
    /// the panel leaves its own behind.
    pub fn begin(&self, background: [f32; 3]) {
        self.begin_rectangle(UVec2::ZERO, self.size, background);
    }

    /// Does the same for one rectangle, outside which nothing will be drawn.
    pub fn begin_rectangle(&self, corner: UVec2, size: UVec2, [red, green, blue]: [f32; 3]) {
        Fill::Solid.apply(&self.gpu);
        let gl = &self.gpu.gl;
        // SAFETY: the handle is live.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.handle));
            gl.viewport(0, 0, self.size.x as i32, self.size.y as i32);
            gl.disable(glow::BLEND);
            gl.disable(glow::FRAMEBUFFER_SRGB);
            gl.disable(glow::DITHER);
            gl.enable(glow::DEPTH_TEST);
            gl.enable(glow::SCISSOR_TEST);
            gl.scissor(corner.x as i32, corner.y as i32, size.x as i32, size.y as i32);
            gl.clear_color(red, green, blue, 1.0);
            gl.clear(COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        }
    }
}

/// How triangles mark the framebuffer.
#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    Solid,
    /// No colour, and a polygon offset, which hides the lines behind them and prevents shadow acne.
    DepthOnly,
    Lines,
}

impl Fill {
    pub fn apply(self, gpu: &Gpu) {
        let paints = self != Fill::DepthOnly;
        let mode = if self == Fill::Lines { glow::LINE } else { glow::FILL };
        // SAFETY: the context is current.
        unsafe {
            gpu.gl.color_mask(paints, paints, paints, paints);
            gpu.gl.polygon_mode(glow::FRONT_AND_BACK, mode);
            gpu.gl.polygon_offset(2.0, 4.0);
            if paints {
                gpu.gl.disable(glow::POLYGON_OFFSET_FILL);
            } else {
                gpu.gl.enable(glow::POLYGON_OFFSET_FILL);
            }
        }
    }
}

impl Program {
    /// Makes this the program that draws, and whose uniforms are set. uniform.rs sets them.
    pub fn activate(&self) {
        let gl = &self.gpu.gl;
        // SAFETY: the handles are live.
        unsafe {
            gl.use_program(Some(self.handle));
            // A uniform block reads the buffer that is on its binding point.
            for (point, block) in (0..).zip(&self.blocks) {
                gl.bind_buffer_base(glow::UNIFORM_BUFFER, point, Some(block.buffer.handle));
            }
        }
    }
}

impl Texture {
    /// Puts the texture on a texture unit. A sampler reads the unit whose number it is set to.
    pub fn bind(&self, unit: u32) {
        // SAFETY: the handle is live.
        unsafe {
            self.gpu.gl.active_texture(glow::TEXTURE0 + unit);
            self.gpu.gl.bind_texture(glow::TEXTURE_2D, Some(self.handle));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    Triangles,
    /// Triangles for the tessellation stages to cut up. A patch has three vertices by default.
    Patches,
}

impl Geometry {
    /// Draws some of the triangles. This is the call that runs the shaders.
    pub fn draw(&self, primitive: Primitive, triangles: Range<usize>) {
        assert!(triangles.end <= self.triangle_count);
        let mode = if primitive == Primitive::Patches { glow::PATCHES } else { glow::TRIANGLES };
        let index_count = 3 * triangles.len() as i32;
        let first_byte = (triangles.start * size_of::<[u32; 3]>()) as i32;
        // SAFETY: the assertions here and in `set_triangles` keep every read inside the buffers.
        unsafe {
            self.gpu.gl.bind_vertex_array(Some(self.array));
            self.gpu.gl.draw_elements(mode, index_count, glow::UNSIGNED_INT, first_byte);
        }
    }
}

impl Gpu {
    /// Waits until everything asked for has been drawn.
    pub fn finish(&self) {
        // SAFETY: the context is current.
        unsafe { self.gl.finish() }
    }
}

impl Framebuffer {
    /// Stretches the picture over a window of `size` as far as the column `end`, and sends draws there.
    pub fn copy_to_window(&self, size: UVec2, end: u32) {
        self.stretch(None, size, end);
    }

    pub(super) fn stretch(&self, over: Option<glow::Framebuffer>, size: UVec2, end: u32) {
        let (gl, from, to) = (&self.gpu.gl, self.size.as_ivec2(), size.as_ivec2());
        let filter = if from == to { glow::NEAREST } else { glow::LINEAR };
        // SAFETY: the handle is live.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, over);
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.handle));
            gl.disable(glow::FRAMEBUFFER_SRGB);
            gl.enable(glow::SCISSOR_TEST);
            gl.scissor(0, 0, end as i32, to.y);
            gl.blit_framebuffer(0, 0, from.x, from.y, 0, 0, to.x, to.y, COLOR_BUFFER_BIT, filter);
        }
    }
}
