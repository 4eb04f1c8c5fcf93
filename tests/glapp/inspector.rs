//! The inspector lists a scene's calls, and names each that is refused or useless, at its line.

use serde_json::Value;

use crate::support::{Desk, Ran, assert_says};

#[test]
fn no_scene_of_ours_gets_a_warning_and_each_lists_its_draws() {
    let desk = Desk::new();
    for options in [
        "--scene terrain --on relief,fog,shadow",
        "--scene terrain --on displace",
        "--scene gallery",
        "--scene own-cube",
        "--scene mine",
    ] {
        let ran = desk.run(&format!("render --calls --json --size 32x24 {options}")).ok();
        let report = ran.json();
        assert_eq!(report["problems"], Value::Array(vec![]), "{options}");
        assert!(!draws(&report).is_empty(), "{options}");
        for call in report["calls"].as_array().unwrap() {
            assert!(call["file"].as_str().unwrap().starts_with("src/"), "{options}: {call}");
        }
    }
}

fn draws(report: &Value) -> Vec<&Value> {
    let calls = report["calls"].as_array().unwrap();
    calls.iter().filter(|call| call["draw"].is_object()).collect()
}

/// Takes a starter that has been built with tests/own-scene/src/scenes/raw.rs.
pub fn raw_calls_are_listed_and_each_slip_is_named_at_its_line(desk: &Desk) {
    let render = |slip: &str, more: &str| {
        let program = desk.path(&format!("s/target/debug/glapp{}", std::env::consts::EXE_SUFFIX));
        let mut command = desk.program(program, &format!("render --scene raw --size 8x8 {more}"));
        Ran::of(command.current_dir(desk.path("s")).env("SLIP", slip)).ok()
    };
    let source = desk.text("s/src/scenes/raw.rs");
    let line_of = |code: &str| 1 + source.lines().position(|line| line.contains(code)).unwrap();

    let report = render("", "-o out.pfm --calls --json").json();
    let expected = glam::DVec3::new(0.5, 0.1, 0.0);
    assert!(desk.read_floats("s/out.pfm").pixels.iter().all(|one| one.abs_diff_eq(expected, 1e-3)));
    assert_eq!(report["problems"], Value::Array(vec![]));
    assert_eq!(report["passes"].as_array().unwrap().len(), 2);
    let [first, second] = draws(&report)[..] else { panic!("{report}") };
    assert_eq!(first["line"], line_of("gl.draw_arrays"));
    assert_eq!(first["arguments"]["mode"], "TRIANGLE_STRIP");
    let (first, second) = (&first["draw"], &second["draw"]);
    assert_eq!([&first["outcome"], &second["outcome"]], ["drew 16 pixels", "drew 64 pixels"]);
    assert_eq!(second["samplers"][0]["unit"], 2);
    let drawn_on = &first["target"]["attachments"][0]["texture"];
    assert_eq!(&second["samplers"][0]["texture"]["number"], drawn_on);
    assert_eq!(second["attributes"][1]["bytes"], serde_json::json!({ "start": 8, "end": 16 }));
    let listed = render("", "--calls").out;
    assert_says(&listed, &["pass 2", "viewport(x: 0, y: 0, width: 4, height: 4)", "gain = 0.5"]);
    assert_says(&listed, &["uniform_1_f32(location: gain, x: 0.5)"]);

    for (slip, code, words) in [
        ("no-mipmaps", "gl.tex_image_2d", "needs mipmaps"),
        ("short-slice", "gl.tex_image_2d", "16 bytes, and is given 12"),
        ("refused", "\"refused\"", "value: REPEAT"),
        ("incomplete-target", "gl.framebuffer_texture_2d", "framebuffer is incomplete"),
        ("unset-sampler", "gl.draw_arrays", "map is never set"),
        ("other-unit", "\"other-unit\"", "its unit, 3, has no TEXTURE_2D. There is one on unit 2"),
        ("unset-uniform", "gl.draw_arrays", "depth is never set"),
        ("no-location", "gl.get_uniform_location", "Did you mean gain?"),
        ("disabled", "\"past-buffer\"", "corner, at location 1, is disabled"),
        ("past-buffer", "\"past-buffer\"", "outside its buffer"),
        ("feedback", "gl.draw_arrays", "reads the texture that this draws on"),
        ("viewport", "\"viewport\"", "The viewport is 8 by 4"),
        ("culled", "\"culled\"", "every triangle is culled"),
        ("clipped", "gl.draw_arrays", "every triangle is clipped"),
        ("depth", "gl.depth_func", "fails the depth test"),
        ("endless", "gl.shader_source", "At line 8 of this shader"),
    ] {
        // Nobody has to ask for the calls.
        let said = render(slip, "-o out.png").err;
        let first = said.lines().next().unwrap_or_default();
        assert_says(first, &[&format!("src/scenes/raw.rs:{}:", line_of(code)), words]);
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs Xvfb"]
fn f7_shows_the_calls_and_closes_again_with_the_picture_unchanged() {
    use crate::support::xvfb::{Window, eventually};
    let desk = Desk::new();
    let window = Window::with_panel(&desk, "900x600", "--scene own-cube");
    window.shows_something();
    // The diagram gives unit 1 and location 1 this green, which nothing else has.
    let has_diagram = || window.screen().pixels().any(|pixel| pixel.0 == [0, 190, 140]);
    assert!(!has_diagram());
    window.press("F7");
    eventually("the diagram", || has_diagram().then_some(()));
    window.press("F7");
    window.press("Tab");
    window.shows("--scene own-cube");
}
