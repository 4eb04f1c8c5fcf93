//! Task `begin-frame`: clear the picture, and turn on the two tests that hide what cannot be seen.

use glam::Vec3;
use glow::HasContext;

/// Clears the colours to `background`, and clears the depths. From then on a nearer fragment must hide a
/// farther one, in whichever order they are drawn, and a triangle that faces away must not be drawn.
///
/// The triangles are counter-clockwise from the front. Every setting is as OpenGL starts out.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn begin_frame(gl: &glow::Context, background: Vec3) {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN begin-frame
        gl.clear_color(background.x, background.y, background.z, 1.0);
        gl.clear(glow::DEPTH_BUFFER_BIT | glow::COLOR_BUFFER_BIT);
        gl.enable(glow::DEPTH_TEST);
        gl.enable(glow::CULL_FACE);
        // END begin-frame
    }
}
