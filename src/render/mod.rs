//! From a scene and settings to a frame. Everything that glapp draws is drawn through here.

mod batches;
pub mod build;
mod color_pass;
mod depth_pass;
pub mod gpu_scene;
mod maps;
pub mod offscreen;
mod own_uniforms;
pub mod pace;
mod pass;
mod programs;
pub mod readout;
pub mod samples;
mod scene_data;
mod sun;
mod uniforms;
pub mod version;

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::gl::Target;
use crate::scene::settings::Settings;
use crate::shader::diagnostic::Diagnostic;
use gpu_scene::GpuScene;
use version::ShaderVersion;

/// Whether to read a finished frame back and look for loops that had to be stopped.
#[derive(Clone, Copy, PartialEq)]
pub enum Audit {
    Now,
    /// For frames in motion, where copying every pixel back would cost frames.
    Skip,
}

pub struct Drawn {
    pub warnings: Vec<Diagnostic>,
    /// From the first pass until the GPU had finished.
    pub time: Duration,
}

/// Draws a frame: a picture on a target of bytes, and raw values on one of floats. If the shaders
/// are at fault, the error is their `Diagnostics`.
pub fn draw_frame(
    gpu_scene: &mut GpuScene,
    version: &ShaderVersion,
    settings: &Settings,
    target: &Target,
    audit: Audit,
) -> Result<Drawn> {
    let settings = &version.usable(settings);
    let purpose = programs::purpose_of(target);
    let built = programs::get(gpu_scene, version, settings, purpose)?;

    // Time with the CPU's clock and glFinish, because llvmpipe's timer queries are wrong.
    let start = Instant::now();
    depth_pass::draw(gpu_scene, version, settings)?;
    color_pass::draw(gpu_scene, &built.program, version, settings, target)?;
    gpu_scene.gpu.finish();
    let time = start.elapsed();

    if audit == Audit::Now {
        programs::audit(version, settings, &built, target)?;
    }
    Ok(Drawn { warnings: built.warnings_after_drawing(&version.shaders), time })
}
