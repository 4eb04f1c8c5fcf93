//! An off-screen picture to draw on. Every frame is drawn on one, so a window and a file get the
//! same bytes.

use anyhow::{Error, Result, ensure};
use bytemuck::Pod;
use glam::UVec2;
use glow::{FRAMEBUFFER, HasContext, PixelPackData, RENDERBUFFER};

use super::context::Gpu;
use super::framebuffer::Framebuffer;
use crate::asset::image::Image;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Bytes,
    Floats,
}

pub struct Target {
    pub framebuffer: Framebuffer,
    pub precision: Precision,
    /// The memory for the colours, and that for the depths.
    renderbuffers: Vec<glow::Renderbuffer>,
}

impl Target {
    pub fn new(gpu: &Gpu, size: UVec2, precision: Precision) -> Result<Target> {
        let too_large =
            || format!("this driver cannot draw {}x{}. Use a smaller --size.", size.x, size.y);
        ensure!(size.max_element() <= gpu.driver.max_side, too_large());

        let framebuffer = Framebuffer::empty(gpu, size)?;
        let mut target = Target { framebuffer, precision, renderbuffers: Vec::new() };
        let colors = if precision == Precision::Floats { glow::RGBA32F } else { glow::RGBA8 };
        target.attach(glow::COLOR_ATTACHMENT0, colors)?;
        target.attach(glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24)?;
        gpu.check()?;
        ensure!(target.framebuffer.is_complete(), too_large());
        Ok(target)
    }

    fn attach(&mut self, attachment: u32, format: u32) -> Result<()> {
        let Framebuffer { gpu: Gpu { gl, .. }, size, .. } = &self.framebuffer;
        // SAFETY: the context is current, the framebuffer is bound, and the handle is new.
        unsafe {
            let buffer = gl.create_renderbuffer().map_err(Error::msg)?;
            self.renderbuffers.push(buffer);
            gl.bind_renderbuffer(RENDERBUFFER, Some(buffer));
            gl.renderbuffer_storage(RENDERBUFFER, format, size.x as i32, size.y as i32);
            gl.framebuffer_renderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, Some(buffer));
        }
        Ok(())
    }

    pub fn size(&self) -> UVec2 {
        self.framebuffer.size
    }

    /// Reads one pixel's RGBA floats.
    pub fn pixel(&self, pixel: UVec2) -> [f32; 4] {
        self.read(glow::FLOAT, pixel, UVec2::ONE)[0]
    }

    /// Reads RGBA floats, the bottom row first.
    pub fn floats(&self) -> Vec<[f32; 4]> {
        self.read(glow::FLOAT, UVec2::ZERO, self.size())
    }

    /// Reads RGBA bytes, the bottom row first.
    pub fn bytes(&self) -> Vec<[u8; 4]> {
        self.read(glow::UNSIGNED_BYTE, UVec2::ZERO, self.size())
    }

    pub fn image(&self) -> Image {
        let (width, height) = (self.size().x as usize, self.size().y as usize);
        let mut samples = Vec::with_capacity(3 * width * height);
        for row in self.bytes().chunks(width).rev() {
            for &[red, green, blue, _] in row {
                samples.extend([red, green, blue].map(u16::from));
            }
        }
        Image { width, height, channels: 3, max: 255, samples }
    }

    /// Reads a rectangle. `kind` is GL's name for `T`.
    fn read<T: Pod>(&self, kind: u32, corner: UVec2, size: UVec2) -> Vec<[T; 4]> {
        let mut pixels = vec![[T::zeroed(); 4]; size.x as usize * size.y as usize];
        let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(pixels.as_flattened_mut())));
        let gl = &self.framebuffer.gpu.gl;
        let (corner, size) = (corner.as_ivec2(), size.as_ivec2());
        // SAFETY: `pixels` has room for the rectangle. RGBA rows never need padding.
        unsafe {
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffer.handle));
            gl.read_pixels(corner.x, corner.y, size.x, size.y, glow::RGBA, kind, room);
        }
        pixels
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        for &buffer in &self.renderbuffers {
            // SAFETY: the handle is live, and never used again.
            unsafe { self.framebuffer.gpu.gl.delete_renderbuffer(buffer) }
        }
    }
}
