//! Spheres, columns and a box under two lamps, drawn by the terrain's passes.

use anyhow::Result;
use assets::material::recipe::Location;
use assets::mesh::shapes::{cube, cylinder, sphere};
use assets::{Image, Mesh, Recipe};
use fastnoise_lite::{FastNoiseLite, FractalType};
use glam::{Affine3A, Quat, Vec2, Vec3};
use kit::{Camera, Scene, Setup};

use super::terrain;
use crate::surface::model::Model;

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    let [of_pebbles, of_bricks] = meshes();
    let model =
        Model::of_meshes(setup, vec![(of_pebbles, Recipe::default()), (of_bricks, bricks())])?;
    setup.camera = Camera::new(Vec3::new(1.5, -7.6, 4.0), Vec3::new(0.0, -0.4, 0.6));
    setup.light = Vec3::new(-0.75, -0.35, 0.6);
    terrain::scene_of(setup, Model { has_lamps: true, tess: [1.0, 7.0, 6.0, 30.0], ..model })
}

/// Makes the pebbles (a floor and spheres) and the bricks (a box and columns).
fn meshes() -> [Mesh; 2] {
    let (mut pebbles, mut bricks) = (Mesh::grid(12.0, 40, |_, _| (0.0, Vec3::Z)), Mesh::default());
    for vertex in &mut pebbles.vertices {
        vertex.uv *= 4.0;
    }
    let placed = |scale: f32, turn: f32, centre: Vec3| {
        Affine3A::from_scale_rotation_translation(
            Vec3::splat(scale),
            Quat::from_rotation_z(turn),
            centre,
        )
    };
    let mut ball = sphere();
    for vertex in &mut ball.vertices {
        vertex.uv *= 2.0 / 3.0;
    }

    // Sink everything a little, so that it reaches down among the floor's stones.
    bricks.add(&cube(), placed(0.9, 0.5, Vec3::new(0.0, 0.0, 0.7)));
    for [x, y] in [[-3.2, -1.6], [3.2, -1.6], [-3.2, 2.8], [3.2, 2.8]] {
        bricks.add(&cylinder(0.3), placed(1.1, 0.0, Vec3::new(x, y, 0.9)));
        pebbles.add(&ball, placed(0.55, 0.0, Vec3::new(x, y, 2.45)));
    }
    bricks.add(&sphere(), placed(0.6, 0.0, Vec3::new(0.6, -2.4, 0.05)));
    [pebbles, bricks]
}

/// Texels on a side of the bricks' maps.
const SIZE: usize = 256;
/// Bricks across and up, in one repeat.
const COUNT: Vec2 = Vec2::new(3.0, 8.0);

/// Makes the second material. Its normals are derived from its heights.
fn bricks() -> Recipe {
    let mut noise = FastNoiseLite::with_seed(1);
    noise.set_frequency(Some(30.0));
    noise.set_fractal_type(Some(FractalType::FBm));
    let texel = |index: usize| {
        let uv = (Vec2::new((index % SIZE) as f32, (index / SIZE) as f32) + 0.5) / SIZE as f32;
        let row = (uv.y * COUNT.y).floor();
        let place = Vec2::new((uv.x * COUNT.x + 0.5 * row) % COUNT.x, uv.y * COUNT.y);
        let mut random = fastrand::Rng::with_seed((place.x.floor() + row * COUNT.x) as u64);
        // The grain goes with each brick, so that the map repeats.
        let [x, y] = (place / COUNT).to_array();
        let grain = noise.get_noise_2d(x, y);

        let to_edge = ((0.5 - (place.fract() - 0.5).abs()) / COUNT).min_element() + 0.002 * grain;
        let rise = ((to_edge - 0.008) / 0.012).clamp(0.0, 1.0);
        let height = 0.55 + (0.34 + 0.08 * random.f32()) * (rise * (2.0 - rise)) + 0.02 * grain;
        let clay = Vec3::new(0.55, 0.27, 0.2).lerp(Vec3::new(0.72, 0.45, 0.3), random.f32());
        let color =
            Vec3::new(0.6, 0.58, 0.53).lerp(clay, (4.0 * rise).min(1.0)) * (1.0 + 0.14 * grain);
        (color.to_array(), [height])
    };
    let (colors, heights): (Vec<_>, Vec<_>) = (0..SIZE * SIZE).map(texel).unzip();
    Recipe {
        color: Some(Location::Pixels(Image::from_values(SIZE, colors.into_iter()).into()).into()),
        height: Some(Location::Pixels(Image::from_values(SIZE, heights.into_iter()).into()).into()),
        is_whole: true,
        is_fixed: true,
        ..Recipe::default()
    }
}
