//! Task `compile-shader`: turn the text of one stage into a shader.

use glow::HasContext;

/// Compiles `source` as a shader of this `kind`, which is `glow::VERTEX_SHADER` or `glow::FRAGMENT_SHADER`.
///
/// If it does not compile, returns an `Err` that has the driver's whole log. A warning is no failure.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn compile_shader(
    gl: &glow::Context,
    kind: u32,
    source: &str,
) -> Result<glow::Shader, String> {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN compile-shader
        let stage = gl.create_shader(kind)?;
        gl.shader_source(stage, source);
        gl.compile_shader(stage);
        if !gl.get_shader_compile_status(stage) {
            let log = gl.get_shader_info_log(stage);
            gl.delete_shader(stage);
            return Err(log);
        }
        Ok(stage)
        // END compile-shader
    }
}
