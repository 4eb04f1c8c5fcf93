//! `glapp doctor`: what this computer is and what works on it, ready to paste into a write-up.

use std::env::consts::{ARCH, OS};

use anyhow::Result;
use gl::{Gpu, Precision};
use glam::UVec2;
use project::{FORMAT, say};
use serde_json::json;

use crate::offscreen::Offscreen;
use crate::parameters::{Flag, Parameter, Value};
use crate::renderer::Request;
use crate::{Application, Settings};

#[derive(clap::Args)]
pub struct Doctor {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Default)]
struct Checkup {
    /// Each with its name.
    facts: Vec<(&'static str, String)>,
    /// Each switch that was tried, and why it failed if it did.
    features: Vec<(String, Option<String>)>,
}

impl Doctor {
    /// Prints all that could be found out, even if some of it failed.
    pub fn run(&self, application: &Application) -> Result<()> {
        let mut checkup = Checkup::default();
        let result = checkup.fill(application);
        if self.json {
            checkup.print_json();
        } else {
            checkup.print();
        }
        result
    }
}

impl Checkup {
    fn fill(&mut self, application: &Application) -> Result<()> {
        self.facts.push(("glapp", env!("CARGO_PKG_VERSION").into()));
        self.facts.push(("system", system()));
        let (window, gpu) = find_gpu();
        self.facts.push(("window", window));
        let gpu = gpu?;
        self.facts.push(("driver", format!("{} ({})", gpu.driver.renderer, gpu.driver.vendor)));
        self.facts.push(("opengl", gpu.driver.version.clone()));

        // `cargo glapp` has no scene to try.
        if application.scenes.is_empty() {
            let tessellation =
                if gpu.driver.has_tessellation { "yes" } else { "no: it needs OpenGL 4.1" };
            self.facts.push(("patches", tessellation.into()));
            return Ok(());
        }
        let settings = Settings {
            scene: application.first_scene.into(),
            size: UVec2::splat(16),
            ..Settings::default()
        };
        let request = Request { settings, ..Request::default() };
        let mut offscreen = Offscreen::open(&gpu, application, &request, &mut Vec::new())?;
        let mut switches = offscreen.settings.parameters.to_vec();
        switches.retain(|one| one.flag == Flag::OnOff);
        for switch in &switches {
            // Draw a small frame with this switch alone, and keep the first line of any error.
            for Parameter { name, .. } in &switches {
                offscreen.settings.choose(Flag::OnOff, name, Value::of_bool(*name == switch.name));
            }
            let fault = switch.obstacle.clone().or_else(|| {
                let error = offscreen.draw(Precision::Bytes).err()?;
                format!("{error:#}").lines().next().map(String::from)
            });
            self.features.push((switch.name.clone(), fault));
        }
        Ok(())
    }

    fn print(&self) {
        let print = |name: &str, fact: &str| say!("  {name:9} {fact}");
        for (name, fact) in &self.facts {
            print(name, fact);
        }
        let working = self.features.iter().filter(|(_, fault)| fault.is_none());
        let working: Vec<&str> = working.map(|(feature, _)| feature.as_str()).collect();
        if !working.is_empty() {
            print("works", &working.join(", "));
        }
        for (feature, fault) in &self.features {
            if let Some(fault) = fault {
                print("does not", &format!("{feature}: {fault}"));
            }
        }
    }

    fn print_json(&self) {
        let mut report = json!({ "format": FORMAT, "features": {} });
        for (name, fact) in &self.facts {
            report[name] = json!(fact);
        }
        for (feature, fault) in &self.features {
            report["features"][feature] = json!(fault.is_none());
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
