//! Task `two-passes`: draw the scene on a texture, and then draw that texture on something else.

use glam::IVec2;
use glow::HasContext;

/// Sends the draws that follow to the whole of a `framebuffer`, which has this `size`. Clears its colours to
/// black, clears its depths, and turns the depth test on.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn begin_scene_pass(gl: &glow::Context, framebuffer: glow::Framebuffer, size: IVec2) {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN two-passes
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
        gl.viewport(0, 0, size.x, size.y);
        gl.clear_color(0.0, 0.0, 0.0, 1.0);
        gl.clear(glow::DEPTH_BUFFER_BIT | glow::COLOR_BUFFER_BIT);
        gl.enable(glow::DEPTH_TEST);
        // END two-passes
    }
}

/// Draws your screen triangle over the whole of a `framebuffer`, whatever depths that holds.
///
/// The program is in use, and an empty vertex array is bound. The program's sampler reads unit 0, where it must
/// find the `source`. Any unit may be the active one.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn screen_pass(
    gl: &glow::Context,
    source: glow::Texture,
    framebuffer: glow::Framebuffer,
    size: IVec2,
) {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN two-passes
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
        gl.viewport(0, 0, size.x, size.y);
        gl.disable(glow::DEPTH_TEST);
        gl.active_texture(glow::TEXTURE0);
        gl.bind_texture(glow::TEXTURE_2D, Some(source));
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
        // END two-passes
    }
}
