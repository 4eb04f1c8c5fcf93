//! Choosing how small to draw while things move, so that the motion is smooth.

use std::collections::VecDeque;
use std::time::Duration;

/// For the scene. A graphics card that takes less shows 60 frames a second at full size. A software
/// driver needs about as long again to enlarge the picture, add the panel and show it.
const BUDGET: Duration = Duration::from_millis(16);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the scales of 20 frames that each take `milliseconds(frame, scale)`.
    fn scales(milliseconds: impl Fn(usize, f32) -> f32) -> Vec<f32> {
        let mut pace = Pace::default();
        let mut draw = |frame| {
            let scale = pace.scale();
            pace.record(scale, Duration::from_secs_f32(milliseconds(frame, scale) / 1e3));
            scale
        };
        (0..20).map(&mut draw).collect()
    }

    #[test]
    fn a_fast_gpu_keeps_its_resolution_through_a_slow_frame() {
        for usual in [0.0, 2.0, 15.0] {
            assert_eq!(scales(|frame, _| if frame == 7 { 300.0 } else { usual }), [1.0; 20]);
        }
    }

    #[test]
    fn a_slow_driver_settles_on_the_largest_scale_within_the_budget() {
        // 5 + 80 s² is 13 ms at 5/16, and 16.25 ms at 6/16.
        let settled = scales(|_, scale| 5.0 + 80.0 * scale * scale);
        assert_eq!(settled[12..], [5.0 / 16.0; 8]);
        assert_eq!(scales(|_, _| 1000.0)[19], SMALLEST);
    }
}
