//! How finely the window draws: quickly in motion, in full on stopping, and then more smoothly.

use std::time::Duration;

use anyhow::Result;

use super::live::Live;
use super::motion::Motion;
use crate::Settings;
use crate::debugger::Audit;
use crate::pace::Pace;
use crate::samples::Samples;

/// A picture at rest ends as the mean of so many, as `render --samples` draws it.
const SAMPLES_AT_REST: u32 = 8;

/// A picture to draw.
#[derive(PartialEq)]
pub struct Picture {
    pub settings: Settings,
    pub is_moving: bool,
    /// The share of its width and height that is really drawn.
    scale: f32,
}

impl Picture {
    pub fn scaled(&self, settings: &Settings) -> Settings {
        settings.scaled(self.scale)
    }

    pub fn audit(&self) -> Audit {
        if self.is_moving { Audit::Skip } else { Audit::Now }
    }
}

#[derive(Default)]
pub struct Quality {
    pace: Pace,
    /// Whether the picture is still to be made smooth.
    pub is_refining: bool,
    samples: Option<Samples>,
}

impl Quality {
    pub fn next_frame(&self, settings: &Settings, motion: &Motion, live: &Live) -> Picture {
        let is_moving = motion.is_moving();
        let may_shrink = is_moving && !live.draws_values(settings);
        let scale = if may_shrink { self.pace.scale() } else { 1.0 };
        Picture { settings: settings.clone(), is_moving, scale }
    }

    /// Takes note of a picture that has been drawn in `time`.
    pub fn on_drawn(&mut self, frame: &Picture, time: Duration, may_refine: bool) {
        self.pace.record(frame.scale, time);
        self.is_refining = may_refine && !frame.is_moving;
        self.samples = None;
    }

    /// Draws one more sample, so that no key waits long. The last puts their mean in the picture.
    pub fn refine(&mut self, live: &mut Live, settings: &Settings) {
        if self.is_refining {
            // After a failure, such as a lack of memory, the picture is only less smooth.
            self.samples = self.with_another_sample(live, settings).ok();
            if let Some(all) = self.samples.take_if(|samples| samples.count == SAMPLES_AT_REST) {
                all.write_mean(&live.target);
            }
            self.is_refining = self.samples.is_some();
        }
    }

    fn with_another_sample(&mut self, live: &mut Live, settings: &Settings) -> Result<Samples> {
        let mut samples = match self.samples.take() {
            Some(samples) => samples,
            None => Samples::starting_with(live.renderer.gpu(), &live.target)?,
        };
        samples.draw_another(&mut live.renderer, &live.running, settings)?;
        Ok(samples)
    }
}
