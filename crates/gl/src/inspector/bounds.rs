//! Keeping a call from reading or writing past the slice that it is given. OpenGL is handed only a
//! pointer, so it cannot tell. It would crash, or quietly use whatever lies there.

use glow::watch::{Call, Value};

use super::{ask, names};
use crate::Gpu;

/// Fails for a call that must not be made, with a sentence that goes after its name.
pub fn check(gpu: &Gpu, call: &Call<'_>) -> Result<(), String> {
    let name = call.name();
    if call.text("name").contains('\0') {
        return Err(format!(
            "finds no location for {:?}, because the name has a \\0 in it. glow adds that itself.",
            call.text("name")
        ));
    }
    if (name.starts_with("tex_") || name == "generate_mipmap")
        && ask::bound_texture(&gpu.gl, call.uint("target")) == Some(0)
    {
        return Err(
            "acts on the bound texture, and none is bound. Creating a texture does not bind it."
                .into(),
        );
    }
    if let Some(pixels) = call.argument("pixels") {
        return check_pixels(gpu, call, pixels);
    }
    let given = call.arguments.get().last().and_then(|last| last.value.length());
    let given = given.or_else(|| call.argument("data")?.length());
    match given.map(|given| (given as u64, items_needed(call))) {
        Some((given, needed)) if given < needed => {
            Err(format!("needs a slice of {needed}, and is given one of {given}."))
        }
        _ => Ok(()),
    }
}

/// Returns how long a slice must be, where glow does not tell OpenGL its length.
fn items_needed(call: &Call<'_>) -> u64 {
    use glow::*;
    let count = |name: &str| u64::try_from(call.int(name)).unwrap_or(0);
    let name = call.name();
    if let Some(size) =
        name.strip_prefix("vertex_attrib_").and_then(|rest| rest.get(..1)?.parse().ok())
    {
        return size;
    }
    match (name, call.uint("parameter").max(call.uint("name")).max(call.uint("pname"))) {
        ("buffer_storage", _) => count("size"),
        ("depth_range_f64_slice" | "scissor_slice" | "viewport_f32_slice", _) => count("count"),
        _ if name.starts_with("clear_") && call.uint("target") == COLOR => 4,
        (_, TEXTURE_BORDER_COLOR | TEXTURE_SWIZZLE_RGBA | CURRENT_VERTEX_ATTRIB) => 4,
        (_, VIEWPORT | SCISSOR_BOX | COLOR_CLEAR_VALUE | BLEND_COLOR | COLOR_WRITEMASK) => 4,
        (_, DEPTH_RANGE | MAX_VIEWPORT_DIMS | POINT_SIZE_RANGE | ALIASED_LINE_WIDTH_RANGE) => 2,
        _ if name.starts_with("clear_") || name.contains("parameter") => 1,
        _ => 0,
    }
}

fn check_pixels(gpu: &Gpu, call: &Call<'_>, pixels: Value<'_>) -> Result<(), String> {
    let name = call.name();
    let is_reading = name == "read_pixels" || name == "get_tex_image";
    let binding = if is_reading {
        glow::PIXEL_PACK_BUFFER_BINDING
    } else {
        glow::PIXEL_UNPACK_BUFFER_BINDING
    };
    if ask::setting(&gpu.gl, binding) != 0 {
        return Ok(()); // OpenGL knows a buffer's size
    }
    if name.starts_with("compressed") {
        return match pixels.length() {
            Some(given) if given as i64 >= i64::from(call.int("image_size")) => Ok(()),
            _ => Err("is told of more bytes than it is given.".into()),
        };
    }
    let pixel = bytes_per_pixel(call)?;
    let given = match pixels {
        Value::Length(given) => given as u128,
        Value::Nothing | Value::Offset(0) if name.starts_with("tex_image") => return Ok(()),
        Value::Offset(_) => {
            return Err("is given an offset into a pixel buffer, and none is bound.".into());
        }
        _ => return Err("is given no pixels.".into()),
    };

    let mut sides =
        ["width", "height", "depth"].map(|side| call.argument(side).map_or(1, |_| call.int(side)));
    if name == "get_tex_image" {
        let sides_of_level = [glow::TEXTURE_WIDTH, glow::TEXTURE_HEIGHT, glow::TEXTURE_DEPTH];
        let (target, level) = (call.uint("target"), call.uint("level"));
        sides = sides_of_level.map(|side| ask::of_level(gpu, target, level, side).cast_signed());
    }
    if sides.iter().any(|&side| side <= 0) {
        return Ok(());
    }
    let [width, height, depth] = sides.map(|side| side as u128);
    let packed = width * height * depth * pixel;
    if given < packed {
        return Err(format!(
            "is told of {width} by {height} pixels of {pixel} bytes, which is {packed} bytes, and is given \
             {given}. The format and the type must describe the bytes that you hand over."
        ));
    }

    let storage = Storage::of(gpu, is_reading);
    let needed = storage.end([width, height, depth], pixel);
    if given >= needed {
        return Ok(());
    }
    let prefix = if is_reading { "PACK" } else { "UNPACK" };
    let cause = if storage.skips == [0; 3] && storage.lengths == [0; 2] {
        format!(
            "OpenGL expects each row to be padded to a multiple of {} bytes. If yours are not, set \
             {prefix}_ALIGNMENT to 1 before this call.",
            storage.alignment
        )
    } else {
        format!(
            "A setting such as {prefix}_ROW_LENGTH or {prefix}_SKIP_ROWS takes it past the last row."
        )
    };
    Err(format!("needs {needed} bytes, and is given {given}. {cause}"))
}

/// Returns how far OpenGL may read for an image of this size, if each pixel is four floats.
pub fn most_bytes_read(gpu: &Gpu, size: [u32; 2]) -> u128 {
    let [width, height] = size.map(|side| u128::from(side.max(1)));
    Storage::of(gpu, false).end([width, height, 1], 16)
}

fn bytes_per_pixel(call: &Call<'_>) -> Result<u128, String> {
    use glow::*;
    let (format, kind) = (call.uint("format"), call.uint("ty").max(call.uint("gltype")));
    let channels = match format {
        RED | GREEN | BLUE | RED_INTEGER | GREEN_INTEGER | BLUE_INTEGER => 1,
        DEPTH_COMPONENT | STENCIL_INDEX => 1,
        RG | RG_INTEGER | DEPTH_STENCIL => 2,
        RGB | BGR | RGB_INTEGER | BGR_INTEGER => 3,
        RGBA | BGRA | RGBA_INTEGER | BGRA_INTEGER => 4,
        // Some drivers still take these, so they are stopped here for all.
        ALPHA | LUMINANCE | LUMINANCE_ALPHA => {
            let name = names::constant(format);
            return Err(format!(
                "is given {name}, which only old OpenGL has. One channel is RED, and two are RG."
            ));
        }
        _ => {
            return Err(format!(
                "is given the format {}. That argument only lists the channels, as RGB does. Sizes and sRGB \
                 belong in the internal format, which says how the GPU stores them.",
                names::constant(format)
            ));
        }
    };
    let size = ask::size_of_packed(kind).or(ask::size_of_kind(kind).map(|size| channels * size));
    let name = || names::constant(kind);
    size.map(u128::from)
        .ok_or_else(|| format!("is given the type {}, which is no kind of number.", name()))
}

/// How OpenGL takes an image to be laid out in memory.
struct Storage {
    alignment: u128,
    /// The pixels in a row, and the rows in a layer. With 0, they are the image's own.
    lengths: [u128; 2],
    /// The pixels, the rows and the layers that come before the image.
    skips: [u128; 3],
}

impl Storage {
    fn of(gpu: &Gpu, is_reading: bool) -> Storage {
        use glow::*;
        let settings = if is_reading {
            [
                PACK_ALIGNMENT,
                PACK_ROW_LENGTH,
                PACK_IMAGE_HEIGHT,
                PACK_SKIP_PIXELS,
                PACK_SKIP_ROWS,
                PACK_SKIP_IMAGES,
            ]
        } else {
            [
                UNPACK_ALIGNMENT,
                UNPACK_ROW_LENGTH,
                UNPACK_IMAGE_HEIGHT,
                UNPACK_SKIP_PIXELS,
                UNPACK_SKIP_ROWS,
                UNPACK_SKIP_IMAGES,
            ]
        };
        let [alignment, row, layer, skips @ ..] =
            settings.map(|name| u128::from(ask::setting(&gpu.gl, name)));
        Storage { alignment: alignment.max(1), lengths: [row, layer], skips }
    }

    /// Returns how many bytes come before the end of an image's last pixel.
    fn end(&self, [width, height, depth]: [u128; 3], pixel: u128) -> u128 {
        let or_own = |length: u128, own: u128| if length == 0 { own } else { length };
        let row = (or_own(self.lengths[0], width) * pixel).next_multiple_of(self.alignment);
        let layer = or_own(self.lengths[1], height) * row;
        let [pixels, rows, layers] = self.skips;
        (layers + depth - 1) * layer + (rows + height - 1) * row + (pixels + width) * pixel
    }
}
