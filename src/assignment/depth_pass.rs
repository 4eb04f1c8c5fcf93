//! Task `depth-pass`: draw the scene as the light sees it.

use glow::HasContext;

/// Calls `draw` once, so that the nearest depths fill the whole of a `framebuffer` from `depth_target()`,
/// which is `side` by `side`. It still holds the last frame's depths, and the depth test may be off.
///
/// Some other framebuffer is bound, with a viewport of its own. Leave its contents alone, and put both
/// back at the end. The depth test may stay on.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn depth_pass(
    gl: &glow::Context,
    framebuffer: glow::Framebuffer,
    side: i32,
    draw: &mut dyn FnMut(),
) {
    // SAFETY: a slice for the viewport must have four numbers.
    unsafe {
        // BEGIN depth-pass
        let old_framebuffer = gl.get_parameter_framebuffer(glow::FRAMEBUFFER_BINDING);
        let mut old_viewport = [0; 4];
        gl.get_parameter_i32_slice(glow::VIEWPORT, &mut old_viewport);

        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
        gl.viewport(0, 0, side, side);
        gl.clear(glow::DEPTH_BUFFER_BIT);
        gl.enable(glow::DEPTH_TEST);
        draw();

        gl.bind_framebuffer(glow::FRAMEBUFFER, old_framebuffer);
        let [x, y, wide, high] = old_viewport;
        gl.viewport(x, y, wide, high);
        // END depth-pass
    }
}
