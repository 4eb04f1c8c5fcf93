//! From a scene and settings to a frame. Everything that glapp draws is drawn through here.

mod batches;
pub mod build;
mod color_pass;
mod depth_pass;
mod maps;
pub mod model;
pub mod offscreen;
mod pass;
pub mod pipeline;
mod programs;
pub mod readout;
mod scene_data;
mod sun;
mod uniforms;

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::gl::Target;
use crate::scene::settings::Settings;
use crate::shader::diagnostic::Diagnostic;
use model::Model;
use pipeline::Pipeline;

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
    model: &mut Model,
    pipeline: &Pipeline,
    settings: &Settings,
    target: &Target,
    audit: Audit,
) -> Result<Drawn> {
    let settings = &pipeline.usable(settings);
    let purpose = programs::purpose_of(target);
    let built = programs::get(model, pipeline, settings, purpose)?;

    // Timer queries would not stall the GPU, but llvmpipe's are wrong.
    let start = Instant::now();
    depth_pass::draw(model, pipeline, settings)?;
    color_pass::draw(model, &built.program, &pipeline.shaders, settings, target)?;
    model.gpu.finish();
    let time = start.elapsed();

    if audit == Audit::Now {
        programs::audit(pipeline, settings, &built, target)?;
    }
    Ok(Drawn { warnings: built.warnings.clone(), time })
}
