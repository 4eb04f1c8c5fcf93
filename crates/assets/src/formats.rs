//! Image files. They are recognised by content when read, and by their ending when written.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::image::Channel::{B, G, R};
#[cfg(feature = "more-images")]
use super::more_codecs::decode as decode_rarer;
use super::{codecs, dds, netpbm, orientation};
use crate::{Image, Kind};
use project::{files, text};

/// The endings that [`save`] knows.
pub const WRITABLE: &[&str] = &["png", "ppm", "pgm", "pbm", "pnm", "pam", "pfm", "dds"];
/// Those of them whose format has room for an alpha.
pub const WITH_ALPHA: &[&str] = &["png", "pam", "dds"];

/// Loads an image with its samples unchanged.
pub fn load(path: &Path) -> Result<Image> {
    decode(&files::read(path)?, path, None)
}

/// Loads a map. If it holds floats, its kind says how to bring them into 0..1.
pub fn load_map(path: &Path, kind: Kind) -> Result<Image> {
    decode(&files::read(path)?, path, Some(kind))
}

/// Decodes a file's bytes, and turns the picture as a viewer would show it. `path` is only for the error
/// message.
pub fn decode(file: &[u8], path: &Path, kind: Option<Kind>) -> Result<Image> {
    Ok(orientation::upright(decode_as_stored(file, path, kind)?, file))
}

pub fn decode_as_stored(file: &[u8], path: &Path, kind: Option<Kind>) -> Result<Image> {
    decode_any(file, kind).with_context(|| format!("cannot read {}", path.display()))
}

fn decode_any(file: &[u8], kind: Option<Kind>) -> Result<Image> {
    ensure!(!file.is_empty(), "it is empty. Copy or export it again.");
    files::refuse_lfs_pointer(file)?;
    match file {
        _ if netpbm::is_netpbm(file) => netpbm::decode(file),
        // Plain Netpbm is text, and PowerShell saves text as UTF-16 or with a byte-order mark.
        _ if is_encoded_netpbm(file) => netpbm::decode(text::decode(file).as_bytes()),
        [b'D', b'D', b'S', b' ', ..] => dds::decode(file),
        [0x76, 0x2f, 0x31, 0x01, ..] => decode_rarer("EXR", file, kind),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            decode_rarer("TIFF", file, kind)
        }
        [b'B', b'M', ..] => decode_rarer("BMP", file, kind),
        _ if file.get(8..12) == Some(b"WEBP") => decode_rarer("WebP", file, kind),
        _ if file.starts_with(b"\x89PNG\r\n\x1a\n") => codecs::decode_png(file),
        [0xff, 0xd8, 0xff, ..] => codecs::decode_jpeg(file),
        _ if codecs::has_tga_header(file) => codecs::decode_tga(file),
        _ => bail!("it is not a Netpbm, PNG, JPEG, TGA or DDS image. Export it as one of those."),
    }
}

#[cfg(not(feature = "more-images"))]
fn decode_rarer(format: &str, _file: &[u8], _kind: Option<Kind>) -> Result<Image> {
    bail!(
        "this glapp cannot read {format}. Export it as a PNG, or turn on `more-images` in Cargo.toml."
    )
}

fn is_encoded_netpbm(file: &[u8]) -> bool {
    let start = text::decode(&file[..file.len().min(16)]);
    netpbm::is_netpbm(start.as_bytes())
        && ["P1", "P2", "P3"].iter().any(|kind| start.starts_with(kind))
}

/// Writes the image with its samples unchanged, as far as the format allows.
pub fn save(image: &Image, path: &Path) -> Result<()> {
    let file = encode(image, path).with_context(|| format!("cannot write {}", path.display()))?;
    files::write(path, &file)
}

/// Encodes the image in the format that the ending of `path` names.
pub fn encode(image: &Image, path: &Path) -> Result<Vec<u8>> {
    Ok(match files::ending(path).as_str() {
        "png" => codecs::encode_png(image)?,
        "dds" => dds::encode(image, None)?,
        "pam" => netpbm::encode_pam(image),
        "pgm" => netpbm::encode_pnm(&as_grey(image)?),
        "pnm" if image.channels < 3 => netpbm::encode_pnm(&as_grey(image)?),
        "ppm" | "pnm" => netpbm::encode_pnm(&image.select([R, G, B])),
        "pbm" => netpbm::encode_pbm(&as_black_and_white(image)?),
        "pfm" => netpbm::encode_pfm(image.width, &floats_from_bottom(image)),
        _ => bail!("its ending is unknown. Use one of .{}.", WRITABLE.join(", .")),
    })
}

fn as_grey(image: &Image) -> Result<Image> {
    ensure!(image.is_grey(), "the image has colour. Write a .ppm or .png.");
    Ok(image.select([R]))
}

fn as_black_and_white(image: &Image) -> Result<Image> {
    let grey = as_grey(image)?;
    let is_two_tone = grey.samples.iter().all(|&sample| sample == 0 || sample == grey.max);
    ensure!(is_two_tone, "the image has greys. Write a .pgm or .png.");
    Ok(grey)
}

/// Returns each pixel's RGB as 0..1, the bottom row first.
fn floats_from_bottom(image: &Image) -> Vec<[f32; 3]> {
    let value = |sample: u16| f32::from(sample) / f32::from(image.max);
    let pixels: Vec<[f32; 3]> = image.pixels().map(|[r, g, b, _]| [r, g, b].map(value)).collect();
    pixels.rchunks(image.width).flatten().copied().collect()
}
