//! Everything that decides the picture, as one plain value. Flags, keys and the panel change it,
//! and the renderer reads it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3};

use super::camera::Camera;
use super::choice::SceneChoice;
use super::features::Features;
use super::mesh::Bounds;
use super::tess::Tess;
use super::view::{Remap, Show, View};
use super::{Part, Scene};
use crate::asset::material::choices::MapChoices;
use crate::asset::pebbles;
use crate::assignment::Feature;
use crate::project::{self, folder::Folder};
use crate::term::setup::Setup;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// What the course has set up. It stays the same while glapp runs.
    pub setup: Arc<Setup>,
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
    pub uniforms: BTreeMap<String, Vec<f32>>,
    /// Whether the student's own shader, play.glsl, has the last word.
    pub is_playing: bool,
    /// In seconds, for shaders that ask.
    pub time: f32,
    /// Whether the window leaves the time as it is.
    pub is_time_fixed: bool,
    /// In pixels from the lower left, for shaders that ask.
    pub mouse: Vec2,
    /// How far the picture is shifted, in pixels. Several shifts make one smooth picture.
    pub jitter: Vec2,
}

impl Settings {
    /// Returns the settings that show `scene` well.
    pub fn new(scene: &Scene) -> Settings {
        Settings {
            setup: Arc::default(),
            scene: scene.choice.clone(),
            maps: MapChoices::default(),
            shaders: None,
            size: UVec2::new(1280, 720),
            camera: scene.camera,
            light: scene.light,
            features: Features::of(&[Feature::Texture, Feature::Normal])
                .with(Feature::Relief, !scene.is_own_cube()),
            view: View::Color,
            tile: scene.tile,
            depth: pebbles::DEPTH,
            steps: Steps::ASSIGNED,
            tess: scene.tess,
            show: Show { remap: Remap::Unit, range: [0.0, 10.0], threshold: 0.5 },
            uniforms: BTreeMap::new(),
            is_playing: false,
            time: 0.0,
            is_time_fixed: false,
            mouse: Vec2::ZERO,
            jitter: Vec2::ZERO,
        }
    }

    /// Returns the settings that show `scene` well in a course: in its look, and with no switch on
    /// that is still to come.
    pub fn in_course(scene: &Scene, setup: Arc<Setup>) -> Settings {
        let mut settings = Settings::new(scene);
        for (slot, _) in setup.slots().filter(|&(slot, _)| setup.awaited_by(slot).is_some()) {
            settings.features.set(slot, false);
        }
        settings.depth = setup.look.depth.unwrap_or(settings.depth);
        settings.maps.look = setup.look.clone();
        Settings { setup, ..settings }
    }

    /// Returns the settings for the same picture at a `scale` of up to 1. Its displaced triangles
    /// cover as many pixels as before, unless they are what is being looked at.
    #[must_use]
    pub fn scaled(&self, scale: f32) -> Settings {
        let mut scaled = self.clone();
        scaled.size = (self.size.as_vec2() * scale).ceil().as_uvec2();
        scaled.mouse *= scale;
        if !self.features.has(Feature::Wireframe) {
            scaled.tess.max = (self.tess.max * scale).max(self.tess.min);
        }
        scaled
    }

    pub fn shader_folder(&self) -> Folder {
        match &self.shaders {
            Some(folder) => Folder::OnDisk(folder.clone()),
            None => project::shaders(),
        }
    }

    /// Returns the count of height reads at the top of the `steps` view's heat map.
    pub fn most_reads(&self) -> u32 {
        let shadow = if self.features.has(Feature::Shadow) { 32 } else { 0 };
        let search = if self.features.has(Feature::Exact) {
            40
        } else {
            self.steps.linear + self.steps.binary
        };
        search + shadow
    }

    /// Returns the depth of the part's relief, in model units.
    pub fn model_depth(&self, part: &Part) -> f32 {
        self.depth * part.scale.uv_length / self.tile
    }

    /// Returns the box around the scene, however it is displaced.
    pub fn bounds(&self, scene: &Scene) -> Bounds {
        let deepest = scene.parts.iter().map(|part| self.model_depth(part)).fold(0.0, f32::max);
        scene.bounds.padded(deepest)
    }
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
