//! Task `draw-indexed`: the call that runs the shaders.

use glow::HasContext;

/// Draws the first `triangle_count` triangles of a `mesh` from `upload_mesh()`, with this `program`.
///
/// Some other program may be in use, and some other vertex array may be bound.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn draw_indexed(
    gl: &glow::Context,
    program: glow::Program,
    mesh: glow::VertexArray,
    triangle_count: i32,
) {
    // SAFETY: OpenGL must be told to read no more indices than the buffer has.
    unsafe {
        // BEGIN draw-indexed
        gl.use_program(Some(program));
        gl.bind_vertex_array(Some(mesh));
        gl.draw_elements(glow::TRIANGLES, 3 * triangle_count, glow::UNSIGNED_INT, 0);
        // END draw-indexed
    }
}
