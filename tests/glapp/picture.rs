//! The picture as a whole: orientation, terrain, fog, filtering, and running with no display.

use glam::{DVec3, Vec3Swizzles};

use crate::support::field::netpbm;
use crate::support::{Desk, Ran, assert_says, assert_within};

#[test]
fn a_texture_reads_upright_from_above() {
    let desk = Desk::new();
    desk.write(
        "c.ppm",
        "P3 3 3 1  1 0 0  0 0 0  0 1 0   0 0 0  0 0 0  0 0 0   0 0 1  0 0 0  0 0 0",
    );
    let picture =
        desk.picture("--scene plane --eye 0,0,1 --at 0,0,0 --fov 90 --size 90x90 --off relief,normal --color c.ppm");
    for (x, y, channel) in [(15, 15, 0), (75, 15, 1), (15, 75, 2)] {
        let pixel = picture.get_pixel(x, y).0;
        assert!(
            pixel[channel] > 200 && pixel.iter().filter(|&&level| level < 90).count() == 2,
            "{pixel:?}"
        );
    }
}

#[test]
fn the_planes_uv_follows_its_position_and_the_rest_is_zero() {
    let desk = Desk::new();
    let options = "--scene plane --eye 0,0,2 --at 0,0,0 --fov 90 --size 40x40 --tile 3";
    let positions = desk.floats(&format!("{options} --view position"));
    assert_eq!(positions.drawn().count(), 20 * 20);
    assert!(positions.at(10, 29).abs_diff_eq(DVec3::new(-0.95, 0.95, 0.0), 1e-4));
    let uvs = positions.pairs(&desk.floats(&format!("{options} --view uv")));
    assert_within(
        "uv",
        uvs.map(|(at, uv)| uv.distance((1.5 * (at.xy() + 1.0)).extend(0.0))),
        1.0,
        1e-5,
    );
}

#[test]
fn a_terrain_image_is_upright_and_white_is_high() {
    let desk = Desk::new();
    desk.write("t.pgm", "P2 2 2 4  3 4  0 1");
    let points = desk.floats("--terrain t.pgm --eye 0,0,900 --at 0,0,0 --view position");
    let errors =
        points.drawn().map(|point| point.z - 68.0 * (point.x / 4.0 + point.y * 3.0 / 4.0) / 600.0);
    assert_within("elevation", errors, 1.0, 0.01);
}

#[test]
fn fog_grows_with_distance_until_only_the_background_is_left() {
    let desk = Desk::new();
    let sky = DVec3::from(desk.picture("").get_pixel(80, 0).0.map(f64::from)) / 255.0;
    let left_of_the_ground = |height: f64| {
        let options =
            format!("--eye 0,0,{height} --at 0,0,-20 --fov 1 --off texture,normal,relief");
        let distance = |options: &str| desk.floats(options).at(80, 60).distance(sky);
        distance(&format!("{options} --on fog")) / distance(&options)
    };
    let left = [-10.0, 100.0, 250.0, 1000.0].map(left_of_the_ground);
    assert!(left[0] > 0.97 && left[3] < 0.01 && left.is_sorted_by(|a, b| *a > b + 0.1), "{left:?}");
}

#[test]
fn detail_finer_than_a_pixel_is_averaged_as_light_and_cannot_shimmer() {
    let desk = Desk::new();
    let chequer = |uv: glam::DVec2| ((uv.x * 256.0).floor() + (uv.y * 256.0).floor()) % 2.0;
    desk.write("fine.pgm", netpbm(256, 256, |uv| [chequer(uv)]));
    desk.write("half.pgm", "P2 1 1 255 188"); // half of white's light
    let options = "--eye 0,-200,90 --at 0,0,-18 --off normal";
    let fine = desk.floats(&format!("{options} --color fine.pgm"));
    let pairs = fine.pairs(&desk.floats(&format!("{options} --color half.pgm")));
    assert_within("colour", pairs.map(|(fine, half)| fine.distance(half)), 1.0, 0.02);
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_says_why_and_saves_the_default_view() {
    for (desk, cause) in [
        (Desk::new(), "neither DISPLAY nor WAYLAND_DISPLAY"),
        (Desk::new().with_env("WAYLAND_DISPLAY", "glapp-test-gone"), "does not answer"),
    ] {
        let ran = desk.run("--size 160x120").ok();
        assert_says(&ran.err, &["no window", cause]);
        assert!(desk.image(ran.out.trim()) == desk.picture(""));
    }
}

#[test]
fn a_copy_of_the_program_runs_away_from_the_checkout() {
    let desk = Desk::new();
    let copy = desk.path("installed").with_extension(std::env::consts::EXE_EXTENSION);
    // A link, because a file that this process has just written can be busy.
    let original = env!("CARGO_BIN_EXE_glapp");
    std::fs::hard_link(original, &copy)
        .or_else(|_| std::fs::copy(original, &copy).map(drop))
        .unwrap();
    Ran::of(&mut desk.program(&copy, "render -o a.png --size 160x120 --on packed,displace")).ok();
    assert!(desk.image("a.png") == desk.picture("--on packed,displace"));
}
