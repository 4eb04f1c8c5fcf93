//! One version of the shaders, and the programs made from it so far.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;

use super::build::{self, Built};
use crate::assignment::Feature;
use crate::gl::Gpu;
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::shader::Shaders;
use crate::shader::diagnostic::Diagnostics;
use crate::shader::variant::{Purpose, Variant};

/// Dragging a step count through its range must not keep a program for every value.
const MOST_PROGRAMS: usize = 32;

/// Failures are kept too, so that a broken shader is not compiled again for every frame.
type Attempt = Result<Rc<Built>, Diagnostics>;

pub struct ShaderVersion {
    gpu: Gpu,
    pub shaders: Shaders,
    /// The newest last.
    programs: RefCell<Vec<(Variant, Attempt)>>,
}

impl ShaderVersion {
    /// Compiles nothing yet. Each program is built when a frame first needs it.
    pub fn new(gpu: &Gpu, shaders: Shaders) -> ShaderVersion {
        ShaderVersion { gpu: gpu.clone(), shaders, programs: RefCell::default() }
    }

    /// Says why a feature cannot work with these shaders and this driver, if it cannot.
    pub fn obstacle(&self, feature: Feature) -> Option<&'static str> {
        if self.shaders.is_plain && !matches!(feature, Feature::Fog | Feature::Wireframe) {
            Some("these shaders do not include glapp's framework")
        } else if feature == Feature::Displace && !self.gpu.driver.has_tessellation {
            Some("displacement needs OpenGL 4.1, and this driver is older")
        } else {
            None
        }
    }

    /// Returns the settings with the features that cannot work switched off.
    pub fn usable(&self, wanted: &Settings) -> Settings {
        let mut settings = wanted.clone();
        for &feature in Feature::ALL {
            if self.obstacle(feature).is_some() {
                settings.features.set(feature, false);
            }
        }
        settings
    }

    /// Writes one sentence on the `wanted` features that cannot work, if there are any.
    pub fn shortfall(&self, wanted: Features) -> Option<String> {
        let mut blocked = Feature::ALL.to_vec();
        blocked.retain(|&feature| wanted.has(feature) && self.obstacle(feature).is_some());
        let reason = self.obstacle(*blocked.first()?)?;
        let names: Vec<&str> = blocked.iter().map(|feature| feature.name()).collect();
        Some(format!("{reason}, so these switches do nothing: {}", names.join(", ")))
    }

    /// Compiles the tessellation stages, whether or not displacement is on, to find any error.
    pub fn review_tessellation(&self, settings: &Settings) -> Result<()> {
        if self.obstacle(Feature::Displace).is_some() {
            return Ok(());
        }
        let mut variant = Variant::new(settings, Purpose::Picture);
        variant.features.set(Feature::Displace, true);
        for (stage, source) in self.shaders.stages_for(variant) {
            if stage.is_tessellation() {
                build::review(&self.gpu, stage, &source)?;
            }
        }
        Ok(())
    }

    pub(super) fn known(&self, variant: Variant) -> Option<Attempt> {
        let programs = self.programs.borrow();
        let (_, attempt) = programs.iter().rfind(|(known, _)| *known == variant)?;
        Some(attempt.clone())
    }

    pub(super) fn remember(&self, variant: Variant, attempt: Attempt) {
        let mut programs = self.programs.borrow_mut();
        if programs.len() == MOST_PROGRAMS {
            programs.drain(..1);
        }
        programs.push((variant, attempt));
    }
}
