//! One version of the shaders, and the programs made from it so far.

use std::rc::Rc;

use anyhow::Result;

use super::ATTRIBUTES;
use crate::asset::folder::Folder;
use crate::assignment::Feature;
use crate::gl::{Compiled, Gpu, Program};
use crate::scene::settings::{Features, Settings};
use crate::shader::diagnostic::Diagnostics;
use crate::shader::source::Source;
use crate::shader::variant::Variant;
use crate::shader::{Shaders, log};

/// Dragging a step count through its range must not keep a program for every value.
const MOST_PROGRAMS: usize = 32;

pub struct Pipeline {
    gpu: Gpu,
    pub shaders: Shaders,
    /// The newest last.
    programs: Vec<(Variant, Rc<Program>)>,
}

impl Pipeline {
    /// Reads the shaders that the settings name. They are compiled when first drawn with.
    pub fn load(gpu: &Gpu, settings: &Settings) -> Result<Pipeline, Diagnostics> {
        let folder = settings.shaders.clone().map_or_else(Folder::shaders, Folder::OnDisk);
        Ok(Pipeline { gpu: gpu.clone(), shaders: Shaders::load(&folder)?, programs: Vec::new() })
    }

    /// Why a feature cannot work with these shaders and this driver, if it cannot.
    pub fn obstacle(&self, feature: Feature) -> Option<&'static str> {
        if self.shaders.is_plain
            && !matches!(feature, Feature::Fog | Feature::Wireframe | Feature::Texture)
        {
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
        Some(format!("{}, so these features are off: {}", reasons.first()?, names.join(", ")))
    }

    pub(super) fn program(&mut self, variant: Variant) -> Result<Rc<Program>> {
        if let Some((_, program)) = self.programs.iter().find(|(known, _)| *known == variant) {
            return Ok(program.clone());
        }
        let program = Rc::new(self.build(variant)?);
        if self.programs.len() == MOST_PROGRAMS {
            self.programs.remove(0);
        }
        self.programs.push((variant, program.clone()));
        Ok(program)
    }

    fn build(&self, variant: Variant) -> Result<Program> {
        let mut stages = Vec::new();
        for (stage, source) in &self.shaders.stages {
            if stage.is_tessellation() && !variant.features.has(Feature::Displace) {
                continue;
            }
            let source = source.with_constants(&variant.constants());
            let compiled = Compiled::new(&self.gpu, *stage, &source.text())?;
            if compiled.failed {
                return Err(Diagnostics(log::parse(&compiled.log, &source, true)).into());
            }
            stages.push(compiled);
        }
        let program = Program::link(&self.gpu, &stages, ATTRIBUTES)?;
        if program.failed {
            return Err(Diagnostics(log::parse(&program.log, &Source::default(), true)).into());
        }
        Ok(program)
    }
}
