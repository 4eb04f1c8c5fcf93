//! Task `set-uniforms`: hand the shaders the values that are the same for a whole draw.

use glam::{Mat4, Vec3};
use glow::HasContext;

/// Sets the `program`'s uniforms `mat4 clipFromModel`, `vec3 phases` and `float time`.
///
/// Some other program may be in use. This one may lack any of the three, and then still needs the others.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn set_uniforms(
    gl: &glow::Context,
    program: glow::Program,
    clip_from_model: Mat4,
    phases: Vec3,
    time: f32,
) {
    // SAFETY: each slice must have as many floats as its uniform.
    unsafe {
        // BEGIN set-uniforms
        gl.use_program(Some(program));
        let find = |name: &str| gl.get_uniform_location(program, name);
        let columns = clip_from_model.to_cols_array();
        gl.uniform_matrix_4_f32_slice(find("clipFromModel").as_ref(), false, &columns);
        gl.uniform_3_f32(find("phases").as_ref(), phases.x, phases.y, phases.z);
        gl.uniform_1_f32(find("time").as_ref(), time);
        // END set-uniforms
    }
}
