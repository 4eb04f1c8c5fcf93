//! The child's side of [`super::worker`]: it draws what it is sent.

use std::io::{BufRead, Write};

use anyhow::{Error, Result, ensure};
use glam::{UVec2, Vec3};

use super::cases::Cases;
use super::plates::Plates;
use super::seal::Seal;
use super::trial::{CompileErrors, Outcome, Output, Trial};
use super::worker::{Job, Program, Reply};
use super::{glsl, rust};
use crate::gl::{self, Call, DriverError, Gpu, Precision, Refusal};
use crate::project::folder::Folder;
use crate::render::build;
use crate::render::offscreen::Offscreen;
use crate::render::version::ShaderVersion;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::choice::{SceneChoice, Shape};
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::Shaders;
use crate::shader::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::shader::variant::{Purpose, Variant};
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
    let (mut plates, mut kept) = (Plates::default(), None);
    for line in jobs.lines() {
        let outcome = match serde_json::from_str(&line?)? {
            Job::Probe { trial, seed } => draw_probe(&gpu, &mut plates, &trial, seed),
            Job::Replay { calls, panels, side } => {
                outcome_of(draw_calls(&gpu, &calls, panels, side))
            }
            Job::Compile(program) => outcome_of(compile(&gpu, &program)),
            Job::Picture { program, width } => {
                outcome_of(draw_picture(&gpu, &mut kept, &program, width))
            }
        };
        send(&mut replies, outcome.map(Reply::Done))?;
    }
    Ok(())
}

fn send(replies: &mut impl Write, reply: Result<Reply>) -> Result<()> {
    let reply = reply.unwrap_or_else(|error| Reply::Failed(format!("{error:#}")));
    // Start a new line, in case the driver has printed half of one.
    Ok(writeln!(replies, "\n{}", serde_json::to_string(&reply)?)?)
}

/// Turns the shaders' own faults into an outcome, and passes any other error on.
fn outcome_of(drawn: Result<impl Into<Output>>) -> Result<Outcome> {
    let Diagnostics(mut errors) = match drawn {
        Ok(output) => return Ok(Outcome::Ran(output.into())),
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

fn draw_probe(gpu: &Gpu, plates: &mut Plates, trial: &Trial, seed: u32) -> Result<Outcome> {
    let mut seal = Seal::new(trial);
    let mut outcome = outcome_of(glsl::run(gpu, plates, trial, seed, &mut seal))?;
    if let Outcome::NotCompiled(errors) = &mut outcome {
        errors.text = seal.unsealed(&errors.text);
    }
    Ok(outcome)
}

fn draw_calls(gpu: &Gpu, lines: &[String], panels: u32, side: u32) -> Result<Cases> {
    let calls: Vec<Call> = lines.iter().filter_map(|line| Call::parse(line)).collect();
    match gl::replay(gpu, &calls, panels, side) {
        Ok(target) => Ok(Cases::Numbers(Cases::numbers_in(&target.floats(), side as usize))),
        Err(error) => {
            let Refusal { place, words } = error.downcast()?;
            Ok(Cases::Refused { place: rust::tidy(&place), words })
        }
    }
}

fn compile(gpu: &Gpu, program: &Program) -> Result<Cases> {
    let mut settings = Settings::new(&Scene::plane());
    let version = load(gpu, program, &mut settings)?;
    let variant = Variant::new(&version.usable(&settings), Purpose::Picture);
    build::ensure_builds(gpu, &version.shaders.stages_for(variant, &settings.setup))?;
    Ok(Cases::default())
}

/// Loads the program's shaders, and sets its switches.
fn load(gpu: &Gpu, program: &Program, settings: &mut Settings) -> Result<ShaderVersion> {
    let version = ShaderVersion::new(gpu, Shaders::load(&Folder::of_texts(&program.shaders))?);
    settings.features = Features::default();
    for name in &program.pose.on {
        settings.features.set(switch::find(&program.switches, name)?, true);
    }
    settings.setup = Setup::of(program.switches.clone()).into();
    // A stage that this driver leaves out could hide an error.
    let shortfalls = version.shortfalls(settings.features, settings);
    ensure!(version.shaders.is_plain || shortfalls.is_empty(), "{}", shortfalls.join(". "));
    Ok(version)
}

/// Draws a scene, which stays loaded in `kept` for the next picture.
fn draw_picture(
    gpu: &Gpu,
    kept: &mut Option<Offscreen>,
    program: &Program,
    width: u32,
) -> Result<Cases> {
    let scene = program.pose.scene.as_deref();
    let shape = scene.map_or(Ok(Shape::Plane), str::parse).map_err(Error::msg)?;
    let offscreen = match kept {
        Some(offscreen) if offscreen.settings.scene.shape == shape => offscreen,
        _ => kept.insert(Offscreen::new(gpu, shot_of(shape)?, Shaders::placeholder()?)?),
    };
    offscreen.version = load(gpu, program, &mut offscreen.settings)?;
    offscreen.settings.size = UVec2::splat(width);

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
