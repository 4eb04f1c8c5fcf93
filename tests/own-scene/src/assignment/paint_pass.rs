//! Task `paint-pass`: a whole pass, with its own shaders, that paints the left half of the target.

use glow::HasContext;

/// # Safety
///
/// The context must be current, with the target bound.
pub unsafe fn paint_pass(gl: &glow::Context, color: glam::Vec3) {
    unsafe {
        // BEGIN paint-pass
        let vertex = "#version 330 core
            void main() { gl_Position = vec4(gl_VertexID % 2 - 1, gl_VertexID / 2 * 2 - 1, 0, 1); }";
        let fragment = "#version 330 core
            uniform vec3 paint; out vec4 result;
            void main() { result = vec4(paint, 1.0); }";
        let made = gl.create_program().unwrap();
        for (kind, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)] {
            let shader = gl.create_shader(kind).unwrap();
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            gl.attach_shader(made, shader);
        }
        gl.link_program(made);
        gl.use_program(Some(made));
        gl.uniform_3_f32_slice(gl.get_uniform_location(made, "paint").as_ref(), &color.to_array());
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
        // END paint-pass
    }
}
