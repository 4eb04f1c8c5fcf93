//! Tessellated displacement.

use glam::{DVec3, Vec3Swizzles};

use crate::support::field::Field;
use crate::support::{Desk, assert_says, assert_within, plane_from};

const HIGHEST: &str = "--on displace --tess 64,64,0,1";

#[test]
fn displaced_points_lie_on_the_height_field_where_relief_finds_it() {
    let desk = Desk::new();
    let field = Field::smooth(256, 64);
    desk.write("h.pgm", field.file());
    let options =
        plane_from(35.0, 70.0, 3.0).1 + " --height h.pgm --white high --tile 2 --depth 0.08";
    let model_depth = 0.08 * 2.0 / 2.0;

    let points = desk.floats(&format!("{options} {HIGHEST} --view position"));
    let errors =
        points.drawn().map(|point| point.z / model_depth - (field.at(point.xy() + 1.0) - 1.0));
    assert_within("height", errors, 1.0, 0.002);

    let relief = desk.floats(&format!("{options} --view hit"));
    let displaced = desk.floats(&format!("{options} {HIGHEST} --view hit"));
    let both = displaced.pairs(&relief).filter(|(_, relief)| *relief != DVec3::ZERO);
    assert_within("hit", both.map(|(a, b)| a.distance(b)), 0.99, 1.0 / 320.0 + 0.004);
}

#[test]
fn the_highest_factor_leaves_no_hole_or_crack() {
    let desk = Desk::new();
    let plane =
        format!("--scene plane --eye 0.1,0,2 --at 0.1,0,0 --fov 42 {HIGHEST} --size 500x500");
    let sweep = (0..4).map(|turn| {
        let (y, x) = (f64::from(turn) * 1.7).sin_cos();
        format!(
            "--eye {x},{y},-6 --at {},{},-18 --on displace --tess 1,64,10,22 --size 640x480",
            9.0 * x,
            9.0 * y
        )
    });
    // The colour view reads coarser heights with distance, and the others do not.
    for options in sweep.chain([format!("{plane} --view uv"), plane]) {
        let pixels = desk.floats(&options).pixels;
        assert_eq!(pixels.iter().filter(|pixel| **pixel == DVec3::ZERO).count(), 0, "{options}");
    }
}

#[test]
fn zero_depth_covers_the_same_pixels_as_the_plain_mesh() {
    let desk = Desk::new();
    let plain = desk.floats("--view position --size 320x180");
    for tess in ["1,1,0,0", "1,16,30,30", "2,9,5,200"] {
        let cut = desk.floats(&format!(
            "--view position --size 320x180 --depth 0 --on displace --tess {tess}"
        ));
        let errors =
            plain.pixels.iter().zip(&cut.pixels).map(|(a, b)| a.distance(*b) / a.length().max(1.0));
        assert_within(tess, errors, 0.999, 0.005);
    }
}

#[test]
fn near_triangles_are_cut_finer_than_far_ones() {
    let desk = Desk::new();
    let lines = |tess: &str| {
        let options = "--scene plane --eye 0,0,2 --at 0,0,0 --size 300x300 --view uv --depth 0";
        desk.floats(&format!("{options} --on displace,wireframe --tess {tess}")).drawn().count()
    };
    let (far, between, near) = (lines("1,9,0.5,1"), lines("1,9,1,3"), lines("1,9,5,6"));
    assert_eq!((far, near), (lines("1,1,0,1"), lines("9,9,0,1")));
    assert!(
        far * 2 < between && between * 5 / 4 < near,
        "{far}, {between} and {near} pixels of line"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn an_opengl_3_3_driver_does_all_the_rest_and_says_so() {
    let desk = Desk::new()
        .with_env("LIBGL_ALWAYS_SOFTWARE", "1")
        .with_env("MESA_GL_VERSION_OVERRIDE", "3.3")
        .with_env("MESA_GLSL_VERSION_OVERRIDE", "330");
    let ran = desk.run("render -o a.png --size 160x120 --on displace,shadow,packed,fog").ok();
    assert_says(&ran.err, &["displacement needs OpenGL 4.1"]);
    assert!(desk.image("a.png") == desk.picture("--on shadow,packed,fog"));
    assert!(desk.image("a.png") != desk.picture("--on shadow,packed,fog --off relief"));
}
