//! Mipmaps: an image at half, a quarter, an eighth... of its size, for surfaces far away.
//!
//! They are made here because `glGenerateMipmap` takes a software driver 0.1 s for each format,
//! and because drivers disagree on whether to average sRGB colours as light.

use rayon::prelude::*;

use super::srgb;
use crate::Image;

/// How samples are averaged.
#[derive(Clone, Copy, PartialEq)]
pub enum Average {
    /// As the numbers that they are: normals and heights.
    Numbers,
    /// As the light that they stand for: sRGB colour.
    Light,
}

/// Returns `image`, then each smaller level down to one pixel, made with a 2 by 2 box filter.
pub fn chain(image: Image, average: Average) -> Vec<Image> {
    let averager = Averager::new(image.max, average);
    let mut levels = vec![image];
    while let Some(last) = levels.last().filter(|last| last.size() != [1, 1]) {
        levels.push(halve(last, &averager));
    }
    levels
}

/// Tables that take a sample to the number that is averaged, and that number back to a sample.
struct Averager {
    decoded: Vec<u32>,
    encoded: Vec<u16>,
}

impl Averager {
    fn new(max: u16, average: Average) -> Averager {
        if average == Average::Numbers {
            return Averager { decoded: (0..=max.into()).collect(), encoded: (0..=max).collect() };
        }
        let top = f32::from(max);
        let decode = |sample: u16| (srgb::decode(f32::from(sample) / top) * 65535.0).round() as u32;
        let encode = |light: u16| (srgb::encode(f32::from(light) / 65535.0) * top).round() as u16;
        Averager {
            decoded: (0..=max).map(decode).collect(),
            encoded: (0..=u16::MAX).map(encode).collect(),
        }
    }

    #[inline]
    fn mean(&self, four: [u16; 4]) -> u16 {
        let mut sum = 0;
        for sample in four {
            sum += self.decoded[usize::from(sample)];
        }
        // Round half to even. Always rounding up would drift level by level.
        let is_odd = (sum / 4) % 2;
        self.encoded[((sum + 1 + is_odd) / 4) as usize]
    }
}

fn halve(image: &Image, averager: &Averager) -> Image {
    let (width, height) = ((image.width / 2).max(1), (image.height / 2).max(1));
    let channels = image.channels;
    let columns: Vec<[usize; 2]> = (0..width).map(|x| two_under(x, width, image.width)).collect();

    let mut samples = vec![0; width * height * channels];
    samples.par_chunks_mut(width * channels).enumerate().for_each(|(y, row)| {
        let [upper, lower] = two_under(y, height, image.height).map(|y| image.row(y));
        for (pixel, [left, right]) in row.chunks_exact_mut(channels).zip(&columns) {
            for (channel, sample) in pixel.iter_mut().enumerate() {
                let (left, right) = (left * channels + channel, right * channels + channel);
                *sample = averager.mean([upper[left], upper[right], lower[left], lower[right]]);
            }
        }
    });
    Image { width, height, samples, ..*image }
}

/// Returns the two old rows or columns under a new one: those a quarter and three quarters of the
/// way across it. That spreads them evenly if the old size is odd.
fn two_under(index: usize, new_size: usize, old_size: usize) -> [usize; 2] {
    [1, 3].map(|quarters| (4 * index + quarters) * old_size / (4 * new_size))
}
