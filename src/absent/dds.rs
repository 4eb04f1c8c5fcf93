//! Takes the place of the DDS reader and writer, whose crates would slow a starter's first build.
//! This reads only the compressed kinds that `glapp convert --compress` writes, and writes nothing.

use anyhow::{Context, Result, bail};

use super::compression::Compression;
use super::image::Channel::{B, G, R};
use super::image::{Image, check_size};

pub const CAN_WRITE: bool = false;

/// Pixels on a side of a compressed block.
const BLOCK: usize = 4;

/// Decodes the largest level of the first image.
pub fn decode(file: &[u8]) -> Result<Image> {
    const CUT_SHORT: &str = "it is cut short. Copy or export it again.";
    let word =
        |start: usize| file.get(start..).and_then(<[u8]>::first_chunk::<4>).context(CUT_SHORT);
    let number = |start: usize| word(start).map(|&bytes| u32::from_le_bytes(bytes) as usize);
    let (height, width) = (number(12)?, number(16)?);
    check_size(width, height)?;

    // A newer header follows the old one, and gives the format as a number.
    let code = word(84)?;
    let (format, start) = if code == b"DX10" { (number(128)?, 148) } else { (0, 128) };
    let (compression, block_bytes, channels) = match (code, format) {
        (b"DXT1", _) | (_, 70..=72) => (Compression::Bc1, 8, 4),
        (b"DXT5", _) | (_, 76..=78) => (Compression::Bc3, 16, 4),
        (b"ATI1" | b"BC4U", _) | (_, 79 | 80) => (Compression::Bc4, 8, 1),
        (b"ATI2" | b"BC5U", _) | (_, 82 | 83) => (Compression::Bc5, 16, 2),
        (_, 97..=99) => (Compression::Bc7, 16, 4),
        _ => bail!(
            "a starter reads a DDS only as BC1, BC3, BC4, BC5 or BC7. Use one of those, or a PNG."
        ),
    };
    let across = width.div_ceil(BLOCK);
    let length = across * height.div_ceil(BLOCK) * block_bytes;
    let blocks = file.get(start..start + length).context(CUT_SHORT)?;

    // Two channels get a blue of 0, since an image of two is grey and alpha.
    let kept = if channels == 2 { 3 } else { channels };
    let mut samples = vec![0; width * height * kept];
    for (index, block) in blocks.chunks(block_bytes).enumerate() {
        let pixels = decode_block(compression, block, channels);
        for (at, pixel) in pixels.chunks(channels).take(BLOCK * BLOCK).enumerate() {
            let (x, y) = (index % across * BLOCK + at % BLOCK, index / across * BLOCK + at / BLOCK);
            if x < width && y < height {
                samples[(y * width + x) * kept..][..channels].copy_from_slice(pixel);
            }
        }
    }
    let image = Image::from_bytes([width, height], kept, &samples);
    // BC1 always decodes with an alpha, which must not pass for a height.
    let is_opaque =
        compression == Compression::Bc1 && image.pixels().all(|[.., alpha]| alpha == 255);
    Ok(if is_opaque { image.select([R, G, B]) } else { image })
}

fn decode_block(
    compression: Compression,
    block: &[u8],
    channels: usize,
) -> [u8; BLOCK * BLOCK * 4] {
    let (mut pixels, row_bytes) = ([0; BLOCK * BLOCK * 4], BLOCK * channels);
    match compression {
        Compression::Bc1 => bcdec_rs::bc1(block, &mut pixels, row_bytes),
        Compression::Bc3 => bcdec_rs::bc3(block, &mut pixels, row_bytes),
        Compression::Bc4 => bcdec_rs::bc4(block, &mut pixels, row_bytes, false),
        Compression::Bc5 => bcdec_rs::bc5(block, &mut pixels, row_bytes, false),
        Compression::Bc7 => bcdec_rs::bc7(block, &mut pixels, row_bytes),
    }
    pixels
}

pub fn encode(_image: &Image, _compression: Option<Compression>) -> Result<Vec<u8>> {
    bail!("a starter cannot write DDS. Use a PNG.")
}
