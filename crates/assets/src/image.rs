//! Pixels in memory, exactly as their file had them.

use anyhow::{Result, ensure};
use project::choices;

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

choices! {
    pub enum Channel {
        R = "r", "";
        G = "g", "";
        B = "b", "";
        A = "a", "";
    }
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
    /// Makes an 8-bit image from values in 0..1, rounded to the nearest level.
    pub fn from_values<const CHANNELS: usize>(
        width: usize,
        pixels: impl Iterator<Item = [f32; CHANNELS]>,
    ) -> Image {
        let level = |value: f32| (value.clamp(0.0, 1.0) * 255.0).round() as u16;
        let samples: Vec<u16> = pixels.flatten().map(level).collect();
        let height = samples.len() / CHANNELS / width;
        Image { width, height, channels: CHANNELS, max: 255, samples }
    }

    /// Makes an image of one pixel, from values in 0..1.
    pub fn flat<const CHANNELS: usize>(value: [f32; CHANNELS]) -> Image {
        Image::from_values(1, std::iter::once(value))
    }

    /// Makes an image from samples of one byte each, or of two in this machine's order.
    pub fn from_bytes([width, height]: [usize; 2], channels: usize, bytes: &[u8]) -> Image {
        let (max, samples) = if bytes.len() == width * height * channels {
            (255, bytes.iter().copied().map(u16::from).collect())
        } else {
            (u16::MAX, bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes).collect())
        };
        Image { width, height, channels, max, samples }
    }

    /// Makes an RGB image from RGBA pixels in OpenGL's order, which has the bottom row first.
    pub fn from_rows_upward(width: usize, pixels: &[[u8; 4]]) -> Image {
        let mut samples = Vec::with_capacity(3 * pixels.len());
        for row in pixels.chunks(width).rev() {
            for &[red, green, blue, _] in row {
                samples.extend([red, green, blue].map(u16::from));
            }
        }
        Image { width, height: pixels.len() / width, channels: 3, max: 255, samples }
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
        let is_grey = |pixel: &[u16]| pixel[0] == pixel[1] && pixel[1] == pixel[2];
        self.channels < 3 || self.samples.chunks_exact(self.channels).all(is_grey)
    }

    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    /// Returns the samples of one pixel. `y` counts from the top.
    pub fn pixel(&self, x: usize, y: usize) -> &[u16] {
        &self.row(y)[x * self.channels..(x + 1) * self.channels]
    }

    /// Returns the samples of one row. `y` counts from the top.
    pub fn row(&self, y: usize) -> &[u16] {
        let length = self.width * self.channels;
        &self.samples[y * length..(y + 1) * length]
    }

    /// Returns every pixel as RGBA. Grey fills all three colours, and a missing alpha is opaque.
    pub fn pixels(&self) -> impl Iterator<Item = [u16; 4]> {
        let pixels = self.samples.chunks_exact(self.channels);
        pixels.map(|pixel| match *pixel {
            [grey] => [grey, grey, grey, self.max],
            [grey, alpha] => [grey, grey, grey, alpha],
            [r, g, b] => [r, g, b, self.max],
            _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
        })
    }

    /// Returns where a channel is among a pixel's samples. A missing alpha is past their end.
    pub fn index_of(&self, channel: Channel) -> usize {
        match channel {
            Channel::A if self.has_alpha() => self.channels - 1,
            Channel::A => self.channels,
            _ if self.channels < 3 => 0,
            color => color as usize,
        }
    }

    /// Makes an image of just these channels, in this order.
    pub fn select<const N: usize>(&self, channels: [Channel; N]) -> Image {
        let indices = channels.map(|channel| self.index_of(channel));
        let mut samples = Vec::with_capacity(self.width * self.height * N);
        for pixel in self.samples.chunks_exact(self.channels) {
            for index in indices {
                samples.push(*pixel.get(index).unwrap_or(&self.max));
            }
        }
        Image { channels: N, samples, ..*self }
    }

    /// Turns each value v of a channel that the image has into 1 − v.
    pub fn invert(&mut self, channel: Channel) {
        let index = self.index_of(channel);
        for pixel in self.samples.chunks_exact_mut(self.channels) {
            pixel[index] = self.max - pixel[index];
        }
    }

    /// Puts the same values on a scale from 0 to `max`.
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

    /// Puts the same values in 8 bits if they fit, and otherwise in 16.
    pub fn in_whole_bytes(self) -> Image {
        let max = if self.max <= 255 { 255 } else { u16::MAX };
        self.rescaled(max)
    }

    /// Reads the first channel, 0..1, by bilinear interpolation. Whole numbers are the pixels'
    /// centres, and the image repeats.
    pub fn bilinear(&self, column: f32, row: f32) -> f32 {
        let value = |right: isize, down: isize| {
            let x = (column.floor() as isize + right).rem_euclid(self.width as isize) as usize;
            let y = (row.floor() as isize + down).rem_euclid(self.height as isize) as usize;
            f32::from(self.pixel(x, y)[0]) / f32::from(self.max)
        };
        let blend = |a: f32, b: f32, position: f32| a + (b - a) * (position - position.floor());
        let upper = blend(value(0, 0), value(1, 0), column);
        let lower = blend(value(0, 1), value(1, 1), column);
        blend(upper, lower, row)
    }

    /// Scales the first channel to another size, in 16 bits, by bilinear interpolation.
    pub fn resampled(&self, width: usize, height: usize) -> Image {
        let mut samples = Vec::with_capacity(width * height);
        for y in 0..height {
            for x in 0..width {
                let column = (x as f32 + 0.5) * self.width as f32 / width as f32 - 0.5;
                let row = (y as f32 + 0.5) * self.height as f32 / height as f32 - 0.5;
                samples.push((self.bilinear(column, row) * 65535.0).round() as u16);
            }
        }
        Image { width, height, channels: 1, max: u16::MAX, samples }
    }

    /// Makes one RGBA image, with `normal`'s colours and with the first channel of `height`, brought
    /// to its size, as alpha. Where their scales differ, both go on one that loses nothing.
    pub fn pack(normal: &Image, height: &Image) -> Image {
        if height.size() != normal.size() {
            let resized = height.resampled(normal.width, normal.height).rescaled(height.max);
            return Image::pack(normal, &resized);
        }
        let (low, high) = (normal.max.min(height.max), normal.max.max(height.max));
        let max = if high.is_multiple_of(low) { high } else { u16::MAX };
        let (normal, height) = (normal.clone().rescaled(max), height.clone().rescaled(max));
        let mut samples = Vec::with_capacity(normal.width * normal.height * 4);
        for ([red, green, blue, _], [alpha, ..]) in normal.pixels().zip(height.pixels()) {
            samples.extend([red, green, blue, alpha]);
        }
        Image { channels: 4, samples, ..normal }
    }
}
