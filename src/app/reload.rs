//! Reading the window's shaders and maps again, when they are saved or others are dropped on it.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};

use anyhow::Result;
use winit::event_loop::EventLoopProxy;

use crate::asset::formats;
use crate::asset::material::choices::MapChoices;
use crate::assignment::Feature;
use crate::console::print_notes;
use crate::gl::Gpu;
use crate::project::files::ending;
use crate::render::gpu_scene::GpuScene;
use crate::render::version::ShaderVersion;
use crate::scene::Scene;
use crate::scene::choice::{MESH_ENDINGS, SceneChoice, Shape};
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::Shaders;
use crate::shader::diagnostic::{Diagnostic, Diagnostics};
use crate::shader::watch::Watcher;

/// The files as they are now.
pub struct Files {
    /// The shaders, if they could be read.
    pub shaders: Result<Rc<ShaderVersion>, Diagnostics>,
    /// Why the maps, or a dropped file, could not be read.
    pub map_problem: Option<Diagnostic>,
    pub watcher: Watcher,
    saves: Receiver<Vec<PathBuf>>,
}

impl Files {
    /// Reads the shaders, and starts to watch them and the scene's maps.
    pub fn new(gpu_scene: &GpuScene, settings: &Settings, waker: EventLoopProxy<()>) -> Files {
        let (sender, saves) = channel();
        let mut watcher = Watcher::new(move |saved| {
            // Either fails only once the window has closed.
            let _ = sender.send(saved);
            let _ = waker.send_event(());
        });
        watcher.watch(map_files(gpu_scene));
        let shaders = read_shaders(&gpu_scene.gpu, settings, &mut watcher);
        if let Ok(version) = &shaders {
            // Say at once that T will do nothing on this driver, or with these shaders.
            let mut wanted = settings.features;
            if version.shaders.is_plain || !gpu_scene.gpu.driver.has_tessellation {
                wanted.set(Feature::Displace, true);
            }
            print_notes(&version.shortfalls(wanted, settings));
        }
        Files { shaders, map_problem: None, watcher, saves }
    }

    /// Reads again whatever the saved files are part of, and returns their paths.
    pub fn reload_saved(&mut self, gpu_scene: &mut GpuScene, settings: &Settings) -> Vec<PathBuf> {
        let saved: Vec<PathBuf> = self.saves.try_iter().flatten().collect();
        let maps = map_files(gpu_scene);
        let is_map = |file: &PathBuf| {
            formats::WRITABLE.contains(&ending(file).as_str()) || maps.contains(file)
        };
        if saved.iter().any(is_map) {
            self.reload_maps(gpu_scene, settings);
        }
        // play.glsl's own textures are read with it.
        if saved.iter().any(|file| !is_map(file) || settings.is_playing) {
            self.shaders = read_shaders(&gpu_scene.gpu, settings, &mut self.watcher);
        }
        saved
    }

    pub fn reload_all(&mut self, gpu_scene: &mut GpuScene, settings: &Settings) {
        self.shaders = read_shaders(&gpu_scene.gpu, settings, &mut self.watcher);
        self.reload_maps(gpu_scene, settings);
    }

    /// Shows a mesh or a material that was dropped on the window. If it is bad, nothing changes.
    pub fn open(&mut self, path: &Path, gpu_scene: &mut GpuScene, settings: &mut Settings) {
        match load_dropped(path, &gpu_scene.gpu, settings) {
            Ok((new_model, new_settings)) => {
                *gpu_scene = new_model;
                *settings = new_settings;
                self.map_problem = None;
                self.watcher.watch(map_files(gpu_scene));
            }
            Err(error) => self.map_problem = Some(Diagnostic::warning(format!("{error:#}"))),
        }
    }

    fn reload_maps(&mut self, gpu_scene: &mut GpuScene, settings: &Settings) {
        let failure = replace_maps(gpu_scene, settings).err();
        self.map_problem = failure.map(|error| Diagnostic::error(format!("{error:#}")));
        self.watcher.watch(map_files(gpu_scene));
    }
}

fn read_shaders(
    gpu: &Gpu,
    settings: &Settings,
    watcher: &mut Watcher,
) -> Result<Rc<ShaderVersion>, Diagnostics> {
    let mut wanted = Vec::new();
    let shaders = Shaders::for_settings(settings, &mut wanted);
    watcher.watch(wanted);
    Ok(Rc::new(ShaderVersion::new(gpu, shaders?)))
}

fn replace_maps(gpu_scene: &mut GpuScene, settings: &Settings) -> Result<()> {
    let mut notes = Vec::new();
    let materials = gpu_scene.scene.materials(&settings.maps, &mut notes)?;
    print_notes(&notes);
    for (part, material) in gpu_scene.parts.iter_mut().zip(materials) {
        part.maps.replace(material)?;
    }
    gpu_scene.own_cube = None;
    Ok(())
}

fn load_dropped(path: &Path, gpu: &Gpu, old: &Settings) -> Result<(GpuScene, Settings)> {
    let mut notes = Vec::new();
    let (scene, settings) = if MESH_ENDINGS.contains(&ending(path).as_str()) {
        let scene = Scene::new(&SceneChoice::of(Shape::File(path.into())), &mut notes)?;
        let Settings { size, features, shaders, is_playing, setup, .. } = old.clone();
        let settings =
            Settings { size, features, shaders, is_playing, ..Settings::in_course(&scene, setup) };
        (scene, settings)
    } else {
        let maps = MapChoices { material: Some(path.into()), ..MapChoices::default() };
        (Scene::new(&old.scene, &mut notes)?, Settings { maps, ..old.clone() })
    };
    let Shot { scene, materials, settings } =
        Shot::load(scene, settings, &mut notes)?.at_implied_depth();
    print_notes(&notes);
    Ok((GpuScene::new(gpu, scene, materials, settings.tile)?, settings))
}

fn map_files(gpu_scene: &GpuScene) -> Vec<PathBuf> {
    gpu_scene.parts.iter().flat_map(|part| part.maps.material.files()).collect()
}
