//! Copying a texture back from the GPU, to show what the shaders really read.

use anyhow::{Result, ensure};
use glam::UVec2;
use glow::{FRAMEBUFFER, HasContext, PixelPackData, TEXTURE_2D};

use super::framebuffer::Framebuffer;
use super::texture::Texture;
use crate::asset::image::Image;

const LONGEST_SIDE: u32 = 4096;

impl Texture {
    /// Reads one mip level as it is stored, in 16 bits: RGBA, or else one channel of depths.
    pub fn read_level(&self, level: u32) -> Result<Image> {
        let size = (self.size >> level).max(UVec2::ONE);
        ensure!(
            size.max_element() <= LONGEST_SIDE,
            "This level is too large to show. Choose the next."
        );
        let (attachment, layout, channels) = if self.holds_depths {
            (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT, 1)
        } else {
            (glow::COLOR_ATTACHMENT0, glow::RGBA, 4)
        };
        let (width, height) = (size.x as usize, size.y as usize);
        let mut samples = vec![0_u16; width * height * channels];

        let (gl, framebuffer) = (&self.gpu.gl, Framebuffer::empty(&self.gpu, size)?);
        // SAFETY: the framebuffer is bound, and `samples` has room for rows that have no padding.
        unsafe {
            let texture = Some(self.handle);
            gl.framebuffer_texture_2d(FRAMEBUFFER, attachment, TEXTURE_2D, texture, level as i32);
            if self.holds_depths {
                gl.draw_buffer(glow::NONE);
                gl.read_buffer(glow::NONE);
            }
            let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut samples)));
            gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            gl.read_pixels(0, 0, size.x as i32, size.y as i32, layout, glow::UNSIGNED_SHORT, room);
        }
        let is_read = self.gpu.check().is_ok() && framebuffer.is_complete();
        ensure!(is_read, "The texture has no such level, or the driver cannot read it back.");

        let samples = samples.rchunks(width * channels).flatten().copied().collect();
        Ok(Image { width, height, channels, max: u16::MAX, samples })
    }
}
