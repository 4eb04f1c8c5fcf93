//! Settings written back as the command that draws them.

use std::path::PathBuf;

use super::Scene;
use super::settings::{Settings, name_of};
use crate::assignment::Feature;

/// The `glapp render` command for `settings`, with no flag that only repeats a default.
pub fn render_command(settings: &Settings, scene: &Scene) -> String {
    let defaults = Settings::new(Default::default(), scene);
    let mut command = String::from("glapp render -o view.png");
    let unchanged = flags(&defaults, &defaults);
    for flag in flags(settings, &defaults).iter().filter(|flag| !unchanged.contains(flag)) {
        command += &format!(" --{} {}", flag.0, quoted(&flag.1));
    }
    command
}

fn flags(settings: &Settings, defaults: &Settings) -> Vec<(&'static str, String)> {
    let Settings { scene, maps, camera, steps, tess, show, .. } = settings;
    let path = |path: &Option<PathBuf>| {
        path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
    };
    let switched = |on: bool| {
        let differs = |feature: &&Feature| {
            settings.features.has(**feature) == on && defaults.features.has(**feature) != on
        };
        Feature::ALL
            .iter()
            .filter(differs)
            .map(|feature| feature.name())
            .collect::<Vec<_>>()
            .join(",")
    };
    let mut flags = vec![
        ("scene", scene.shape.to_string()),
        ("up", scene.up.as_ref().map(name_of).unwrap_or_default()),
        ("terrain", path(&scene.terrain)),
        ("seed", scene.seed.to_string()),
        ("on", switched(true)),
        ("off", switched(false)),
        ("view", name_of(&settings.view)),
        ("material", path(&maps.material)),
        ("color", path(&maps.color)),
        ("normal", path(&maps.normal)),
        ("height", path(&maps.height)),
        ("height-channel", maps.height_channel.as_ref().map(name_of).unwrap_or_default()),
        ("green", name_of(&maps.green)),
        ("white", name_of(&maps.white)),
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
        ("remap", name_of(&show.remap)),
        ("range", list(&show.range)),
        ("threshold", list(&[show.threshold])),
    ];
    flags.extend(
        settings.sliders.iter().map(|(name, value)| ("set", format!("{name}={}", list(value)))),
    );
    flags
}

fn list(numbers: &[f32]) -> String {
    numbers.iter().map(f32::to_string).collect::<Vec<_>>().join(",")
}

/// `word` as this system's shell needs it.
pub fn quoted(word: &str) -> String {
    if word.chars().all(|letter| letter.is_alphanumeric() || "-_.,/=:".contains(letter)) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
