//! The commands that draw: the window, and `render`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::UVec2;

use super::options::SceneOptions;
use super::{values, wrong_usage};
use crate::app::{self, WindowOptions};
use crate::asset::{files, formats};
use crate::console::{notice, say};
use crate::gl::{self, Gpu, Precision, Target};
use crate::render::{Audit, Pipeline, Renderer, median};
use crate::scene::Scene;
use crate::scene::settings::{Settings, View};
use crate::shader::Shaders;

#[derive(clap::Args)]
pub struct Render {
    /// A .png or .ppm for a picture, or a .pfm for the view's raw floats
    #[arg(short, long, value_name = "FILE", value_parser = values::picture_file, required_unless_present_any = ["probe", "frames"])]
    output: Option<PathBuf>,
    /// Print what the shaders did at this pixel, counted from the lower left, and save its diagram
    #[arg(long, value_name = "X,Y", value_parser = values::pixel)]
    probe: Option<UVec2>,
    /// Draw this many frames, and print the median time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    #[command(flatten)]
    scene: SceneOptions,
}

impl Render {
    pub fn run(&self) -> Result<()> {
        let (scene, settings) = self.scene.resolve()?;
        if self.probe.is_some_and(|pixel| pixel.cmpge(settings.size).any()) {
            let UVec2 { x, y } = settings.size - 1;
            return Err(wrong_usage(format!(
                "--probe is outside the picture, whose last pixel is {x},{y}."
            )));
        }
        let mut studio = Studio::new(&Gpu::without_window()?, scene, settings)?;
        if let Some(output) = &self.output {
            studio.save(output)?;
        }
        if let Some(frames) = self.frames {
            studio.time(frames)?;
        }
        let Some(pixel) = self.probe else { return Ok(()) };
        let beside = |output: &Path| {
            output.with_file_name(format!(
                "{}-probe.png",
                output.file_stem().unwrap_or_default().display()
            ))
        };
        studio.probe(pixel, &self.output.as_deref().map_or_else(files::unused_picture_name, beside))
    }
}

/// Opens the window or, where there can be none, saves what it would have shown.
pub fn window(scene: &SceneOptions, options: WindowOptions) -> Result<()> {
    let (scene, settings) = scene.resolve()?;
    match gl::connect_to_display() {
        Ok(events) => app::run(events, scene, settings, options),
        Err(reason) => {
            notice!("There is no window: {reason}\nDrawing the view to a file instead.");
            Studio::new(&Gpu::without_window()?, scene, settings)?
                .save(&files::unused_picture_name())
        }
    }
}

/// All that drawing without a window takes.
struct Studio {
    renderer: Renderer,
    pipeline: Pipeline,
    settings: Settings,
}

impl Studio {
    fn new(gpu: &Gpu, scene: Scene, settings: Settings) -> Result<Studio> {
        let renderer = Renderer::new(gpu, scene, &settings)?;
        let pipeline =
            Pipeline::new(gpu, Shaders::load(&settings.shader_folder(), &mut Vec::new())?);
        ensure!(
            !pipeline.shaders.is_plain || settings.view == View::Color,
            "--view needs shaders that include glapp's framework. Drop it or --shaders."
        );
        for (name, value) in &settings.sliders {
            let fits = pipeline
                .shaders
                .sliders
                .iter()
                .any(|own| own.name == *name && own.initial.len() == value.len());
            ensure!(
                fits,
                "--set {name}: no uniform of that name and size is marked `// slider LOW HIGH`."
            );
        }
        if let Some(shortfall) = pipeline.shortfall(settings.features) {
            notice!("note: {shortfall}");
        }
        Ok(Studio { renderer, pipeline, settings })
    }

    /// Raw floats for a .pfm, and otherwise a picture.
    fn save(&mut self, path: &Path) -> Result<()> {
        let precision =
            if formats::ending(path) == "pfm" { Precision::Floats } else { Precision::Bytes };
        let target = Target::new(&self.renderer.gpu, self.settings.size, precision)?;
        for warning in
            self.renderer.draw(&self.pipeline, &self.settings, &target, Audit::Now)?.warnings
        {
            notice!("{warning}");
        }
        if precision == Precision::Floats {
            let pixels: Vec<[f32; 3]> =
                target.floats().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
            formats::save_floats(target.size.x as usize, &pixels, path)?;
        } else {
            formats::save(&target.image(), path)?;
        }
        say!("{}", path.display());
        Ok(())
    }

    fn time(&mut self, frames: u32) -> Result<()> {
        let target = Target::new(&self.renderer.gpu, self.settings.size, Precision::Bytes)?;
        let mut draw = |audit: Audit| {
            self.renderer
                .draw(&self.pipeline, &self.settings, &target, audit)
                .map(|drawn| drawn.time)
        };
        draw(Audit::Now)?; // the driver finishes compiling in the first
        let times = (0..frames).map(|_| draw(Audit::Skip)).collect::<Result<Vec<_>>>()?;
        say!("{:.2} ms, the median of {frames} frames", median(&times).as_secs_f64() * 1e3);
        Ok(())
    }

    fn probe(&mut self, pixel: UVec2, diagram: &Path) -> Result<()> {
        let probe = self.renderer.probe(&self.pipeline, &self.settings, pixel)?;
        let probe = probe.with_context(|| {
            format!(
                "nothing is drawn at {},{}. Pixels count from the lower left.",
                pixel.x, pixel.y
            )
        })?;
        formats::save(&app::probe_diagram(&self.renderer.gpu, &probe)?, diagram)?;
        say!("{probe}\n{}", diagram.display());
        Ok(())
    }
}
