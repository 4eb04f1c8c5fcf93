//! EXR, TIFF, BMP and WebP, which the Cargo feature `more-images` adds.

use std::fmt::Display;
use std::io::Cursor;

use anyhow::{Context, Result, anyhow, bail, ensure};
use exr::prelude::{MetaData, ReadChannels, ReadLayers};
use image::ImageDecoder;
use image::codecs::{bmp::BmpDecoder, tiff::TiffDecoder, webp::WebPDecoder};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::codecs::run_decoder;
use super::image::check_size;
use super::srgb;
use crate::{Image, Kind};

/// A tiny file in these formats can hold a picture of any size, so only a limit bounds the memory.
const MOST_PIXELS: usize = 8192 * 8192;

/// Decodes a file of the named format. `kind` says what any floats in it stand for.
pub fn decode(format: &str, file: &[u8], kind: Option<Kind>) -> Result<Image> {
    match format {
        "EXR" => Ok(read_exr(file)?.into_image(kind)),
        "TIFF" => match read_tiff_numbers(file)? {
            Some(floats) => Ok(floats.into_image(kind)),
            None => read_levels(TiffDecoder::new(Cursor::new(file))),
        },
        "BMP" => read_levels(BmpDecoder::new(Cursor::new(file))),
        _ => read_levels(WebPDecoder::new(Cursor::new(file))),
    }
}

fn read_levels(decoder: image::ImageResult<impl ImageDecoder>) -> Result<Image> {
    let decoder = decoder.map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    check_area(width as usize, height as usize)?;
    run_decoder(decoder)
}

fn check_area(width: usize, height: usize) -> Result<()> {
    check_size(width, height)?;
    ensure!(
        width * height <= MOST_PIXELS,
        "it is {width}x{height}, and the limit for its format is 8192x8192. Scale it down, or use a PNG."
    );
    Ok(())
}

fn unreadable(error: impl Display) -> anyhow::Error {
    anyhow!("it is damaged, or of a rare kind ({error}). Export it again, as a PNG.")
}

fn read_exr(file: &[u8]) -> Result<Floats> {
    const MOST_CHANNELS: usize = 8;
    for header in MetaData::read_from_buffered(file, false).map_err(unreadable)?.headers {
        check_area(header.layer_size.width(), header.layer_size.height())?;
        let count = header.channels.list.len();
        ensure!(count <= MOST_CHANNELS, "it has {count} channels. Export the one map alone.");
    }
    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels();
    let image = reader.first_valid_layer().all_attributes().from_buffered(Cursor::new(file));
    let layer = image.map_err(unreadable)?.layer_data;

    // A channel's name may start with its layer's, as in `normal.R`.
    let all = &layer.channel_data.list;
    let named = |letter: char| all.iter().find(|one| one.name.to_string().ends_with(letter));
    let sets = ["RGBA", "RGB", "XYZ", "Y"].into_iter();
    let chosen = sets.filter_map(|set| set.chars().map(named).collect::<Option<Vec<_>>>()).next();
    let chosen = chosen.or_else(|| (all.len() == 1).then(|| vec![&all[0]]));
    let chosen =
        chosen.context("its channels are neither RGB nor grey. Export it as one of those.")?;

    let mut samples = vec![0.0; layer.size.area() * chosen.len()];
    for (index, channel) in chosen.iter().enumerate() {
        let places = samples[index..].iter_mut().step_by(chosen.len());
        for (place, value) in places.zip(channel.sample_data.values_as_f32()) {
            *place = value;
        }
    }
    Ok(Floats { size: [layer.size.width(), layer.size.height()], channels: chosen.len(), samples })
}

/// Reads a TIFF of floats, or of signed or 32-bit numbers. Returns `None` for any other.
fn read_tiff_numbers(file: &[u8]) -> Result<Option<Floats>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 16 * MOST_PIXELS;
    let mut decoder = Decoder::new(Cursor::new(file)).map_err(unreadable)?.with_limits(limits);
    let mut tag =
        |tag: Tag| decoder.get_tag_u16_vec(tag).map_or(1, |all| all.into_iter().max().unwrap_or(1));
    let is_in_planes = tag(Tag::PlanarConfiguration) == 2;
    if tag(Tag::SampleFormat) == 1 && tag(Tag::BitsPerSample) <= 16 {
        return Ok(None);
    }
    let (width, height) = decoder.dimensions().map_err(unreadable)?;
    let size = [width as usize, height as usize];
    check_area(size[0], size[1])?;
    let channels: usize = decoder.colortype().map_err(unreadable)?.num_samples().into();
    let samples: Vec<f32> = match decoder.read_image().map_err(unreadable)? {
        DecodingResult::F16(all) => all.into_iter().map(f32::from).collect(),
        DecodingResult::F32(all) => all,
        DecodingResult::F64(all) => all.into_iter().map(|one| one as f32).collect(),
        DecodingResult::I16(all) => {
            all.into_iter().map(|one| f32::from(one) / 65535.0 + 0.5).collect()
        }
        DecodingResult::U32(all) => {
            all.into_iter().map(|one| one as f32 / u32::MAX as f32).collect()
        }
        _ => bail!(unreadable("its type of number")),
    };
    let is_whole = (1..=4).contains(&channels) && samples.len() == size[0] * size[1] * channels;
    ensure!(is_whole && (channels == 1 || !is_in_planes), unreadable("its channels"));
    Ok(Some(Floats { size, channels, samples }))
}

/// Samples that may have any value, row by row from the top.
struct Floats {
    size: [usize; 2],
    channels: usize,
    samples: Vec<f32>,
}

impl Floats {
    /// Brings the values into 0..1, in the way that suits the kind of map, and keeps 16 bits.
    fn into_image(self, kind: Option<Kind>) -> Image {
        let Floats { size: [width, height], channels, samples } = self;
        let is_alpha =
            |index: usize| channels.is_multiple_of(2) && index % channels == channels - 1;
        let (mut low, mut high) = (f32::MAX, f32::MIN);
        for (index, &value) in samples.iter().enumerate() {
            if value.is_finite() && !is_alpha(index) {
                (low, high) = (low.min(value), high.max(value));
            }
        }
        // Lossy compression overshoots a little, so only more than that counts as out of range.
        let to_unit = |value: f32| match kind {
            Some(Kind::Color) => srgb::encode(value),
            Some(Kind::Normal) if low < -0.1 => 0.5 + 0.5 * value,
            Some(Kind::Height) if low < -0.02 || high > 1.02 => (value - low) / (high - low),
            _ => value,
        };
        let level = |(index, value): (usize, f32)| {
            let unit = if is_alpha(index) { value } else { to_unit(value) };
            (unit.clamp(0.0, 1.0) * 65535.0).round() as u16
        };
        let samples = samples.into_iter().enumerate().map(level).collect();
        Image { width, height, channels, max: u16::MAX, samples }
    }
}
