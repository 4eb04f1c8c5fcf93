//! The scene options: a flag for each setting.

use std::path::PathBuf;

use anyhow::Result;
use glam::{UVec2, Vec3};

use super::{values, wrong_usage};
use crate::asset::material::MapChoices;
use crate::assignment::Feature;
use crate::scene::settings::{Remap, Settings, Steps, Tess, View};
use crate::scene::{Scene, SceneChoice, Shape};

#[derive(clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    #[command(flatten)]
    scene: SceneChoice,
    /// Features to switch on. texture, normal and relief start on
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = values::feature())]
    on: Vec<Feature>,
    /// Features to switch off
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = values::feature(), hide_possible_values = true)]
    off: Vec<Feature>,
    /// What each pixel shows
    #[arg(long, value_name = "NAME", value_enum, default_value = "color")]
    view: View,
    #[command(flatten)]
    maps: MapChoices,
    /// Texture repeats across the scene
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = values::within(1e-3..=1e4))]
    tile: Option<f32>,
    /// How far black lies under the surface, as a fraction of one repeat's width [default: 0.05]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = values::within(0.0..=10.0))]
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
    size: Option<UVec2>,
    /// A folder of shaders to use in place of shaders/
    #[arg(long, value_name = "DIR")]
    shaders: Option<PathBuf>,
    /// How the numbers given to show() in a shader become colours
    #[arg(long, value_name = "NAME", value_enum)]
    remap: Option<Remap>,
    /// The numbers that `--remap range` makes black and white [default: 0,10]
    #[arg(long, value_name = "A,B", allow_hyphen_values = true, value_parser = values::range)]
    range: Option<[f32; 2]>,
    /// Where `--remap threshold` turns white [default: 0.5]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = values::within(-1e30..=1e30))]
    threshold: Option<f32>,
    /// The value of a uniform that is marked `// slider LOW HIGH`
    #[arg(long, value_name = "NAME=X[,Y..]", value_parser = values::assignment)]
    set: Vec<(String, Vec<f32>)>,
}

impl SceneOptions {
    /// The scene, and its own settings with the flags laid over them.
    pub fn resolve(&self) -> Result<(Scene, Settings)> {
        if let Some(both) = self.on.iter().find(|feature| self.off.contains(feature)) {
            return Err(wrong_usage(format!(
                "{} is in both --on and --off. Drop one.",
                both.name()
            )));
        }
        if self.scene.terrain.is_some() && self.scene.shape != Shape::Terrain {
            return Err(wrong_usage("--terrain only shapes the terrain. Drop it or --scene."));
        }
        let scene = Scene::new(&self.scene)?;
        let mut settings = Settings::new(self.scene.clone(), &scene);

        for &feature in self.on.iter().chain(&self.off) {
            settings.features = settings.features.with(feature, self.on.contains(&feature));
        }
        settings.view = self.view;
        settings.maps = self.maps.clone();
        settings.shaders = self.shaders.clone();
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
        settings.sliders.extend(self.set.iter().cloned());

        if settings.camera.eye.distance(settings.camera.at) < 1e-6 {
            return Err(wrong_usage("--eye and --at are the same point. Move one of them."));
        }
        Ok((scene, settings))
    }
}

fn replace<T>(setting: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *setting = value;
    }
}
