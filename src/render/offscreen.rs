//! Drawing with no window, for `render`, `doctor`, `bench` and the checks.

use std::time::Duration;

use anyhow::Result;

use super::gpu_scene::GpuScene;
use super::samples::Samples;
use super::version::ShaderVersion;
use super::{Audit, Drawn, draw_frame};
use crate::gl::{Gpu, Precision, Target};
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::Shaders;

pub struct Offscreen {
    pub gpu_scene: GpuScene,
    pub version: ShaderVersion,
    pub settings: Settings,
}

impl Offscreen {
    pub fn new(gpu: &Gpu, shot: Shot, shaders: Shaders) -> Result<Offscreen> {
        let Shot { scene, materials, settings } = shot;
        let gpu_scene = GpuScene::new(gpu, scene, materials, settings.tile)?;
        Ok(Offscreen { gpu_scene, version: ShaderVersion::new(gpu, shaders), settings })
    }

    /// Draws a frame on a new target, and looks it over for endless loops.
    pub fn draw(&mut self, precision: Precision) -> Result<(Target, Drawn)> {
        let target = Target::new(&self.gpu_scene.gpu, self.settings.size, precision)?;
        let drawn =
            draw_frame(&mut self.gpu_scene, &self.version, &self.settings, &target, Audit::Now)?;
        Ok((target, drawn))
    }

    /// Makes a picture from [`Offscreen::draw`] the mean of `count` samples.
    pub fn smooth(&mut self, picture: &Target, count: u32) -> Result<()> {
        if count == 1 {
            return Ok(());
        }
        let mut samples = Samples::starting_with(&self.gpu_scene, picture)?;
        while samples.count < count {
            samples.draw_another(&mut self.gpu_scene, &self.version, &self.settings)?;
        }
        samples.write_mean(picture);
        Ok(())
    }

    /// Times one more frame on a target from [`Offscreen::draw`], in which the driver compiled.
    pub fn time(&mut self, target: &Target) -> Result<Duration> {
        Ok(draw_frame(&mut self.gpu_scene, &self.version, &self.settings, target, Audit::Skip)?
            .time)
    }
}

pub fn median(times: &[Duration]) -> Duration {
    let mut times = times.to_vec();
    times.sort();
    times.get(times.len() / 2).copied().unwrap_or_default()
}
