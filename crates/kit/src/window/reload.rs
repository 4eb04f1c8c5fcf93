//! Reading the window's shaders again, and opening its scene again, when files are saved or dropped on it.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};

use anyhow::Result;
use assets::material::choices::MapChoices;
use assets::mesh;
use glsl::diagnostic::{Diagnostic, Diagnostics};
use project::console::print_notes;
use project::files::ending;
use winit::event_loop::EventLoopProxy;

use super::live::Live;
use super::watch::Watcher;
use crate::Settings;
use crate::parameters::Flag;
use crate::programs::ShaderVersion;
use crate::renderer::{Renderer, Request};

/// The files as they are now.
pub struct Files {
    /// The shaders, if they could be read.
    pub shaders: Result<Rc<ShaderVersion>, Diagnostics>,
    /// Why the scene could not be opened again.
    pub scene_problem: Option<Diagnostic>,
    pub watcher: Watcher,
    saves: Receiver<Vec<PathBuf>>,
}

impl Files {
    /// Reads the shaders, and starts to watch them and the scene's own files.
    pub fn new(renderer: &Renderer, settings: &Settings, waker: EventLoopProxy<()>) -> Files {
        let (sender, saves) = channel();
        let mut watcher = Watcher::new(move |saved| {
            // Either fails only once the window has closed.
            let _ = sender.send(saved);
            let _ = waker.send_event(());
        });
        watcher.watch(renderer.setup.watched.clone());
        let shaders = read_shaders(renderer, settings, &mut watcher);
        Files { shaders, scene_problem: None, watcher, saves }
    }
}

impl Live {
    /// Reads again whatever the saved files are part of, and returns their paths.
    pub fn reload_saved(&mut self, settings: &mut Settings) -> Vec<PathBuf> {
        let saved: Vec<PathBuf> = self.files.saves.try_iter().flatten().collect();
        let scenes_files = self.renderer.setup.watched.clone();
        if saved.iter().any(|file| scenes_files.contains(file)) {
            self.reopen(settings);
        }
        if saved.iter().any(|file| !scenes_files.contains(file) || settings.is_playing) {
            self.reload_shaders(settings);
        }
        saved
    }

    pub fn reload_shaders(&mut self, settings: &mut Settings) {
        self.files.shaders = read_shaders(&self.renderer, settings, &mut self.files.watcher);
        self.update_parameters(settings);
    }

    /// Opens the same scene again, and keeps the settings. If that fails, the old one goes on.
    pub fn reopen(&mut self, settings: &mut Settings) {
        let failure = self.open(settings.clone()).err();
        self.files.scene_problem = failure.map(|error| Diagnostic::error(format!("{error:#}")));
        self.update_parameters(settings);
    }

    /// Shows a mesh or a material that was dropped on the window.
    pub fn open_dropped(&mut self, path: &Path, settings: &mut Settings) {
        if mesh::ENDINGS.contains(&ending(path).as_str()) {
            self.switch_scene(
                self.renderer.application.scene_for_files,
                Some(path.into()),
                settings,
            );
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
            self.running = Rc::new(self.renderer.grey_shaders());
            self.reload_shaders(settings);
        }
    }

    fn open_or_warn(&mut self, wanted: Settings) -> Option<Settings> {
        let opened = self.open(wanted);
        let warning = |error: &anyhow::Error| Diagnostic::warning(format!("{error:#}"));
        self.files.scene_problem = opened.as_ref().err().map(warning);
        opened.ok()
    }

    /// Returns the settings that the scene starts with. If it fails, nothing has changed.
    fn open(&mut self, settings: Settings) -> Result<Settings> {
        let request = Request { settings, ..Request::default() };
        let (renderer, settings) =
            Renderer::open(self.renderer.gpu(), &self.renderer.application, &request)?;
        print_notes(&renderer.setup.notes);
        self.files.watcher.watch(renderer.setup.watched.clone());
        self.renderer = renderer;
        Ok(settings)
    }
}

fn read_shaders(
    renderer: &Renderer,
    settings: &Settings,
    watcher: &mut Watcher,
) -> Result<Rc<ShaderVersion>, Diagnostics> {
    let mut wanted = Vec::new();
    let version = renderer.read_shaders(settings, &mut wanted);
    watcher.watch(wanted);
    version.map(Rc::new)
}
