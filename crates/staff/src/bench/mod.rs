//! `glapp bench`: the speed and the accuracy of each method in the master's bench.toml, side by side.

pub mod launch;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use gl::{Gpu, Precision, Target};
use glam::Vec2;
use kit::Application;
use kit::offscreen::{Offscreen, median};
use kit::pace::Pace;
use project::layout::{BENCH, SHADERS};
use project::{TempFolder, files, layout, parse_toml, text};
use serde::{Deserialize, Serialize};

use crate::Master;

/// A walk's first frames are not counted, since `Pace` is still choosing their size.
const SETTLING_FRAMES: u32 = 12;
/// How far a walk goes in each frame, in model units.
const STEP: Vec2 = Vec2::new(0.0, 0.5);

#[derive(Deserialize)]
pub struct Plan {
    pub about: String,
    /// Flags for `render`. Every method starts with these, unless it has `own-flags`.
    flags: String,
    #[serde(rename = "method")]
    methods: Vec<Method>,
    #[serde(rename = "angle", default)]
    pub angles: Vec<Angle>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Method {
    name: String,
    flags: String,
    own_flags: Option<String>,
    /// A folder of the master, in place of its shaders.
    shaders: Option<String>,
    cut: Option<Cut>,
    has_accuracy: bool,
}

/// Some text to leave out of a shader.
#[derive(Deserialize)]
struct Cut {
    file: String,
    from: String,
    through: String,
}

#[derive(Deserialize)]
pub struct Angle {
    pub degrees: f32,
    flags: String,
}

#[derive(Serialize)]
pub struct Measurement {
    pub name: String,
    pub milliseconds: f64,
    /// Its time divided by the first method's.
    pub ratio: f64,
    /// At each angle, the share of pixels that are accurate.
    pub accuracy: Option<Vec<f64>>,
}

#[derive(Serialize)]
pub struct Walk {
    pub frames_per_second: f64,
    /// The size that was drawn, before it was enlarged.
    pub size: [u32; 2],
}

pub struct Bench<'a> {
    gpu: &'a Gpu,
    application: &'a Application,
    master: &'a Master,
    pub plan: Plan,
    /// A folder of maps to draw in place of the course's.
    pub material: Option<PathBuf>,
}

impl<'a> Bench<'a> {
    pub fn new(
        gpu: &'a Gpu,
        application: &'a Application,
        master: &'a Master,
    ) -> Result<Bench<'a>> {
        let path = layout::join(BENCH, "bench.toml");
        let plan: Plan = parse_toml(&master.folder.read(&path)?, &master.folder.path(&path))?;
        ensure!(!plan.methods.is_empty(), "{path} needs a [[method]].");
        Ok(Bench { gpu, application, master, plan, material: None })
    }

    /// Draws `frames` of each method that the driver can run.
    pub fn measure(&self, frames: u32) -> Result<Vec<Measurement>> {
        let mut runs: Vec<(&Method, Offscreen, Vec<Duration>)> = Vec::new();
        for method in &self.plan.methods {
            let mut offscreen = self.open(method, "")?;
            let settings = &offscreen.settings;
            let is_unsupported = settings
                .parameters
                .iter()
                .any(|one| one.obstacle.is_some() && settings.choice_of(one).is_some());
            if !is_unsupported {
                offscreen.draw(Precision::Bytes)?; // the first frame compiles
                runs.push((method, offscreen, Vec::new()));
            }
        }
        let (_, first, _) = runs.first_mut().context("this driver can run no method")?;
        let (target, _) = first.draw(Precision::Bytes)?;
        // A machine's speed drifts, so the methods take turns.
        for _ in 0..frames {
            for (_, offscreen, times) in &mut runs {
                times.push(offscreen.time(&offscreen.settings.clone(), &target)?);
            }
        }

        let baseline = median(&runs[0].2);
        let mut measurements = Vec::new();
        for (method, _, times) in runs {
            measurements.push(Measurement {
                name: method.name.clone(),
                milliseconds: median(&times).as_secs_f64() * 1e3,
                ratio: median(&times).div_duration_f64(baseline),
                accuracy: if method.has_accuracy { Some(self.accuracy(method)?) } else { None },
            });
        }
        Ok(measurements)
    }

    /// Measures how smoothly the default view moves. This is the window's loop, with no panel or screen.
    pub fn walk(&self, frames: u32) -> Result<Walk> {
        let no_flags = Method { own_flags: Some(String::new()), ..Method::default() };
        let mut offscreen = self.open(&no_flags, "")?;
        let (window, _) = offscreen.draw(Precision::Bytes)?;
        let (gpu, mut settings) = (&offscreen.renderer.gpu().clone(), offscreen.settings.clone());
        let mut target = Target::new(gpu, settings.size, Precision::Bytes)?;
        let (mut pace, mut times) = (Pace::default(), Vec::new());
        for _ in 0..SETTLING_FRAMES + frames {
            let (start, scale) = (Instant::now(), pace.scale());
            if let Some(ground) = offscreen.renderer.setup.ground.as_deref() {
                settings.camera.walk(STEP, ground);
            }
            let small = settings.scaled(scale);
            if target.size() != small.size {
                target = Target::new(gpu, small.size, Precision::Bytes)?;
            }
            pace.record(scale, offscreen.time(&small, &target)?);
            target.framebuffer.stretch_over(&window.framebuffer);
            gpu.finish();
            times.push(start.elapsed());
        }
        let usual = median(&times[SETTLING_FRAMES as usize..]);
        Ok(Walk { frames_per_second: 1.0 / usual.as_secs_f64(), size: target.size().into() })
    }

    fn accuracy(&self, method: &Method) -> Result<Vec<f64>> {
        let mut shares = Vec::new();
        for angle in &self.plan.angles {
            let (target, _) = self.open(method, &angle.flags)?.draw(Precision::Floats)?;
            let pixels = target.floats();
            let accurate = pixels.iter().filter(|[error, ..]| *error <= 1.0).count();
            shares.push(accurate as f64 / pixels.len() as f64);
        }
        Ok(shares)
    }

    fn open(&self, method: &Method, more_flags: &str) -> Result<Offscreen> {
        let scratch = TempFolder::new()?;
        let shaders =
            self.master.folder.clone().inner(method.shaders.as_deref().unwrap_or(SHADERS));
        for (name, file) in shaders.tree(&[""])? {
            let mut text = text::decode(&file);
            if let Some(cut) = method.cut.as_ref().filter(|cut| cut.file == name) {
                text = cut.apply(&text)?;
            }
            files::write(&scratch.path().join(name), text.as_bytes())?;
        }
        let first_flags = method.own_flags.as_ref().unwrap_or(&self.plan.flags);
        let flags = format!("{first_flags} {} {more_flags}", method.flags);
        let mut request = kit::cli::request_from(self.application, &flags)?;
        request.settings.shaders = Some(scratch.path().into());
        request.settings.maps.material.clone_from(&self.material);
        Offscreen::open(self.gpu, self.application, &request, &mut Vec::new())
    }
}

impl Cut {
    fn apply(&self, text: &str) -> Result<String> {
        let (before, rest) = text
            .split_once(&self.from)
            .with_context(|| format!("{} has no `{}`", self.file, self.from))?;
        let (_, after) = rest.split_once(&self.through).unwrap_or_default();
        Ok(format!("{before}{after}"))
    }
}
