//! Task `sky-pass`: draw the sky last, and only where nothing else is.

use glow::HasContext;

/// Calls `draw` once. That draws the sky's cube, which is seen from inside, at a depth of exactly 1.
///
/// The rest of the scene is drawn already, and the empty pixels have the depth 1. The depth test is on, with
/// `LESS`, and clockwise triangles are culled as back faces. Change what you must, and put it all back at the end.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn sky_pass(gl: &glow::Context, draw: &mut dyn FnMut()) {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN sky-pass
        gl.depth_func(glow::LEQUAL);
        gl.cull_face(glow::FRONT);
        draw();
        gl.cull_face(glow::BACK);
        gl.depth_func(glow::LESS);
        // END sky-pass
    }
}
