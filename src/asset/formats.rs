//! Image files. They are recognised by content when read, and by their ending when written.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{ColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};

use super::image::Channel::{B, G, R};
use super::image::{Image, check_size};
use super::{files, netpbm};
use crate::console::notice;

/// The endings that [`save`] knows.
pub const WRITABLE: &[&str] = &["png", "ppm", "pgm", "pbm", "pnm", "pam", "pfm"];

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
    let Ok(format @ ImageFormat::Png) = image::guess_format(file) else {
        bail!("it is not a Netpbm or PNG image. Export it as one of those.");
    };
    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    reader.no_limits(); // run_decoder applies ours
    run_decoder(reader.into_decoder().map_err(damaged)?)
}

/// Takes the samples from one of the `image` crate's decoders, ignoring any colour profile.
pub(super) fn run_decoder(decoder: impl ImageDecoder) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    check_size(width as usize, height as usize)?;
    let color = decoder.color_type();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(damaged)?;
    let (max, samples) = if color.bytes_per_pixel() == color.channel_count() {
        (255, bytes.into_iter().map(u16::from).collect())
    } else {
        let pairs = bytes.as_chunks().0.iter();
        (u16::MAX, pairs.map(|&pair| u16::from_ne_bytes(pair)).collect())
    };
    Ok(Image {
        width: width as usize,
        height: height as usize,
        channels: color.channel_count().into(),
        max,
        samples,
    })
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
            let bytes: Vec<u8> =
                image.select([R, G, B]).rescaled(255).samples.iter().map(|&v| v as u8).collect();
            let mut file = Vec::new();
            JpegEncoder::new_with_quality(&mut file, 88).write_image(
                &bytes,
                image.width as u32,
                image.height as u32,
                ColorType::Rgb8.into(),
            )?;
            file
        }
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
    let (colors, bytes): (_, Vec<u8>) = if image.max == 255 {
        ([L8, La8, Rgb8, Rgba8], image.samples.iter().map(|&v| v as u8).collect())
    } else {
        ([L16, La16, Rgb16, Rgba16], bytemuck::cast_slice(&image.samples).to_vec())
    };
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
