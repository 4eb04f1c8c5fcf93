//! How smoothly the default view moves: the window's loop, without its panel and its screen.

use std::time::Instant;

use anyhow::Result;
use gl::{Precision, Target};
use glam::Vec2;
use kit::offscreen::{Offscreen, median};
use kit::pace::Pace;
use serde::Serialize;

/// In so many frames the scale settles, and they are not counted.
const SETTLING_FRAMES: u32 = 12;
/// In model units.
const STEP: Vec2 = Vec2::new(0.0, 0.5);

#[derive(Serialize)]
pub struct Walk {
    pub frames_per_second: f64,
    /// The size that was drawn, before it was enlarged.
    pub size: [u32; 2],
}

pub fn measure(mut offscreen: Offscreen, frames: u32) -> Result<Walk> {
    let (window, _) = offscreen.draw(Precision::Bytes)?;
    let (gpu, mut settings) = (&offscreen.renderer.gpu().clone(), offscreen.settings.clone());
    let mut target = Target::new(gpu, settings.size, Precision::Bytes)?;
    let (mut pace, mut times) = (Pace::default(), Vec::new());
    for _ in 0..SETTLING_FRAMES + frames {
        let (start, scale) = (Instant::now(), pace.scale());
        if let Some(ground) = offscreen.renderer.setup.ground.as_deref() {
            settings.camera.walk(STEP, ground);
        }
        let small = settings.scaled(scale);
        if target.size() != small.size {
            target = Target::new(gpu, small.size, Precision::Bytes)?;
        }
        pace.record(scale, offscreen.time(&small, &target)?);
        target.framebuffer.stretch_over(&window.framebuffer);
        gpu.finish();
        times.push(start.elapsed());
    }
    let usual = median(&times[SETTLING_FRAMES as usize..]);
    Ok(Walk { frames_per_second: 1.0 / usual.as_secs_f64(), size: target.size().into() })
}
