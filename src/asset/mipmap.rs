//! Mipmaps: an image at half, a quarter, an eighth... of its size, for surfaces far away.
//!
//! They are made here because `glGenerateMipmap` takes a software driver 0.1 s for each format,
//! and because drivers disagree on whether to average sRGB colours as light.

use rayon::prelude::*;

use super::image::Image;
use super::srgb;

/// How samples are averaged.
#[derive(Clone, Copy, PartialEq)]
pub enum Average {
    /// As the numbers that they are: normals and heights.
    Numbers,
    /// As the light that they stand for: sRGB colour.
    Light,
}

/// `image`, then each smaller level down to one pixel.
pub fn chain(image: Image, average: Average) -> Vec<Image> {
    let max = f32::from(image.max);
    let (decode, encode): (Vec<u32>, Vec<u16>) = match average {
        Average::Numbers => ((0..=image.max.into()).collect(), (0..=image.max).collect()),
        Average::Light => (
            (0..=image.max)
                .map(|sample| (srgb::decode(f32::from(sample) / max) * 65535.0).round() as u32)
                .collect(),
            (0..=u16::MAX)
                .map(|light| (srgb::encode(f32::from(light) / 65535.0) * max).round() as u16)
                .collect(),
        ),
    };
    let mean = |four: [u16; 4]| {
        let sum: u32 = four.iter().map(|&sample| decode[usize::from(sample)]).sum();
        // Halves round to the even neighbour. Always rounding up would drift level by level.
        encode[((sum + 1 + (sum >> 2 & 1)) / 4) as usize]
    };
    let smaller = |level: &Image| (level.width * level.height > 1).then(|| halve(level, mean));
    std::iter::successors(Some(image), smaller).collect()
}

fn halve(image: &Image, mean: impl Fn([u16; 4]) -> u16 + Sync) -> Image {
    let (width, height) = ((image.width / 2).max(1), (image.height / 2).max(1));
    // The two old rows or columns under a new one, spread evenly if the old size is odd.
    let under = |new: usize, old: usize| -> Vec<[usize; 2]> {
        let pair = |index: usize| [1, 3].map(|quarter| (4 * index + quarter) * old / (4 * new));
        (0..new).map(pair).collect()
    };
    let columns = under(width, image.width);
    let stride = image.width * image.channels;

    let mut samples = vec![0; width * height * image.channels];
    samples.par_chunks_mut(width * image.channels).zip(under(height, image.height)).for_each(
        |(row, rows)| {
            let [upper, lower] = rows.map(|row| &image.samples[row * stride..][..stride]);
            for (pixel, [left, right]) in row.chunks_exact_mut(image.channels).zip(&columns) {
                for (channel, sample) in pixel.iter_mut().enumerate() {
                    let (a, b) =
                        (left * image.channels + channel, right * image.channels + channel);
                    *sample = mean([upper[a], upper[b], lower[a], lower[b]]);
                }
            }
        },
    );
    Image { width, height, samples, ..*image }
}
