//! The scene options: the flags that every scene has, and one for each of the application's own parameters.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use assets::{MapChoices, Up};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser, ValueParser};
use clap::{Arg, ArgMatches};
use glam::{UVec2, Vec2, Vec3};
use project::{flags, layout, notice, upgrade, wrong_usage};

use super::values;
use crate::parameters::{Flag, Kind, Parameter, Value};
use crate::renderer::Request;
use crate::{Application, Settings, parameters};

const HEADING: &str = "Scene options";

#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct SceneFlags {
    #[arg(long, value_name = "NAME or FILE")]
    pub scene: Option<String>,
    /// The mesh file's axis that points up [default: y]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = flags::choice::<Up>())]
    up: Option<Up>,
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    on: Vec<String>,
    /// Switches to turn off
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    off: Vec<String>,
    #[command(flatten)]
    maps: MapChoices,
    /// Where the camera is, in model space (Z is up)
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::point)]
    eye: Option<Vec3>,
    /// What the camera looks at
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::point)]
    at: Option<Vec3>,
    /// Vertical field of view [default: 50]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = values::within(1e-3..=179.0))]
    fov: Option<f32>,
    /// Direction toward the light, in model space
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::direction)]
    light: Option<Vec3>,
    /// Pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<UVec2>,
    /// A folder of shaders to use in place of shaders/
    #[arg(long, value_name = "DIR")]
    shaders: Option<PathBuf>,
    /// The value of a uniform of your own
    #[arg(long, value_name = "NAME=X[,Y..]", value_parser = values::name_and_numbers)]
    set: Vec<(String, Vec<f32>)>,
    /// Also run your own shader, play.glsl
    #[arg(long)]
    play: bool,
    /// Fix the uniform `time` [default: it runs in the window, and is 0 in a file]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = values::within(-1e9..=1e9))]
    time: Option<f32>,
    /// The uniform `mouse`, in pixels from the lower left [default: 0,0]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = values::place)]
    mouse: Option<Vec2>,
}

/// Lists the parameters that have a flag of their own.
fn with_own_flags(application: &Application) -> Vec<Parameter> {
    application.flags.iter().cloned().chain(parameters::of_show()).collect()
}

/// Adds their flags to a command that has the scene options, and names the application's scenes in its help.
pub fn add_own(command: clap::Command, application: &Application) -> clap::Command {
    let switches: Vec<&str> = application.keys.iter().map(|&(_, name)| name).collect();
    let scenes = format!("{} [default: {}]", scenes_in_words(application), application.first_scene);
    let on = format!("Switches to turn on, such as {}", switches.join(", "));
    let command =
        command.mut_arg("scene", |flag| flag.help(scenes)).mut_arg("on", |flag| flag.help(on));
    command.args(with_own_flags(application).into_iter().map(flag_for))
}

fn flag_for(parameter: Parameter) -> Arg {
    let flag = Arg::new(&parameter.name)
        .long(&parameter.name)
        .value_name(parameter.value_name)
        .help(parameter.help)
        .help_heading(HEADING)
        .allow_hyphen_values(!parameter.usual.numbers().is_empty());
    flag.value_parser(match &parameter.kind {
        Kind::Choice(choices) => {
            let names = choices.iter().map(|&(name, help)| PossibleValue::new(name).help(help));
            ValueParser::new(PossibleValuesParser::new(names).map(Value::Text))
        }
        _ => ValueParser::new(move |text: &str| parameter.parse(text)),
    })
}

fn scenes_in_words(application: &Application) -> String {
    format!("{}, or a mesh file: OBJ, glTF or GLB", application.scene_names().join(", "))
}

impl SceneFlags {
    /// Gathers what the flags ask for. `matches` has the values of those that [`add_own`] added.
    pub fn request(&self, application: &Application, matches: &ArgMatches) -> Result<Request> {
        ensure!(
            !application.scenes.is_empty(),
            "`cargo glapp` has no scenes. To draw, use `cargo run`."
        );
        if let Some(both) = self.on.iter().find(|switch| self.off.contains(switch)) {
            return Err(wrong_usage(format!("{both} is in both --on and --off. Drop one.")));
        }
        let (scene, file) = self.scene_and_file(application)?;
        let usual = Settings::default();
        let mut settings = Settings {
            scene,
            file,
            up: self.up,
            maps: self.maps.clone(),
            shaders: self.shaders.clone(),
            size: self.size.unwrap_or(usual.size),
            time: self.time.unwrap_or(usual.time),
            is_time_fixed: self.time.is_some(),
            mouse: self.mouse.unwrap_or(usual.mouse),
            is_playing: self.play,
            ..usual
        };

        for (names, is_on) in [(&self.on, true), (&self.off, false)] {
            for name in names {
                settings.choose(Flag::OnOff, name, Value::of_bool(is_on));
            }
        }
        for Parameter { name, .. } in with_own_flags(application) {
            if let Some(value) = matches.get_one::<Value>(&name) {
                settings.choose(Flag::Own, &name, value.clone());
            }
        }
        for (name, numbers) in &self.set {
            settings.choose(Flag::Set, name, Value::Numbers(numbers.clone()));
        }
        let SceneFlags { eye, at, fov, light, size, .. } = *self;
        Ok(Request { settings, eye, at, fov, light, is_size_chosen: size.is_some() })
    }

    fn scene_and_file(&self, application: &Application) -> Result<(String, Option<PathBuf>)> {
        let Some(text) = &self.scene else { return Ok((application.first_scene.into(), None)) };
        let (name, path) = (text.replace('_', "-"), PathBuf::from(text));
        if application.scene_names().contains(&name.as_str()) {
            Ok((name, None))
        } else if path.extension().is_some() || path.is_file() {
            Ok((application.scene_for_files.into(), Some(path)))
        } else {
            let scenes = scenes_in_words(application);
            Err(wrong_usage(format!("--scene {text}: give one of {scenes}.")))
        }
    }
}

/// Prints a note if the picture will use shaders or Rust that are not the project's own.
pub fn note_whose_shaders(request: &Request) {
    if request.settings.shaders.is_some() {
        return;
    }
    let Some(top) = project::here() else {
        let folder = project::built_in().on_disk(layout::SHADERS);
        let place = folder.map(|folder| format!(", from {}", folder.display())).unwrap_or_default();
        return notice!(
            "note: there is no project here, so this uses the built-in shaders{place}."
        );
    };
    if upgrade::is_old(&project::to_draw()) {
        notice!("note: {}", upgrade::NOTE);
    } else if top.join(layout::MANIFEST_FILE).exists() && !project::is_built_from(&top) {
        notice!(
            "note: this glapp was not built here, so it draws your shaders with its own Rust. `cargo run` uses yours."
        );
    }
}
