//! Working out how far a recorded call would make OpenGL read, before it reads anything.

use glow::HasContext;

use super::context::Gpu;
use super::recording::{Call, Refusal};

/// A probe's images are tiny.
const LONGEST_SIDE: i32 = 1024;

/// Fails unless the call's own bytes hold all of an image of this size, `format` and `kind`.
pub fn check_image(
    gpu: &Gpu,
    call: &Call,
    [width, height]: [i32; 2],
    [format, kind]: [u32; 2],
) -> Result<(), Refusal> {
    // SAFETY: the context is current.
    let setting = |name: u32| i128::from(unsafe { gpu.gl.get_parameter_i32(name) });
    if setting(glow::TEXTURE_BINDING_2D) == 0 {
        return Err(call.refusal("acts on the bound texture, and none is bound"));
    }
    if ![width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
        return Err(call.refusal("is given a width or a height that is not the image's"));
    }
    let channels = match format {
        glow::RED => 1,
        glow::RG => 2,
        glow::RGB | glow::BGR => 3,
        glow::RGBA | glow::BGRA => 4,
        _ => return Err(call.refusal("is given a format that is no order of channels")),
    };
    let pixel = channels * size_of_kind(call, kind)?;

    let (width, height) = (i128::from(width), i128::from(height));
    let alignment = setting(glow::UNPACK_ALIGNMENT);
    let row_pixels = match setting(glow::UNPACK_ROW_LENGTH) {
        0 => width,
        length => length,
    };
    let padded_row = (row_pixels * pixel + alignment - 1) / alignment * alignment;
    let last_row = (setting(glow::UNPACK_SKIP_ROWS) + height - 1) * padded_row;
    let end = last_row + (setting(glow::UNPACK_SKIP_PIXELS) + width) * pixel;

    match call.bytes.as_ref().map(|bytes| bytes.len() as i128) {
        Some(length) if length < width * height * pixel => {
            Err(call.refusal("is told of more bytes than it is given"))
        }
        Some(length) if length < end => Err(call.refusal("would read past the last row")),
        _ => Ok(()),
    }
}

/// Fails unless the bound buffer holds an attribute for each of `vertices`. The call's arguments are
/// those of `vertex_attrib_pointer_f32`.
pub fn check_attribute(gpu: &Gpu, call: &Call, vertices: i32) -> Result<(), Refusal> {
    // SAFETY: the context is current, and only a buffer that is bound is asked for its size.
    let length = unsafe {
        if gpu.gl.get_parameter_i32(glow::ARRAY_BUFFER_BINDING) == 0 {
            return Err(call.refusal("points into the bound buffer, and none is bound"));
        }
        gpu.gl.get_buffer_parameter_i32(glow::ARRAY_BUFFER, glow::BUFFER_SIZE)
    };
    if !(1..=4).contains(&call.signed(1)) {
        return Err(call.refusal("is given a size outside 1 to 4"));
    }
    let size = i128::from(call.signed(1)) * size_of_kind(call, call.unsigned(2))?;
    let (stride, offset) = (i128::from(call.signed(4)), i128::from(call.signed(5)));
    let step = if stride == 0 { size } else { stride };
    if offset < 0 || offset + i128::from(vertices - 1) * step + size > i128::from(length) {
        return Err(call.refusal("would read outside the buffer"));
    }
    Ok(())
}

fn size_of_kind(call: &Call, kind: u32) -> Result<i128, Refusal> {
    match kind {
        glow::BYTE | glow::UNSIGNED_BYTE => Ok(1),
        glow::SHORT | glow::UNSIGNED_SHORT | glow::HALF_FLOAT => Ok(2),
        glow::INT | glow::UNSIGNED_INT | glow::FLOAT => Ok(4),
        glow::DOUBLE => Ok(8),
        _ => Err(call.refusal("is given a type that is no kind of number")),
    }
}
