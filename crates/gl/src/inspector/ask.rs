//! Questions to the driver. None of them changes what is bound.

use std::num::NonZeroU32;

use glow::HasContext;

use crate::Gpu;

/// Returns a setting that is one number, such as what is bound to `ARRAY_BUFFER_BINDING`.
pub fn setting(gl: &glow::Context, name: u32) -> u32 {
    // SAFETY: the context is current, and callers ask only for single numbers.
    unsafe { gl.get_parameter_i32(name).cast_unsigned() }
}

/// Returns the kind of texture that a call's `target` is, and the setting that says which is bound.
pub fn texture_binding(target: u32) -> Option<(u32, u32)> {
    use glow::*;
    Some(match target {
        TEXTURE_1D => (target, TEXTURE_BINDING_1D),
        TEXTURE_2D => (target, TEXTURE_BINDING_2D),
        TEXTURE_3D => (target, TEXTURE_BINDING_3D),
        TEXTURE_1D_ARRAY => (target, TEXTURE_BINDING_1D_ARRAY),
        TEXTURE_2D_ARRAY => (target, TEXTURE_BINDING_2D_ARRAY),
        TEXTURE_RECTANGLE => (target, TEXTURE_BINDING_RECTANGLE),
        TEXTURE_2D_MULTISAMPLE => (target, TEXTURE_BINDING_2D_MULTISAMPLE),
        TEXTURE_CUBE_MAP | TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            (TEXTURE_CUBE_MAP, TEXTURE_BINDING_CUBE_MAP)
        }
        _ => return None,
    })
}

/// Returns the number of the texture that a call's `target` acts on, which is 0 if none is bound.
pub fn bound_texture(gl: &glow::Context, target: u32) -> Option<u32> {
    texture_binding(target).map(|(_, binding)| setting(gl, binding))
}

/// Asks about one mip level of the texture that is bound.
pub fn of_level(gpu: &Gpu, target: u32, level: u32, what: u32) -> u32 {
    // A cube map answers only for a face.
    let image =
        if target == glow::TEXTURE_CUBE_MAP { glow::TEXTURE_CUBE_MAP_POSITIVE_X } else { target };
    let mut answer = 0;
    // SAFETY: the context is current, and the answer is one number.
    unsafe { (gpu.get_tex_level_parameter)(image, level.cast_signed(), what, &mut answer) };
    answer.cast_unsigned()
}

pub fn size_of_level(gpu: &Gpu, target: u32, level: u32) -> [u32; 2] {
    [glow::TEXTURE_WIDTH, glow::TEXTURE_HEIGHT].map(|what| of_level(gpu, target, level, what))
}

/// Asks questions with a texture bound.
pub fn with_texture<T>(gpu: &Gpu, target: u32, texture: u32, questions: impl FnOnce() -> T) -> T {
    // SAFETY: the context is current, and has just given both numbers.
    let bind = |number: u32| unsafe {
        gpu.gl.bind_texture(target, NonZeroU32::new(number).map(glow::NativeTexture));
    };
    let old = bound_texture(&gpu.gl, target).unwrap_or(0);
    bind(texture);
    let answer = questions();
    bind(old);
    answer
}

/// Asks questions with a texture unit active.
pub fn on_unit<T>(gpu: &Gpu, unit: u32, questions: impl FnOnce() -> T) -> T {
    let old = setting(&gpu.gl, glow::ACTIVE_TEXTURE);
    // SAFETY: the context is current.
    unsafe { gpu.gl.active_texture(glow::TEXTURE0 + unit) };
    let answer = questions();
    // SAFETY: as above.
    unsafe { gpu.gl.active_texture(old) };
    answer
}

/// Returns a buffer's size in bytes.
pub fn size_of_buffer(gpu: &Gpu, buffer: u32) -> u64 {
    let (gl, spare) = (&gpu.gl, glow::COPY_READ_BUFFER);
    let Some(buffer) = NonZeroU32::new(buffer).map(glow::NativeBuffer) else { return 0 };
    // SAFETY: the context is current, and only a buffer that exists is bound.
    unsafe {
        if !gl.is_buffer(buffer) {
            return u64::MAX; // it was deleted, but lives on in a vertex array, and cannot be asked
        }
        let old = gl.get_parameter_buffer(glow::COPY_READ_BUFFER_BINDING);
        gl.bind_buffer(spare, Some(buffer));
        let size = gl.get_buffer_parameter_i32(spare, glow::BUFFER_SIZE);
        gl.bind_buffer(spare, old);
        size.cast_unsigned().into()
    }
}

/// Returns the bytes of one number of a type such as `FLOAT`.
pub fn size_of_kind(kind: u32) -> Option<u64> {
    match kind {
        glow::BYTE | glow::UNSIGNED_BYTE => Some(1),
        glow::SHORT | glow::UNSIGNED_SHORT | glow::HALF_FLOAT => Some(2),
        glow::INT | glow::UNSIGNED_INT | glow::FLOAT | glow::FIXED => Some(4),
        glow::DOUBLE => Some(8),
        _ => None,
    }
}

/// Does the same for a type that packs all of a pixel's or an attribute's numbers together.
pub fn size_of_packed(kind: u32) -> Option<u64> {
    use glow::*;
    match kind {
        UNSIGNED_BYTE_3_3_2 | UNSIGNED_BYTE_2_3_3_REV => Some(1),
        UNSIGNED_SHORT_4_4_4_4 | UNSIGNED_SHORT_5_5_5_1 => Some(2),
        UNSIGNED_SHORT_5_6_5..=UNSIGNED_SHORT_1_5_5_5_REV => Some(2),
        UNSIGNED_INT_8_8_8_8 | UNSIGNED_INT_8_8_8_8_REV | UNSIGNED_INT_24_8 => Some(4),
        UNSIGNED_INT_10_10_10_2 | UNSIGNED_INT_2_10_10_10_REV | INT_2_10_10_10_REV => Some(4),
        UNSIGNED_INT_10F_11F_11F_REV | UNSIGNED_INT_5_9_9_9_REV => Some(4),
        FLOAT_32_UNSIGNED_INT_24_8_REV => Some(8),
        _ => None,
    }
}
