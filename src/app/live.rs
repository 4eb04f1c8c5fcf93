//! The picture while its files are being edited: the newest that works, and what is wrong now.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use glam::UVec2;

use super::reload::Files;
use crate::console::notice;
use crate::gl::{Precision, Target};
use crate::render::gpu_scene::GpuScene;
use crate::render::version::ShaderVersion;
use crate::render::{Audit, draw_frame};
use crate::scene::settings::Settings;
use crate::shader::Shaders;
use crate::shader::diagnostic::{Diagnostic, Diagnostics};

pub struct Live {
    pub gpu_scene: GpuScene,
    pub target: Target,
    pub files: Files,
    /// The last shaders that drew a frame, or at first a placeholder.
    pub running: Rc<ShaderVersion>,
    /// Errors and warnings about the files as they are now.
    pub problems: Vec<Diagnostic>,
    pub frame_time: Duration,
}

impl Live {
    pub fn new(gpu_scene: GpuScene, files: Files) -> Result<Live> {
        let target = Target::new(&gpu_scene.gpu, UVec2::ONE, Precision::Bytes)?;
        let running = Rc::new(ShaderVersion::new(&gpu_scene.gpu, Shaders::placeholder()?));
        Ok(Live {
            gpu_scene,
            target,
            files,
            running,
            problems: Vec::new(),
            frame_time: Duration::ZERO,
        })
    }

    /// Tells whether an error keeps the picture from being that of the files as they are now.
    pub fn is_stale(&self) -> bool {
        self.problems.iter().any(Diagnostic::is_error)
    }

    /// Draws on the target with the newest shaders, or failing that with the last that worked.
    pub fn draw(&mut self, settings: &Settings, audit: Audit) {
        let problems = self.draw_newest(settings, audit).unwrap_or_else(|error| {
            // If these fail too, the target still has the last frame.
            let Live { gpu_scene, running, target, .. } = self;
            let _ = draw_frame(gpu_scene, running, settings, target, Audit::Skip);
            Diagnostics::in_error(error)
        });
        self.report(problems);
    }

    /// Draws with the newest shaders, and returns the warnings.
    fn draw_newest(&mut self, settings: &Settings, audit: Audit) -> Result<Vec<Diagnostic>> {
        if self.target.size() != settings.size {
            self.target = Target::new(&self.gpu_scene.gpu, settings.size, Precision::Bytes)?;
            self.target.framebuffer.begin([0.0; 3]);
        }
        let newest = self.files.shaders.clone()?;
        let is_untried = !Rc::ptr_eq(&newest, &self.running);
        let audit = if is_untried { Audit::Now } else { audit };
        let drawn = draw_frame(&mut self.gpu_scene, &newest, settings, &self.target, audit)?;
        self.frame_time = drawn.time;
        if is_untried {
            // Show a slip in a tessellation stage when it is saved, not when T is next pressed.
            newest.review_tessellation(settings)?;
            self.running = newest;
        }
        Ok(drawn.warnings)
    }

    /// Keeps the problems for the panel, and prints those that are new.
    fn report(&mut self, mut problems: Vec<Diagnostic>) {
        problems.extend(self.files.map_problem.clone());
        for new in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            notice!("{new}");
        }
        if self.is_stale() && !problems.iter().any(Diagnostic::is_error) {
            notice!("Mended: the picture is up to date.");
        }
        self.problems = problems;
    }
}
