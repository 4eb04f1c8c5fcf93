//! One version of the shaders, and the programs made from it so far.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::Result;

use super::build::{self, Built};
use super::own_uniforms;
use crate::assignment::Feature;
use crate::gl::{Gpu, Texture};
use crate::scene::choice::Shape;
use crate::scene::features::{Features, NEED_HEIGHTS};
use crate::scene::settings::Settings;
use crate::shader::Shaders;
use crate::shader::diagnostic::Diagnostics;
use crate::shader::variant::{Purpose, Variant};
use crate::term::switch::Slot;

/// Dragging a step count through its range must not keep a program for every value.
const MOST_PROGRAMS: usize = 32;

/// Failures are kept too, so that a broken shader is not compiled again for every frame.
type Attempt = Result<Rc<Built>, Diagnostics>;

pub struct ShaderVersion {
    gpu: Gpu,
    pub shaders: Shaders,
    /// Those that play.glsl asks for, by their samplers.
    pub textures: Vec<(String, Texture)>,
    /// The newest last.
    programs: RefCell<Vec<(Variant, Attempt)>>,
}

impl ShaderVersion {
    /// Compiles nothing yet. Each program is built when a frame first needs it.
    pub fn new(gpu: &Gpu, mut shaders: Shaders) -> ShaderVersion {
        // Graded code must not come to depend on a file that the grader does not load.
        let textures = if shaders.is_playing {
            own_uniforms::load_textures(gpu, &mut shaders)
        } else {
            vec![]
        };
        ShaderVersion { gpu: gpu.clone(), shaders, textures, programs: RefCell::default() }
    }

    /// Says why a switch cannot work here, if it cannot.
    pub fn obstacle(&self, switch: impl Into<Slot>, settings: &Settings) -> Option<String> {
        let slot = switch.into();
        let is_one_of = |features: &[Feature]| Features::of(features).has(slot);
        let reason = if self.shaders.is_plain && !is_one_of(&[Feature::Fog, Feature::Wireframe]) {
            "these shaders do not include glapp's framework"
        } else if let Some(assignment) = settings.setup.awaited_by(slot) {
            return Some(format!("{assignment} has not been handed out"));
        } else if settings.scene.shape == Shape::OwnCube && is_one_of(NEED_HEIGHTS) {
            "this cube has no height map"
        } else if is_one_of(&[Feature::Displace]) && !self.gpu.driver.has_tessellation {
            "displacement needs OpenGL 4.1, and this driver is older"
        } else {
            return None;
        };
        Some(reason.into())
    }

    /// Returns the settings with the switches that cannot work turned off.
    pub fn usable(&self, wanted: &Settings) -> Settings {
        let mut settings = wanted.clone();
        for (slot, _) in wanted.setup.slots() {
            if self.obstacle(slot, wanted).is_some() {
                settings.features.set(slot, false);
            }
        }
        settings
    }

    /// Writes a sentence for each reason why some of the `wanted` switches cannot work.
    pub fn shortfalls(&self, wanted: Features, settings: &Settings) -> Vec<String> {
        let mut blocked: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for (slot, switch) in settings.setup.slots().filter(|&(slot, _)| wanted.has(slot)) {
            if let Some(reason) = self.obstacle(slot, settings) {
                blocked.entry(reason).or_default().push(&switch.name);
            }
        }
        let sentence = |(reason, names): (String, Vec<&str>)| {
            format!("{reason}, so these switches do nothing: {}", names.join(", "))
        };
        blocked.into_iter().map(sentence).collect()
    }

    /// Compiles the tessellation stages, whether or not displacement is on, to find any error.
    pub fn review_tessellation(&self, settings: &Settings) -> Result<()> {
        if self.obstacle(Feature::Displace, settings).is_some() {
            return Ok(());
        }
        let mut variant = Variant::new(settings, Purpose::Picture);
        variant.features.set(Feature::Displace, true);
        for (stage, source) in self.shaders.stages_for(variant, &settings.setup) {
            if stage.is_tessellation() {
                build::review(&self.gpu, stage, &source, &mut Vec::new())?;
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
