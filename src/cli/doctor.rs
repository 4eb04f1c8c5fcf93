//! `glapp doctor`: what this computer is and what works on it, ready to paste into a write-up.

use anyhow::Result;
use glam::UVec2;
use serde_json::json;

use crate::asset::folder::Folder;
use crate::assignment::Feature;
use crate::console::say;
use crate::gl::{self, Gpu, Precision, Target};
use crate::render::{Audit, Pipeline, Renderer};
use crate::scene::settings::{Features, Settings};
use crate::scene::{Scene, SceneChoice};
use crate::shader::Shaders;

pub fn run(as_json: bool) -> Result<()> {
    let mut facts = vec![("glapp", env!("CARGO_PKG_VERSION").to_owned()), ("system", system())];
    // The window's driver is the one that matters, and on a laptop it may not be the first.
    let gpu = match gl::connect_to_display() {
        Ok(events) => {
            let gpu = Gpu::with_hidden_window(events);
            facts.push((
                "window",
                if gpu.is_ok() { "works" } else { "no: it has no OpenGL" }.into(),
            ));
            gpu.or_else(|error| Gpu::without_window().map_err(|_| error))
        }
        Err(reason) => {
            facts.push(("window", format!("no: {reason}")));
            Gpu::without_window()
        }
    };
    let mut features = Vec::new();
    let outcome = gpu.and_then(|gpu| {
        facts.push(("driver", format!("{} ({})", gpu.driver.renderer, gpu.driver.vendor)));
        facts.push(("opengl", gpu.driver.version.clone()));
        features = try_features(&gpu)?;
        Ok(())
    });

    if as_json {
        let mut report = json!({ "format": 1, "features": {} });
        facts.iter().for_each(|(name, fact)| report[name] = json!(fact));
        features.iter().for_each(|(name, fault)| report["features"][name] = json!(fault.is_none()));
        say!("{report:#}");
    } else {
        let working: Vec<&str> =
            features.iter().filter(|(_, fault)| fault.is_none()).map(|(name, _)| *name).collect();
        facts.extend((!working.is_empty()).then(|| ("works", working.join(", "))));
        facts.extend(features.iter().filter_map(|(name, fault)| {
            Some(("does not", format!("{name}: {}", fault.as_ref()?)))
        }));
        facts.iter().for_each(|(name, fact)| say!("  {name:9} {fact}"));
    }
    outcome
}

fn system() -> String {
    let release = std::fs::read_to_string("/etc/os-release").unwrap_or_default();
    let name = release.lines().find_map(|line| line.strip_prefix("PRETTY_NAME="));
    format!(
        "{} on {}",
        name.unwrap_or(std::env::consts::OS).trim_matches('"'),
        std::env::consts::ARCH
    )
}

/// Draws a small frame with each feature. Returns each one's name, and why it failed if it did.
fn try_features(gpu: &Gpu) -> Result<Vec<(&'static str, Option<String>)>> {
    let choice = SceneChoice::plane();
    let scene = Scene::new(&choice)?;
    let mut settings = Settings { size: UVec2::splat(16), ..Settings::new(choice, &scene) };
    settings.tess.max = 3.0;
    let mut renderer = Renderer::new(gpu, scene, &settings)?;
    let pipeline = Pipeline::new(gpu, Shaders::load(&Folder::shaders(), &mut Vec::new())?);
    let target = Target::new(gpu, settings.size, Precision::Bytes)?;

    let attempt = |&feature: &Feature| {
        settings.features = Features::of(&[feature]);
        let fault = pipeline.obstacle(feature).map(str::to_owned).or_else(|| {
            let error = renderer.draw(&pipeline, &settings, &target, Audit::Now).err()?;
            format!("{error:#}").lines().next().map(str::to_owned)
        });
        (feature.name(), fault)
    };
    Ok(Feature::ALL.iter().map(attempt).collect())
}
