//! An off-screen picture to draw on. Every frame is drawn on one, so a window and a file get the
//! same bytes.

use anyhow::{Error, Result, ensure};
use bytemuck::Pod;
use glam::UVec2;
use glow::{FRAMEBUFFER, HasContext, PixelPackData, RENDERBUFFER};

use super::Gpu;
use crate::asset::image::Image;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Bytes,
    Floats,
}

/// How triangles mark the target.
#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    Solid,
    /// No colour, and a little deeper than they are: this hides the lines behind them, and keeps
    /// a surface out of its own shadow.
    DepthOnly,
    Lines,
}

impl Fill {
    pub fn apply(self, gpu: &Gpu) {
        let (gl, paints) = (&gpu.gl, self != Fill::DepthOnly);
        // SAFETY: the context is current.
        unsafe {
            gl.color_mask(paints, paints, paints, paints);
            gl.polygon_mode(
                glow::FRONT_AND_BACK,
                if self == Fill::Lines { glow::LINE } else { glow::FILL },
            );
            gl.polygon_offset(2.0, 4.0);
            if paints {
                gl.disable(glow::POLYGON_OFFSET_FILL);
            } else {
                gl.enable(glow::POLYGON_OFFSET_FILL);
            }
        }
    }
}

/// Clears the rectangle `[corner, extent]` of a framebuffer, and lets later draws reach only that.
/// It sets all the state that a draw depends on, since the panel leaves its own behind.
pub(super) fn prepare_to_draw(
    gpu: &Gpu,
    framebuffer: glow::Framebuffer,
    size: UVec2,
    [corner, extent]: [UVec2; 2],
    [red, green, blue]: [f32; 3],
) {
    Fill::Solid.apply(gpu);
    let gl = &gpu.gl;
    // SAFETY: the handle is live.
    unsafe {
        gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
        gl.viewport(0, 0, size.x as i32, size.y as i32);
        for unwanted in [glow::BLEND, glow::FRAMEBUFFER_SRGB, glow::DITHER] {
            gl.disable(unwanted);
        }
        gl.enable(glow::SCISSOR_TEST);
        gl.scissor(corner.x as i32, corner.y as i32, extent.x as i32, extent.y as i32);
        gl.enable(glow::DEPTH_TEST);
        gl.clear_color(red, green, blue, 1.0);
        gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
    }
}

pub struct Target {
    gpu: Gpu,
    framebuffer: glow::Framebuffer,
    buffers: Vec<glow::Renderbuffer>,
    pub size: UVec2,
    pub precision: Precision,
}

impl Target {
    pub fn new(gpu: &Gpu, size: UVec2, precision: Precision) -> Result<Target> {
        let too_large =
            || format!("this driver cannot draw {}x{}. Use a smaller --size.", size.x, size.y);
        ensure!(size.max_element() <= gpu.driver.max_side, too_large());
        let color = if precision == Precision::Floats { glow::RGBA32F } else { glow::RGBA8 };
        let gl = &gpu.gl;
        // SAFETY: the context is current, and the handles are new.
        unsafe {
            let framebuffer = gl.create_framebuffer().map_err(Error::msg)?;
            let mut target =
                Target { gpu: gpu.clone(), framebuffer, buffers: vec![], size, precision };
            gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
            for (attachment, format) in [
                (glow::COLOR_ATTACHMENT0, color),
                (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24),
            ] {
                let buffer = gl.create_renderbuffer().map_err(Error::msg)?;
                target.buffers.push(buffer);
                gl.bind_renderbuffer(RENDERBUFFER, Some(buffer));
                gl.renderbuffer_storage(RENDERBUFFER, format, size.x as i32, size.y as i32);
                gl.framebuffer_renderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, Some(buffer));
            }
            gpu.check()?;
            ensure!(
                gl.check_framebuffer_status(FRAMEBUFFER) == glow::FRAMEBUFFER_COMPLETE,
                too_large()
            );
            Ok(target)
        }
    }

    /// Sends later draws here, and clears it.
    pub fn begin(&self, background: [f32; 3]) {
        prepare_to_draw(
            &self.gpu,
            self.framebuffer,
            self.size,
            [UVec2::ZERO, self.size],
            background,
        );
    }

    /// Clears one pixel to zero, lets `draw` reach no other, and returns it.
    pub fn draw_one_pixel(
        &self,
        pixel: UVec2,
        draw: impl FnOnce() -> Result<()>,
    ) -> Result<[f32; 4]> {
        prepare_to_draw(&self.gpu, self.framebuffer, self.size, [pixel, UVec2::ONE], [0.0; 3]);
        draw()?;
        Ok(self.read(glow::FLOAT, pixel, UVec2::ONE)[0])
    }

    /// Copies the picture to the window, and sends later draws there.
    pub fn copy_to_window(&self) {
        let (gl, width, height) = (&self.gpu.gl, self.size.x as i32, self.size.y as i32);
        // SAFETY: the handle is live.
        unsafe {
            gl.bind_framebuffer(FRAMEBUFFER, None);
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffer));
            gl.disable(glow::FRAMEBUFFER_SRGB);
            gl.disable(glow::SCISSOR_TEST);
            gl.blit_framebuffer(
                0,
                0,
                width,
                height,
                0,
                0,
                width,
                height,
                glow::COLOR_BUFFER_BIT,
                glow::NEAREST,
            );
        }
    }

    /// RGBA floats, the bottom row first.
    pub fn floats(&self) -> Vec<[f32; 4]> {
        self.read(glow::FLOAT, UVec2::ZERO, self.size)
    }

    /// RGBA bytes, the bottom row first.
    pub fn bytes(&self) -> Vec<[u8; 4]> {
        self.read(glow::UNSIGNED_BYTE, UVec2::ZERO, self.size)
    }

    pub fn image(&self) -> Image {
        let (width, height) = (self.size.x as usize, self.size.y as usize);
        let bytes = self.bytes();
        let pixels = bytes.rchunks(width).flatten();
        let samples = pixels.flat_map(|&[r, g, b, _]| [r, g, b].map(u16::from)).collect();
        Image { width, height, channels: 3, max: 255, samples }
    }

    /// `kind` is GL's name for `T`.
    fn read<T: Pod>(&self, kind: u32, corner: UVec2, size: UVec2) -> Vec<[T; 4]> {
        let mut pixels = vec![[T::zeroed(); 4]; size.x as usize * size.y as usize];
        let (gl, corner, size) = (&self.gpu.gl, corner.as_ivec2(), size.as_ivec2());
        // SAFETY: `pixels` has room for the rectangle. RGBA rows never need padding.
        unsafe {
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffer));
            let room =
                PixelPackData::Slice(Some(bytemuck::cast_slice_mut(pixels.as_flattened_mut())));
            gl.read_pixels(corner.x, corner.y, size.x, size.y, glow::RGBA, kind, room);
        }
        pixels
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        // SAFETY: the handles are live, and never used again.
        unsafe {
            self.gpu.gl.delete_framebuffer(self.framebuffer);
            self.buffers.iter().for_each(|&buffer| self.gpu.gl.delete_renderbuffer(buffer));
        }
    }
}
