//! The ground, and the ways in which the camera moves.

use std::f32::consts::FRAC_PI_2;

use gl::{Gpu, Precision};
use glam::{Vec2, Vec3};
use kit::offscreen::Offscreen;
use kit::{Application, Camera};

use crate::{scenes, surface};

const EYE_HEIGHT: f32 = 9.0;

pub fn terrain(flags: &str) -> Offscreen {
    let parameters =
        [&scenes::terrain::ground_parameters()[..], &surface::parameters::all()].concat();
    let application = Application {
        scenes: scenes::ALL,
        first_scene: "terrain",
        flags: parameters,
        ..Application::default()
    };
    let request = kit::cli::request_from(&application, flags).unwrap();
    Offscreen::open(&Gpu::without_window().unwrap(), &application, &request, &mut vec![]).unwrap()
}

#[test]
fn the_ground_is_on_every_triangle_that_is_drawn_and_the_seed_decides_it() {
    let mut hills =
        terrain("--seed 7 --view position --off relief --eye 0,0,700 --at 0,0,0 --size 200x200");
    let ground = hills.renderer.setup.ground.clone().unwrap();
    let pixels = hills.draw(Precision::Floats).unwrap().0.floats();
    let points: Vec<Vec3> = pixels
        .iter()
        .map(|pixel| Vec3::from_slice(pixel))
        .filter(|point| *point != Vec3::ZERO)
        .collect();
    assert!(points.len() > 30_000);
    for point in points {
        let error = ground(point.truncate()).distance(point);
        assert!(error < 0.02, "{point} is {error} from the ground");
    }
    let place = Vec2::splat(150.0);
    drop(hills);
    let heights = [7, 8].map(|seed| {
        terrain(&format!("--seed {seed}")).renderer.setup.ground.clone().unwrap()(place)
    });
    assert!(heights[0] == ground(place) && heights[1] != ground(place));
}

#[test]
fn a_walker_keeps_its_height_and_stops_at_the_edge() {
    let ground = terrain("--seed 2").renderer.setup.ground.clone().unwrap();
    let mut camera = Camera::standing(&*ground, Vec2::ZERO);
    for _ in 0..100 {
        camera.walk(Vec2::new(1.0, 7.0), &*ground);
        let height = camera.eye.z - ground(camera.eye.truncate()).z;
        assert!((height - EYE_HEIGHT).abs() < 1e-4, "the eye is {height} over the ground");
    }
    assert!(camera.eye.truncate().abs_diff_eq(Vec2::new(100.0, 300.0), 0.05), "{camera:?}");
}

#[test]
fn orbiting_keeps_the_target_and_the_distance_and_never_flips() {
    let mut camera = Camera::new(Vec3::new(0.0, -3.0, 4.0), Vec3::ZERO);
    camera.orbit(Vec2::new(FRAC_PI_2, -9.0));
    assert_eq!(camera.at, Vec3::ZERO);
    assert!(camera.eye.abs_diff_eq(Vec3::new(0.05, 0.0, 5.0), 1e-3), "{camera:?}");
}
