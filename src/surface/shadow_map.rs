//! The shadow map. Your tasks make it and draw it, and this frees it again.

#![allow(unsafe_code)] // every raw OpenGL call is unsafe

use anyhow::{Error, Result};
use gl::{Gpu, Texture};
use glam::UVec2;
use glow::HasContext;

use crate::assignment::depth_pass::depth_pass;
use crate::assignment::depth_target::depth_target;

pub struct ShadowMap {
    gpu: Gpu,
    framebuffer: glow::Framebuffer,
    pub depths: Texture,
}

impl ShadowMap {
    pub fn new(gpu: &Gpu, side: u32) -> Result<ShadowMap> {
        // SAFETY: the context is current.
        let (framebuffer, depths) =
            unsafe { depth_target(&gpu.gl, side as i32) }.map_err(Error::msg)?;
        let depths = Texture::owning(gpu, depths, UVec2::splat(side));
        Ok(ShadowMap { gpu: gpu.clone(), framebuffer, depths })
    }

    /// Fills it with the depths of what `draw` draws.
    pub fn draw(&self, mut draw: impl FnMut() -> Result<()>) -> Result<()> {
        let (side, mut result) = (self.depths.size.x as i32, Ok(()));
        // SAFETY: the context is current, and the handle is live.
        unsafe { depth_pass(&self.gpu.gl, self.framebuffer, side, &mut || result = draw()) };
        result
    }
}

impl Drop for ShadowMap {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_framebuffer(self.framebuffer) }
    }
}
