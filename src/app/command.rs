//! Settings written back as the command that draws them.

use std::path::PathBuf;

use crate::project;
use crate::scene::Scene;
use crate::scene::choice::{SceneChoice, Shape};
use crate::scene::features::Features;
use crate::scene::settings::Settings;
use crate::term::setup::Setup;
use crate::words::{Choice, quoted};

/// Writes the `glapp render` command for `settings`, with no flag that only repeats a default.
pub fn render_command(settings: &Settings, scene: &Scene) -> String {
    let mut defaults = Settings {
        scene: SceneChoice::default(),
        ..Settings::in_course(scene, settings.setup.clone())
    };
    // Other maps may imply another depth, so with them no depth goes without saying.
    let Settings { maps, scene: choice, .. } = settings;
    if maps.material.is_some() || maps.normal.is_some() || matches!(choice.shape, Shape::File(_)) {
        defaults.depth = f32::NAN;
    }
    let play = if settings.is_playing { " --play" } else { "" };
    format!("{} render -o view.png{play}{}", project::command(), differences(settings, &defaults))
}

/// Writes the flags that turn `usual` into `settings`, each after a space.
pub fn differences(settings: &Settings, usual: &Settings) -> String {
    let usual_flags = flags(usual, usual.features);
    let mut text = String::new();
    for flag in flags(settings, usual.features) {
        if !usual_flags.contains(&flag) {
            let (name, value) = flag;
            text += &format!(" --{name} {}", quoted(&value));
        }
    }
    text
}

/// Lists every flag with its value. `usual` are the features that are on without a flag.
fn flags(settings: &Settings, usual: Features) -> Vec<(&'static str, String)> {
    let Settings { scene, maps, camera, steps, tess, show, .. } = settings;
    let mut flags = vec![
        ("scene", scene.shape.to_string()),
        ("up", name(scene.up)),
        ("terrain", path(&scene.terrain)),
        ("seed", scene.seed.to_string()),
        ("on", only_in(settings.features, usual, &settings.setup)),
        ("off", only_in(usual, settings.features, &settings.setup)),
        ("view", settings.view.name().into()),
        ("material", path(&maps.material)),
        ("color", path(&maps.color)),
        ("normal", path(&maps.normal)),
        ("height", path(&maps.height)),
        ("height-channel", name(maps.height_channel)),
        ("green", name(maps.green)),
        ("white", name(maps.white)),
        ("tile", list(&[settings.tile])),
        ("depth", list(&[settings.depth])),
        ("steps", format!("{},{}", steps.linear, steps.binary)),
        ("tess", list(&[tess.min, tess.max, tess.near, tess.far])),
        ("eye", list(camera.eye.as_ref())),
        ("at", list(camera.at.as_ref())),
        ("fov", list(&[camera.fov])),
        ("light", list(settings.light.as_ref())),
        ("size", format!("{}x{}", settings.size.x, settings.size.y)),
        ("shaders", path(&settings.shaders)),
        ("remap", show.remap.name().into()),
        ("range", list(&show.range)),
        ("threshold", list(&[show.threshold])),
        ("time", list(&[settings.time])),
        ("mouse", list(settings.mouse.as_ref())),
    ];
    for (name, value) in &settings.uniforms {
        flags.push(("set", format!("{name}={}", list(value))));
    }
    flags
}

/// Lists the features that `these` have and `those` do not.
fn only_in(these: Features, those: Features, setup: &Setup) -> String {
    let only = setup.slots().filter(|&(slot, _)| these.has(slot) && !those.has(slot));
    only.map(|(_, switch)| switch.name.as_str()).collect::<Vec<&str>>().join(",")
}

fn name(choice: Option<impl Choice>) -> String {
    choice.map_or("", Choice::name).into()
}

fn path(path: &Option<PathBuf>) -> String {
    path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
}

fn list(numbers: &[f32]) -> String {
    numbers.iter().map(f32::to_string).collect::<Vec<String>>().join(",")
}
