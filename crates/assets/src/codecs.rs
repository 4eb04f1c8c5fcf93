//! PNG, JPEG and TGA, through the `image` crate.

use std::io::Cursor;

use anyhow::{Result, anyhow, ensure};
use image::codecs::jpeg::{JpegDecoder, JpegEncoder};
use image::codecs::png::{PngDecoder, PngEncoder};
use image::codecs::tga::TgaDecoder;
use image::{ColorType, ImageDecoder, ImageError};

use super::image::Channel::{B, G, R};
use super::image::check_size;
use crate::Image;

pub fn decode_png(file: &[u8]) -> Result<Image> {
    const BEST_DEFLATE_RATIO: u64 = 1032;
    let decoder = PngDecoder::new(Cursor::new(file)).map_err(damaged)?;
    let (bits_per_sample, color_type) = (file[24], file[25]);
    let samples_per_pixel = [1, 1, 3, 1, 2, 1, 4][usize::from(color_type) % 7];
    let bits_per_pixel = samples_per_pixel * u64::from(bits_per_sample);
    decode_if(decoder, |pixels| pixels * bits_per_pixel <= BEST_DEFLATE_RATIO * bits_in(file))
}

pub fn decode_jpeg(file: &[u8]) -> Result<Image> {
    let decoder = JpegDecoder::new(Cursor::new(file)).map_err(damaged)?;
    // The decoder would fill in grey for a missing end, so look for the end's marker.
    let first_scan = file.windows(2).position(|marker| marker == [0xff, 0xda]);
    let end = file.windows(2).rposition(|marker| marker == [0xff, 0xd9]);
    // Each block of 64 pixels takes a bit at least.
    decode_if(decoder, |pixels| pixels <= 64 * bits_in(file) && end > first_scan)
}

pub fn decode_tga(file: &[u8]) -> Result<Image> {
    let decoder = TgaDecoder::new(Cursor::new(file)).map_err(damaged)?;
    let (image_type, bits_per_pixel) = (file[2], u64::from(file[16]));
    let longest_run = if image_type > 8 { 128 } else { 1 };
    decode_if(decoder, |pixels| pixels * bits_per_pixel <= bits_in(file) * longest_run)
}

/// Decodes a file only if it `can_hold` as many pixels as its header promises, with its format at its
/// most compact. This keeps a tiny file with a huge header from taking gigabytes.
fn decode_if(decoder: impl ImageDecoder, can_hold: impl Fn(u64) -> bool) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    check_size(width as usize, height as usize)?;
    ensure!(
        can_hold(u64::from(width) * u64::from(height)),
        "it is cut short: it cannot hold the {width}x{height} pixels that its header promises. \
         Copy or export it again."
    );
    run_decoder(decoder)
}

fn bits_in(file: &[u8]) -> u64 {
    8 * file.len() as u64
}

/// Asks whether the header would make sense as TGA's, since that format has no signature.
pub fn has_tga_header(file: &[u8]) -> bool {
    let has_pixel_size = matches!(file.get(16..18), Some([8 | 15 | 16 | 24 | 32, _]));
    let has_palette = matches!(file, [_, 1, 1 | 9, ..]);
    let is_rgb_or_grey = matches!(file, [_, 0 | 1, 2 | 3 | 10 | 11, ..]);
    has_pixel_size && (has_palette || is_rgb_or_grey)
}

/// Takes the samples from one of the `image` crate's decoders, ignoring any colour profile.
pub fn run_decoder(decoder: impl ImageDecoder) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    let channels = decoder.color_type().channel_count().into();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(damaged)?;
    Ok(Image::from_bytes([width as usize, height as usize], channels, &bytes))
}

pub fn damaged(error: ImageError) -> anyhow::Error {
    anyhow!("it is cut short or damaged ({error}). Copy or export it again.")
}

pub fn encode_png(image: &Image) -> Result<Vec<u8>> {
    use ColorType::{L8, L16, La8, La16, Rgb8, Rgb16, Rgba8, Rgba16};
    let image = image.clone().in_whole_bytes();
    let colors = if image.max == 255 { [L8, La8, Rgb8, Rgba8] } else { [L16, La16, Rgb16, Rgba16] };
    let mut file = Vec::new();
    run_encoder(PngEncoder::new(&mut file), &image, colors[image.channels - 1])?;
    Ok(file)
}

pub fn encode_jpeg(image: &Image) -> Result<Vec<u8>> {
    let image = image.select([R, G, B]).rescaled(255);
    let mut file = Vec::new();
    run_encoder(JpegEncoder::new_with_quality(&mut file, 88), &image, ColorType::Rgb8)?;
    Ok(file)
}

fn run_encoder(encoder: impl image::ImageEncoder, image: &Image, color: ColorType) -> Result<()> {
    let (width, height) = (image.width as u32, image.height as u32);
    Ok(encoder.write_image(&image.bytes(), width, height, color.into())?)
}
