//! Task `instances`: draw many copies of a mesh with one call.

use glow::HasContext;

/// Gives a `mesh` one more input: the `vec4` at location 2. All the vertices of the first copy are to
/// get the first of the `places`, all those of the second copy the second, and so on.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn add_places(
    gl: &glow::Context,
    mesh: glow::VertexArray,
    places: &[[f32; 4]],
) -> Result<(), String> {
    // SAFETY: the attribute must lie inside the buffer.
    unsafe {
        // BEGIN instances
        let floats = places.as_flattened().iter();
        let packed: Vec<u8> = floats.flat_map(|float| float.to_ne_bytes()).collect();
        gl.bind_vertex_array(Some(mesh));
        gl.bind_buffer(glow::ARRAY_BUFFER, Some(gl.create_buffer()?));
        gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, &packed, glow::STATIC_DRAW);
        gl.vertex_attrib_pointer_f32(2, 4, glow::FLOAT, false, 16, 0);
        gl.enable_vertex_attrib_array(2);
        gl.vertex_attrib_divisor(2, 1);
        Ok(())
        // END instances
    }
}

/// Draws the first `triangle_count` triangles of that mesh, `copies` times over. The program is in use,
/// but some other vertex array may be bound.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn draw_copies(
    gl: &glow::Context,
    mesh: glow::VertexArray,
    triangle_count: i32,
    copies: i32,
) {
    // SAFETY: there are no more copies than places.
    unsafe {
        // BEGIN instances
        gl.bind_vertex_array(Some(mesh));
        let index_count = 3 * triangle_count;
        gl.draw_elements_instanced(glow::TRIANGLES, index_count, glow::UNSIGNED_INT, 0, copies);
        // END instances
    }
}
