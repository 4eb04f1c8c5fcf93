//! The picture while its files are being edited: the newest that works, and what is wrong with the
//! rest.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;

use crate::asset::formats;
use crate::asset::material::MapChoices;
use crate::assignment::Feature;
use crate::console::notice;
use crate::gl::{Precision, Target};
use crate::render::{Audit, Pipeline, Renderer, build};
use crate::scene::choice::MESH_ENDINGS;
use crate::scene::settings::Settings;
use crate::scene::{Scene, SceneChoice, Shape};
use crate::shader::Shaders;
use crate::shader::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::shader::variant::{Output, Variant};
use crate::shader::watch::Watcher;

pub struct Live {
    pub renderer: Renderer,
    pub target: Target,
    /// The last shaders that drew a frame, or at first the placeholder.
    pub running: Rc<Pipeline>,
    /// Errors and warnings about the files as they are now.
    pub problems: Vec<Diagnostic>,
    pub frame_time: Duration,
    /// The shaders as they are now, if they could be read.
    newest: Result<Rc<Pipeline>, Diagnostics>,
    /// Why the maps as they are now could not be read.
    bad_maps: Option<Diagnostic>,
    watcher: Watcher,
}

impl Live {
    pub fn new(renderer: Renderer, settings: &Settings, mut watcher: Watcher) -> Result<Live> {
        let placeholder = Shaders::placeholder()?;
        let placeholder = Rc::new(Pipeline::new(&renderer.gpu, placeholder));
        watcher.watch(map_files(&renderer));
        let mut live = Live {
            target: Target::new(&renderer.gpu, settings.size, Precision::Bytes)?,
            renderer,
            running: placeholder.clone(),
            problems: Vec::new(),
            frame_time: Duration::ZERO,
            newest: Ok(placeholder),
            bad_maps: None,
            watcher,
        };
        live.reload_shaders(settings);
        if let Ok(newest) = &live.newest
            && let Some(shortfall) =
                newest.shortfall(settings.features.with(Feature::Displace, true))
        {
            notice!("note: {shortfall}");
        }
        Ok(live)
    }

    /// Whether the picture is not that of the files as they are now.
    pub fn is_stale(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }

    /// Reads again whatever the `saved` files are part of.
    pub fn reload(&mut self, settings: &Settings, saved: &[PathBuf]) {
        let is_map = |file: &PathBuf| {
            formats::WRITABLE.contains(&&*formats::ending(file))
                || map_files(&self.renderer).any(|map| map == *file)
        };
        let (maps, shaders): (Vec<_>, Vec<_>) = saved.iter().partition(|file| is_map(file));
        if !maps.is_empty() {
            self.reload_maps(settings);
        }
        if !shaders.is_empty() {
            self.reload_shaders(settings);
        }
    }

    pub fn reload_shaders(&mut self, settings: &Settings) {
        let mut wanted = Vec::new();
        let shaders = Shaders::load(&settings.shader_folder(), &mut wanted);
        self.watcher.watch(wanted);
        self.newest = shaders.map(|shaders| Rc::new(Pipeline::new(&self.renderer.gpu, shaders)));
    }

    pub fn reload_maps(&mut self, settings: &Settings) {
        let Renderer { scene, maps, .. } = &mut self.renderer;
        let replaced = scene
            .materials(&settings.maps)
            .and_then(|new| maps.iter_mut().zip(new).try_for_each(|(maps, new)| maps.replace(new)));
        self.bad_maps = replaced.err().map(|error| Diagnostic::error(format!("{error:#}")));
        self.watcher.watch(map_files(&self.renderer));
    }

    /// Shows a mesh or a material that was dropped on the window. If it is bad, nothing changes.
    pub fn open(&mut self, settings: &mut Settings, path: &Path) -> Result<()> {
        let mut new = settings.clone();
        let scene = if MESH_ENDINGS.contains(&&*formats::ending(path)) {
            let choice = SceneChoice::of(Shape::File(path.into()));
            let scene = Scene::new(&choice)?;
            new = Settings {
                size: new.size,
                features: new.features,
                shaders: new.shaders,
                ..Settings::new(choice, &scene)
            };
            scene
        } else {
            new.maps = MapChoices { material: Some(path.into()), ..MapChoices::default() };
            Scene::new(&new.scene)?
        };
        self.renderer = Renderer::new(&self.renderer.gpu, scene, &new)?;
        self.watcher.watch(map_files(&self.renderer));
        (*settings, self.bad_maps) = (new, None);
        Ok(())
    }

    /// Shows an error in the panel and the terminal, until the maps next change.
    pub fn report(&mut self, error: &anyhow::Error) {
        self.bad_maps = Some(Diagnostic::warning(format!("{error:#}")));
    }

    /// Draws with the newest shaders, or failing that with the last that worked. Problems that are
    /// new go to the terminal.
    pub fn draw(&mut self, settings: &Settings, audit: Audit) -> Result<()> {
        if self.target.size != settings.size {
            self.target = Target::new(&self.renderer.gpu, settings.size, Precision::Bytes)?;
            self.target.begin([0.0; 3]);
        }

        let mut problems = self.draw_newest(settings, audit).unwrap_or_else(|error| {
            // If these fail too, the target still has the last frame.
            let _ = self.renderer.draw(&self.running, settings, &self.target, Audit::Skip);
            error.downcast().map_or_else(
                |other| vec![Diagnostic::error(format!("{other:#}"))],
                |Diagnostics(all)| all,
            )
        });

        problems.extend(self.bad_maps.clone());
        let was_stale = self.is_stale();
        let old = std::mem::replace(&mut self.problems, problems);
        self.problems.iter().filter(|new| !old.contains(new)).for_each(|new| notice!("{new}"));
        if was_stale && !self.is_stale() {
            notice!("Mended: the picture is up to date.");
        }
        Ok(())
    }

    /// Returns the warnings.
    fn draw_newest(&mut self, settings: &Settings, audit: Audit) -> Result<Vec<Diagnostic>> {
        let newest = self.newest.clone()?;
        let is_untried = !Rc::ptr_eq(&newest, &self.running);
        let audit = if is_untried { Audit::Now } else { audit };
        let drawn = self.renderer.draw(&newest, settings, &self.target, audit)?;
        self.frame_time = drawn.time;
        if is_untried {
            self.review_tessellation(&newest, settings)?;
            self.running = newest;
        }
        Ok(drawn.warnings)
    }

    /// A slip in a tessellation stage should show when it is saved, not when T is next pressed.
    fn review_tessellation(&mut self, pipeline: &Pipeline, settings: &Settings) -> Result<()> {
        let constants = Variant::new(settings, Output::Picture).constants();
        for (stage, source) in &pipeline.shaders.stages {
            if stage.is_tessellation() && self.renderer.gpu.driver.has_tessellation {
                build::review(&self.renderer.gpu, *stage, &source.with_constants(&constants))?;
            }
        }
        Ok(())
    }
}

fn map_files(renderer: &Renderer) -> impl Iterator<Item = PathBuf> {
    renderer.maps.iter().flat_map(|maps| maps.material.files())
}
