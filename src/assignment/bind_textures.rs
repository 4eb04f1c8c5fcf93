//! Task `bind-textures`: connect two textures to the two samplers that read them.

use glow::HasContext;

use super::CubeTextures;

/// Makes the sampler `colorTexture` read `textures.color`, and `normalTexture` read
/// `textures.normal`. Use any of the texture units 0 to 7, and do not count on which is active.
///
/// `program` is in use. While a switch is off it may lack a sampler, whose location is then `None`.
///
/// # Safety
///
/// The context must be current, and the program and the textures must be its own.
pub unsafe fn bind_textures(gl: &glow::Context, program: glow::Program, textures: CubeTextures) {
    // SAFETY: none of these calls is handed a pointer.
    unsafe {
        // BEGIN bind-textures
        let feeds = [(0, "colorTexture", textures.color), (1, "normalTexture", textures.normal)];
        for (number, sampler, map) in feeds {
            gl.active_texture(glow::TEXTURE0 + number);
            gl.bind_texture(glow::TEXTURE_2D, Some(map));

            // A sampler holds the unit's plain number.
            let location = gl.get_uniform_location(program, sampler);
            gl.uniform_1_i32(location.as_ref(), number as i32);
        }
        // END bind-textures
    }
}
