//! An off-screen picture to draw on. Every frame is drawn on one, so a window and a file get the
//! same bytes.

use anyhow::{Error, Result, ensure};
use bytemuck::Pod;
use glam::UVec2;
use glow::{
    DEPTH_ATTACHMENT, FRAMEBUFFER, HasContext, PixelPackData, PixelUnpackData, RENDERBUFFER, RGBA,
    TEXTURE_2D, UNPACK_ALIGNMENT,
};

use super::context::Gpu;
use super::framebuffer::Framebuffer;
use super::texture::Texture;
use crate::asset::image::Image;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Bytes,
    Floats,
}

pub struct Target {
    pub framebuffer: Framebuffer,
    pub precision: Precision,
    colors: Texture,
    depths: glow::Renderbuffer,
}

impl Target {
    pub fn new(gpu: &Gpu, size: UVec2, precision: Precision) -> Result<Target> {
        let too_large =
            || format!("this driver cannot draw {}x{}. Use a smaller --size.", size.x, size.y);
        ensure!(size.max_element() <= gpu.driver.max_side, too_large());

        let format = if precision == Precision::Floats { glow::RGBA32F } else { glow::RGBA8 };
        let (gl, [width, height]) = (&gpu.gl, size.as_ivec2().to_array());
        let (framebuffer, colors) = (Framebuffer::empty(gpu, size)?, Texture::unfilled(gpu, size)?);
        // SAFETY: the framebuffer and the texture are bound, and GL is given no pixels to read.
        let depths = unsafe {
            let none = PixelUnpackData::Slice(None);
            gl.tex_image_2d(
                TEXTURE_2D,
                0,
                format as i32,
                width,
                height,
                0,
                RGBA,
                glow::FLOAT,
                none,
            );
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MAX_LEVEL, 0);
            gl.bind_texture(TEXTURE_2D, None);
            let texture = Some(colors.handle);
            gl.framebuffer_texture_2d(FRAMEBUFFER, glow::COLOR_ATTACHMENT0, TEXTURE_2D, texture, 0);

            let depths = gl.create_renderbuffer().map_err(Error::msg)?;
            gl.bind_renderbuffer(RENDERBUFFER, Some(depths));
            gl.renderbuffer_storage(RENDERBUFFER, glow::DEPTH_COMPONENT24, width, height);
            gl.framebuffer_renderbuffer(FRAMEBUFFER, DEPTH_ATTACHMENT, RENDERBUFFER, Some(depths));
            depths
        };
        let target = Target { framebuffer, precision, colors, depths };
        gpu.check()?;
        ensure!(target.framebuffer.is_complete(), too_large());
        Ok(target)
    }

    /// Replaces the picture with RGBA bytes, the bottom row first.
    pub fn write(&self, pixels: &[[u8; 4]]) {
        let [width, height] = self.size().as_ivec2().to_array();
        assert_eq!(pixels.len(), self.size().element_product() as usize);
        let (gl, bytes) =
            (&self.colors.gpu.gl, PixelUnpackData::Slice(Some(pixels.as_flattened())));
        self.colors.bind(0);
        // SAFETY: the texture is bound, and `pixels` fills it. With an alignment of 1 GL reads no padding.
        unsafe {
            gl.pixel_store_i32(UNPACK_ALIGNMENT, 1);
            gl.tex_sub_image_2d(
                TEXTURE_2D,
                0,
                0,
                0,
                width,
                height,
                RGBA,
                glow::UNSIGNED_BYTE,
                bytes,
            );
            gl.bind_texture(TEXTURE_2D, None);
        }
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
            gl.read_pixels(corner.x, corner.y, size.x, size.y, RGBA, kind, room);
        }
        pixels
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.framebuffer.gpu.gl.delete_renderbuffer(self.depths) }
    }
}
