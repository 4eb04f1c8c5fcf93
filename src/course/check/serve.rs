//! The child's side of [`super::worker`]: it draws what it is sent.

use std::collections::BTreeMap;

use anyhow::Result;
use glam::UVec2;

use super::maps;
use super::output::{Output, SIDE};
use super::trial::{Outcome, Trial};
use super::worker::{Job, Reply};
use crate::asset::folder::{Folder, Tree};
use crate::console::say;
use crate::gl::{Gpu, Precision, Target};
use crate::render::{Audit, Pipeline, Renderer};
use crate::scene::settings::{Features, Settings};
use crate::scene::{Scene, SceneChoice};
use crate::shader::diagnostic::{Diagnostics, Severity};
use crate::shader::source::Source;
use crate::shader::{Shaders, Stage};

/// Does jobs until its input closes.
pub fn serve() -> Result<()> {
    let send = |reply: Result<Reply>| {
        let reply = reply.unwrap_or_else(|error| Reply::Failed(format!("{error:#}")));
        serde_json::to_string(&reply).map(|line| say!("\n{line}"))
    };
    let gpu = match Gpu::without_window() {
        Ok(gpu) => gpu,
        Err(error) => return Ok(send(Err(error))?),
    };
    send(Ok(Reply::Ready { renderer: gpu.driver.to_string() }))?;
    let mut pebbles = None;
    for line in std::io::stdin().lines() {
        let output = match serde_json::from_str(&line?)? {
            Job::Probe { trial, seed } => probe(&gpu, &trial, seed),
            Job::Picture { shaders, features, width } => {
                picture(&gpu, &mut pebbles, &shaders, features, width)
            }
        };
        let outcome = output
            .map(|output| Outcome::Ran { output, remark: String::new() })
            .or_else(blame_shaders);
        send(outcome.map(Reply::Done))?;
    }
    Ok(())
}

/// Passes on an error that is not the shaders' fault.
fn blame_shaders(error: anyhow::Error) -> Result<Outcome> {
    let Diagnostics(mut errors) = match error.downcast() {
        Ok(diagnostics) => diagnostics,
        Err(error) if error.to_string().starts_with("the driver") => {
            return Ok(Outcome::Stopped(error.to_string()));
        }
        Err(error) => return Err(error),
    };
    errors.retain(|found| found.severity == Severity::Error);
    errors.truncate(2);
    let text: String = Diagnostics(errors).to_string().chars().take(2000).collect();
    Ok(if text.contains("never ends") {
        Outcome::Stopped(text)
    } else {
        Outcome::NotCompiled(text)
    })
}

fn in_memory(files: &BTreeMap<String, String>) -> Folder {
    Folder::in_memory(
        files.iter().map(|(path, text)| (path.clone(), text.as_bytes().into())).collect::<Tree>(),
    )
}

fn probe(gpu: &Gpu, trial: &Trial, seed: u32) -> Result<Output> {
    let folder = in_memory(&trial.files);
    let load = |name: &str| Source::load(&folder, name, &mut Vec::new());
    let mut fragment = load(&trial.part.probe)?;
    fragment.insert(1, &format!("#define PROBE_SEED {seed}u\n#define PROBE_SIDE {SIDE}"));
    let shaders =
        Shaders::of(vec![(Stage::Vertex, load("checks/probe.vert")?), (Stage::Fragment, fragment)]);

    let scene = Scene::new(&SceneChoice::plane())?;
    let settings = Settings {
        size: UVec2::new((SIDE * trial.part.panels.len()) as u32, SIDE as u32),
        camera: maps::camera(seed),
        ..Settings::new(SceneChoice::plane(), &scene)
    };
    let mut renderer = Renderer::with_materials(
        gpu,
        scene,
        vec![maps::material(trial.part.heights, seed)],
        &settings,
    )?;
    let target = Target::new(gpu, settings.size, Precision::Floats)?;
    renderer.draw(&Pipeline::new(gpu, shaders), &settings, &target, Audit::Now)?;
    Ok(Output::from_picture(&target.floats()))
}

fn picture(
    gpu: &Gpu,
    pebbles: &mut Option<(Renderer, Settings)>,
    shaders: &BTreeMap<String, String>,
    features: Features,
    width: u32,
) -> Result<Output> {
    let (renderer, settings) = match pebbles {
        Some(ready) => ready,
        None => {
            let scene = Scene::new(&SceneChoice::plane())?;
            let settings = Settings::new(SceneChoice::plane(), &scene).close_up();

            pebbles.insert((Renderer::new(gpu, scene, &settings)?, settings))
        }
    };
    let settings = Settings { features, size: UVec2::splat(width), ..settings.clone() };
    let pipeline = Pipeline::new(gpu, Shaders::load(&in_memory(shaders), &mut Vec::new())?);
    let target = Target::new(gpu, settings.size, Precision::Bytes)?;
    renderer.draw(&pipeline, &settings, &target, Audit::Now)?;
    Ok(Output::Numbers(
        target.bytes().iter().map(|&[r, g, b, _]| [r, g, b].map(f32::from).into()).collect(),
    ))
}
