//! `glapp bench`: the speed and the accuracy of each method, side by side.

pub mod launch;
pub mod walk;

use std::time::Duration;

use anyhow::{Context, Result};
use glam::{UVec2, Vec3};
use serde::Serialize;

use super::master::Master;
use crate::assignment::Feature::{self, Displace, Exact, Normal, Relief, Shadow, Texture};
use crate::gl::{Gpu, Precision};
use crate::project::folder::Folder;
use crate::project::layout::{self, SHADERS};
use crate::render::offscreen::{Offscreen, median};
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::choice::SceneChoice;
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::scene::view::View;
use crate::shader::Shaders;
use crate::shader::stage::Stage;

/// Degrees from straight above, at which accuracy is measured.
pub const ANGLES: [f32; 4] = [45.0, 60.0, 75.0, 85.0];

#[derive(Serialize)]
pub struct Measurement {
    pub name: &'static str,
    pub milliseconds: f64,
    /// To the baseline's time.
    pub ratio: f64,
    /// At each of [`ANGLES`], the share of pixels within one texel of the exact hit.
    pub accuracy: Option<[f64; 4]>,
}

/// Whose shaders a method runs.
#[derive(Clone, Copy, PartialEq)]
enum Code {
    Baseline,
    Solution,
    /// The solution, with its lines for relief cut out.
    WithoutRelief,
}

/// Each method's name, its shaders, and the features that it adds. The baseline comes first.
const METHODS: [(&str, Code, &[Feature]); 8] = [
    ("baseline", Code::Baseline, &[]),
    ("10+5 relief", Code::Solution, &[Relief]),
    ("exact relief", Code::Solution, &[Relief, Exact]),
    ("10+5 relief, self-shadow", Code::Solution, &[Relief, Shadow]),
    ("exact relief, self-shadow", Code::Solution, &[Relief, Exact, Shadow]),
    ("relief switched off", Code::Solution, &[]),
    ("no relief code", Code::WithoutRelief, &[]),
    ("displaced terrain, default view", Code::Solution, &[Displace]),
];

struct Method {
    name: &'static str,
    code: Code,
    offscreen: Offscreen,
    times: Vec<Duration>,
}

/// Draws `frames` of each method that the driver can run. The baseline comes first.
pub fn measure(gpu: &Gpu, master: &Master, frames: u32) -> Result<Vec<Measurement>> {
    let mut methods = Vec::new();
    for (name, code, features) in METHODS {
        if gpu.driver.has_tessellation || !features.contains(&Displace) {
            let offscreen =
                Offscreen::new(gpu, shot(features)?, Shaders::load(&shaders(master, code)?)?)?;
            methods.push(Method { name, code, offscreen, times: Vec::new() });
        }
    }
    let (target, _) = methods[0].offscreen.draw(Precision::Bytes)?;
    for method in &mut methods {
        method.offscreen.time(&target)?; // the first frame compiles
    }
    // A machine's speed drifts, so the methods take turns.
    for _ in 0..frames {
        for method in &mut methods {
            method.times.push(method.offscreen.time(&target)?);
        }
    }

    let baseline = median(&methods[0].times);
    let mut measurements = Vec::new();
    for Method { name, code, mut offscreen, times } in methods {
        let features = offscreen.settings.features;
        let has_accuracy =
            code == Code::Solution && !features.has(Shadow) && !features.has(Displace);
        measurements.push(Measurement {
            name,
            milliseconds: median(&times).as_secs_f64() * 1e3,
            ratio: median(&times).div_duration_f64(baseline),
            accuracy: if has_accuracy { Some(accuracy(&mut offscreen)?) } else { None },
        });
    }
    Ok(measurements)
}

pub fn walking(gpu: &Gpu, master: &Master, frames: u32) -> Result<walk::Walk> {
    walk::measure(gpu, Shaders::load(&shaders(master, Code::Solution)?)?, frames)
}

fn shaders(master: &Master, code: Code) -> Result<Folder> {
    if code == Code::Baseline {
        return Ok(Folder::of_texts([
            (Stage::Vertex.file(), include_str!("baseline.vert")),
            (Stage::Fragment.file(), include_str!("baseline.frag")),
        ]));
    }
    let mut work = master.solution.clone();
    if code == Code::WithoutRelief {
        let path = layout::join(SHADERS, Stage::Fragment.file());
        let text = work.text(&path);
        let (before, rest) =
            text.split_once("if (reliefOn) {").context("terrain.frag has no `if (reliefOn) {`")?;
        let (_relief, after) = rest.split_once('}').unwrap_or_default();
        work.set_text(&path, &format!("{before}{after}"));
    }
    Ok(Folder::in_memory(work.files).inner(SHADERS))
}

fn shot(features: &[Feature]) -> Result<Shot> {
    let is_terrain = features.contains(&Displace);
    let scene = if is_terrain {
        Scene::new(&SceneChoice::default(), &mut Vec::new())?
    } else {
        Scene::plane()
    };
    let mut settings = Settings::new(&scene);
    settings.features = Features::of(&[&[Texture, Normal], features].concat());
    if !is_terrain {
        // The plane fills the picture, and is seen at 32 to 58 degrees from straight above.
        settings.camera = Camera { fov: 26.0, ..camera_at(45.0, 1.5) };
        settings.tile = 2.0;
    }
    Shot::load(scene, settings, &mut Vec::new())
}

fn camera_at(degrees: f32, distance: f32) -> Camera {
    let (out, up) = degrees.to_radians().sin_cos();
    Camera::new(distance * Vec3::new(0.28 * out, -0.96 * out, up), Vec3::ZERO)
}

/// Reads the `error` view of the plane, seen from so far that all rays have the same angle.
fn accuracy(offscreen: &mut Offscreen) -> Result<[f64; 4]> {
    offscreen.settings.size = UVec2::splat(256);
    offscreen.settings.view = View::Error;
    let mut shares = [0.0; 4];
    for (share, degrees) in shares.iter_mut().zip(ANGLES) {
        let fov = 0.8 * degrees.to_radians().cos();
        offscreen.settings.camera = Camera { fov, ..camera_at(degrees, 100.0) };
        let (target, _) = offscreen.draw(Precision::Floats)?;
        let pixels = target.floats();
        let near = pixels.iter().filter(|[texels, ..]| *texels <= 1.0).count();
        *share = near as f64 / pixels.len() as f64;
    }
    Ok(shares)
}
