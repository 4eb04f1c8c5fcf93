//! The picture while its files are being edited: the newest that works, and what is wrong now.

use std::rc::Rc;

use anyhow::Result;
use gl::{Precision, Target};
use glam::UVec2;
use glsl::diagnostic::{Diagnostic, Diagnostics};
use project::console::notice;

use super::reload::Files;
use crate::Settings;
use crate::debugger::Audit;
use crate::programs::ShaderVersion;
use crate::renderer::{Drawn, Renderer};

pub struct Live {
    pub renderer: Renderer,
    pub target: Target,
    pub files: Files,
    /// The last shaders that drew a frame. At first they paint everything grey.
    pub running: Rc<ShaderVersion>,
    /// Errors and warnings about the files as they are now.
    pub problems: Vec<Diagnostic>,
    /// Of the last frame that worked.
    pub drawn: Drawn,
}

impl Live {
    pub fn new(renderer: Renderer, files: Files) -> Result<Live> {
        Ok(Live {
            target: Target::new(renderer.gpu(), UVec2::ONE, Precision::Bytes)?,
            running: Rc::new(renderer.grey_shaders()),
            renderer,
            files,
            problems: Vec::new(),
            drawn: Drawn::default(),
        })
    }

    /// Tells whether an error keeps the picture from being that of the files as they are now.
    pub fn is_stale(&self) -> bool {
        self.problems.iter().any(Diagnostic::is_error)
    }

    pub fn draws_values(&self, settings: &Settings) -> bool {
        self.renderer.draws_values(&self.running, settings)
    }

    /// Gives the settings the table of parameters that the newest shaders make.
    pub fn update_parameters(&self, settings: &mut Settings) {
        settings.parameters =
            self.renderer.parameters(self.files.shaders.as_ref().unwrap_or(&self.running));
    }

    /// Draws on the target with the newest shaders, or failing that with the last that worked.
    pub fn draw(&mut self, settings: &Settings, audit: Audit) {
        let problems = self.draw_newest(settings, audit).unwrap_or_else(|error| {
            // If these fail too, the target has whatever was drawn before the fault.
            let _ = self.renderer.draw(&self.running, settings, &self.target, Audit::Skip);
            Diagnostics::in_error(error)
        });
        self.report(problems);
    }

    /// Draws with the newest shaders, and returns the warnings.
    fn draw_newest(&mut self, settings: &Settings, audit: Audit) -> Result<Vec<Diagnostic>> {
        if self.target.size() != settings.size {
            self.target.resize(settings.size)?;
            self.target.framebuffer.begin([0.0; 3]);
        }
        let newest = self.files.shaders.clone()?;
        let is_untried = !Rc::ptr_eq(&newest, &self.running);
        let audit = if is_untried { Audit::Now } else { audit };
        let mut drawn = self.renderer.draw(&newest, settings, &self.target, audit)?;
        if audit == Audit::Skip {
            drawn.textures = std::mem::take(&mut self.drawn.textures);
        }
        self.drawn = drawn;
        if is_untried {
            // Show a slip in a stage that is switched off when it is saved, and not when it is next used.
            newest.review_unused(settings)?;
            self.running = newest;
        }
        Ok(self.drawn.warnings.clone())
    }

    /// Keeps the problems for the panel, and prints those that are new.
    fn report(&mut self, mut problems: Vec<Diagnostic>) {
        problems.extend(self.files.scene_problem.clone());
        for new in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            notice!("{new}");
        }
        if self.is_stale() && !problems.iter().any(Diagnostic::is_error) {
            notice!("Mended: the picture is up to date.");
        }
        self.problems = problems;
    }
}
