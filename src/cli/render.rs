//! `glapp render`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use glam::UVec2;

use super::scene_flags::SceneFlags;
use super::values::{self, wrong_usage};
use crate::app::panel::diagram;
use crate::asset::{formats, netpbm};
use crate::console::{notice, print_notes, say};
use crate::gl::{Gpu, Precision};
use crate::project::files;
use crate::render::offscreen::{Offscreen, median};
use crate::render::readout;
use crate::scene::shot::Shot;
use crate::scene::view::View;
use crate::shader::Shaders;
use crate::shader::slider::Slider;

#[derive(clap::Args)]
pub struct Render {
    /// A .png or .ppm for a picture, or a .pfm for the view's raw floats
    #[arg(short, long, value_name = "FILE", value_parser = values::picture_file)]
    #[arg(required_unless_present_any = ["probe", "frames"])]
    output: Option<PathBuf>,
    /// Print what the shaders did at this pixel, counted from the lower left, and save its diagram
    #[arg(long, value_name = "X,Y", value_parser = values::pixel)]
    probe: Option<UVec2>,
    /// Draw this many frames, and print the median time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    #[command(flatten)]
    scene: SceneFlags,
}

impl Render {
    pub fn run(&self) -> Result<()> {
        let shot = self.scene.load()?;
        let UVec2 { x, y } = shot.settings.size - 1;
        if self.probe.is_some_and(|pixel| pixel.x > x || pixel.y > y) {
            let message = format!("--probe is outside the picture, whose last pixel is {x},{y}.");
            return Err(wrong_usage(message));
        }
        let mut offscreen = prepare(shot)?;
        if let Some(output) = &self.output {
            save(&mut offscreen, output)?;
        }
        if let Some(frames) = self.frames {
            print_time(&mut offscreen, frames)?;
        }
        if let Some(pixel) = self.probe {
            print_readout(&mut offscreen, pixel, &self.diagram_path())?;
        }
        Ok(())
    }

    fn diagram_path(&self) -> PathBuf {
        let Some(output) = &self.output else { return files::unused_picture_name() };
        let stem = output.file_stem().unwrap_or_default().display();
        output.with_file_name(format!("{stem}-probe.png"))
    }
}

/// Saves what the window would have shown.
pub fn instead_of_window(shot: Shot, reason: &str) -> Result<()> {
    notice!("There is no window: {reason}\nDrawing the view to a file instead.");
    save(&mut prepare(shot)?, &files::unused_picture_name())
}

/// Loads the shaders, and refuses the flags that they cannot follow.
fn prepare(shot: Shot) -> Result<Offscreen> {
    let gpu = Gpu::without_window()?;
    let shaders = Shaders::load(&shot.settings.shader_folder())?;
    ensure!(
        !shaders.is_plain || shot.settings.view == View::Color,
        "--view needs shaders that include glapp's framework. Drop it or --shaders."
    );
    for (name, value) in &shot.settings.sliders {
        let fits = |slider: &Slider| slider.name == *name && slider.initial.len() == value.len();
        ensure!(
            shaders.sliders.iter().any(fits),
            "--set {name}: no uniform of that name and size is marked `// slider LOW HIGH`."
        );
    }
    let offscreen = Offscreen::new(&gpu, shot, shaders)?;
    print_notes(&offscreen.version.shortfalls(offscreen.settings.features, &offscreen.settings));
    Ok(offscreen)
}

/// Saves raw floats in a .pfm, and a picture in any other file.
fn save(offscreen: &mut Offscreen, path: &Path) -> Result<()> {
    let is_raw = files::ending(path) == "pfm";
    let (target, drawn) =
        offscreen.draw(if is_raw { Precision::Floats } else { Precision::Bytes })?;
    for warning in drawn.warnings {
        notice!("{warning}");
    }
    if is_raw {
        let pixels: Vec<[f32; 3]> = target.floats().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        files::write(path, &netpbm::encode_pfm(target.size().x as usize, &pixels))?;
    } else {
        formats::save(&target.image(), path)?;
    }
    say!("{}", path.display());
    Ok(())
}

fn print_time(offscreen: &mut Offscreen, frames: u32) -> Result<()> {
    let (target, _) = offscreen.draw(Precision::Bytes)?;
    let mut times = Vec::new();
    for _ in 0..frames {
        times.push(offscreen.time(&target)?);
    }
    say!("{:.2} ms, the median of {frames} frames", median(&times).as_secs_f64() * 1e3);
    Ok(())
}

fn print_readout(offscreen: &mut Offscreen, pixel: UVec2, diagram_path: &Path) -> Result<()> {
    let Offscreen { gpu_scene, version, settings } = offscreen;
    let Some(readout) = readout::take(gpu_scene, version, settings, pixel)? else {
        bail!("nothing is drawn at {},{}. Pixels count from the lower left.", pixel.x, pixel.y);
    };
    formats::save(&diagram::image(&gpu_scene.gpu, &readout)?, diagram_path)?;
    say!("{readout}\n{}", diagram_path.display());
    Ok(())
}
