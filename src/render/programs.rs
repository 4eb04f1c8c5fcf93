//! Getting the program for a frame's settings: from the cache, or else built and tried.

use std::rc::Rc;

use anyhow::Result;
use glam::UVec2;

use super::build::Built;
use super::color_pass;
use super::gpu_scene::GpuScene;
use super::version::ShaderVersion;
use crate::gl::{Precision, Target};
use crate::scene::settings::Settings;
use crate::scene::tess::Tess;
use crate::shader::diagnostic::Diagnostics;
use crate::shader::variant::{Purpose, Variant};

/// Pixels on the longer side of the picture on which a new program is tried.
const THUMBNAIL_SIDE: u32 = 64;

pub fn purpose_of(target: &Target) -> Purpose {
    match target.precision {
        Precision::Bytes => Purpose::Picture,
        Precision::Floats => Purpose::Raw,
    }
}

/// Returns the program for these settings. If the shaders are at fault, the error is their
/// `Diagnostics`.
pub fn get(
    gpu_scene: &mut GpuScene,
    version: &ShaderVersion,
    settings: &Settings,
    purpose: Purpose,
) -> Result<Rc<Built>> {
    let variant = Variant::new(settings, purpose);
    if let Some(attempt) = version.known(variant) {
        return Ok(attempt?);
    }
    let attempt = match build(gpu_scene, version, settings, variant) {
        Ok(built) => Ok(Rc::new(built)),
        // Any other error is the machine's, and may not happen again.
        Err(error) => Err(error.downcast::<Diagnostics>()?),
    };
    version.remember(variant, attempt.clone());
    Ok(attempt?)
}

/// Fails if a loop had to be stopped in the frame on `target`, and never uses that program again.
pub fn audit(
    version: &ShaderVersion,
    settings: &Settings,
    built: &Built,
    target: &Target,
) -> Result<()> {
    if let Err(endless) = built.check_loops(target) {
        version.remember(Variant::new(settings, purpose_of(target)), Err(endless.clone()));
        return Err(endless.into());
    }
    Ok(())
}

fn build(
    gpu_scene: &mut GpuScene,
    version: &ShaderVersion,
    settings: &Settings,
    variant: Variant,
) -> Result<Built> {
    let shaders = &version.shaders;
    let stages = shaders.stages_for(variant, &settings.setup);
    let mut built = Built::guarded(&gpu_scene.gpu, &stages, shaders.is_reviewed)?;

    // A frame that is no larger than the thumbnail is its own trial.
    let is_tiny = settings.size.element_product() <= THUMBNAIL_SIDE.pow(2) && !shaders.is_plain;
    if !built.loops.is_empty() && !is_tiny && variant.purpose != Purpose::Depth {
        try_on_thumbnail(gpu_scene, &built, version, settings, variant.purpose)?;
        if shaders.is_plain {
            // The guard takes over the alpha, and these shaders must run unchanged.
            built =
                Built { warnings: built.warnings, ..Built::as_written(&gpu_scene.gpu, &stages)? };
        }
    }
    Ok(built)
}

/// Looks for an endless loop in a small picture. Even a stopped loop takes long in a large one.
fn try_on_thumbnail(
    gpu_scene: &mut GpuScene,
    built: &Built,
    version: &ShaderVersion,
    settings: &Settings,
    purpose: Purpose,
) -> Result<()> {
    let size = (settings.size * THUMBNAIL_SIDE / settings.size.max_element()).max(UVec2::ONE);
    let tess = Tess { min: 1.0, max: 1.0, ..settings.tess };
    let settings = Settings { size, tess, ..settings.clone() };
    let precision = if purpose == Purpose::Picture { Precision::Bytes } else { Precision::Floats };
    let thumbnail = Target::new(&gpu_scene.gpu, size, precision)?;
    color_pass::draw(gpu_scene, &built.program, version, &settings, &thumbnail)?;
    Ok(built.check_loops(&thumbnail)?)
}
