//! The tangent frame and the normal map.

use glam::DVec3;

use crate::support::field::netpbm;
use crate::support::{Desk, assert_within};

const FROM_AFAR: &str = "--eye 150,-220,800 --at 0,0,0 --size 240x240";

#[test]
fn the_frame_is_orthonormal_and_right_handed_all_over_the_terrain() {
    let desk = Desk::new();
    let view = |name: &str| desk.floats(&format!("{FROM_AFAR} --off normal --view {name}"));
    let (tangents, bitangents, normals) = (view("tangent"), view("bitangent"), view("normal"));
    assert!(normals.drawn().any(|normal| normal.z < 0.85), "the terrain must have slopes");
    let errors = tangents.pairs(&bitangents).zip(normals.drawn()).map(|((t, b), n)| {
        // T is the U axis projected, so it lies in the plane of that axis and N.
        assert!(t.x > 0.0 && b.y > 0.0 && t.dot(DVec3::X.cross(n)).abs() < 1e-4, "{t} {b} {n}");
        let parts = [t.length() - 1.0, b.length() - 1.0, t.dot(b), t.cross(b).distance(n)];
        parts.map(f64::abs).iter().sum()
    });
    assert_within("frame", errors, 1.0, 1e-4);
}

#[test]
fn a_flat_texel_gives_the_surfaces_own_normal() {
    let desk = Desk::new();
    desk.write("flat.ppm", [&b"P6 3 3 255\n"[..], &[128, 128, 255].repeat(9)].concat());
    let plain = desk.floats(&format!("{FROM_AFAR} --off normal --view normal"));
    let mapped = desk.floats(&format!("{FROM_AFAR} --normal flat.ppm --view normal"));
    assert_within(
        "degrees",
        plain.pairs(&mapped).map(|(a, b)| a.angle_between(b).to_degrees()),
        1.0,
        0.5,
    );
}

#[test]
fn red_is_u_and_green_is_v_and_short_or_backward_texels_come_out_unit() {
    let desk = Desk::new();
    for (stored, green, expected) in [
        (DVec3::new(0.3, 0.1, 0.4), "up", DVec3::new(0.3, 0.1, 0.4)),
        (DVec3::new(0.3, 0.1, 0.4), "down", DVec3::new(0.3, -0.1, 0.4)),
        (DVec3::new(0.6, 0.7, -0.2), "up", DVec3::new(0.6, 0.7, -0.2)),
    ] {
        desk.write("n.ppm", netpbm(5, 3, |_| (0.5 * stored + 0.5).to_array()));
        let normals =
            desk.floats(&format!("--scene plane --normal n.ppm --green {green} --view normal"));
        assert_within(
            green,
            normals.drawn().map(|normal| normal.distance(expected.normalize())),
            1.0,
            1e-3,
        );
    }
}
