//! A texture of depths, to draw on and then read from.

use anyhow::{Result, ensure};
use glam::UVec2;
use glow::{
    DEPTH_ATTACHMENT, DEPTH_COMPONENT, FRAMEBUFFER, HasContext, PixelUnpackData, TEXTURE_2D,
};

use super::context::Gpu;
use super::framebuffer::Framebuffer;
use super::texture::Texture;
use assets::wrap::Wrap;

#[derive(Clone, Copy, PartialEq)]
pub enum DepthUse {
    /// For a `sampler2D`, which gives the depth.
    Values,
    /// For a `sampler2DShadow`, which says how much of the texel is no nearer than a given depth.
    Comparing,
}

pub struct DepthMap {
    pub framebuffer: Framebuffer,
    pub texture: Texture,
}

impl DepthMap {
    pub fn new(gpu: &Gpu, size: UVec2, usage: DepthUse) -> Result<DepthMap> {
        let texture = depth_texture(gpu, size, usage)?;
        let framebuffer = Framebuffer::empty(gpu, size)?;
        let gl = &gpu.gl;
        // SAFETY: the context is current, the framebuffer is bound, and the texture is live.
        unsafe {
            let depths = Some(texture.handle);
            gl.framebuffer_texture_2d(FRAMEBUFFER, DEPTH_ATTACHMENT, TEXTURE_2D, depths, 0);
            // Before GL 4.1, a framebuffer with no colour must say so.
            gl.draw_buffer(glow::NONE);
            gl.read_buffer(glow::NONE);
        }
        ensure!(framebuffer.is_complete(), "this driver cannot keep {}x{} depths.", size.x, size.y);
        Ok(DepthMap { framebuffer, texture })
    }
}

fn depth_texture(gpu: &Gpu, size: UVec2, usage: DepthUse) -> Result<Texture> {
    let (filter, compare_mode) = match usage {
        DepthUse::Values => (glow::NEAREST, glow::NONE),
        DepthUse::Comparing => (glow::LINEAR, glow::COMPARE_REF_TO_TEXTURE),
    };
    let [width, height] = size.as_ivec2().to_array();
    let (stored, kind) = (glow::DEPTH_COMPONENT24 as i32, glow::UNSIGNED_INT);
    let texture = Texture::unfilled(gpu, size)?;
    // SAFETY: `edit` binds the texture, and GL is given no pixels to read.
    texture.edit(|gl| unsafe {
        let none = PixelUnpackData::Slice(None);
        gl.tex_image_2d(TEXTURE_2D, 0, stored, width, height, 0, DEPTH_COMPONENT, kind, none);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, filter as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MAG_FILTER, filter as i32);
        gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_COMPARE_MODE, compare_mode as i32);
    });
    texture.set_wrap([Wrap::Clamp; 2]);
    Ok(texture)
}
