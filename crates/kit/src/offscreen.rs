//! Drawing with no window, for `render`, `doctor` and `bench`.

use std::time::Duration;

use anyhow::{Result, ensure};
use gl::{Gpu, Precision, Target};
use glam::UVec2;

use crate::debugger::{Audit, Readout};
use crate::parameters::Flag;
use crate::programs::ShaderVersion;
use crate::renderer::{Drawn, Renderer, Request};
use crate::samples::Samples;
use crate::{Application, Settings, renderer};

pub struct Offscreen {
    pub renderer: Renderer,
    version: ShaderVersion,
    pub settings: Settings,
}

impl Offscreen {
    /// Opens the scene, reads its shaders, and refuses the flags that they cannot follow. Remarks for
    /// the user are added to `notes`.
    pub fn open(
        gpu: &Gpu,
        application: &Application,
        request: &Request,
        notes: &mut Vec<String>,
    ) -> Result<Offscreen> {
        let (mut renderer, mut settings) = Renderer::open(gpu, application, request)?;
        notes.append(&mut renderer.setup.notes);
        let version = ShaderVersion::read(&renderer.setup, settings.is_playing, &mut Vec::new())?;
        settings.parameters = renderer.parameters(&version);
        notes.extend(renderer::review_choices(&settings)?);
        for (_, name) in settings.chosen.keys().filter(|(flag, _)| *flag == Flag::Set) {
            ensure!(
                settings.find(Flag::Set, name).is_some_and(|one| settings.choice_of(one).is_some()),
                "--set {name}: the shaders declare no bool, int, float or vec of that name and size, apart \
                 from those that glapp fills itself."
            );
        }
        Ok(Offscreen { renderer, version, settings })
    }

    /// Draws a frame on a new target, and looks it over for endless loops.
    pub fn draw(&mut self, precision: Precision) -> Result<(Target, Drawn)> {
        let target = Target::new(self.renderer.gpu(), self.settings.size, precision)?;
        let drawn = self.renderer.draw(&self.version, &self.settings, &target, Audit::Now)?;
        Ok((target, drawn))
    }

    /// Draws a frame only to record its calls, which are then in `renderer.calls`.
    pub fn record(&mut self) -> Result<Drawn> {
        let target = Target::new(self.renderer.gpu(), self.settings.size, Precision::Bytes)?;
        self.renderer.draw(&self.version, &self.settings, &target, Audit::AndRecord)
    }

    /// Makes a picture from [`Offscreen::draw`] the mean of `count` samples.
    pub fn smooth(&mut self, picture: &Target, count: u32) -> Result<()> {
        if count == 1 {
            return Ok(());
        }
        let mut samples = Samples::starting_with(self.renderer.gpu(), picture)?;
        while samples.mean.count < count {
            samples.draw_another(&mut self.renderer, &self.version, &self.settings)?;
        }
        picture.write(&samples.mean.pixels());
        Ok(())
    }

    /// Times one more frame. The first is slower, since the driver compiles in it.
    pub fn time(&mut self, settings: &Settings, target: &Target) -> Result<Duration> {
        Ok(self.renderer.draw(&self.version, settings, target, Audit::Skip)?.time)
    }

    /// Returns `None` if nothing is drawn at the pixel.
    pub fn read_out(&mut self, pixel: UVec2) -> Result<Option<Readout>> {
        self.renderer.read_out(&self.version, &self.settings, pixel)
    }

    pub fn draws_values(&self) -> bool {
        self.renderer.draws_values(&self.version, &self.settings)
    }
}

pub fn median(times: &[Duration]) -> Duration {
    let mut times = times.to_vec();
    times.sort();
    times.get(times.len() / 2).copied().unwrap_or_default()
}
