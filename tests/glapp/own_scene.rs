//! The application is the student's: they add objects, passes and scenes, and can break it.

use std::path::Path;

use glam::DVec3;

use crate::assignments::{GUIDES_TASKS, follow_the_guide};
use crate::support::class::with_status;
use crate::support::{Desk, PROJECT, Ran, assert_says, copy_folder};

/// Does what the starter's MINE.md says. Each block of code follows the name of its file.
fn follow_the_page(desk: &Desk) {
    let pattern = r"(?s)`([\w/.]+)`:\n\n```(diff|glsl)\n(.*?)```";
    let page = desk.text("s/MINE.md");
    let mut count = 0;
    for block in regex_lite::Regex::new(pattern).unwrap().captures_iter(&page) {
        let file = format!("s/{}", &block[1]);
        count += 1;
        if &block[2] == "glsl" {
            desk.write(&file, &block[3]);
            continue;
        }
        for hunk in block[3].split("...\n") {
            let without = |sign: char| -> String {
                let lines = hunk.split_inclusive('\n').filter(|line| !line.starts_with(sign));
                lines.map(|line| &line[1..]).collect()
            };
            desk.edit(&file, &without('+'), &without('-'));
        }
    }
    assert_eq!(count, 4);
}

fn assert_all(desk: &Desk, expected: DVec3) {
    for pixel in desk.read_floats("s/out.pfm").pixels {
        assert!(pixel.abs_diff_eq(expected, 1e-4), "{pixel} is not {expected}");
    }
}

/// One test, since each build of a starter takes a while.
#[test]
#[cfg_attr(target_os = "linux", ignore = "needs Xvfb")]
fn a_student_adds_an_object_a_pass_and_a_scene_and_can_check_while_their_rust_is_broken() {
    // An instructor has added an assignment that has its own scene, and has edited no file but course.toml.
    let desk = Desk::with_term(&["layers"]);
    copy_folder(&Path::new(PROJECT).join("tests/own-scene"), &desk.path("."));
    desk.run("answers --assignment layers").ok();
    follow_the_guide(&desk);
    desk.write("shaders/spare.frag", "// no scene names this");
    assert_says(&desk.run("starter s").ok().err, &["does not know of them: shaders/spare.frag."]);
    assert_says(&desk.run("check s").out, &["0 of 10 points"]);
    for task in ["shaders/amplify.glsl", "src/assignment/face_grey.rs"] {
        desk.write(&format!("s/{task}"), desk.read(task));
    }
    a_whole_pass_is_judged_by_what_it_draws(&desk);

    let plain = desk.picture("--scene mine");
    follow_the_page(&desk);
    let glapp = desk.build_starter("s");

    // Each pixel is the inverse of what it was, but for those of the new ball.
    glapp("render -o out.png --size 160x120 --scene mine").ok();
    let inverted = desk.image("s/out.png");
    let is_inverse =
        |(old, new): &(&image::Rgb<u8>, &image::Rgb<u8>)| old.0.map(|value| 255 - value) == new.0;
    let of_the_ball = 160 * 120 - plain.pixels().zip(inverted.pixels()).filter(is_inverse).count();
    assert!((500..3000).contains(&of_the_ball), "{of_the_ball}");

    the_debugger_works_in_every_pass(&desk, &glapp);
    crate::inspector::raw_calls_are_listed_and_each_slip_is_named_at_its_line(&desk);
    #[cfg(target_os = "linux")]
    every_pass_reloads(&desk);
    #[cfg(target_os = "linux")]
    crate::rebuild::a_save_rebuilds_and_the_window_comes_back(&desk, &glapp);

    let sound = desk.text("s/src/assignment/face_grey.rs");
    desk.write("s/src/assignment/face_grey.rs", "this is not Rust");
    desk.cargo("s", "run -- check").fails(101, &["face_grey.rs"]);
    let report = desk.cargo("s", "glapp check --json").json();
    assert_eq!(with_status(&report, "pass"), ["amplify", "paint-pass"]);
    assert_eq!(with_status(&report, "fail"), ["face-grey"]);
    assert_says(&desk.cargo("s", "glapp submit").out, &["git tag"]);
    assert_says(&desk.cargo("s", "glapp doctor").out, &["Core Profile"]);
    desk.cargo("s", "glapp take amplify").fails(1, &["given"]);
    desk.write("s/src/assignment/face_grey.rs", sound);
    the_guides_scene_draws_its_passes(&desk);
}

fn the_guides_scene_draws_its_passes(desk: &Desk) {
    desk.run("starter s --assignment assn8").ok();
    for file in GUIDES_TASKS {
        desk.write(&format!("s/{file}"), desk.read(file));
    }
    desk.build_starter("s")("render -o out.pfm --size 8x8 --scene lens").ok();
    let picture = desk.read_floats("s/out.pfm");
    assert_eq!(picture.at(5, 1), DVec3::ONE);
    // That pixel is at (1, 13) / 16, and sees the sunset at a height of 3 / 16.
    let light = 1.0 - 1.5 * (7.0 * 7.0 + 5.0 * 5.0) / 256.0;
    let expected = light * DVec3::new(13.0 / 16.0, 0.4, 3.0 / 16.0);
    assert!(picture.at(0, 6).abs_diff_eq(expected, 0.005), "{}", picture.at(0, 6));
}

fn a_whole_pass_is_judged_by_what_it_draws(desk: &Desk) {
    let sound = desk.text("src/assignment/paint_pass.rs");
    let check = |old: &str, new: &str| {
        desk.write("s/src/assignment/paint_pass.rs", sound.replace(old, new));
        desk.run("check s --task paint-pass").out
    };
    assert_says(&check("% 2 - 1", "% 2"), &["FAIL", "The left half"]);
    let endless = "1.0); while (result.a > 0.0) result.a += paint.r; }";
    assert_says(
        &check("1.0); }", endless),
        &["FAIL", "paint_pass.rs:19: At line 3", "was stopped"],
    );
    assert_says(&check("", ""), &["2 of 2 points"]);
}

fn the_debugger_works_in_every_pass(desk: &Desk, glapp: &impl Fn(&str) -> Ran) {
    let draw = |more: &str| glapp(&format!("render -o out.pfm --size 8x8 --scene layers {more}"));
    // Half of the vertex's 0.25 and of the +Z face's 0.8, over half of the blue.
    assert!(!draw("").ok().err.contains("warning"));
    assert_all(desk, DVec3::new(0.125, 0.4, 0.5));
    draw("--set gain=2 --set step=0.25").ok();
    assert_all(desk, DVec3::new(0.5, 0.8, 0.0));

    let (file, sound) = ("s/shaders/split.frag", desk.text("s/shaders/split.frag"));
    let with = |line: &str| desk.write(file, sound.replace("// more", line));
    with("show(vec3(passed, second.r, 3.0));");
    draw("").ok();
    assert_all(desk, DVec3::new(0.25, 0.8, 3.0));
    with("print(passed * 6.0);");
    assert_says(&draw("--probe 4,4").ok().out, &["split.frag:11", "1.5"]);
    with("first = oops;");
    draw("").fails(1, &["shaders/split.frag:11:", "oops"]);
    with("while (first.r > 0.0) first.g += 1.0;");
    draw("").fails(1, &["shaders/split.frag:11:", "was stopped"]);
    desk.write(file, sound);
}

#[cfg(target_os = "linux")]
fn every_pass_reloads(desk: &Desk) {
    use crate::support::xvfb::{Window, eventually};
    let mut command =
        desk.program(desk.path("s/target/debug/glapp"), "--scene layers --no-panel --size 64x64");
    let window = Window::of(desk, "64x64", command.current_dir(desk.path("s")));
    let red_is = |red: u8| {
        eventually("the colour", || (window.screen()[(9, 9)][0].abs_diff(red) <= 1).then_some(()))
    };
    red_is(32);
    desk.edit("s/shaders/split.frag", "passed, gain", "passed, 4.0 * gain");
    red_is(128);
}
