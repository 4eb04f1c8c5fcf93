//! What is drawn, and how: geometry, camera and settings. No GL and no window.

pub mod camera;
pub mod choice;
pub mod features;
#[cfg_attr(not(feature = "master"), path = "../absent/mesh_files.rs")]
mod files;
pub mod mesh;
pub mod own_cube;
pub mod settings;
mod shapes;
pub mod shot;
mod survey;
pub mod terrain;
pub mod tess;
pub mod view;

use anyhow::Result;
use glam::{Vec2, Vec3};

use crate::asset::formats;
use crate::asset::material::choices::MapChoices;
use crate::asset::material::recipe::Recipe;
use crate::asset::material::{Material, bricks, load};
use crate::assignment::Kind;
use camera::Camera;
use choice::{SceneChoice, Shape};
pub use files::READS_FILES;
use mesh::{Bounds, Mesh};
use survey::Scale;
use terrain::Terrain;
use tess::Tess;

/// The triangles that have one material.
pub struct Part {
    pub mesh: Mesh,
    pub recipe: Recipe,
    pub scale: Scale,
    /// The least and the greatest uv, before tiling.
    uv_range: [Vec2; 2],
}

impl Part {
    fn new(mesh: Mesh, recipe: Recipe, scale: Scale) -> Part {
        let uvs =
            mesh.vertices.iter().flat_map(|vertex| [vertex.uv, vertex.uv + vertex.color_shift]);
        let uv_range =
            uvs.fold([Vec2::MAX, Vec2::MIN], |[low, high], uv| [low.min(uv), high.max(uv)]);
        Part { mesh, recipe, scale, uv_range }
    }

    /// Tells whether the tiled uvs leave the map: across, and then up.
    pub fn repeats(&self, tile: f32) -> [bool; 2] {
        let [low, high] = self.uv_range.map(|uv| uv * tile);
        [0, 1].map(|axis| low[axis] < -0.001 || high[axis] > 1.001)
    }
}

pub struct Scene {
    pub choice: SceneChoice,
    pub parts: Vec<Part>,
    pub bounds: Bounds,
    /// The ground to walk on, if there is any.
    pub terrain: Option<Terrain>,
    /// Where fog has hidden about two thirds.
    pub fog_distance: f32,
    /// How far ambient occlusion looks.
    pub occlusion_radius: f32,
    /// The settings that suit the scene.
    pub camera: Camera,
    pub light: Vec3,
    pub tile: f32,
    pub tess: Tess,
}

const LOW_SUN: Vec3 = Vec3::new(-0.85, -0.1, 0.5);

impl Scene {
    /// Makes the scene that the user asked for. What they should hear about it joins `notes`.
    pub fn new(choice: &SceneChoice, notes: &mut Vec<String>) -> Result<Scene> {
        let in_pebbles = |mesh: Mesh| Scene::of_meshes(vec![(mesh, Recipe::default())]);
        let scene = match &choice.shape {
            Shape::Terrain => Scene::terrain(match &choice.terrain {
                Some(path) => Terrain::from_image(&formats::load_map(path, Kind::Height)?),
                None => Terrain::hills(choice.seed),
            }),
            Shape::Plane => Scene::plane(),
            Shape::Cube => in_pebbles(shapes::cube()),
            Shape::Sphere => in_pebbles(shapes::sphere()),
            Shape::Cylinder => in_pebbles(shapes::cylinder(1.0)),
            Shape::Gallery => Scene::gallery(),
            Shape::OwnCube => Scene::own_cube(),
            Shape::File(path) => Scene::of_meshes(files::load(path, choice.up, notes)?),
        };
        Ok(Scene { choice: choice.clone(), ..scene })
    }

    pub fn is_own_cube(&self) -> bool {
        self.choice.shape == Shape::OwnCube
    }

    /// Loads each part's material, with the user's choices in place of some of its maps.
    pub fn materials(
        &self,
        choices: &MapChoices,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Material>> {
        let mut materials = Vec::new();
        for Part { recipe, .. } in &self.parts {
            let choices = if recipe.is_fixed { &MapChoices::default() } else { choices };
            materials.push(load::material(recipe, choices, notes)?);
        }
        Ok(materials)
    }

    /// Measures the meshes, and puts them under a camera that frames them.
    fn of_meshes(meshes: Vec<(Mesh, Recipe)>) -> Scene {
        let (mut meshes, recipes): (Vec<Mesh>, Vec<Recipe>) = meshes.into_iter().unzip();
        survey::find_seams(&mut meshes);
        let mut parts = Vec::new();
        for (mut mesh, recipe) in meshes.into_iter().zip(recipes) {
            let scale = survey::measure(&mut mesh);
            parts.push(Part::new(mesh, recipe, scale));
        }
        Scene::of_parts(parts)
    }

    fn of_parts(parts: Vec<Part>) -> Scene {
        let bounds = Bounds::around(parts.iter().map(|part| &part.mesh));
        let vertices = parts.iter().flat_map(|part| &part.mesh.vertices);
        let radius =
            vertices.map(|vertex| vertex.position.distance(bounds.centre())).fold(0.0, f32::max);
        let (size, camera) = (bounds.diagonal(), Camera::framing(bounds, radius));
        // Aim for about as many triangles as a software driver can cut in a fraction of a second.
        let triangles: usize = parts.iter().map(|part| part.mesh.triangles.len()).sum();
        let max = (250_000.0 / triangles as f32).sqrt().round().clamp(1.0, Tess::HIGHEST);
        Scene {
            choice: SceneChoice::default(),
            parts,
            bounds,
            terrain: None,
            fog_distance: 2.0 * size,
            occlusion_radius: 0.05 * size,
            camera,
            light: Vec3::new(-0.6, -0.55, 0.6),
            tile: 1.0,
            tess: Tess { min: 1.0, max, near: 1.5 * size, far: 6.0 * size },
        }
    }

    /// Makes a scene of one square of `cells` by `cells`, over which u and v follow x and y.
    fn of_grid(mesh: Mesh, width: f32, cells: usize) -> Scene {
        let scale = Scale { uv_length: width, edge_uv: 1.0 / cells as f32 };
        Scene { light: LOW_SUN, ..Scene::of_parts(vec![Part::new(mesh, Recipe::default(), scale)]) }
    }

    fn terrain(terrain: Terrain) -> Scene {
        let grid = Scene::of_grid(terrain.mesh(), terrain::WIDTH, terrain::CELLS);
        Scene {
            fog_distance: 190.0,
            occlusion_radius: 1.5,
            camera: Camera::standing(&terrain, Vec2::ZERO),
            tile: 40.0,
            tess: Tess { min: 1.0, max: 29.0, near: 12.0, far: 62.0 },
            terrain: Some(terrain),
            ..grid
        }
    }

    pub fn plane() -> Scene {
        Scene {
            choice: SceneChoice::of(Shape::Plane),
            fog_distance: 4.0,
            camera: Camera::new(Vec3::new(0.0, -2.0, 1.5), Vec3::new(0.0, -0.2, 0.0)),
            ..Scene::of_grid(shapes::plane(), 2.0, 8)
        }
    }

    fn own_cube() -> Scene {
        let scale = Scale { uv_length: 2.0, edge_uv: 1.0 };
        let part = Part::new(own_cube::mesh(), own_cube::recipe(), scale);
        Scene {
            camera: Camera::new(Vec3::new(-2.4, -3.7, 2.3), Vec3::new(0.0, 0.0, -0.15)),
            light: Vec3::new(0.5, -0.35, 0.7),
            ..Scene::of_parts(vec![part])
        }
    }

    fn gallery() -> Scene {
        let [pebbles, bricks] = shapes::gallery();
        Scene {
            camera: Camera::new(Vec3::new(1.5, -7.6, 4.0), Vec3::new(0.0, -0.4, 0.6)),
            light: Vec3::new(-0.75, -0.35, 0.6),
            tess: Tess { min: 1.0, max: 7.0, near: 6.0, far: 30.0 },
            ..Scene::of_meshes(vec![(pebbles, Recipe::default()), (bricks, bricks::recipe())])
        }
    }
}
