//! Choosing how small to draw while things move, so that the motion is smooth.

use std::collections::VecDeque;
use std::time::Duration;

/// For the scene. The rest of a sixtieth of a second goes to enlarging the picture, adding the panel and
/// showing it.
const BUDGET: Duration = Duration::from_millis(13);
/// The scale moves in steps of this size, so that it mostly stands still.
const STEP: f32 = 1.0 / 16.0;
const SMALLEST: f32 = 2.0 * STEP;
/// The quickest of so many frames counts, since any one may have waited for a compile.
const FRAMES_KEPT: usize = 4;

#[derive(Default)]
pub struct Pace {
    /// How long the last frames would have taken at full size, if time went by pixels alone.
    full_times: VecDeque<Duration>,
}

impl Pace {
    pub fn record(&mut self, scale: f32, time: Duration) {
        self.full_times.push_front(time.div_f32(scale * scale));
        self.full_times.truncate(FRAMES_KEPT);
    }

    /// Returns the share of the picture's width and height to draw, up to 1.
    pub fn scale(&self) -> f32 {
        let Some(full_time) = self.full_times.iter().min() else { return 1.0 };
        let affordable = BUDGET.div_duration_f32(*full_time).sqrt();
        ((affordable / STEP).floor() * STEP).clamp(SMALLEST, 1.0)
    }
}
