//! What is drawn, and how: geometry, camera and settings. No GL and no window.

pub mod camera;
pub mod command;
pub mod mesh;
pub mod settings;
pub mod terrain;

use std::path::PathBuf;

use anyhow::Result;
use glam::{Vec2, Vec3};

use crate::asset::formats;
use camera::Camera;
use mesh::Mesh;
use terrain::Terrain;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Shape {
    /// Hills to walk on, 600 units square
    #[default]
    Terrain,
    /// The square from -1 to 1 at z = 0
    Plane,
}

/// Which scene the user asked for.
#[derive(Clone, Debug, PartialEq, clap::Args)]
pub struct SceneChoice {
    /// What to draw
    #[arg(long = "scene", value_name = "NAME", value_enum, default_value_t)]
    pub shape: Shape,
    /// An image of the terrain's elevations, white high, in place of the seeded hills
    #[arg(long, value_name = "FILE")]
    pub terrain: Option<PathBuf>,
    /// Seed of the terrain's hills
    #[arg(long, value_name = "N", default_value_t = terrain::SEED)]
    pub seed: u64,
}

impl Default for SceneChoice {
    fn default() -> SceneChoice {
        SceneChoice { shape: Shape::default(), terrain: None, seed: terrain::SEED }
    }
}

impl SceneChoice {
    pub fn plane() -> SceneChoice {
        SceneChoice { shape: Shape::Plane, ..SceneChoice::default() }
    }
}

pub struct Scene {
    pub mesh: Mesh,
    /// The ground to walk on, if there is any.
    pub terrain: Option<Terrain>,
    /// The model-space length of one unit of the mesh's uv.
    pub uv_length: f32,
    /// The length in uv of a typical edge.
    pub edge_uv: f32,
    /// Where fog has hidden about two thirds.
    pub fog_distance: f32,
    /// The camera and the tiling that suit the scene.
    pub camera: Camera,
    pub tile: f32,
}

impl Scene {
    pub fn new(choice: &SceneChoice) -> Result<Scene> {
        Ok(match (choice.shape, &choice.terrain) {
            (Shape::Terrain, None) => Scene::terrain(Terrain::hills(choice.seed)),
            (Shape::Terrain, Some(path)) => {
                Scene::terrain(Terrain::from_image(&formats::load(path)?))
            }
            (Shape::Plane, _) => Scene::plane(),
        })
    }

    fn terrain(terrain: Terrain) -> Scene {
        Scene {
            mesh: terrain.mesh(),
            uv_length: terrain::WIDTH,
            edge_uv: 1.0 / terrain::CELLS as f32,
            fog_distance: 190.0,
            camera: Camera::standing(&terrain, Vec2::ZERO),
            tile: 40.0,
            terrain: Some(terrain),
        }
    }

    fn plane() -> Scene {
        // Enough triangles that the highest tessellation factor reaches every texel of 512.
        const CELLS: usize = 8;
        Scene {
            mesh: Mesh::grid(2.0, CELLS, |_, _| (0.0, Vec3::Z)),
            terrain: None,
            uv_length: 2.0,
            edge_uv: 1.0 / CELLS as f32,
            fog_distance: 4.0,
            camera: Camera::new(Vec3::new(0.0, -2.0, 1.5), Vec3::new(0.0, -0.2, 0.0)),
            tile: 1.0,
        }
    }
}
