//! The course's own maps and depth.

use std::f32::consts::TAU;

use image::{GrayImage, RgbImage};

use crate::support::{Desk, assert_says};

/// The depth that the normals of [`write_maps`] are made for.
const DEPTH: f32 = 0.015;

/// Writes waves with green down, and with heights of twice the normals' size.
fn write_maps(desk: &Desk, [color, normal, height]: [&str; 3]) {
    let phases = |x: u32, y: u32, side: f32| [x, y].map(|at| 4.0 * TAU * (at as f32 + 0.5) / side);
    let level = |value: f32| (127.5 + 127.5 * value).round() as u8;
    let heights = GrayImage::from_fn(256, 256, |x, y| {
        let [across, down] = phases(x, y, 256.0);
        [level(0.5 * across.sin() + 0.5 * down.sin())].into()
    });
    let normals = RgbImage::from_fn(128, 128, |x, y| {
        let slopes = phases(x, y, 128.0).map(|phase| DEPTH * TAU * phase.cos());
        glam::Vec3::new(-slopes[0], -slopes[1], 1.0).normalize().to_array().map(level).into()
    });
    heights.save(desk.path("height.png")).unwrap();
    normals.save(desk.path("normal.png")).unwrap();
    RgbImage::from_pixel(4, 4, [200, 120, 60].into()).save(desk.path("color.png")).unwrap();
    for (from, to) in [("color", color), ("normal", normal), ("height", height)] {
        desk.run(&format!("convert {from}.png data/{to}")).ok();
    }
}

/// The flags that spell out what the course's maps should mean.
fn flags(depth: f32) -> String {
    format!(
        "--scene plane --color color.png --normal normal.png --height height.png --green down --white high --depth {depth}"
    )
}

/// Fails unless a starter draws as the master does, and its packed file can be made and graded.
fn assert_students_get_the_look(desk: &Desk, picture: &RgbImage) {
    desk.run("starter seeded --seed 7").fails(1, &["would replace the course's own maps"]);
    let student = "class/student-01";
    desk.run(&format!("starter {student}")).ok();
    desk.solve(student);
    desk.add_highlight(student);
    let pack = "pack data/pebbles-norm.ppm data/pebbles-bump.ppm -o data/pebbles-norm-bump.pam";
    assert_says(&desk.run_in(student, pack).ok().err, &["scaled from 256x256"]);

    let draw = |more: &str| {
        desk.run_in(student, &format!("render -o glapp-1.png --size 160x120 --scene plane {more}"))
            .ok();
        desk.image(&format!("{student}/glapp-1.png"))
    };
    assert!(draw("") == *picture);
    assert!(draw("--on packed").iter().zip(picture.iter()).all(|(a, b)| a.abs_diff(*b) <= 3));
    desk.commit(student);
    desk.git(student, "tag assn5");
    desk.run("grade class -o out --trust-code").ok();
    assert_eq!(crate::support::class::with_status(&desk.grade_of("student-01"), "pass").len(), 10);
}

#[test]
fn maps_that_are_copied_over_the_pebbles_need_no_flags() {
    let desk = Desk::with_master();
    write_maps(&desk, ["pebbles.ppm", "pebbles-norm.ppm", "pebbles-bump.ppm"]);
    let said = desk.run("render -o out.png --size 160x120 --scene plane").ok().err;
    assert_says(&said, &["green is down", "`depth` under [look]"]);
    let depth: f32 =
        said.split("a depth of ").nth(1).unwrap().split(". ").next().unwrap().parse().unwrap();
    assert!((depth / DEPTH - 1.0).abs() < 0.05, "{depth}");
    let picture = desk.image("out.png");
    assert!(picture == desk.picture(&flags(depth)));
    assert_students_get_the_look(&desk, &picture);
}

#[test]
fn course_toml_names_the_maps_and_the_depth() {
    let desk = Desk::with_master();
    write_maps(&desk, ["clay.png", "waves-n.png", "waves-h.png"]);
    let look = "[look]\ncolor = 'clay.png'\nnormal = 'data/waves-n.png'\nheight = 'waves-h.png'\ngreen = 'down'\ndepth = 0.02\n";
    desk.write("course.toml", desk.text("course.toml") + look);
    let picture = desk.picture("--scene plane");
    assert!(picture == desk.picture(&flags(0.02)));
    assert_students_get_the_look(&desk, &picture);

    desk.edit("course.toml", "waves-h.png", "gone.png");
    desk.run("starter s").fails(1, &["gone.png", "no such file"]);
    desk.edit("course.toml", "height = 'gone.png'", "");
    desk.run("starter s").fails(1, &["both `normal` and `height`"]);
}

#[test]
fn course_toml_gives_a_new_starter_its_seed() {
    let desk = Desk::with_master();
    desk.edit("course.toml", "# seed = 2027", "seed = 2027");
    desk.run("starter s").ok();
    desk.run("pebbles -o expected --seed 2027").ok();
    assert!(desk.read("s/data/pebbles.ppm") == desk.read("expected/pebbles.ppm"));
}

#[test]
fn a_students_own_depth_wins_over_the_courses_and_a_flag_over_both() {
    let desk = Desk::with_starter(".");
    desk.solve(".");
    let [shallow, deep] =
        [0.02, 0.1].map(|depth| desk.picture(&format!("--scene plane --depth {depth}")));
    assert!(shallow != deep);
    desk.write("course.toml", desk.text("course.toml") + "[look]\ndepth = 0.1\n");
    assert!(desk.picture("--scene plane") == deep);
    desk.write("my-look.toml", "depth = 0.02\r\n");
    assert!(desk.picture("--scene plane") == shallow);
    assert!(desk.picture("--scene plane --depth 0.1") == deep);
    desk.write("my-look.toml", "depth = -1");
    assert_says(
        &desk.run("render -o out.png --size 8x8").ok().err,
        &["my-look.toml", "from 0 to 10"],
    );
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Xvfb"]
fn the_panels_button_keeps_the_depth() {
    use crate::support::xvfb::{Window, eventually};
    let desk = Desk::with_starter(".");
    let window = Window::with_panel(&desk, "400x400", "--scene plane --depth 0.125");
    window.shows_something();
    eventually("the file", || {
        window.xdotool("mousemove 95 226 mousemove 100 226 click 1");
        desk.path("my-look.toml").exists().then_some(())
    });
    assert_says(&desk.text("my-look.toml"), &["depth = 0.125\n"]);
}
