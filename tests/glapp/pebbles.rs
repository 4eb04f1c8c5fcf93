//! The generated maps.

use std::path::Path;

use glam::{DVec2, DVec3};

use crate::support::field::Field;
use crate::support::{Desk, PROJECT, assert_within};

fn shipped(name: &str) -> image::RgbaImage {
    image::open(Path::new(PROJECT).join("data").join(name)).unwrap().into_rgba8()
}

#[test]
fn the_shipped_maps_are_what_the_command_makes_and_a_seed_makes_others() {
    let desk = Desk::new();
    desk.run("pebbles -o same").ok();
    desk.run("pebbles -o other --seed 2").ok();
    for name in ["pebbles.ppm", "pebbles-norm.ppm", "pebbles-bump.ppm", "pebbles-norm-bump.pam"] {
        let made = image::open(desk.path("same").join(name)).unwrap().into_rgba8();
        assert_eq!(made.dimensions(), (512, 512));
        // Another system's pow() may round differently.
        let shipped = shipped(name);
        let errors = made.iter().zip(shipped.iter()).map(|(a, b)| a.abs_diff(*b).into());
        assert_within(name, errors, 0.999, 1.0);
        assert!(desk.read(&format!("other/{name}")) != desk.read(&format!("same/{name}")));
    }
}

#[test]
fn the_normals_are_the_slopes_of_the_heights_with_no_bias() {
    let field = Field::open(&Path::new(PROJECT).join("data/pebbles-bump.ppm"), 0);
    let normals = shipped("pebbles-norm.ppm");
    let errors: Vec<DVec3> = (normals.enumerate_pixels())
        .map(|(x, y, texel)| {
            let uv = DVec2::new(f64::from(x) + 0.5, 511.5 - f64::from(y)) / 512.0;
            let slope = |step: DVec2| {
                0.05 * (field.at(uv + step / 512.0) - field.at(uv - step / 512.0)) * 256.0
            };
            let stored =
                DVec3::new(texel[0].into(), texel[1].into(), texel[2].into()) / 127.5 - 1.0;
            stored - DVec3::new(-slope(DVec2::X), -slope(DVec2::Y), 1.0).normalize()
        })
        .collect();
    assert_within("normal", errors.iter().map(|error| error.length()), 1.0, 0.08);
    let bias = errors.iter().sum::<DVec3>() / errors.len() as f64;
    assert!(bias.length() < 0.001, "the mean error is {bias}");
}

#[test]
fn the_maps_have_no_seam() {
    for name in ["pebbles.ppm", "pebbles-norm.ppm", "pebbles-bump.ppm"] {
        for map in [shipped(name), image::imageops::rotate90(&shipped(name))] {
            let jump = |a: u32, b: u32| -> u32 {
                (0..512).map(|y| u32::from(map[(a, y)][0].abs_diff(map[(b, y)][0]))).sum()
            };
            let worst_inside = (0..511).map(|x| jump(x, x + 1)).max().unwrap();
            assert!(
                jump(511, 0) <= worst_inside,
                "{name}: {} against {worst_inside}",
                jump(511, 0)
            );
        }
    }
}
