//! Task `vertex-layout`: tell OpenGL where each attribute lies in a buffer of vertices.

use glow::HasContext;

use super::CubeVertex;

/// Describes a [`CubeVertex`], whose fields mod.rs lists. The vertex shader reads the position at
/// location 0, the normal at 1, the uv at 2, and the tangent with its handedness at 3.
///
/// # Safety
///
/// The context must be current, with a vertex array and a buffer of these vertices bound.
pub unsafe fn describe_vertex(gl: &glow::Context) {
    let stride = size_of::<CubeVertex>() as i32;
    // SAFETY: each attribute must lie inside one vertex.
    unsafe {
        gl.enable_vertex_attrib_array(0);
        gl.vertex_attrib_pointer_f32(0, 3, glow::FLOAT, false, stride, 0);
        // BEGIN vertex-layout
        // A size counts floats, but an offset counts bytes.
        gl.enable_vertex_attrib_array(1);
        gl.vertex_attrib_pointer_f32(1, 3, glow::FLOAT, false, stride, 12);
        gl.enable_vertex_attrib_array(2);
        gl.vertex_attrib_pointer_f32(2, 2, glow::FLOAT, false, stride, 24);
        gl.enable_vertex_attrib_array(3);
        gl.vertex_attrib_pointer_f32(3, 4, glow::FLOAT, false, stride, 32);
        // END vertex-layout
    }
}
