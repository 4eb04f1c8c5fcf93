//! Task `upload-mesh`: copy a mesh to the GPU, and say how its bytes are to be read.

use glow::HasContext;

/// One vertex, as it lies in memory: four floats of four bytes, with no gaps.
#[repr(C)]
#[allow(dead_code)] // only OpenGL reads it
pub struct Vertex {
    /// For the shader's input at location 0.
    pub position: [f32; 3],
    /// How far along the knot it is. For the input at location 1.
    pub along: f32,
}

/// Puts the `vertices` in one buffer and the `indices` in another. Returns a vertex array that has both.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn upload_mesh(
    gl: &glow::Context,
    vertices: &[Vertex],
    indices: &[u32],
) -> Result<glow::VertexArray, String> {
    // SAFETY: each attribute must lie inside a vertex.
    unsafe {
        // BEGIN upload-mesh
        let mesh = gl.create_vertex_array()?;
        gl.bind_vertex_array(Some(mesh));

        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytes_of(vertices), glow::STATIC_DRAW);
        let vertex_size = size_of::<Vertex>() as i32;
        gl.vertex_attrib_pointer_f32(0, 3, glow::FLOAT, false, vertex_size, 0);
        gl.vertex_attrib_pointer_f32(1, 1, glow::FLOAT, false, vertex_size, 12);
        for input in [0, 1] {
            gl.enable_vertex_attrib_array(input);
        }

        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ELEMENT_ARRAY_BUFFER, bytes_of(indices), glow::STATIC_DRAW);
        Ok(mesh)
        // END upload-mesh
    }
}

/// Views vertices or indices as the bytes that they consist of.
#[allow(dead_code)] // until you call it
fn bytes_of<T>(values: &[T]) -> &[u8] {
    // SAFETY: the length is the slice's own, and neither of those types has a gap in it.
    unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) }
}
