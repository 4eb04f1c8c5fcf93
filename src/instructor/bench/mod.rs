//! `glapp bench`: the speed and the accuracy of each method, side by side.

mod launch;

use std::time::Duration;

use anyhow::{Context, Result};
use glam::{UVec2, Vec3};
use serde::Serialize;
use serde_json::json;

use super::master::Master;
use crate::asset::folder::{Folder, Tree};
use crate::assignment::Feature::{self, Displace, Exact, Normal, Relief, Shadow, Texture};
use crate::console::{notice, say};
use crate::course::FORMAT;
use crate::gl::{Gpu, Precision, Target};
use crate::render::{Audit, Pipeline, Renderer, median};
use crate::scene::camera::Camera;
use crate::scene::settings::{Features, Settings, View};
use crate::scene::{Scene, SceneChoice};
use crate::shader::Shaders;

/// Degrees from straight above, at which accuracy is measured.
const ANGLES: [f32; 4] = [45.0, 60.0, 75.0, 85.0];

#[derive(clap::Args)]
pub struct Options {
    /// Frames of each method
    #[arg(long, value_name = "N", default_value_t = 21, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Also time loading a 4096x4096 material, and a mesh of a million triangles
    #[arg(long)]
    loading: bool,
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    milliseconds: f64,
    /// To the baseline's time.
    ratio: f64,
    /// At each of [`ANGLES`], the share of pixels within one texel of the exact hit.
    accuracy: Option<[f64; 4]>,
}

struct Method {
    name: &'static str,
    renderer: Renderer,
    pipeline: Pipeline,
    settings: Settings,
    times: Vec<Duration>,
}

pub fn run(master: &Master, options: &Options) -> Result<()> {
    let gpu = Gpu::without_window()?;
    let mut methods = methods(&gpu, master)?;
    let target = Target::new(&gpu, methods[0].settings.size, Precision::Bytes)?;
    notice!("drawing {} frames of each method, in turns", options.frames);
    // A machine's speed drifts, so the methods take turns. The first round compiles.
    for round in 0..=options.frames {
        for method in &mut methods {
            let drawn =
                method.renderer.draw(&method.pipeline, &method.settings, &target, Audit::Skip)?;
            method.times.extend((round > 0).then_some(drawn.time));
        }
    }
    let baseline = median(&methods[0].times);
    let row = |method: &mut Method| {
        let time = median(&method.times);
        Ok(Row {
            name: method.name,
            milliseconds: time.as_secs_f64() * 1e3,
            ratio: time.div_duration_f64(baseline),
            accuracy: accuracy(method)?,
        })
    };
    let rows: Vec<Row> = methods.iter_mut().map(row).collect::<Result<_>>()?;
    let launches = launch::measure(options.loading)?;

    let renderer = gpu.driver.to_string();
    if options.json {
        let report = json!({ "format": FORMAT, "renderer": renderer, "baseline": rows[0].name, "angles": ANGLES, "methods": rows, "launches": launches });
        say!("{report:#}");
        return Ok(());
    }
    say!("{renderer}; 1280x720; the median of {} frames", options.frames);
    say!(
        "The baseline is 10+5 with texture() on a trilinear RGB8 height, one colour, one normal and Lambert.\n"
    );
    say!(
        "{:32}      ms  ratio   within a texel of exact at {}",
        "",
        ANGLES.map(|angle| format!("{angle}°")).join(" ")
    );
    for Row { name, milliseconds, ratio, accuracy } in rows {
        let shares: String =
            accuracy.iter().flatten().map(|share| format!(" {:6.1}%", 100.0 * share)).collect();
        say!("{name:32} {milliseconds:7.1} {ratio:6.2} {shares}");
    }
    say!("\nFrom launch to a saved frame, with the shader cache off:");
    for launch::Launch { name, seconds, megabytes } in launches {
        say!(
            "{name:32} {seconds:7.2} s {}",
            megabytes.map(|size| format!("{size:5} MB")).unwrap_or_default()
        );
    }
    Ok(())
}

/// The baseline comes first.
fn methods(gpu: &Gpu, master: &Master) -> Result<Vec<Method>> {
    let files = [
        ("terrain.vert", include_str!("baseline.vert")),
        ("terrain.frag", include_str!("baseline.frag")),
    ];
    let baseline = Folder::in_memory(Tree::from(
        files.map(|(name, text)| (name.into(), text.as_bytes().into())),
    ));
    let ours =
        master.solution.files.iter().filter_map(|(path, file)| {
            Some((path.strip_prefix("shaders/")?.to_owned(), file.clone()))
        });
    let mut stripped: Tree = ours.collect();
    let ours = Folder::in_memory(stripped.clone());
    let text = crate::asset::text::decode(&ours.read("terrain.frag")?);
    let (before, rest) =
        text.split_once("if (reliefOn) {").context("terrain.frag has no `if (reliefOn) {`")?;
    stripped.insert(
        "terrain.frag".into(),
        [before, rest.split_once('}').unwrap_or_default().1].concat().as_bytes().into(),
    );
    let stripped = Folder::in_memory(stripped);

    let method = |(name, shaders, features): (&'static str, &Folder, &[Feature])| {
        let is_terrain = features.contains(&Displace);
        let choice = if is_terrain { SceneChoice::default() } else { SceneChoice::plane() };
        let scene = Scene::new(&choice)?;
        let mut settings = Settings::new(choice, &scene);
        settings.features = Features::of(&[&[Texture, Normal], features].concat());
        if !is_terrain {
            // The plane fills the picture, and is seen at 32 to 58 degrees from straight above.
            (settings.camera, settings.tile) = (Camera { fov: 26.0, ..camera_at(45.0, 1.5) }, 2.0);
        }
        let pipeline = Pipeline::new(gpu, Shaders::load(shaders, &mut Vec::new())?);
        Ok(Method {
            name,
            renderer: Renderer::new(gpu, scene, &settings)?,
            pipeline,
            settings,
            times: Vec::new(),
        })
    };
    let all: [(_, _, &[Feature]); 8] = [
        ("baseline", &baseline, &[]),
        ("10+5 relief", &ours, &[Relief]),
        ("exact relief", &ours, &[Relief, Exact]),
        ("10+5 relief, self-shadow", &ours, &[Relief, Shadow]),
        ("exact relief, self-shadow", &ours, &[Relief, Exact, Shadow]),
        ("relief switched off", &ours, &[]),
        ("no relief code", &stripped, &[]),
        ("displaced terrain, default view", &ours, &[Displace]),
    ];
    let can_run = |(.., features): &(_, _, &[Feature])| {
        gpu.driver.has_tessellation || !features.contains(&Displace)
    };
    all.into_iter().filter(can_run).map(method).collect()
}

fn camera_at(degrees: f32, distance: f32) -> Camera {
    let (out, up) = degrees.to_radians().sin_cos();
    Camera::new(distance * Vec3::new(0.28 * out, -0.96 * out, up), Vec3::ZERO)
}

/// From the `error` view of the plane, seen from so far that all rays have the same angle.
fn accuracy(method: &mut Method) -> Result<Option<[f64; 4]>> {
    let features = method.settings.features;
    if method.pipeline.shaders.is_plain
        || features.has(Shadow)
        || features.has(Displace)
        || method.name == "no relief code"
    {
        return Ok(None);
    }
    let target = Target::new(&method.renderer.gpu, UVec2::splat(256), Precision::Floats)?;
    let mut shares = [0.0; 4];
    for (share, degrees) in shares.iter_mut().zip(ANGLES) {
        let camera = Camera { fov: 0.8 * degrees.to_radians().cos(), ..camera_at(degrees, 100.0) };
        let settings =
            Settings { camera, size: target.size, view: View::Error, ..method.settings.clone() };
        method.renderer.draw(&method.pipeline, &settings, &target, Audit::Skip)?;
        let pixels = target.floats();
        *share = pixels.iter().filter(|[texels, ..]| *texels <= 1.0).count() as f64
            / pixels.len() as f64;
    }
    Ok(Some(shares))
}
