//! The commands that draw: the window, and `render`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::options::SceneOptions;
use super::values;
use crate::app;
use crate::asset::files;
use crate::asset::material::Material;
use crate::console::{notice, say};
use crate::gl::Gpu;
use crate::render::{Pipeline, Renderer};
use crate::scene::Scene;
use crate::scene::settings::Settings;

#[derive(clap::Args)]
pub struct Render {
    /// A .png or .ppm for a picture, or a .pfm for the view's raw floats
    #[arg(short, long, value_name = "FILE", value_parser = values::picture_file)]
    output: PathBuf,
    #[command(flatten)]
    scene: SceneOptions,
}

impl Render {
    pub fn run(&self) -> Result<()> {
        let (scene, settings) = self.scene.resolve()?;
        render(scene, &settings, &self.output)
    }
}

/// Opens the window or, where there can be none, saves what it would have shown.
pub fn window(options: &SceneOptions) -> Result<()> {
    let (scene, settings) = options.resolve()?;
    match app::connect_to_display() {
        Ok(events) => app::run(events, scene, settings),
        Err(reason) => {
            notice!("There is no window: {reason}\nDrawing the view to a file instead.");
            render(scene, &settings, &files::unused_picture_name())
        }
    }
}

fn render(scene: Scene, settings: &Settings, path: &Path) -> Result<()> {
    let material = Material::load(&settings.maps)?;
    let gpu = Gpu::without_window()?;
    let mut pipeline = Pipeline::load(&gpu, settings)?;
    if let Some(shortfall) = pipeline.shortfall(settings.features) {
        notice!("note: {shortfall}");
    }
    Renderer::new(&gpu, scene, material, settings)?.save(&mut pipeline, settings, path)?;
    say!("{}", path.display());
    Ok(())
}
