//! Settings written back as the command that draws them.

use std::path::PathBuf;

use project::{Choice, quoted};

use crate::Settings;
use crate::parameters::{Flag, Value};
use crate::renderer::Renderer;

/// Writes the `glapp render` command for `settings`, with no flag that only repeats a default.
pub fn render_command(settings: &Settings, renderer: &Renderer) -> String {
    let play = if settings.is_playing { " --play" } else { "" };
    let flags = differences(settings, &usual(settings, renderer));
    format!("{} render -o view.png{play}{flags}", project::command())
}

/// Lists the arguments that open the same scene in a new program, from the same viewpoint. They leave out
/// the size and the parameters.
pub fn scene_arguments(settings: &Settings, renderer: &Renderer) -> Vec<String> {
    let usual = Settings {
        scene: String::new(), // the new program may have another first scene
        size: settings.size,
        chosen: settings.chosen.clone(),
        ..usual(settings, renderer)
    };
    let changed = changed_flags(settings, &usual).into_iter();
    let mut arguments: Vec<_> = changed.map(|(name, value)| format!("--{name}={value}")).collect();
    if settings.is_playing {
        arguments.push("--play".into());
    }
    arguments
}

/// Returns what a command with no flags would draw, with the scene's own camera and light.
fn usual(settings: &Settings, renderer: &Renderer) -> Settings {
    Settings {
        scene: renderer.application.first_scene.into(),
        camera: renderer.setup.camera,
        light: renderer.setup.light,
        parameters: settings.parameters.clone(),
        ..Settings::default()
    }
}

/// Writes the flags that turn `usual` into `settings`, each after a space.
pub fn differences(settings: &Settings, usual: &Settings) -> String {
    let changed = changed_flags(settings, usual);
    changed.iter().map(|(name, value)| format!(" --{name} {}", quoted(value))).collect()
}

fn changed_flags(settings: &Settings, usual: &Settings) -> Vec<(String, String)> {
    let usual_flags = flags(usual);
    let mut changed: Vec<(String, String)> = Vec::new();
    for (name, value) in flags(settings).into_iter().filter(|flag| !usual_flags.contains(flag)) {
        // Switches share one flag, as in `--on a,b`.
        let takes_list = name == "on" || name == "off";
        match changed.iter_mut().find(|(known, _)| takes_list && *known == name) {
            Some((_, list)) => *list += &format!(",{value}"),
            None => changed.push((name, value)),
        }
    }
    changed
}

/// Lists every flag with its value.
fn flags(settings: &Settings) -> Vec<(String, String)> {
    let Settings { maps, camera, size, .. } = settings;
    let scene = if settings.file.is_some() { path(&settings.file) } else { settings.scene.clone() };
    let fixed = [
        ("scene", scene),
        ("up", name(settings.up)),
        ("material", path(&maps.material)),
        ("color", path(&maps.color)),
        ("normal", path(&maps.normal)),
        ("height", path(&maps.height)),
        ("height-channel", name(maps.height_channel)),
        ("green", name(maps.green)),
        ("white", name(maps.white)),
        ("eye", list(camera.eye.as_ref())),
        ("at", list(camera.at.as_ref())),
        ("fov", list(&[camera.fov])),
        ("light", list(settings.light.as_ref())),
        ("size", format!("{}x{}", size.x, size.y)),
        ("shaders", path(&settings.shaders)),
        ("time", list(&[settings.time])),
        ("mouse", list(settings.mouse.as_ref())),
    ];
    let mut flags: Vec<(String, String)> = fixed.map(|(name, value)| (name.into(), value)).into();
    for parameter in settings.parameters.iter() {
        let (name, value) = (parameter.name.clone(), settings.value(parameter));
        match parameter.flag {
            Flag::OnOff if value == Value::of_bool(true) => flags.push(("on".into(), name)),
            Flag::OnOff => flags.push(("off".into(), name)),
            Flag::Own => flags.push((name, value.text())),
            Flag::Set => flags.push(("set".into(), format!("{name}={}", value.text()))),
        }
    }
    flags
}

fn name(choice: Option<impl Choice>) -> String {
    choice.map_or("", Choice::name).into()
}

fn path(path: &Option<PathBuf>) -> String {
    path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
}

fn list(numbers: &[f32]) -> String {
    Value::Numbers(numbers.into()).text()
}
