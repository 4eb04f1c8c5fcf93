//! The picture while its files are being edited. It reads them again when they are saved. While they have
//! an error, it goes on drawing with the last shaders that worked.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;
use assets::{MapChoices, mesh};
use gl::{Precision, Target};
use glam::UVec2;
use glsl::{Diagnostic, Diagnostics};
use project::files::ending;
use project::{notice, print_notes};
use winit::event_loop::EventLoopProxy;

use super::watch::Watcher;
use crate::Settings;
use crate::debugger::Audit;
use crate::parameters::Flag;
use crate::programs::ShaderVersion;
use crate::renderer::{Drawn, Renderer, Request};

pub struct Live {
    pub renderer: Renderer,
    pub target: Target,
    pub watcher: Watcher,
    /// The shaders as their files are now, if they could be read.
    pub newest: Result<Rc<ShaderVersion>, Diagnostics>,
    /// The last shaders that drew a frame. At first they paint everything grey.
    pub running: Rc<ShaderVersion>,
    /// Whether any shaders have drawn this scene yet.
    pub has_drawn: bool,
    /// Errors and warnings about the files as they are now.
    pub problems: Vec<Diagnostic>,
    /// Why the scene could not be opened again.
    scene_problem: Option<Diagnostic>,
    /// Why the Rust that was saved is not in use.
    pub rust_problems: Vec<Diagnostic>,
    /// What came of the last frame that worked.
    pub drawn: Drawn,
}

impl Live {
    /// Reads the shaders, and starts to watch them and the scene's own files.
    pub fn new(
        renderer: Renderer,
        settings: &mut Settings,
        waker: EventLoopProxy<()>,
    ) -> Result<Live> {
        let grey = Rc::new(ShaderVersion::grey(&renderer.setup));
        let mut live = Live {
            target: Target::new(renderer.gpu(), UVec2::ONE, Precision::Bytes)?,
            renderer,
            watcher: Watcher::new(waker),
            newest: Ok(grey.clone()),
            running: grey,
            has_drawn: false,
            problems: Vec::new(),
            scene_problem: None,
            rust_problems: Vec::new(),
            drawn: Drawn::default(),
        };
        live.watcher.watch(&live.renderer.setup.watched);
        live.reload_shaders(settings);
        Ok(live)
    }

    /// Tells whether an error keeps the picture from being that of the files as they are now.
    pub fn is_stale(&self) -> bool {
        self.problems.iter().any(Diagnostic::is_error)
    }

    pub fn draws_values(&self, settings: &Settings) -> bool {
        self.renderer.draws_values(&self.running, settings)
    }

    /// Gives the settings the table of parameters that the newest shaders make.
    fn update_parameters(&self, settings: &mut Settings) {
        settings.parameters =
            self.renderer.parameters(self.newest.as_ref().unwrap_or(&self.running));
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
        let newest = self.newest.clone()?;
        let is_untried = !Rc::ptr_eq(&newest, &self.running);
        let audit = if is_untried && audit == Audit::Skip { Audit::Now } else { audit };
        let mut drawn = self.renderer.draw(&newest, settings, &self.target, audit)?;
        if audit == Audit::Skip {
            drawn.textures = std::mem::take(&mut self.drawn.textures);
        }
        self.drawn = drawn;
        if is_untried {
            // Also compile the stages that are switched off, so that an error shows on saving.
            newest.review_unused(settings)?;
            self.running = newest;
            self.has_drawn = true;
        }
        Ok(self.drawn.warnings.clone())
    }

    /// Keeps the problems for the panel, and prints those that are new.
    fn report(&mut self, mut problems: Vec<Diagnostic>) {
        problems.extend(self.scene_problem.clone());
        for new in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            notice!("{new}");
        }
        problems.extend(self.rust_problems.clone()); // these are in the terminal already
        if self.is_stale() && !problems.iter().any(Diagnostic::is_error) {
            notice!("Fixed: the picture is up to date.");
        }
        self.problems = problems;
    }

    /// Reads again whatever the saved files are part of, and returns their paths.
    pub fn reload_saved(&mut self, settings: &mut Settings) -> Vec<PathBuf> {
        let saved: Vec<PathBuf> = self.watcher.saves.try_iter().flatten().collect();
        let scenes_files = self.renderer.setup.watched.clone();
        if saved.iter().any(|file| scenes_files.contains(file)) {
            self.reopen(settings);
        }
        let is_shader = |file: &PathBuf| {
            !scenes_files.contains(file) || self.renderer.setup.shaders.on_disk("").is_none()
        };
        if saved.iter().any(|file| is_shader(file) || settings.is_playing) {
            self.reload_shaders(settings);
        }
        saved
    }

    pub fn reload_shaders(&mut self, settings: &mut Settings) {
        let mut wanted = Vec::new();
        self.newest = ShaderVersion::read(&self.renderer.setup, settings.is_playing, &mut wanted)
            .map(Rc::new);
        self.watcher.watch(&wanted);
        self.update_parameters(settings);
    }

    /// Opens the same scene again, and keeps the settings. If that fails, the old one goes on.
    pub fn reopen(&mut self, settings: &mut Settings) {
        let failure = self.open(settings.clone()).err();
        self.scene_problem = failure.map(|error| Diagnostic::error(format!("{error:#}")));
        self.update_parameters(settings);
    }

    /// Shows a mesh or a material that was dropped on the window.
    pub fn open_dropped(&mut self, path: &Path, settings: &mut Settings) {
        if mesh::ENDINGS.contains(&ending(path).as_str()) {
            let scene = self.renderer.application.scene_for_files;
            self.switch_scene(scene, Some(path.into()), settings);
            return;
        }
        let maps = MapChoices { material: Some(path.into()), ..MapChoices::default() };
        if let Some(opened) = self.open_or_warn(Settings { maps, ..settings.clone() }) {
            settings.maps = opened.maps;
            self.update_parameters(settings);
        }
    }

    /// Goes to another scene, with its own camera, light and sliders. The switches stay.
    pub fn switch_scene(&mut self, name: &str, file: Option<PathBuf>, settings: &mut Settings) {
        let mut wanted = Settings { scene: name.into(), file, up: None, ..settings.clone() };
        wanted.chosen.retain(|(flag, _), _| *flag != Flag::Own);
        if wanted.file.is_some() {
            wanted.maps = MapChoices::default();
        }
        if let Some(opened) = self.open_or_warn(wanted) {
            *settings = opened;
            self.running = Rc::new(ShaderVersion::grey(&self.renderer.setup));
            self.has_drawn = false;
            self.reload_shaders(settings);
        }
    }

    fn open_or_warn(&mut self, wanted: Settings) -> Option<Settings> {
        let opened = self.open(wanted);
        let warning = |error: &anyhow::Error| Diagnostic::warning(format!("{error:#}"));
        self.scene_problem = opened.as_ref().err().map(warning);
        opened.ok()
    }

    /// Returns the settings that the scene starts with. If it fails, nothing has changed.
    fn open(&mut self, settings: Settings) -> Result<Settings> {
        let request = Request { settings, ..Request::default() };
        let (renderer, settings) =
            Renderer::open(self.renderer.gpu(), &self.renderer.application, &request)?;
        print_notes(&renderer.setup.notes);
        self.watcher.watch(&renderer.setup.watched);
        self.renderer = renderer;
        Ok(settings)
    }
}
