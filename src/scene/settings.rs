//! Everything that decides the picture, as one plain value. Flags, keys and the panel change it,
//! and the renderer reads it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::{UVec2, Vec3};

use super::camera::Camera;
use super::mesh::Bounds;
use super::{Part, Scene, SceneChoice};
use crate::asset::folder::Folder;
use crate::asset::material::MapChoices;
use crate::asset::pebbles;
use crate::assignment::Feature;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub scene: SceneChoice,
    pub maps: MapChoices,
    /// A folder of shaders, in place of the project's own.
    pub shaders: Option<PathBuf>,
    /// The picture's width and height in pixels.
    pub size: UVec2,
    pub camera: Camera,
    /// Toward the light, in model space.
    pub light: Vec3,
    pub features: Features,
    pub view: View,
    /// How often the texture repeats across the scene.
    pub tile: f32,
    /// How far black lies under the surface, as a fraction of one repeat's width.
    pub depth: f32,
    pub steps: Steps,
    pub tess: Tess,
    pub show: Show,
    /// The values given to the user's own uniforms, by name.
    pub sliders: BTreeMap<String, Vec<f32>>,
}

impl Settings {
    /// The settings that show `scene` well.
    pub fn new(choice: SceneChoice, scene: &Scene) -> Settings {
        Settings {
            scene: choice,
            maps: MapChoices::default(),
            shaders: None,
            size: UVec2::new(1280, 720),
            camera: scene.camera,
            light: scene.light,
            features: Features::of(&[Feature::Texture, Feature::Normal, Feature::Relief]),
            view: View::Color,
            tile: scene.tile,
            depth: pebbles::DEPTH,
            steps: Steps::ASSIGNED,
            tess: scene.tess,
            show: Show { remap: Remap::Unit, range: [0.0, 10.0], threshold: 0.5 },
            sliders: BTreeMap::new(),
        }
    }

    /// A low look at a few stones of the plane, in a low light.
    #[must_use]
    pub fn close_up(self) -> Settings {
        let camera =
            Camera { eye: Vec3::new(0.0, -0.6, 0.5), at: Vec3::new(0.1, 0.0, 0.0), fov: 36.0 };
        Settings { camera, light: Vec3::new(-0.9, 0.15, 0.42), ..self }
    }

    pub fn shader_folder(&self) -> Folder {
        self.shaders.clone().map_or_else(Folder::shaders, Folder::OnDisk)
    }

    /// The count of height reads at the top of the `steps` view's heat map.
    pub fn most_reads(&self) -> u32 {
        let shadow = if self.features.has(Feature::Shadow) { 32 } else { 0 };
        let search = if self.features.has(Feature::Exact) {
            40
        } else {
            self.steps.linear + self.steps.binary
        };
        search + shadow
    }

    /// The depth of the part's relief, in model units.
    pub fn model_depth(&self, part: &Part) -> f32 {
        self.depth * part.scale.uv_length / self.tile
    }

    /// The box around the scene, however it is displaced.
    pub fn bounds(&self, scene: &Scene) -> Bounds {
        scene
            .bounds
            .padded(scene.parts.iter().map(|part| self.model_depth(part)).fold(0.0, f32::max))
    }
}

/// The features that are on.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Features(u32);

impl Features {
    pub fn of(features: &[Feature]) -> Features {
        features.iter().fold(Features(0), |all, &feature| all.with(feature, true))
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u32 != 0
    }

    #[must_use]
    pub fn with(self, feature: Feature, on: bool) -> Features {
        Features(self.0 & !(1 << feature as u32) | u32::from(on) << feature as u32)
    }
}

/// What a pixel shows.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum View {
    /// The lit picture
    Color,
    /// The point in model space, after any displacement
    Position,
    /// u and v before relief
    Uv,
    /// u, v and depth after relief
    Hit,
    /// The normal that is shaded with, in model space
    Normal,
    /// T, in model space
    Tangent,
    /// B, in model space
    Bitangent,
    /// 1 in the light, 0 in shadow
    Shadow,
    /// How many times the height map was read
    Steps,
    /// Where the hit is over a texel from the exact one
    Error,
}

/// How the numbers given to `show()` in a shader become colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Show {
    pub remap: Remap,
    pub range: [f32; 2],
    pub threshold: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Remap {
    /// 0..1 as it is
    Unit,
    /// -1..1
    Signed,
    /// a..b
    Range,
    /// x/(1+x), for 0 to infinity
    Positive,
    /// x/(1+|x|), for any number
    Any,
    /// White from a threshold up
    Threshold,
    /// Red negative, green positive, blue magnitude
    Sign,
}

/// How many steps the two relief searches take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steps {
    pub linear: u32,
    pub binary: u32,
}

impl Steps {
    pub const ASSIGNED: Steps = Steps { linear: 10, binary: 5 };
    pub const MOST: Steps = Steps { linear: 4096, binary: 24 };
}

/// Tessellation factors fall from `max` at the distance `near` to `min` at `far`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tess {
    pub min: f32,
    pub max: f32,
    pub near: f32,
    pub far: f32,
}

impl Tess {
    /// The highest factor that every GL 4 driver has.
    pub const HIGHEST: f32 = 64.0;
}

/// The word for one of a flag's choices.
pub fn name_of(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// What `--help` says of one of a flag's choices.
pub fn help_of(choice: &impl clap::ValueEnum) -> String {
    let help =
        choice.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string));
    help.unwrap_or_default()
}
