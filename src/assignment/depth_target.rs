//! Task `depth-target`: somewhere for the light's depths to go.

use glow::HasContext;

/// Makes a texture of `side` by `side` depths, and a framebuffer that draws on it and has no colour.
///
/// A `sampler2D` must read the texture as it is stored: the nearest texel, with no blending. Outside the
/// texture it must read 1, the farthest depth. Tell the framebuffer that it has no colour to draw or to read.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn depth_target(
    gl: &glow::Context,
    side: i32,
) -> Result<(glow::Framebuffer, glow::Texture), String> {
    // SAFETY: OpenGL is given no pixels to read.
    unsafe {
        // BEGIN depth-target
        let (flat, depths) = (glow::TEXTURE_2D, gl.create_texture()?);
        let (stored, format) = (glow::DEPTH_COMPONENT24 as i32, glow::DEPTH_COMPONENT);
        let no_pixels = glow::PixelUnpackData::Slice(None);
        gl.bind_texture(flat, Some(depths));
        gl.tex_image_2d(flat, 0, stored, side, side, 0, format, glow::FLOAT, no_pixels);
        for filter in [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER] {
            gl.tex_parameter_i32(flat, filter, glow::NEAREST as i32);
        }
        for axis in [glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T] {
            gl.tex_parameter_i32(flat, axis, glow::CLAMP_TO_BORDER as i32);
        }
        gl.tex_parameter_f32_slice(flat, glow::TEXTURE_BORDER_COLOR, &[1.0; 4]);

        let (both, drawn_on) = (glow::FRAMEBUFFER, gl.create_framebuffer()?);
        gl.bind_framebuffer(both, Some(drawn_on));
        gl.framebuffer_texture_2d(both, glow::DEPTH_ATTACHMENT, flat, Some(depths), 0);
        gl.draw_buffer(glow::NONE);
        gl.read_buffer(glow::NONE);
        Ok((drawn_on, depths))
        // END depth-target
    }
}
