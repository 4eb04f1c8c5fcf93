//! DDS files, and the block compression that they hold.

use std::borrow::Cow;
use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use dds::header::{Header, ParseOptions};
use dds::{
    Channels, ColorFormat, Decoder, Encoder, Format, ImageView, ImageViewMut, Precision, Size,
};

use super::image::Channel::{A, B, G, R};
use super::image::{Image, check_size};
use super::material::normals;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Compression {
    /// Colour, in 4 bits a pixel
    Bc1,
    /// Colour and alpha, in 8
    Bc3,
    /// Grey, in 4
    Bc4,
    /// Red and green, in 8: the one for normal maps
    Bc5,
    /// Colour and alpha, finer, in 8
    Bc7,
}

/// The largest level of the first image.
pub fn decode(file: &[u8]) -> Result<Image> {
    let damaged = |error: dds::DecodingError| {
        anyhow!("it is a DDS that is damaged, or of a rare kind ({error}). Export it again.")
    };
    // Some writers leave the newer header's kind of resource 0. They mean 3, a flat texture.
    let mut file = Cow::from(file);
    if file.get(84..88) == Some(b"DX10") && file.get(132) == Some(&0) {
        file.to_mut()[132] = 3;
    }
    let mut decoder = Decoder::new_with_options(
        Cursor::new(&*file),
        &ParseOptions::new_permissive(Some(file.len() as u64)),
    )
    .map_err(damaged)?;
    let size = decoder.main_size();
    check_size(size.width as usize, size.height as usize)?;
    let promised = dds::PixelInfo::from(decoder.format()).surface_bytes(size).unwrap_or(u64::MAX);
    ensure!(
        promised.saturating_add(128) <= file.len() as u64,
        "it is cut short: its header promises {promised} bytes of pixels. Copy or export it again."
    );

    let native = decoder.native_color();
    let channels =
        if native.channels == Channels::Alpha { Channels::Grayscale } else { native.channels };
    let is_wide = native.precision != Precision::U8;
    let color = ColorFormat::new(channels, if is_wide { Precision::U16 } else { Precision::U8 });
    let mut bytes = vec![0; size.pixels() as usize * usize::from(color.bytes_per_pixel())];
    decoder
        .read_surface(ImageViewMut::new(&mut bytes, size, color).context("it has no pixels")?)
        .map_err(damaged)?;

    let image = Image::from_bytes(
        [size.width as usize, size.height as usize],
        channels.count().into(),
        &bytes,
    );
    // BC1 always decodes with an alpha, which must not pass for a height.
    let is_opaque =
        decoder.format() == Format::BC1_UNORM && image.pixels().all(|[.., alpha]| alpha == 255);
    Ok(if is_opaque { image.select([R, G, B]) } else { image })
}

/// With no compression, the samples are unchanged.
pub fn encode(image: &Image, compression: Option<Compression>) -> Result<Vec<u8>> {
    let image = image.clone().in_whole_bytes();
    let (format, channels) = match (image.channels, image.max) {
        (1, 255) => (Format::R8_UNORM, Channels::Grayscale),
        (1, _) => (Format::R16_UNORM, Channels::Grayscale),
        (3, 255) => (Format::B8G8R8_UNORM, Channels::Rgb),
        (_, 255) => (Format::R8G8B8A8_UNORM, Channels::Rgba),
        _ => (Format::R16G16B16A16_UNORM, Channels::Rgba),
    };
    let formats = [
        Format::BC1_UNORM,
        Format::BC3_UNORM,
        Format::BC4_UNORM,
        Format::BC5_UNORM,
        Format::BC7_UNORM,
    ];
    let format = compression.map_or(format, |compression| formats[compression as usize]);
    let image = if channels == Channels::Rgba { image.select([R, G, B, A]) } else { image };

    let size = Size::new(image.width as u32, image.height as u32);
    let header = Header::new_image(size.width, size.height, format);
    // More tools read the older header, where the format allows it.
    let header = header.to_dx9().map_or(header, Header::Dx9);
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, format, &header)?;
    let (color, bytes) = (
        ColorFormat::new(channels, if image.max == 255 { Precision::U8 } else { Precision::U16 }),
        image.bytes(),
    );
    encoder
        .write_surface(ImageView::new(&bytes, size, color).context("the image has no pixels")?)?;
    encoder.finish()?;
    Ok(file)
}

/// How far each way of compressing would turn a normal map's vectors: its name, the mean, and the
/// 99th percentile, in degrees. Of a large map, the middle is tried.
pub fn angular_errors(map: &Image) -> Result<Vec<(&'static str, f32, f32)>> {
    let (width, height) = (map.width.min(512), map.height.min(512));
    let (left, top) = ((map.width - width) / 8 * 4, (map.height - height) / 8 * 4);
    let rows = map.samples.chunks(map.width * map.channels).skip(top).take(height);
    let samples =
        rows.flat_map(|row| &row[left * map.channels..][..width * map.channels]).copied().collect();
    let middle = Image { width, height, samples, ..*map };
    // Only a unit vector can be rebuilt from its x and y.
    let truth: Vec<_> = middle
        .pixels()
        .map(|pixel| normals::decode(&pixel, map.max).normalize_or(glam::Vec3::Z))
        .collect();

    let ways = [
        ("BC1", Compression::Bc1, true),
        ("BC1 without blue", Compression::Bc1, false),
        ("BC5", Compression::Bc5, false),
    ];
    let error = |(name, compression, has_blue): (&'static str, Compression, bool)| {
        let texels = truth.iter().map(|normal| {
            (0.5 + 0.5 * normal)
                .with_z(if has_blue { 0.5 + 0.5 * normal.z } else { 0.0 })
                .to_array()
        });
        let stored = decode(&encode(&Image::from_values(width, texels), Some(compression))?)?;
        let read = if has_blue { normals::decode } else { normals::with_rebuilt_z };
        let mut angles: Vec<f32> = stored
            .pixels()
            .zip(&truth)
            .map(|(pixel, truth)| read(&pixel, stored.max).angle_between(*truth).to_degrees())
            .collect();
        angles.sort_by(f32::total_cmp);
        Ok((
            name,
            angles.iter().sum::<f32>() / angles.len() as f32,
            angles[angles.len() * 99 / 100],
        ))
    };
    ways.into_iter().map(error).collect()
}
