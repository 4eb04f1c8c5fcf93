//! How smoothly the default view moves: the window's loop, without its panel and its screen.

use std::time::Instant;

use anyhow::Result;
use glam::Vec2;
use serde::Serialize;

use crate::gl::{Gpu, Precision, Target};
use crate::render::offscreen::{Offscreen, median};
use crate::render::pace::Pace;
use crate::render::{Audit, draw_frame};
use crate::scene::Scene;
use crate::scene::choice::SceneChoice;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::Shaders;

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

pub fn measure(gpu: &Gpu, shaders: Shaders, frames: u32) -> Result<Walk> {
    let scene = Scene::new(&SceneChoice::default(), &mut Vec::new())?;
    let settings = Settings::new(&scene);
    let mut offscreen =
        Offscreen::new(gpu, Shot::load(scene, settings, &mut Vec::new())?, shaders)?;
    let (window, _) = offscreen.draw(Precision::Bytes)?;
    let Offscreen { mut gpu_scene, version, mut settings } = offscreen;

    let mut target = Target::new(gpu, settings.size, Precision::Bytes)?;
    let (mut pace, mut times) = (Pace::default(), Vec::new());
    for _ in 0..SETTLING_FRAMES + frames {
        let (start, scale) = (Instant::now(), pace.scale());
        if let Some(terrain) = &gpu_scene.scene.terrain {
            settings.camera.walk(STEP, terrain);
        }
        let small = settings.scaled(scale);
        if target.size() != small.size {
            target = Target::new(gpu, small.size, Precision::Bytes)?;
        }
        pace.record(
            scale,
            draw_frame(&mut gpu_scene, &version, &small, &target, Audit::Skip)?.time,
        );
        target.framebuffer.stretch_over(&window.framebuffer);
        gpu.finish();
        times.push(start.elapsed());
    }
    let usual = median(&times[SETTLING_FRAMES as usize..]);
    Ok(Walk { frames_per_second: 1.0 / usual.as_secs_f64(), size: target.size().into() })
}
