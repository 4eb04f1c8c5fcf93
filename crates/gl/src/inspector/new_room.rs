//! Filling a new, empty texture with zeros. Some drivers leave in it whatever their memory held, and a task
//! that never fills it would then earn a different score on each run.

use glow::HasContext;
use glow::watch::{Call, Value};

use super::{ask, bounds};
use crate::Gpu;

/// No check has a texture that needs more.
const MOST_BYTES: u128 = 4 << 20;

/// Takes a call that OpenGL has accepted, and does nothing unless that has made room with no pixels.
pub fn clear(gpu: &Gpu, call: &Call<'_>) {
    let (levels, format, kind) = match (call.name(), call.argument("pixels")) {
        ("tex_image_2d", Some(Value::Nothing)) => {
            (call.uint("level")..call.uint("level") + 1, call.uint("format"), call.uint("ty"))
        }
        ("tex_storage_2d", _) => (0..call.uint("levels"), glow::RGBA, glow::UNSIGNED_BYTE),
        _ => return,
    };
    let target = call.uint("target");
    for level in levels {
        let size = ask::size_of_level(gpu, target, level);
        let bytes = bounds::most_bytes_read(gpu, size);
        if bytes > MOST_BYTES || ask::setting(&gpu.gl, glow::PIXEL_UNPACK_BUFFER_BINDING) != 0 {
            continue;
        }
        let zeros = vec![0; bytes as usize];
        let pixels = glow::PixelUnpackData::Slice(Some(&zeros));
        let [level, width, height] = [level, size[0], size[1]].map(u32::cast_signed);
        // SAFETY: the context is current, and the slice is long enough for pixels of any kind.
        unsafe {
            gpu.gl.tex_sub_image_2d(target, level, 0, 0, width, height, format, kind, pixels);
            // Storage for depths or integers refuses these, which is no fault of the application's.
            gpu.gl.driver_error();
        }
    }
}
