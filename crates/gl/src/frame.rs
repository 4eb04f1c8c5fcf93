//! The OpenGL calls that draw a frame, in the order in which a frame makes them.

use std::ops::Range;

use glam::UVec2;
use glow::{COLOR_BUFFER_BIT, HasContext};

use super::buffer::Geometry;
use super::context::Gpu;
use super::framebuffer::Framebuffer;
use super::program::Program;
use crate::program::Setter;

impl Framebuffer {
    /// Begins a pass: sends later draws here, and clears it. Depths are tested, and nothing is blended.
    #[track_caller]
    pub fn begin(&self, [red, green, blue]: [f32; 3]) {
        Fill::Solid.apply(&self.gpu);
        let gl = &self.gpu.gl;
        // SAFETY: the handle is live.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.handle));
            gl.viewport(0, 0, self.size.x as i32, self.size.y as i32);
            gl.disable(glow::BLEND);
            gl.disable(glow::SCISSOR_TEST);
            gl.enable(glow::DEPTH_TEST);
            gl.depth_mask(true);
            gl.clear_color(red, green, blue, 1.0);
            gl.clear(COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        }
    }

    /// Keeps the rest of the pass inside one rectangle.
    #[track_caller]
    pub fn draw_only_within(&self, corner: UVec2, size: UVec2) {
        let (gl, corner, size) = (&self.gpu.gl, corner.as_ivec2(), size.as_ivec2());
        // SAFETY: the context is current.
        unsafe {
            gl.enable(glow::SCISSOR_TEST);
            gl.scissor(corner.x, corner.y, size.x, size.y);
        }
    }
}

/// How triangles mark the framebuffer.
#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    Solid,
    /// No colour, and a polygon offset, which pushes the depths back a little.
    DepthOnly,
    Lines,
}

impl Fill {
    #[track_caller]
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
    #[track_caller]
    pub fn activate(&self) {
        // Forget which values the user chose, so that `set` works again for any that are no longer chosen.
        for uniform in self.uniforms.values().filter(|one| one.setter.get() == Some(Setter::User)) {
            uniform.setter.set(None);
        }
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

impl Geometry {
    /// Draws all the triangles. This is the call that runs the shaders.
    #[track_caller]
    pub fn draw(&self) {
        self.draw_some(glow::TRIANGLES, 0..self.triangle_count);
    }

    /// Draws some of them, as `glow::TRIANGLES`, or as `glow::PATCHES` for the tessellation stages to cut
    /// up. A patch has three vertices by default.
    #[track_caller]
    pub fn draw_some(&self, mode: u32, triangles: Range<usize>) {
        assert!(triangles.end <= self.triangle_count);
        let index_count = 3 * triangles.len() as i32;
        let first_byte = (triangles.start * size_of::<[u32; 3]>()) as i32;
        // SAFETY: the assertions here and in `set_triangles` keep every read inside the buffers.
        unsafe {
            self.gpu.gl.bind_vertex_array(Some(self.array));
            self.gpu.gl.draw_elements(mode, index_count, glow::UNSIGNED_INT, first_byte);
        }
    }
}

/// The capabilities that a scene finds switched off when its frame begins.
const OFF_BETWEEN_FRAMES: [u32; 10] = [
    glow::BLEND,
    glow::CULL_FACE,
    glow::DEPTH_CLAMP,
    glow::DEPTH_TEST,
    glow::DITHER,
    glow::FRAMEBUFFER_SRGB,
    glow::PRIMITIVE_RESTART,
    glow::RASTERIZER_DISCARD,
    glow::SCISSOR_TEST,
    glow::STENCIL_TEST,
];

impl Gpu {
    /// Undoes what raw calls may have changed, so that neither a scene nor the panel disturbs the other.
    pub fn reset(&self) {
        Fill::Solid.apply(self);
        self.unpack_rows_tightly();
        let gl = &self.gl;
        // SAFETY: the context is current.
        unsafe {
            for capability in OFF_BETWEEN_FRAMES {
                gl.disable(capability);
            }
            gl.blend_equation(glow::FUNC_ADD);
            gl.blend_func(glow::ONE, glow::ZERO);
            gl.cull_face(glow::BACK);
            gl.front_face(glow::CCW);
            gl.depth_func(glow::LESS);
            gl.depth_mask(true);
            gl.clear_depth_f64(1.0);
            gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 4);
            gl.bind_vertex_array(None);
            // A sampler that nothing feeds reads unit 0, and should find it empty.
            gl.active_texture(glow::TEXTURE0);
            gl.bind_texture(glow::TEXTURE_2D, None);
            gl.bind_sampler(0, None);
        }
    }

    /// Makes uploads read from our own memory, with no gap between rows.
    pub(crate) fn unpack_rows_tightly(&self) {
        let skips = [glow::UNPACK_ROW_LENGTH, glow::UNPACK_SKIP_ROWS, glow::UNPACK_SKIP_PIXELS];
        self.store_rows_tightly(glow::PIXEL_UNPACK_BUFFER, glow::UNPACK_ALIGNMENT, skips);
    }

    /// Does the same for reading back.
    pub(crate) fn pack_rows_tightly(&self) {
        let skips = [glow::PACK_ROW_LENGTH, glow::PACK_SKIP_ROWS, glow::PACK_SKIP_PIXELS];
        self.store_rows_tightly(glow::PIXEL_PACK_BUFFER, glow::PACK_ALIGNMENT, skips);
    }

    fn store_rows_tightly(&self, buffer: u32, alignment: u32, skips: [u32; 3]) {
        // SAFETY: the context is current.
        unsafe {
            self.gl.bind_buffer(buffer, None);
            self.gl.pixel_store_i32(alignment, 1);
            skips.into_iter().for_each(|skip| self.gl.pixel_store_i32(skip, 0));
        }
    }

    /// Has the driver start on everything asked for, and does not wait.
    pub fn flush(&self) {
        // SAFETY: the context is current.
        unsafe { self.gl.flush() }
    }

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
