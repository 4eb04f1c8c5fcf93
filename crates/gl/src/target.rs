//! An off-screen picture to draw on. Every frame is drawn on one, so a window and a file get the
//! same bytes.

use std::ops::Range;

use anyhow::{Result, ensure};
use assets::Image;
use bytemuck::Pod;
use glam::UVec2;
use glow::{
    COLOR_ATTACHMENT0, FRAMEBUFFER, HasContext, PixelPackData, PixelUnpackData, RGBA, TEXTURE_2D,
};

use crate::{Framebuffer, Gpu, Texture};

/// What each of a pixel's four channels holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Bytes,
    Floats,
    /// Unsigned whole numbers of 32 bits.
    Words,
}

/// A framebuffer with a texture for the depths, and one for each of a fragment stage's outputs. A later
/// pass can read them.
pub struct Target {
    pub framebuffer: Framebuffer,
    pub precision: Precision,
    /// In the order of the outputs' locations.
    pub colors: Vec<Texture>,
    pub depths: Texture,
    locations: Range<u32>,
}

impl Target {
    pub fn new(gpu: &Gpu, size: UVec2, precision: Precision) -> Result<Target> {
        Target::with_outputs(gpu, size, precision, 0..1)
    }

    /// Makes one that has no outputs, and keeps only depths.
    pub fn of_depths(gpu: &Gpu, size: UVec2) -> Result<Target> {
        Target::with_outputs(gpu, size, Precision::Bytes, 0..0)
    }

    /// Makes one for the outputs at these `locations`, such as `0..3`.
    pub fn with_outputs(
        gpu: &Gpu,
        size: UVec2,
        precision: Precision,
        locations: Range<u32>,
    ) -> Result<Target> {
        let too_large =
            || format!("this driver cannot draw {}x{}. Use a smaller --size.", size.x, size.y);
        ensure!(size.max_element() <= gpu.driver.max_side, too_large());
        ensure!(
            locations == (0..0) || (!locations.is_empty() && locations.end <= 8),
            "a target has outputs at locations 0 to 7."
        );
        let format = match precision {
            Precision::Bytes => [glow::RGBA8, RGBA, glow::UNSIGNED_BYTE],
            Precision::Floats => [glow::RGBA32F, RGBA, glow::FLOAT],
            Precision::Words => [glow::RGBA32UI, glow::RGBA_INTEGER, glow::UNSIGNED_INT],
        };
        let filter = if precision == Precision::Words { glow::NEAREST } else { glow::LINEAR };
        let textures = locations.clone().map(|_| Texture::blank(gpu, size, format, filter));
        let colors = textures.collect::<Result<Vec<Texture>>>()?;
        let format = [glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT];
        let depths = Texture::blank(gpu, size, format, glow::NEAREST)?;

        let framebuffer = Framebuffer::empty(gpu, size)?;
        framebuffer.attach(glow::DEPTH_ATTACHMENT, &depths);
        // Outputs below the first location are thrown away.
        let mut attachments = vec![glow::NONE; locations.start as usize];
        for (attachment, texture) in (COLOR_ATTACHMENT0..).zip(&colors) {
            framebuffer.attach(attachment, texture);
            attachments.push(attachment);
        }
        // SAFETY: the context is current, and the framebuffer is bound.
        unsafe {
            if colors.is_empty() {
                // Before GL 4.1, a framebuffer with no colour must say so.
                gpu.gl.draw_buffer(glow::NONE);
                gpu.gl.read_buffer(glow::NONE);
            } else {
                gpu.gl.draw_buffers(&attachments);
            }
        }
        gpu.check()?;
        ensure!(framebuffer.is_complete(), too_large());
        Ok(Target { framebuffer, precision, colors, depths, locations })
    }

    /// Replaces it with a new one, unless it has this size already. The picture's size may change in
    /// any frame.
    pub fn resize(&mut self, size: UVec2) -> Result<()> {
        if self.size() != size {
            let gpu = &self.framebuffer.gpu;
            *self = Target::with_outputs(gpu, size, self.precision, self.locations.clone())?;
        }
        Ok(())
    }

    pub fn size(&self) -> UVec2 {
        self.framebuffer.size
    }

    /// Fills every output with zeros. With `and_depths`, it also clears those, to the scene's clear depth.
    pub fn clear_to_zero(&self, and_depths: bool) {
        let gl = &self.framebuffer.gpu.gl;
        // SAFETY: the handle is live, and each call is given the four numbers that it reads.
        unsafe {
            gl.bind_framebuffer(FRAMEBUFFER, Some(self.framebuffer.handle));
            for location in self.locations.clone() {
                match self.precision {
                    Precision::Words => gl.clear_buffer_u32_slice(glow::COLOR, location, &[0; 4]),
                    _ => gl.clear_buffer_f32_slice(glow::COLOR, location, &[0.0; 4]),
                }
            }
            if and_depths {
                gl.clear(glow::DEPTH_BUFFER_BIT);
            }
        }
    }

    /// Replaces the picture with RGBA bytes, the bottom row first.
    pub fn write(&self, pixels: &[[u8; 4]]) {
        let [width, height] = self.size().as_ivec2().to_array();
        assert_eq!(pixels.len(), self.size().element_product() as usize);
        let (kind, bytes) =
            (glow::UNSIGNED_BYTE, PixelUnpackData::Slice(Some(pixels.as_flattened())));
        // SAFETY: `edit` binds the texture and expects no padding, and `pixels` fills it.
        self.colors[0].edit(|gl| unsafe {
            gl.tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, width, height, RGBA, kind, bytes);
        });
    }

    /// Reads RGBA floats, the bottom row first.
    pub fn floats(&self) -> Vec<[f32; 4]> {
        self.read(0, RGBA, glow::FLOAT)
    }

    /// Reads RGBA bytes, the bottom row first.
    pub fn bytes(&self) -> Vec<[u8; 4]> {
        self.read(0, RGBA, glow::UNSIGNED_BYTE)
    }

    /// Tells whether the middle row is all black, or all of the colour that was last cleared to.
    pub fn looks_blank(&self) -> bool {
        let (gpu, size) = (&self.framebuffer.gpu, self.size().as_ivec2());
        let (mut row, mut cleared) = (vec![[0.0_f32; 4]; size.x as usize], [0.0; 4]);
        let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut row)));
        gpu.pack_rows_tightly();
        // SAFETY: `row` has room for one row, and a colour has four numbers.
        unsafe {
            gpu.gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffer.handle));
            gpu.gl.read_pixels(0, size.y / 2, size.x, 1, RGBA, glow::FLOAT, room);
            gpu.gl.get_parameter_f32_slice(glow::COLOR_CLEAR_VALUE, &mut cleared);
        }
        let is_all = |color: [f32; 4]| {
            row.iter().all(|pixel| (0..3).all(|at| (pixel[at] - color[at]).abs() < 0.01))
        };
        is_all(cleared) || is_all([0.0; 4])
    }

    /// Reads one of the outputs of a target of [`Precision::Words`].
    pub fn words(&self, index: u32) -> Vec<[u32; 4]> {
        self.read(index, glow::RGBA_INTEGER, glow::UNSIGNED_INT)
    }

    pub fn image(&self) -> Image {
        Image::from_rows_upward(self.size().x as usize, &self.bytes())
    }

    /// Reads the texture that has this `index`. `kind` is GL's name for `T`.
    fn read<T: Pod>(&self, index: u32, layout: u32, kind: u32) -> Vec<[T; 4]> {
        let (gpu, size) = (&self.framebuffer.gpu, self.size().as_ivec2());
        let mut pixels = vec![[T::zeroed(); 4]; size.x as usize * size.y as usize];
        let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(pixels.as_flattened_mut())));
        gpu.pack_rows_tightly();
        // SAFETY: `pixels` has room for the picture, with no padding.
        unsafe {
            gpu.gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffer.handle));
            gpu.gl.read_buffer(COLOR_ATTACHMENT0 + index);
            gpu.gl.read_pixels(0, 0, size.x, size.y, layout, kind, room);
        }
        pixels
    }
}
