//! A texture of depths, to draw on and then read from.

use anyhow::{Error, Result, ensure};
use glam::UVec2;
use glow::{FRAMEBUFFER, HasContext, PixelUnpackData, TEXTURE_2D};

use super::target::{Fill, prepare_to_draw};
use super::{Gpu, Texture};

#[derive(Clone, Copy, PartialEq)]
pub enum DepthUse {
    /// For a `sampler2D`, which gives the depth.
    Values,
    /// For a `sampler2DShadow`, which says how much of the texel is no nearer than a given depth.
    Comparing,
}

pub struct DepthMap {
    pub texture: Texture,
    framebuffer: glow::Framebuffer,
    pub size: UVec2,
    usage: DepthUse,
}

impl DepthMap {
    pub fn new(gpu: &Gpu, size: UVec2, usage: DepthUse) -> Result<DepthMap> {
        let (gl, texture) = (&gpu.gl, Texture::unfilled(gpu)?);
        let (filter, mode) = match usage {
            DepthUse::Values => (glow::NEAREST, glow::NONE),
            DepthUse::Comparing => (glow::LINEAR, glow::COMPARE_REF_TO_TEXTURE),
        };
        // SAFETY: the context is current, the texture is bound, and GL is given no pixels to read.
        unsafe {
            let (stored, [width, height]) =
                (glow::DEPTH_COMPONENT24 as i32, size.as_ivec2().to_array());
            let none = PixelUnpackData::Slice(None);
            gl.tex_image_2d(
                TEXTURE_2D,
                0,
                stored,
                width,
                height,
                0,
                glow::DEPTH_COMPONENT,
                glow::UNSIGNED_INT,
                none,
            );
            for (name, value) in [
                (glow::TEXTURE_MIN_FILTER, filter),
                (glow::TEXTURE_MAG_FILTER, filter),
                (glow::TEXTURE_COMPARE_MODE, mode),
                (glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE),
                (glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE),
            ] {
                gl.tex_parameter_i32(TEXTURE_2D, name, value as i32);
            }
            gl.bind_texture(TEXTURE_2D, None);

            let map = DepthMap {
                framebuffer: gl.create_framebuffer().map_err(Error::msg)?,
                texture,
                size,
                usage,
            };
            gl.bind_framebuffer(FRAMEBUFFER, Some(map.framebuffer));
            gl.framebuffer_texture_2d(
                FRAMEBUFFER,
                glow::DEPTH_ATTACHMENT,
                TEXTURE_2D,
                Some(map.texture.handle),
                0,
            );
            // Before GL 4.1, a framebuffer with no colour must say so.
            gl.draw_buffer(glow::NONE);
            gl.read_buffer(glow::NONE);
            ensure!(
                gl.check_framebuffer_status(FRAMEBUFFER) == glow::FRAMEBUFFER_COMPLETE,
                "this driver cannot keep {width}x{height} depths. Switch off shadow-map and ssao."
            );
            Ok(map)
        }
    }

    /// Sends later draws here, and clears it.
    pub fn begin(&self) {
        let fill = if self.usage == DepthUse::Comparing { Fill::DepthOnly } else { Fill::Solid };
        prepare_to_draw(
            &self.texture.gpu,
            self.framebuffer,
            self.size,
            [UVec2::ZERO, self.size],
            [0.0; 3],
        );
        fill.apply(&self.texture.gpu);
    }
}

impl Drop for DepthMap {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.texture.gpu.gl.delete_framebuffer(self.framebuffer) }
    }
}
