//! The scene options: a flag for each setting.

use std::path::PathBuf;

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};

use super::values::{self, OrAuto, wrong_usage};
use crate::asset::image::Channel;
use crate::asset::material::choices::{DEPTHS, Green, MapChoices, White};
use crate::console::print_notes;
use crate::project::{self, layout};
use crate::scene::choice::{SceneChoice, Shape, Up};
use crate::scene::settings::{Settings, Steps};
use crate::scene::shot::Shot;
use crate::scene::tess::Tess;
use crate::scene::view::{Remap, View};
use crate::scene::{READS_FILES, Scene, terrain};
use crate::term::setup::Setup;
use crate::term::switch;

#[derive(clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneFlags {
    #[arg(long, value_name = if READS_FILES { "NAME or FILE" } else { "NAME" })]
    #[arg(default_value_t, help = Shape::help())]
    scene: Shape,
    /// The mesh file's axis that points up [default: y, but z for an OBJ from no known program]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = values::choice::<Up>())]
    #[arg(hide = !READS_FILES)]
    up: Option<Up>,
    /// An image of the terrain's elevations, white high, in place of the seeded hills
    #[arg(long, value_name = "FILE")]
    terrain: Option<PathBuf>,
    /// Seed of the terrain's hills
    #[arg(long, value_name = "N", default_value_t = terrain::SEED)]
    seed: u64,
    #[arg(long, value_name = "LIST", value_delimiter = ',', help = values::help_on_switches())]
    on: Vec<String>,
    /// Switches to turn off
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    off: Vec<String>,
    /// What each pixel shows
    #[arg(long, value_name = "NAME", default_value = "color", value_parser = values::choice::<View>())]
    view: View,
    /// A folder of maps, which are told apart by their names
    #[arg(long, value_name = "DIR")]
    material: Option<PathBuf>,
    /// Colour map
    #[arg(long, value_name = "FILE")]
    color: Option<PathBuf>,
    /// Normal map. Without --height its alpha, if any, is the height
    #[arg(long, value_name = "FILE")]
    normal: Option<PathBuf>,
    /// Height map. Without --normal, the normals are derived from it
    #[arg(long, value_name = "FILE")]
    height: Option<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true, value_parser = values::choice::<Channel>())]
    height_channel: Option<Channel>,
    /// Which way the normal map's green points in its picture
    #[arg(long, default_value = "auto", value_parser = values::choice_or_auto::<Green>())]
    green: OrAuto<Green>,
    /// What white means in the height map
    #[arg(long, default_value = "auto", value_parser = values::choice_or_auto::<White>())]
    white: OrAuto<White>,
    /// Texture repeats across the scene
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = values::within(1e-3..=1e4))]
    tile: Option<f32>,
    /// How far black lies under the surface, as a fraction of one repeat's width [default: the project's, or what the normals imply, or 0.05]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::within(DEPTHS))]
    depth: Option<f32>,
    /// Steps of the two relief searches [default: 10,5]
    #[arg(long, value_name = "LINEAR,BINARY", allow_hyphen_values = true, value_parser = values::steps)]
    steps: Option<Steps>,
    /// Tessellation factors, and the distances between which they fall from MAX to MIN
    #[arg(long, value_name = "MIN,MAX,NEAR,FAR", allow_hyphen_values = true, value_parser = values::tess)]
    tess: Option<Tess>,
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
    pub size: Option<UVec2>,
    /// A folder of shaders to use in place of shaders/
    #[arg(long, value_name = "DIR")]
    shaders: Option<PathBuf>,
    /// How the numbers given to show() in a shader become colours
    #[arg(long, value_name = "NAME", value_parser = values::choice::<Remap>())]
    remap: Option<Remap>,
    /// The numbers that `--remap range` makes black and white [default: 0,10]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = values::range)]
    range: Option<[f32; 2]>,
    /// Where `--remap threshold` turns white [default: 0.5]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = values::within(-1e30..=1e30))]
    threshold: Option<f32>,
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

impl SceneFlags {
    /// Loads what the flags ask for, and prints what the user should know about it.
    pub fn load(&self) -> Result<Shot> {
        if let Some(both) = self.on.iter().find(|feature| self.off.contains(feature)) {
            return Err(wrong_usage(format!("{both} is in both --on and --off. Drop one.")));
        }
        if self.terrain.is_some() && self.scene != Shape::Terrain {
            return Err(wrong_usage("--terrain only shapes the terrain. Drop it or --scene."));
        }
        let mut notes = Vec::new();
        let scene = Scene::new(&self.scene_choice(), &mut notes)?;
        let setup = Setup::load(&project::to_draw(), &mut notes);
        let settings = self.settings(&scene, setup)?;
        if settings.camera.eye.distance(settings.camera.at) < 1e-6 {
            return Err(wrong_usage("--eye and --at are the same point. Move one of them."));
        }
        let shot = Shot::load(scene, settings, &mut notes)?.at_implied_depth();
        if let Some(assignment) = shot.settings.setup.waiting_scenes.get(&self.scene.to_string()) {
            notes.push(format!(
                "{assignment} has not been handed out, so this scene is not drawn in full."
            ));
        }
        if self.shaders.is_none() {
            notes.extend(note_on_program());
        }
        print_notes(&notes);
        Ok(shot)
    }

    fn scene_choice(&self) -> SceneChoice {
        SceneChoice {
            shape: self.scene.clone(),
            up: self.up,
            terrain: self.terrain.clone(),
            seed: self.seed,
        }
    }

    /// Lays the flags over the settings that suit the scene.
    fn settings(&self, scene: &Scene, setup: Setup) -> Result<Settings> {
        let mut settings = Settings::in_course(scene, setup.into());
        for (flag, names, is_on) in [("--on", &self.on, true), ("--off", &self.off, false)] {
            for name in names {
                let slot = switch::find(&settings.setup.switches, name);
                settings
                    .features
                    .set(slot.map_err(|error| wrong_usage(format!("{flag}: {error}")))?, is_on);
            }
        }
        settings.view = self.view;
        settings.shaders = self.shaders.clone();
        settings.maps = MapChoices {
            material: self.material.clone(),
            color: self.color.clone(),
            normal: self.normal.clone(),
            height: self.height.clone(),
            height_channel: self.height_channel,
            green: self.green,
            white: self.white,
            has_depth: self.depth.is_some(),
            look: settings.setup.look.clone(),
        };
        replace(&mut settings.tile, self.tile);
        replace(&mut settings.depth, self.depth);
        replace(&mut settings.steps, self.steps);
        replace(&mut settings.tess, self.tess);
        replace(&mut settings.camera.eye, self.eye);
        replace(&mut settings.camera.at, self.at);
        replace(&mut settings.camera.fov, self.fov);
        replace(&mut settings.light, self.light);
        replace(&mut settings.size, self.size);
        replace(&mut settings.show.remap, self.remap);
        replace(&mut settings.show.range, self.range);
        replace(&mut settings.show.threshold, self.threshold);
        settings.uniforms.extend(self.set.iter().cloned());
        settings.is_playing = self.play;
        replace(&mut settings.time, self.time);
        settings.is_time_fixed = self.time.is_some();
        replace(&mut settings.mouse, self.mouse);
        Ok(settings)
    }
}

/// Says what this program brings of its own, unless it is the project's.
fn note_on_program() -> Option<String> {
    let Some(top) = project::here() else { return Some(built_in_note()) };
    let is_foreign = top.join(layout::MANIFEST_FILE).exists() && !project::is_built_from(&top);
    is_foreign.then(|| {
        "this glapp was not built here, so it draws your shaders with its own Rust. `cargo run` uses yours.".into()
    })
}

fn built_in_note() -> String {
    let place = match project::built_in().on_disk(layout::SHADERS) {
        Some(folder) => format!(", from {}", folder.display()),
        None => String::new(),
    };
    format!("there is no project here, so this uses the built-in shaders{place}.")
}

fn replace<T>(setting: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *setting = value;
    }
}
