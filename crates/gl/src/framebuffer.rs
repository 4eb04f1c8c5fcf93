//! A framebuffer object, which is a place to draw on other than the window.

use anyhow::{Error, Result};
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
