//! What a scene is handed to draw one picture with.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;
use gl::{Gpu, Precision, Program, Target};
use glam::Mat4;
use glam::camera::rh::proj::opengl;
use glsl::{Diagnostic, Shaders};

use crate::debugger::Debugger;
use crate::programs::{Purpose, ShaderVersion};
use crate::{ProgramFiles, Settings};

pub struct Frame<'a> {
    pub gpu: &'a Gpu,
    /// For raw calls.
    pub gl: &'a glow::Context,
    /// The size, the camera, the light, the time and the parameters.
    pub settings: &'a Settings,
    /// Where the last pass draws.
    pub picture: &'a Target,

    pub(crate) version: &'a ShaderVersion,
    pub(crate) purpose: Purpose,
    pub(crate) debugger: &'a RefCell<Debugger>,
    pub(crate) warnings: RefCell<Vec<Diagnostic>>,
    /// How much of the frame's time went into compiling.
    pub(crate) build_time: Cell<Duration>,
}

impl Frame<'_> {
    /// Makes a program the one that draws, and feeds it the parameters. Ask for it in every frame, since a
    /// save replaces it. If its shaders have an error, pass that on with `?`: the window shows it at its line.
    #[track_caller]
    pub fn use_program(&self, files: &ProgramFiles) -> Result<Rc<Program>> {
        self.use_program_with(files, &[])
    }

    /// Does the same, and gives values to some of its `const bool`s or macros. Each combination is
    /// compiled once. A software driver pays in full for a branch on a uniform, but not on a constant.
    #[track_caller]
    pub fn use_program_with(
        &self,
        files: &ProgramFiles,
        constants: &[(&str, bool)],
    ) -> Result<Rc<Program>> {
        let start = Instant::now();
        let ready = self.version.program(files, self.settings, constants, self.purpose)?;
        self.build_time.set(self.build_time.get() + start.elapsed());

        let program = ready.built.program.clone();
        program.activate();
        self.version.feed(&program, self.settings);
        self.debugger.borrow_mut().on_use(ready);
        Ok(program)
    }

    pub fn view_from_world(&self) -> Mat4 {
        self.settings.camera.view_from_world()
    }

    /// Returns the camera's perspective projection, which sees from the distance `near` to `far`.
    pub fn clip_from_view(&self, near: f32, far: f32) -> Mat4 {
        let Settings { camera, size, jitter, .. } = self.settings;
        let aspect = size.x as f32 / size.y as f32;
        let projection = opengl::perspective(camera.fov.to_radians(), aspect, near, far);
        // Shift it by part of a pixel. Several such pictures are averaged, for smooth edges.
        Mat4::from_translation((2.0 * jitter / size.as_vec2()).extend(0.0)) * projection
    }

    /// Tells whether the picture is to be raw floats, as for a .pfm, and not colours to look at.
    pub fn is_raw(&self) -> bool {
        self.picture.precision == Precision::Floats
    }

    /// Returns a program's text, with the uniforms that it declares.
    pub fn shaders(&self, files: &ProgramFiles) -> Result<&Shaders> {
        self.version.shaders(files).map(Rc::as_ref)
    }

    /// Shows a warning with those of the shaders.
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }
}
