//! `glapp render`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use assets::{animation, formats, netpbm};
use clap::ArgMatches;
use gl::{Gpu, Precision};
use glam::UVec2;
use project::{files, notice, print_notes, say, wrong_usage};

use super::scene_flags::SceneFlags;
use super::{scene_flags, values};
use crate::offscreen::{Offscreen, median};
use crate::renderer::{Drawn, Request};
use crate::window::panel;
use crate::{Application, Settings};

/// An animation is kept in memory until it is whole.
const MOST_PIXELS_IN_ORBIT: u64 = 200_000_000;

#[derive(clap::Args)]
pub struct Render {
    /// A .png or .ppm for a picture, or a .pfm for the view's raw floats
    #[arg(short, long, value_name = "FILE", value_parser = values::file_ending_in(&["png", "ppm", "pfm"]))]
    #[arg(required_unless_present_any = ["probe", "frames", "calls"])]
    output: Option<PathBuf>,
    /// Print what the shaders did at this pixel, counted from the lower left, and save its diagram
    #[arg(long, value_name = "X,Y", value_parser = values::pixel, group = "report")]
    probe: Option<UVec2>,
    /// Draw this many frames, and print the median time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// List one frame's OpenGL calls, with what each draw had bound, and any problems
    #[arg(long, group = "report")]
    calls: bool,
    /// Print the readout or the calls as JSON
    #[arg(long, requires = "report", conflicts_with = "frames")]
    json: bool,
    /// Average this many pictures, each shifted by part of a pixel, for smooth edges
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1024))]
    samples: u32,
    /// Circle the scene in this many frames, and save them as an animated .png
    #[arg(long, value_name = "FRAMES", requires = "output", conflicts_with_all = ["probe", "frames"])]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=600))]
    orbit: Option<u32>,
    #[command(flatten)]
    scene: SceneFlags,
}

impl Render {
    pub fn run(&self, application: &Application, matches: &ArgMatches) -> Result<()> {
        let request = self.scene.request(application, matches)?;
        self.refuse_conflicting_flags(request.settings.size)?;
        scene_flags::note_whose_shaders(&request);
        let mut offscreen = prepare(application, &request)?;
        if let (None, Some(own)) = (&self.scene.scene, &offscreen.renderer.setup.course.scene) {
            let first = application.first_scene;
            notice!(
                "note: this draws the scene {first}. For your present assignment's, add --scene {own}."
            );
        }
        if let Some(output) = &self.output {
            let samples = self.samples_for(&offscreen, output);
            match self.orbit {
                Some(frames) => save_orbit(&mut offscreen, output, frames, samples)?,
                None => save(&mut offscreen, output, samples)?,
            }
            if !self.json {
                say!("{}", output.display());
            }
        }
        if let Some(frames) = self.frames {
            print_time(&mut offscreen, frames)?;
        }
        if let Some(pixel) = self.probe {
            self.print_readout(&mut offscreen, pixel)?;
        }
        if self.calls {
            self.print_calls(&mut offscreen)?;
        }
        Ok(())
    }

    fn print_calls(&self, offscreen: &mut Offscreen) -> Result<()> {
        let drawn = offscreen.record()?;
        if self.json {
            say!("{:#}", offscreen.renderer.calls.to_json(&drawn.warnings));
            return Ok(());
        }
        say!("{}", offscreen.renderer.calls);
        for warning in &drawn.warnings {
            say!("{warning}");
        }
        Ok(())
    }

    fn refuse_conflicting_flags(&self, size: UVec2) -> Result<()> {
        let UVec2 { x, y } = size - 1;
        let pixels = u64::from(size.element_product()) * u64::from(self.orbit.unwrap_or(0));
        let is_png = self.output.as_ref().is_some_and(|file| files::ending(file) == "png");
        let problem = if self.probe.is_some_and(|pixel| pixel.x > x || pixel.y > y) {
            format!("--probe is outside the picture, whose last pixel is {x},{y}.")
        } else if self.orbit.is_some() && !is_png {
            "--orbit writes an animated PNG. End the file's name in .png.".into()
        } else if pixels > MOST_PIXELS_IN_ORBIT {
            format!(
                "that orbit is too large: the limit is {MOST_PIXELS_IN_ORBIT} pixels in all. Use fewer frames, or a \
                 --size such as 480x270."
            )
        } else {
            return Ok(());
        };
        Err(wrong_usage(problem))
    }

    fn samples_for(&self, offscreen: &Offscreen, output: &Path) -> u32 {
        let are_values = offscreen.draws_values() || is_raw(output);
        if are_values && self.samples > 1 {
            notice!("note: --samples does nothing here, because values are never averaged.");
            return 1;
        }
        self.samples
    }

    fn print_readout(&self, offscreen: &mut Offscreen, pixel: UVec2) -> Result<()> {
        let Some(readout) = offscreen.read_out(pixel)? else {
            bail!("nothing is drawn at {},{}. Pixels count from the lower left.", pixel.x, pixel.y);
        };
        if self.json {
            say!("{:#}", readout.to_json());
            return Ok(());
        }
        say!("{readout}");
        if readout.diagram().is_some() {
            let path = self.diagram_path();
            formats::save(&panel::readout::image(offscreen.renderer.gpu(), &readout)?, &path)?;
            say!("{}", path.display());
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
pub fn instead_of_window(application: &Application, request: &Request, reason: &str) -> Result<()> {
    notice!("There is no window: {reason}\nDrawing the view to a file instead.");
    let path = files::unused_picture_name();
    save(&mut prepare(application, request)?, &path, 1)?;
    say!("{}", path.display());
    Ok(())
}

fn prepare(application: &Application, request: &Request) -> Result<Offscreen> {
    let mut notes = Vec::new();
    let offscreen = Offscreen::open(&Gpu::without_window()?, application, request, &mut notes);
    print_notes(&notes);
    offscreen
}

/// Tells whether a file is for raw floats, and not for a picture.
fn is_raw(path: &Path) -> bool {
    files::ending(path) == "pfm"
}

fn save(offscreen: &mut Offscreen, path: &Path, samples: u32) -> Result<()> {
    let (target, drawn) =
        offscreen.draw(if is_raw(path) { Precision::Floats } else { Precision::Bytes })?;
    print_warnings(&drawn);
    if is_raw(path) {
        let pixels: Vec<[f32; 3]> = target.floats().iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        return files::write(path, &netpbm::encode_pfm(target.size().x as usize, &pixels));
    }
    offscreen.smooth(&target, samples)?;
    formats::save(&target.image(), path)
}

/// Saves one turn round the scene. The uniform `time` starts at `--time`, and advances with each frame.
fn save_orbit(offscreen: &mut Offscreen, path: &Path, frames: u32, samples: u32) -> Result<()> {
    let Settings { size, camera, time, .. } = offscreen.settings;
    let file = animation::encode(size.into(), frames, |number| {
        let ground = offscreen.renderer.setup.ground.as_deref();
        offscreen.settings.camera = camera.circled(number as f32 / frames as f32, ground);
        offscreen.settings.time = time + number as f32 / f32::from(animation::FRAMES_A_SECOND);
        let (target, drawn) = offscreen.draw(Precision::Bytes)?;
        if number == 0 {
            print_warnings(&drawn);
        }
        offscreen.smooth(&target, samples)?;
        Ok(target.image())
    })?;
    files::write(path, &file)
}

fn print_warnings(drawn: &Drawn) {
    for warning in &drawn.warnings {
        notice!("{warning}");
    }
}

fn print_time(offscreen: &mut Offscreen, frames: u32) -> Result<()> {
    let (target, _) = offscreen.draw(Precision::Bytes)?;
    let mut times = Vec::new();
    for _ in 0..frames {
        times.push(offscreen.time(&offscreen.settings.clone(), &target)?);
    }
    say!("{:.2} ms, the median of {frames} frames", median(&times).as_secs_f64() * 1e3);
    Ok(())
}
