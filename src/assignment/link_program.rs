//! Task `link-program`: join compiled shaders into a program that can draw.

use glow::HasContext;

/// Links all the `shaders`, however many there are.
///
/// If they do not fit together, returns an `Err` that has the driver's whole log.
///
/// # Safety
///
/// The context must be current.
pub unsafe fn link_program(
    gl: &glow::Context,
    shaders: &[glow::Shader],
) -> Result<glow::Program, String> {
    // SAFETY: these calls are handed no pointer.
    unsafe {
        // BEGIN link-program
        let joined = gl.create_program()?;
        for &stage in shaders {
            gl.attach_shader(joined, stage);
        }
        gl.link_program(joined);
        if !gl.get_program_link_status(joined) {
            let log = gl.get_program_info_log(joined);
            gl.delete_program(joined);
            return Err(log);
        }
        Ok(joined)
        // END link-program
    }
}
