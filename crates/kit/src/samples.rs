//! Smoothing edges by supersampling: the mean of several pictures, each shifted by part of a pixel.

use anyhow::Result;
use assets::srgb;
use gl::{Gpu, Precision, Target};
use glam::Vec2;

use crate::Settings;
use crate::debugger::Audit;
use crate::programs::ShaderVersion;
use crate::renderer::Renderer;

/// Steps of this size, wrapped into a square, cover it evenly however many are taken. This is the
/// R2 sequence, whose numbers are 1/p and 1/p² for the p that solves p³ = p + 1.
const STRIDE: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);

pub struct Samples {
    /// Each pixel's linear light, summed.
    sums: Vec<[f32; 3]>,
    pub count: u32,
    scratch: Target,
}

impl Samples {
    /// Starts from the picture that has no shift.
    pub fn starting_with(gpu: &Gpu, picture: &Target) -> Result<Samples> {
        let scratch = Target::new(gpu, picture.size(), Precision::Bytes)?;
        let pixels = picture.bytes();
        let mut samples = Samples { sums: vec![[0.0; 3]; pixels.len()], count: 0, scratch };
        samples.add(&pixels);
        Ok(samples)
    }

    pub fn draw_another(
        &mut self,
        renderer: &mut Renderer,
        version: &ShaderVersion,
        settings: &Settings,
    ) -> Result<()> {
        let jitter = (0.5 + STRIDE * self.count as f32).fract() - 0.5;
        let shifted = Settings { jitter, ..settings.clone() };
        renderer.draw(version, &shifted, &self.scratch, Audit::Skip)?;
        self.add(&self.scratch.bytes());
        Ok(())
    }

    fn add(&mut self, pixels: &[[u8; 4]]) {
        let light: [f32; 256] = std::array::from_fn(|level| srgb::decode(level as f32 / 255.0));
        for (sums, pixel) in self.sums.iter_mut().zip(pixels) {
            for (sum, &level) in sums.iter_mut().zip(pixel) {
                *sum += light[usize::from(level)];
            }
        }
        self.count += 1;
    }

    /// Puts the mean on a target of the same size.
    pub fn write_mean(&self, picture: &Target) {
        let top = f32::from(u16::MAX);
        let to_level = |light: u16| (255.0 * srgb::encode(f32::from(light) / top)).round() as u8;
        let levels: Vec<u8> = (0..=u16::MAX).map(to_level).collect();
        let mean = |sum: f32| levels[usize::from((sum / self.count as f32 * top + 0.5) as u16)];
        let pixels: Vec<[u8; 4]> =
            self.sums.iter().map(|&[r, g, b]| [mean(r), mean(g), mean(b), 255]).collect();
        picture.write(&pixels);
    }
}
