//! Task `color-target`: somewhere to draw light that is brighter than the screen.

use glam::IVec2;
use glow::HasContext;

pub struct ColorTarget {
    pub framebuffer: glow::Framebuffer,
    pub colors: glow::Texture,
    /// A renderbuffer is like a texture that no shader reads.
    pub depths: glow::Renderbuffer,
}

/// Makes a framebuffer of this width and height, with its colours and its depths attached.
///
/// The colours are floats, so that they keep values over 1. A later pass reads them with blending between
/// texels, and with no mipmaps. A read outside the texture gives the texel at its edge.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn color_target(gl: &glow::Context, size: IVec2) -> Result<ColorTarget, String> {
    // SAFETY: OpenGL is given no pixels to read.
    unsafe {
        // BEGIN color-target
        let (flat, colors) = (glow::TEXTURE_2D, gl.create_texture()?);
        let (halves, empty) = (glow::RGBA16F as i32, glow::PixelUnpackData::Slice(None));
        gl.bind_texture(flat, Some(colors));
        gl.tex_image_2d(flat, 0, halves, size.x, size.y, 0, glow::RGBA, glow::FLOAT, empty);
        gl.tex_parameter_i32(flat, glow::TEXTURE_MIN_FILTER, glow::LINEAR as i32);
        gl.tex_parameter_i32(flat, glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE as i32);
        gl.tex_parameter_i32(flat, glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE as i32);

        let (storage, depths) = (glow::RENDERBUFFER, gl.create_renderbuffer()?);
        gl.bind_renderbuffer(storage, Some(depths));
        gl.renderbuffer_storage(storage, glow::DEPTH_COMPONENT24, size.x, size.y);

        let (point, framebuffer) = (glow::FRAMEBUFFER, gl.create_framebuffer()?);
        gl.bind_framebuffer(point, Some(framebuffer));
        gl.framebuffer_texture_2d(point, glow::COLOR_ATTACHMENT0, flat, Some(colors), 0);
        gl.framebuffer_renderbuffer(point, glow::DEPTH_ATTACHMENT, storage, Some(depths));
        Ok(ColorTarget { framebuffer, colors, depths })
        // END color-target
    }
}
