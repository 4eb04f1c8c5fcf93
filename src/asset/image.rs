//! Pixels in memory, exactly as their file had them.

use anyhow::{Result, ensure};

/// The longest side that an image may have.
pub const MAX_SIDE: usize = 16_384;

#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    /// Samples to a pixel: 1 is grey, 2 grey and alpha, 3 RGB, 4 RGBA.
    pub channels: usize,
    /// The sample value that means 1.0.
    pub max: u16,
    /// Row by row from the top.
    pub samples: Vec<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Channel {
    R,
    G,
    B,
    A,
}

/// Refuses a size that no image may have. Readers call it before they take any memory.
pub fn check_size(width: usize, height: usize) -> Result<()> {
    ensure!(width > 0 && height > 0, "it has no pixels. Export it again.");
    ensure!(
        width.max(height) <= MAX_SIDE,
        "it is {width}x{height}, and the limit is {MAX_SIDE} on a side. Scale it down."
    );
    Ok(())
}

impl Image {
    /// An 8-bit image from values in 0..1, rounded to the nearest level.
    pub fn from_values<const CHANNELS: usize>(
        width: usize,
        pixels: impl Iterator<Item = [f32; CHANNELS]>,
    ) -> Image {
        let level = |value: f32| (value.clamp(0.0, 1.0) * 255.0).round() as u16;
        let samples: Vec<u16> = pixels.flatten().map(level).collect();
        Image {
            width,
            height: samples.len() / CHANNELS / width,
            channels: CHANNELS,
            max: 255,
            samples,
        }
    }

    /// From samples of one byte each, or of two in this machine's order.
    pub fn from_bytes([width, height]: [usize; 2], channels: usize, bytes: &[u8]) -> Image {
        let (max, samples) = if bytes.len() == width * height * channels {
            (255, bytes.iter().copied().map(u16::from).collect())
        } else {
            (u16::MAX, bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes).collect())
        };
        Image { width, height, channels, max, samples }
    }

    /// Undoes [`Image::from_bytes`].
    pub fn bytes(&self) -> Vec<u8> {
        if self.max <= 255 {
            self.samples.iter().map(|&sample| sample as u8).collect()
        } else {
            bytemuck::cast_slice(&self.samples).to_vec()
        }
    }

    pub fn has_alpha(&self) -> bool {
        self.channels.is_multiple_of(2)
    }

    pub fn is_grey(&self) -> bool {
        self.channels < 3
            || self
                .samples
                .chunks_exact(self.channels)
                .all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2])
    }

    /// Every pixel as RGBA. Grey fills all three colours, and a missing alpha is opaque.
    pub fn pixels(&self) -> impl Iterator<Item = [u16; 4]> {
        let pixels = self.samples.chunks_exact(self.channels);
        pixels.map(|pixel| match *pixel {
            [grey] => [grey, grey, grey, self.max],
            [grey, alpha] => [grey, grey, grey, alpha],
            [r, g, b] => [r, g, b, self.max],
            _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
        })
    }

    /// An image of just these channels, in this order.
    pub fn select<const N: usize>(&self, channels: [Channel; N]) -> Image {
        // Where in a pixel each is. An alpha that is not there is past the end.
        let places = channels.map(|channel| match channel {
            Channel::A => self.channels - usize::from(self.has_alpha()),
            _ if self.channels < 3 => 0,
            color => color as usize,
        });
        let pixels = self.samples.chunks_exact(self.channels);
        let pixels: Vec<[u16; N]> = pixels
            .map(|pixel| places.map(|place| *pixel.get(place).unwrap_or(&self.max)))
            .collect();
        Image { channels: N, samples: pixels.into_flattened(), ..*self }
    }

    /// Turns each value v of the channel at `index` into 1 − v.
    pub fn invert(&mut self, index: usize) {
        for pixel in self.samples.chunks_exact_mut(self.channels) {
            pixel[index] = self.max - pixel[index];
        }
    }

    /// The same values on a scale from 0 to `max`.
    pub fn rescaled(mut self, max: u16) -> Image {
        if max != self.max {
            let scale = f64::from(max) / f64::from(self.max);
            let table: Vec<u16> =
                (0..=self.max).map(|sample| (f64::from(sample) * scale).round() as u16).collect();
            for sample in &mut self.samples {
                *sample = table[usize::from(*sample)];
            }
            self.max = max;
        }
        self
    }

    /// The same values in 8 bits if they fit, and otherwise in 16.
    pub fn in_whole_bytes(self) -> Image {
        let max = if self.max <= 255 { 255 } else { u16::MAX };
        self.rescaled(max)
    }

    /// The first channel, 0..1, blended between pixels. Whole numbers are the pixels' centres, and
    /// the image repeats.
    pub fn bilinear(&self, column: f32, row: f32) -> f32 {
        let value = |right: isize, down: isize| {
            let x = (column.floor() as isize + right).rem_euclid(self.width as isize) as usize;
            let y = (row.floor() as isize + down).rem_euclid(self.height as isize) as usize;
            f32::from(self.samples[(y * self.width + x) * self.channels]) / f32::from(self.max)
        };
        let blend = |a: f32, b: f32, position: f32| a + (b - a) * (position - position.floor());
        let upper = blend(value(0, 0), value(1, 0), column);
        let lower = blend(value(0, 1), value(1, 1), column);
        blend(upper, lower, row)
    }

    /// The first channel at another size, in 16 bits.
    pub fn resampled(&self, width: usize, height: usize) -> Image {
        let source = |index: usize, new: usize, old: usize| {
            (index as f32 + 0.5) * old as f32 / new as f32 - 0.5
        };
        let sample = |index: usize| {
            let column = source(index % width, width, self.width);
            let row = source(index / width, height, self.height);
            (self.bilinear(column, row) * 65535.0).round() as u16
        };
        Image {
            width,
            height,
            channels: 1,
            max: u16::MAX,
            samples: (0..width * height).map(sample).collect(),
        }
    }

    /// One RGBA image: `normal`'s colours, and the first channel of `height`, which is the same
    /// size, as alpha. Where their scales differ, both go on one that loses nothing.
    pub fn pack(normal: &Image, height: &Image) -> Image {
        let (low, high) = (normal.max.min(height.max), normal.max.max(height.max));
        let max = if high.is_multiple_of(low) { high } else { u16::MAX };
        let (normal, height) = (normal.clone().rescaled(max), height.clone().rescaled(max));
        let pixels = normal.pixels().zip(height.pixels());
        Image {
            channels: 4,
            samples: pixels.flat_map(|([r, g, b, _], [h, ..])| [r, g, b, h]).collect(),
            ..normal
        }
    }
}
