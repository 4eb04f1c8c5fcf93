//! A framebuffer object, which is a place to draw on other than the window, and one that keeps only depths.

use anyhow::{Error, Result, ensure};
use glam::UVec2;
use glow::{FRAMEBUFFER, HasContext, TEXTURE_2D};

use crate::{Gpu, Texture};

pub struct Framebuffer {
    pub(super) gpu: Gpu,
    pub handle: glow::Framebuffer,
    pub size: UVec2,
}

impl Framebuffer {
    /// Makes one with nothing attached, and leaves it bound.
    pub(super) fn empty(gpu: &Gpu, size: UVec2) -> Result<Framebuffer> {
        // SAFETY: the context is current, and the handle is new.
        unsafe {
            let handle = gpu.gl.create_framebuffer().map_err(Error::msg)?;
            gpu.gl.bind_framebuffer(FRAMEBUFFER, Some(handle));
            Ok(Framebuffer { gpu: gpu.clone(), handle, size })
        }
    }

    /// Makes it draw on a texture. The framebuffer must still be bound.
    pub(super) fn attach(&self, attachment: u32, texture: &Texture) {
        let (gl, texture) = (&self.gpu.gl, Some(texture.handle));
        // SAFETY: the context is current, and the texture is live.
        unsafe { gl.framebuffer_texture_2d(FRAMEBUFFER, attachment, TEXTURE_2D, texture, 0) }
    }

    /// Does to another framebuffer what [`Framebuffer::copy_to_window`] does to the window.
    pub fn stretch_over(&self, other: &Framebuffer) {
        self.stretch(Some(other.handle), other.size, other.size.x);
    }

    /// Asks whether the driver can draw on what has been attached. It must still be bound.
    pub(super) fn is_complete(&self) -> bool {
        // SAFETY: the context is current.
        let status = unsafe { self.gpu.gl.check_framebuffer_status(FRAMEBUFFER) };
        status == glow::FRAMEBUFFER_COMPLETE
    }
}

impl Drop for Framebuffer {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and never used again.
        unsafe { self.gpu.gl.delete_framebuffer(self.handle) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum DepthUse {
    /// For a `sampler2D`, which gives the depth.
    Values,
    /// For a `sampler2DShadow`, which says how much of the texel is no nearer than a given depth.
    Comparing,
}

/// A texture of depths, to draw on and then read from.
pub struct DepthMap {
    pub framebuffer: Framebuffer,
    pub texture: Texture,
}

impl DepthMap {
    pub fn new(gpu: &Gpu, size: UVec2, usage: DepthUse) -> Result<DepthMap> {
        let (filter, compare_mode) = match usage {
            DepthUse::Values => (glow::NEAREST, glow::NONE),
            DepthUse::Comparing => (glow::LINEAR, glow::COMPARE_REF_TO_TEXTURE),
        };
        let format = [glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT];
        let texture = Texture::blank(gpu, size, format, filter)?;
        texture.set_parameter(glow::TEXTURE_COMPARE_MODE, compare_mode);

        let framebuffer = Framebuffer::empty(gpu, size)?;
        framebuffer.attach(glow::DEPTH_ATTACHMENT, &texture);
        // SAFETY: the context is current, and the framebuffer is bound.
        unsafe {
            // Before GL 4.1, a framebuffer with no colour must say so.
            gpu.gl.draw_buffer(glow::NONE);
            gpu.gl.read_buffer(glow::NONE);
        }
        ensure!(framebuffer.is_complete(), "this driver cannot keep {}x{} depths.", size.x, size.y);
        Ok(DepthMap { framebuffer, texture })
    }
}
