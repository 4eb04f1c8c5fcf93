//! The child's side of [`super::worker`]: it draws what it is sent.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};

use anyhow::Result;
use glam::{UVec2, Vec3};

use super::cases::{Cases, SIDE};
use super::maps;
use super::trial::{CompileErrors, Outcome, Trial};
use super::worker::{Job, Reply};
use crate::gl::{DriverError, Gpu, Precision};
use crate::project::folder::Folder;
use crate::project::layout::PROBE_VERTEX_STAGE;
use crate::render::offscreen::Offscreen;
use crate::render::version::ShaderVersion;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::shader::stage::Stage;
use crate::shader::{Shaders, include};
use crate::words::start_of;

/// Does jobs until there are no more.
pub fn serve(jobs: impl BufRead, mut replies: impl Write) -> Result<()> {
    let gpu = match Gpu::without_window() {
        Ok(gpu) => gpu,
        Err(error) => return send(&mut replies, Err(error)),
    };
    send(&mut replies, Ok(Reply::Ready { renderer: gpu.driver.to_string() }))?;
    let mut pebbles = None;
    for line in jobs.lines() {
        let drawn = match serde_json::from_str(&line?)? {
            Job::Probe { trial, seed } => draw_probe(&gpu, &trial, seed),
            Job::Picture { shaders, features, width } => {
                draw_picture(&gpu, &mut pebbles, &shaders, features, width)
            }
        };
        send(&mut replies, outcome_of(drawn).map(Reply::Done))?;
    }
    Ok(())
}

fn send(replies: &mut impl Write, reply: Result<Reply>) -> Result<()> {
    let reply = reply.unwrap_or_else(|error| Reply::Failed(format!("{error:#}")));
    // Start a new line, in case the driver has printed half of one.
    Ok(writeln!(replies, "\n{}", serde_json::to_string(&reply)?)?)
}

/// Turns the shaders' own faults into an outcome, and passes any other error on.
fn outcome_of(drawn: Result<Cases>) -> Result<Outcome> {
    let Diagnostics(mut errors) = match drawn {
        Ok(cases) => return Ok(Outcome::Ran { cases, remark: String::new() }),
        Err(error) if error.is::<DriverError>() => return Ok(Outcome::Stopped(error.to_string())),
        Err(error) => error.downcast()?,
    };
    errors.retain(Diagnostic::is_error);
    errors.truncate(2);
    let is_endless = errors.iter().any(|error| error.severity == Severity::EndlessLoop);
    let first_place = errors.first().and_then(|error| error.place.as_ref());
    let is_in_caller = first_place.is_some_and(|(origin, _)| origin.is_framework);
    let text = start_of(&Diagnostics(errors).to_string(), 2000).to_owned();
    if is_endless {
        Ok(Outcome::Stopped(text))
    } else {
        Ok(Outcome::NotCompiled(CompileErrors { text, is_in_caller }))
    }
}

fn draw_probe(gpu: &Gpu, trial: &Trial, seed: u32) -> Result<Cases> {
    let folder = Folder::of_texts(&trial.texts);
    let mut fragment = include::flatten(&folder, &trial.file.probe, &mut Vec::new())?;
    fragment.insert(1, &format!("#define PROBE_SEED {seed}u\n#define PROBE_SIDE {SIDE}"));
    let vertex = include::flatten(&folder, PROBE_VERTEX_STAGE, &mut Vec::new())?;
    let shaders = Shaders::of(vec![(Stage::Vertex, vertex), (Stage::Fragment, fragment)]);

    let scene = Scene::plane();
    let size = UVec2::new((SIDE * trial.file.panels.len()) as u32, SIDE as u32);
    let settings = Settings { size, camera: maps::camera(seed), ..Settings::new(&scene) };
    let shot = Shot { scene, materials: vec![maps::material(trial.file.heights, seed)], settings };
    let (target, _) = Offscreen::new(gpu, shot, shaders)?.draw(Precision::Floats)?;
    Ok(Cases::from_picture(&target.floats()))
}

/// Draws a close-up of the pebbles, which stay loaded in `kept` for the next picture.
fn draw_picture(
    gpu: &Gpu,
    kept: &mut Option<Offscreen>,
    shaders: &BTreeMap<String, String>,
    features: Features,
    width: u32,
) -> Result<Cases> {
    let shaders = Shaders::load(&Folder::of_texts(shaders))?;
    let offscreen = match kept {
        Some(offscreen) => {
            offscreen.version = ShaderVersion::new(gpu, shaders);
            offscreen
        }
        None => kept.insert(Offscreen::new(gpu, close_up()?, shaders)?),
    };
    offscreen.settings.features = features;
    offscreen.settings.size = UVec2::splat(width);
    let (target, _) = offscreen.draw(Precision::Bytes)?;
    let color = |[r, g, b, _]: [u8; 4]| Vec3::new(r.into(), g.into(), b.into());
    Ok(Cases::Numbers(target.bytes().into_iter().map(color).collect()))
}

/// Sets up a low look at a few stones of the plane, in a low light.
fn close_up() -> Result<Shot> {
    let scene = Scene::plane();
    let camera = Camera { eye: Vec3::new(0.0, -0.6, 0.5), at: Vec3::new(0.1, 0.0, 0.0), fov: 36.0 };
    let settings = Settings { camera, light: Vec3::new(-0.9, 0.15, 0.42), ..Settings::new(&scene) };
    Shot::load(scene, settings, &mut Vec::new())
}
