//! Smoothing edges by supersampling: the mean of several pictures, each shifted by part of a pixel.

use anyhow::Result;
use assets::Mean;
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
    pub mean: Mean,
    scratch: Target,
}

impl Samples {
    /// Starts from the picture that has no shift.
    pub fn starting_with(gpu: &Gpu, picture: &Target) -> Result<Samples> {
        let scratch = Target::new(gpu, picture.size(), Precision::Bytes)?;
        let mut mean = Mean::default();
        mean.add(&picture.bytes());
        Ok(Samples { mean, scratch })
    }

    pub fn draw_another(
        &mut self,
        renderer: &mut Renderer,
        version: &ShaderVersion,
        settings: &Settings,
    ) -> Result<()> {
        let jitter = (0.5 + STRIDE * self.mean.count as f32).fract() - 0.5;
        let shifted = Settings { jitter, ..settings.clone() };
        renderer.draw(version, &shifted, &self.scratch, Audit::Skip)?;
        self.mean.add(&self.scratch.bytes());
        Ok(())
    }
}
