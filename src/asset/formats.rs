//! Image files. They are recognised by content when read, and by their ending when written.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{ColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};

#[cfg(feature = "master")]
use super::dds;
use super::image::Channel::{B, G, R};
use super::image::{Image, check_size};
use super::{files, netpbm};
use crate::console::notice;

/// The endings that [`save`] knows.
pub const WRITABLE: &[&str] = &["png", "ppm", "pgm", "pbm", "pnm", "pam", "pfm", "dds"];

pub fn load(path: &Path) -> Result<Image> {
    decode(&files::read(path)?, path)
}

/// `path` is only for the error message.
pub fn decode(file: &[u8], path: &Path) -> Result<Image> {
    decode_any(file).with_context(|| format!("cannot read {}", path.display()))
}

fn decode_any(file: &[u8]) -> Result<Image> {
    ensure!(!file.is_empty(), "it is empty. Copy or export it again.");
    if netpbm::is_netpbm(file) {
        return netpbm::decode(file);
    }
    let format = match image::guess_format(file) {
        _ if file.starts_with(b"DDS ") => return dds::decode(file),
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => format,
        _ if is_tga(file) => ImageFormat::Tga,
        _ => bail!("it is not a Netpbm, PNG, JPEG, TGA or DDS image. Export it as one of those."),
    };
    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    reader.no_limits(); // ours follow
    let decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    check_size(width as usize, height as usize)?;
    ensure!(
        can_hold(file, format, u64::from(width) * u64::from(height)),
        "it is cut short: it cannot hold the {width}x{height} pixels that its header promises. Copy or export it again."
    );
    run_decoder(decoder)
}

/// TGA has no signature, so this asks whether its header makes sense.
fn is_tga(file: &[u8]) -> bool {
    let has_pixel_size = matches!(file.get(16..18), Some([8 | 15 | 16 | 24 | 32, _]));
    has_pixel_size && matches!(file, [_, 1, 1 | 9, ..] | [_, 0 | 1, 2 | 3 | 10 | 11, ..])
}

/// Whether the format, at its most compact, could fit that many pixels in the file.
fn can_hold(file: &[u8], format: ImageFormat, pixels: u64) -> bool {
    let bits = 8 * file.len() as u64;
    match format {
        // Deflate shrinks by 1032 to 1 at most. The header gives the bits of a sample, and the kind of pixel.
        ImageFormat::Png => {
            let samples = [1, 1, 3, 1, 2, 1, 4][usize::from(file[25]) % 7];
            pixels * samples * u64::from(file[24]) <= 1032 * bits
        }
        // Each block of 64 takes a bit. The decoder would fill in grey for a missing end.
        ImageFormat::Jpeg => {
            let last = |marker: [u8; 2]| file.windows(2).rposition(|pair| pair == marker);
            let first_scan = file.windows(2).position(|pair| pair == [0xff, 0xda]);
            pixels <= 64 * bits && last([0xff, 0xd9]) > first_scan
        }
        // A run holds 128 pixels at most.
        _ => pixels * u64::from(file[16]) <= bits * if file[2] > 8 { 128 } else { 1 },
    }
}

/// Takes the samples from one of the `image` crate's decoders, ignoring any colour profile.
pub(super) fn run_decoder(decoder: impl ImageDecoder) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    let channels = decoder.color_type().channel_count().into();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(damaged)?;
    Ok(Image::from_bytes([width as usize, height as usize], channels, &bytes))
}

pub(super) fn damaged(error: ImageError) -> anyhow::Error {
    anyhow!("it is cut short or damaged ({error}). Copy or export it again.")
}

/// A path's ending in lower case, without the dot.
pub fn ending(path: &Path) -> String {
    let ending = path.extension().unwrap_or_default();
    ending.to_string_lossy().to_lowercase()
}

/// Writes the image with its samples unchanged, as far as the format allows.
pub fn save(image: &Image, path: &Path) -> Result<()> {
    let ending = ending(path);
    let file =
        encode(image, &ending).with_context(|| format!("cannot write {}", path.display()))?;
    files::write(path, &file)?;
    let has_no_alpha = ["ppm", "pgm", "pbm", "pnm", "pfm"].contains(&ending.as_str());
    if has_no_alpha && image.pixels().any(|[.., alpha]| alpha != image.max) {
        notice!("note: a .{ending} has no alpha, so it was left out. A .pam or .png keeps it.");
    }
    Ok(())
}

/// Writes raw RGB floats, the bottom row first.
pub fn save_floats(width: usize, pixels: &[[f32; 3]], path: &Path) -> Result<()> {
    files::write(path, &netpbm::encode_pfm(width, pixels))
}

pub fn encode(image: &Image, ending: &str) -> Result<Vec<u8>> {
    let grey = || -> Result<Image> {
        ensure!(image.is_grey(), "the image has colour. Write a .ppm or .png.");
        Ok(image.select([R]))
    };
    Ok(match ending {
        "png" => encode_png(image.clone().in_whole_bytes())?,
        "jpeg" => {
            let bytes = image.select([R, G, B]).rescaled(255).bytes();
            let mut file = Vec::new();
            JpegEncoder::new_with_quality(&mut file, 88).write_image(
                &bytes,
                image.width as u32,
                image.height as u32,
                ColorType::Rgb8.into(),
            )?;
            file
        }
        "dds" => dds::encode(image, None)?,
        "pam" => netpbm::encode_pam(image),
        "pgm" => netpbm::encode_pnm(&grey()?),
        "pnm" if image.channels < 3 => netpbm::encode_pnm(&grey()?),
        "ppm" | "pnm" => netpbm::encode_pnm(&image.select([R, G, B])),
        "pbm" => {
            let grey = grey()?;
            let is_two_tone = grey.samples.iter().all(|&v| v == 0 || v == grey.max);
            ensure!(is_two_tone, "the image has greys. Write a .pgm or .png.");
            netpbm::encode_pbm(&grey)
        }
        "pfm" => {
            let value = |sample: u16| f32::from(sample) / f32::from(image.max);
            let pixels: Vec<[f32; 3]> =
                image.pixels().map(|[r, g, b, _]| [r, g, b].map(value)).collect();
            let rows: Vec<&[[f32; 3]]> = pixels.rchunks(image.width).collect();
            netpbm::encode_pfm(image.width, &rows.concat())
        }
        _ => bail!("its ending is unknown. Use one of .{}.", WRITABLE.join(", .")),
    })
}

fn encode_png(image: Image) -> Result<Vec<u8>> {
    use ColorType::{L8, L16, La8, La16, Rgb8, Rgb16, Rgba8, Rgba16};
    let colors = if image.max == 255 { [L8, La8, Rgb8, Rgba8] } else { [L16, La16, Rgb16, Rgba16] };
    let bytes = image.bytes();
    let (width, height) = (image.width as u32, image.height as u32);
    let mut file = Vec::new();
    PngEncoder::new(&mut file).write_image(
        &bytes,
        width,
        height,
        colors[image.channels - 1].into(),
    )?;
    Ok(file)
}

/// A starter has no DDS codec.
#[cfg(not(feature = "master"))]
mod dds {
    use super::{Image, Result, bail};

    pub fn decode(_: &[u8]) -> Result<Image> {
        bail!("a starter cannot read DDS. Use a PNG.")
    }

    pub fn encode(_: &Image, _: Option<()>) -> Result<Vec<u8>> {
        bail!("a starter cannot write DDS. Use a PNG.")
    }
}
