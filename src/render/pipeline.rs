//! One version of the shaders, and the programs made from it so far.

use std::cell::RefCell;
use std::rc::Rc;

use super::build::Built;
use crate::assignment::Feature;
use crate::gl::Gpu;
use crate::scene::settings::Features;
use crate::shader::Shaders;
use crate::shader::diagnostic::Diagnostics;
use crate::shader::variant::Variant;

/// Dragging a step count through its range must not keep a program for every value.
const MOST_PROGRAMS: usize = 32;

/// Failures are kept too, so that a broken shader is not compiled again for every frame.
type Outcome = Result<Rc<Built>, Diagnostics>;

pub struct Pipeline {
    gpu: Gpu,
    pub shaders: Shaders,
    /// The newest last.
    programs: RefCell<Vec<(Variant, Outcome)>>,
}

impl Pipeline {
    /// Nothing is compiled until it is drawn with.
    pub fn new(gpu: &Gpu, shaders: Shaders) -> Pipeline {
        Pipeline { gpu: gpu.clone(), shaders, programs: RefCell::default() }
    }

    /// Why a feature cannot work with these shaders and this driver, if it cannot.
    pub fn obstacle(&self, feature: Feature) -> Option<&'static str> {
        if self.shaders.is_plain && !matches!(feature, Feature::Fog | Feature::Wireframe) {
            Some("these shaders do not include glapp's framework")
        } else if feature == Feature::Displace && !self.gpu.driver.has_tessellation {
            Some("displacement needs OpenGL 4.1, and this driver is older")
        } else {
            None
        }
    }

    /// `wanted`, without the features that cannot work.
    pub fn usable(&self, wanted: Features) -> Features {
        let blocked = Feature::ALL.iter().filter(|&&feature| self.obstacle(feature).is_some());
        blocked.fold(wanted, |features, &feature| features.with(feature, false))
    }

    /// One sentence on the `wanted` features that cannot work, if there are any.
    pub fn shortfall(&self, wanted: Features) -> Option<String> {
        let wanted = Feature::ALL.iter().filter(|&&feature| wanted.has(feature));
        let (names, reasons): (Vec<&str>, Vec<&str>) =
            wanted.filter_map(|&feature| Some((feature.name(), self.obstacle(feature)?))).unzip();
        Some(format!("{}, so these switches do nothing: {}", reasons.first()?, names.join(", ")))
    }

    pub(super) fn known(&self, variant: Variant) -> Option<Outcome> {
        let programs = self.programs.borrow();
        programs.iter().rfind(|(known, _)| *known == variant).map(|(_, outcome)| outcome.clone())
    }

    pub(super) fn remember(&self, variant: Variant, outcome: Outcome) {
        let mut programs = self.programs.borrow_mut();
        if programs.len() == MOST_PROGRAMS {
            programs.drain(..1);
        }
        programs.push((variant, outcome));
    }
}
