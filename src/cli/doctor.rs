//! `glapp doctor`: what this computer is and what works on it, ready to paste into a write-up.

use std::env::consts::{ARCH, OS};

use anyhow::Result;
use glam::UVec2;
use serde_json::json;

use crate::assignment::Feature;
use crate::console::say;
use crate::gl::{self, Gpu, Precision};
use crate::project::{self, stored::FORMAT};
use crate::render::offscreen::Offscreen;
use crate::scene::Scene;
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;
use crate::shader::Shaders;
use crate::term::setup::Setup;

#[derive(clap::Args)]
pub struct Doctor {
    #[arg(long)]
    json: bool,
}

#[derive(Default)]
struct Checkup {
    /// Each with its name.
    facts: Vec<(&'static str, String)>,
    /// Each feature that was tried, and why it failed if it did.
    features: Vec<(Feature, Option<String>)>,
}

impl Doctor {
    /// Prints all that could be found out, even if some of it failed.
    pub fn run(&self) -> Result<()> {
        let mut checkup = Checkup::default();
        let result = checkup.fill();
        if self.json {
            checkup.print_json();
        } else {
            checkup.print();
        }
        result
    }
}

impl Checkup {
    fn fill(&mut self) -> Result<()> {
        self.facts.push(("glapp", env!("CARGO_PKG_VERSION").into()));
        self.facts.push(("system", system()));
        let (window, gpu) = find_gpu();
        self.facts.push(("window", window));
        let gpu = gpu?;
        self.facts.push(("driver", format!("{} ({})", gpu.driver.renderer, gpu.driver.vendor)));
        self.facts.push(("opengl", gpu.driver.version.clone()));

        let (scene, setup) = (Scene::plane(), Setup::load(&project::to_draw(), &mut Vec::new()));
        let mut settings =
            Settings { size: UVec2::splat(16), ..Settings::in_course(&scene, setup.into()) };
        settings.tess.max = 3.0;
        let shaders = Shaders::load(&settings.shader_folder())?;
        let shot = Shot::load(scene, settings, &mut Vec::new())?;
        let mut offscreen = Offscreen::new(&gpu, shot, shaders)?;
        for &feature in Feature::ALL {
            self.features.push((feature, fault_of(feature, &mut offscreen)));
        }
        Ok(())
    }

    fn print(&self) {
        let print = |name: &str, fact: &str| say!("  {name:9} {fact}");
        for (name, fact) in &self.facts {
            print(name, fact);
        }
        let working = self.features.iter().filter(|(_, fault)| fault.is_none());
        let working: Vec<&str> = working.map(|(feature, _)| feature.name()).collect();
        if !working.is_empty() {
            print("works", &working.join(", "));
        }
        for (feature, fault) in &self.features {
            if let Some(fault) = fault {
                print("does not", &format!("{}: {fault}", feature.name()));
            }
        }
    }

    fn print_json(&self) {
        let mut report = json!({ "format": FORMAT, "features": {} });
        for (name, fact) in &self.facts {
            report[name] = json!(fact);
        }
        for (feature, fault) in &self.features {
            report["features"][feature.name()] = json!(fault.is_none());
        }
        say!("{report:#}");
    }
}

fn system() -> String {
    let release = std::fs::read_to_string("/etc/os-release").unwrap_or_default();
    let name = release.lines().find_map(|line| line.strip_prefix("PRETTY_NAME="));
    format!("{} on {ARCH}", name.unwrap_or(OS).trim_matches('"'))
}

/// Says whether a window works, and prefers the window's driver: on a laptop there may be two.
fn find_gpu() -> (String, Result<Gpu>) {
    match gl::connect_to_display().map(Gpu::with_hidden_window) {
        Ok(Ok(gpu)) => ("works".into(), Ok(gpu)),
        Ok(Err(error)) => ("no: it has no OpenGL".into(), Gpu::without_window().map_err(|_| error)),
        Err(reason) => (format!("no: {reason}"), Gpu::without_window()),
    }
}

/// Draws a small frame with that feature alone, and says in one line why it failed if it did.
fn fault_of(feature: Feature, offscreen: &mut Offscreen) -> Option<String> {
    if let Some(obstacle) = offscreen.version.obstacle(feature, &offscreen.settings) {
        return Some(obstacle);
    }
    offscreen.settings.features = Features::of(&[feature]);
    let error = offscreen.draw(Precision::Bytes).err()?;
    format!("{error:#}").lines().next().map(String::from)
}
