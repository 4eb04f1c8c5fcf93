//! The child's side of [`super::worker`]: it draws what it is sent.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};

use anyhow::{Error, Result, ensure};
use glam::{UVec2, Vec2, Vec3};

use super::cases::{Cases, SIDE};
use super::trial::{CompileErrors, Outcome, Trial};
use super::worker::{Job, Reply};
use super::{maps, rust};
use crate::gl::{self, Call, DriverError, Gpu, Precision, Refusal};
use crate::project::folder::Folder;
use crate::project::layout::{PROBE_FRAGMENT_STAGE, PROBE_VERTEX_STAGE};
use crate::render::offscreen::Offscreen;
use crate::render::version::ShaderVersion;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::choice::{SceneChoice, Shape};
use crate::scene::features::Features;
use crate::scene::mesh::{Mesh, Vertex};
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::shader::stage::Stage;
use crate::shader::{Shaders, include};
use crate::term::assignment::Pose;
use crate::term::setup::Setup;
use crate::term::switch;
use crate::words::start_of;

/// Does jobs until there are no more.
pub fn serve(jobs: impl BufRead, mut replies: impl Write) -> Result<()> {
    let gpu = match Gpu::without_window() {
        Ok(gpu) => gpu,
        Err(error) => return send(&mut replies, Err(error)),
    };
    send(&mut replies, Ok(Reply::Ready { renderer: gpu.driver.to_string() }))?;
    let mut kept = None;
    for line in jobs.lines() {
        let drawn = match serde_json::from_str(&line?)? {
            Job::Probe { trial, seed } => draw_probe(&gpu, &trial, seed),
            Job::Replay { calls, panels } => draw_calls(&gpu, &calls, panels),
            Job::Picture { shaders, switches, pose, width } => {
                draw_picture(&gpu, &mut kept, &shaders, Setup::of(switches), &pose, width)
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
    let flatten = |name: &str| include::flatten(&folder, name, &mut Vec::new());
    let mut probe = flatten(&trial.file.probe)?;
    probe.insert(1, &format!("#define PROBE_SEED {seed}u\n#define PROBE_SIDE {SIDE}"));

    let mut scene = Scene::plane();
    let size = UVec2::new((SIDE * trial.file.panels.len()) as u32, SIDE as u32);
    let (vertex, fragment) = if trial.file.probe.ends_with(".vert") {
        scene.parts[0].mesh = cell_for_each_pixel(size);
        (probe, flatten(PROBE_FRAGMENT_STAGE)?)
    } else {
        (flatten(PROBE_VERTEX_STAGE)?, probe)
    };
    let shaders = Shaders::of(vec![(Stage::Vertex, vertex), (Stage::Fragment, fragment)]);

    let setup = Setup::of(trial.switches.clone()).into();
    let settings =
        Settings { size, camera: maps::camera(seed), ..Settings::in_course(&scene, setup) };
    let shot = Shot { scene, materials: vec![maps::material(trial.file.heights, seed)], settings };
    let (target, _) = Offscreen::new(gpu, shot, shaders)?.draw(Precision::Floats)?;
    Ok(Cases::from_picture(&target.floats()))
}

/// Cuts the square from -1 to 1 into pixels. A `flat` output comes from a triangle's last vertex,
/// so both of a pixel's triangles end at its upper right, where the uv is the pixel's own centre.
fn cell_for_each_pixel(size: UVec2) -> Mesh {
    let mut mesh = Mesh::sheet([size.x as usize, size.y as usize], |column, row| {
        let corner = Vec2::new(column as f32, row as f32);
        Vertex::new((2.0 * corner / size.as_vec2() - 1.0).extend(0.0), Vec3::Z, corner - 0.5)
    });
    for upper in mesh.triangles.iter_mut().skip(1).step_by(2) {
        upper.rotate_right(1);
    }
    mesh
}

fn draw_calls(gpu: &Gpu, lines: &[String], panels: u32) -> Result<Cases> {
    let calls: Vec<Call> = lines.iter().filter_map(|line| Call::parse(line)).collect();
    match gl::replay(gpu, &calls, panels, SIDE as u32) {
        Ok(target) => Ok(Cases::from_picture(&target.floats())),
        Err(error) => {
            let Refusal { place, words } = error.downcast()?;
            Ok(Cases::Refused { place: rust::tidy(&place), words })
        }
    }
}

/// Draws a scene, which stays loaded in `kept` for the next picture.
fn draw_picture(
    gpu: &Gpu,
    kept: &mut Option<Offscreen>,
    shaders: &BTreeMap<String, String>,
    setup: Setup,
    pose: &Pose,
    width: u32,
) -> Result<Cases> {
    let shaders = Shaders::load(&Folder::of_texts(shaders))?;
    let shape = pose.scene.as_deref().map_or(Ok(Shape::Plane), str::parse).map_err(Error::msg)?;
    let offscreen = match kept {
        Some(offscreen) if offscreen.settings.scene.shape == shape => {
            offscreen.version = ShaderVersion::new(gpu, shaders);
            offscreen
        }
        _ => kept.insert(Offscreen::new(gpu, shot_of(shape)?, shaders)?),
    };
    let Offscreen { settings, version, .. } = offscreen;
    settings.features = Features::default();
    for name in &pose.on {
        settings.features.set(switch::find(&setup.switches, name)?, true);
    }
    settings.setup = setup.into();
    settings.size = UVec2::splat(width);
    // A stage that this driver leaves out could hide an error.
    let shortfalls = version.shortfalls(settings.features, settings);
    ensure!(version.shaders.is_plain || shortfalls.is_empty(), "{}", shortfalls.join(". "));

    let (target, _) = offscreen.draw(Precision::Bytes)?;
    let color = |[r, g, b, _]: [u8; 4]| Vec3::new(r.into(), g.into(), b.into());
    Ok(Cases::Numbers(target.bytes().into_iter().map(color).collect()))
}

/// Sets up a scene. The plane gets a low look at a few stones, in a low light.
fn shot_of(shape: Shape) -> Result<Shot> {
    let scene = Scene::new(&SceneChoice::of(shape), &mut Vec::new())?;
    let mut settings = Settings::new(&scene);
    if settings.scene.shape == Shape::Plane {
        settings.camera =
            Camera { eye: Vec3::new(0.0, -0.6, 0.5), at: Vec3::new(0.1, 0.0, 0.0), fov: 36.0 };
        settings.light = Vec3::new(-0.9, 0.15, 0.42);
    }
    Shot::load(scene, settings, &mut Vec::new())
}
