//! DDS files, and the block compression that they hold.

use std::borrow::Cow;
use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use dds::header::{Header, ParseOptions};
use dds::{
    Channels, ColorFormat, Decoder, Encoder, Format, ImageView, ImageViewMut, Precision, Size,
};
use project::choices;

use super::image::Channel::{A, B, G, R};
use super::image::check_size;
use crate::Image;

choices! {
    pub enum Compression {
        Bc1 = "bc1", "Colour, in 4 bits a pixel";
        Bc3 = "bc3", "Colour and alpha, in 8";
        Bc4 = "bc4", "Grey, in 4";
        Bc5 = "bc5", "Red and green, in 8: the one for normal maps";
        Bc7 = "bc7", "Colour and alpha, finer, in 8";
    }
}

/// Decodes the largest level of the first image.
pub fn decode(file: &[u8]) -> Result<Image> {
    let damaged = |error: dds::DecodingError| {
        anyhow!(
            "it is a DDS that is cut short, damaged, or of a rare kind ({error}). Export it again."
        )
    };
    // Some writers leave the DX10 header's resource dimension at 0. They mean 3, a 2D texture.
    let mut file = Cow::from(file);
    if file.get(84..88) == Some(b"DX10") && file.get(132) == Some(&0) {
        file.to_mut()[132] = 3;
    }
    let options = ParseOptions::new_permissive(Some(file.len() as u64));
    let mut decoder = Decoder::new_with_options(Cursor::new(&*file), &options).map_err(damaged)?;
    let size = decoder.main_size();
    let (width, height) = (size.width as usize, size.height as usize);
    check_size(width, height)?;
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
    let view = ImageViewMut::new(&mut bytes, size, color).context("it has no pixels")?;
    decoder.read_surface(view).map_err(damaged)?;

    let image = Image::from_bytes([width, height], channels.count().into(), &bytes);
    // BC1 always decodes with an alpha, which must not be taken for a height.
    let is_opaque =
        decoder.format() == Format::BC1_UNORM && image.pixels().all(|[.., alpha]| alpha == 255);
    Ok(if is_opaque { image.select([R, G, B]) } else { image })
}

/// Encodes an image. With no compression, the samples are unchanged.
pub fn encode(image: &Image, compression: Option<Compression>) -> Result<Vec<u8>> {
    let image = image.clone().in_whole_bytes();
    let (format, channels) = match (image.channels, image.max) {
        (1, 255) => (Format::R8_UNORM, Channels::Grayscale),
        (1, _) => (Format::R16_UNORM, Channels::Grayscale),
        (3, 255) => (Format::B8G8R8_UNORM, Channels::Rgb),
        (_, 255) => (Format::R8G8B8A8_UNORM, Channels::Rgba),
        _ => (Format::R16G16B16A16_UNORM, Channels::Rgba),
    };
    let format = match compression {
        None => format,
        Some(Compression::Bc1) => Format::BC1_UNORM,
        Some(Compression::Bc3) => Format::BC3_UNORM,
        Some(Compression::Bc4) => Format::BC4_UNORM,
        Some(Compression::Bc5) => Format::BC5_UNORM,
        Some(Compression::Bc7) => Format::BC7_UNORM,
    };
    let image = if channels == Channels::Rgba { image.select([R, G, B, A]) } else { image };

    let size = Size::new(image.width as u32, image.height as u32);
    let header = Header::new_image(size.width, size.height, format);
    // More tools read the older header, where the format allows it.
    let header = header.to_dx9().map_or(header, Header::Dx9);
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, format, &header)?;
    let precision = if image.max == 255 { Precision::U8 } else { Precision::U16 };
    let color = ColorFormat::new(channels, precision);
    let bytes = image.bytes();
    let view = ImageView::new(&bytes, size, color).context("the image has no pixels")?;
    encoder.write_surface(view)?;
    encoder.finish()?;
    Ok(file)
}
