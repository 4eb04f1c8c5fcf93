//! A student's own shader, uniforms and textures; smooth edges; and orbits.

use image::AnimationDecoder;
use image::codecs::png::PngDecoder;

use crate::support::{Desk, assert_says};

/// Looks straight down on the plane, which fills the picture.
const PLAY: &str = "--play --scene plane --eye 0,-0.001,1 --at 0,0,0 --fov 30 --size 20x10";

/// Makes the student's own shader give each pixel `light`.
pub fn play(desk: &Desk, declarations: &str, light: &str) {
    let body = format!("vec3 play(Shading shading, vec3 light) {{ return vec3({light}); }}");
    desk.write("shaders/play.glsl", format!("{declarations}\n{body}\n"));
}

fn printed(desk: &Desk, options: &str) -> Vec<String> {
    let readout = desk.run(&format!("render {PLAY} --probe 3,3 --json {options}")).ok().json();
    let prints = readout["prints"].as_array().unwrap().iter();
    prints.map(|print| print["text"].as_str().unwrap().into()).collect()
}

#[test]
fn declared_and_marked_uniforms_are_fed_and_can_be_set() {
    let desk = Desk::with_starter(".");
    play(
        &desk,
        "uniform float time; uniform vec2 resolution, mouse;\n\
         uniform bool isWet = true; // checkbox\n\
         uniform vec3 tint = vec3(0.5); // color\n\
         uniform int count; // slider 2 8\n\
         float all() { print(time); print(resolution); print(mouse); print(isWet); print(tint); \
         print(count); return 0.0; }",
        "all()",
    );
    assert_eq!(
        printed(&desk, ""),
        ["0.0", "(20.0, 10.0)", "(0.0, 0.0)", "true", "(0.5, 0.5, 0.5)", "5"]
    );
    assert_eq!(
        printed(&desk, "--time 2.5 --mouse 4,6 --set isWet=false --set tint=1,0,0 --set count=7"),
        ["2.5", "(20.0, 10.0)", "(4.0, 6.0)", "false", "(1.0, 0.0, 0.0)", "7"]
    );
}

#[test]
fn a_uniform_that_nothing_feeds_is_named_and_no_other() {
    let desk = Desk::with_starter(".");
    play(
        &desk,
        "uniform float time;\nuniform float iTime;\nuniform float gain = 2.0;\n\
         uniform float unused;\nuniform float depthy; // checkbox",
        "time + iTime + gain",
    );
    let said = desk.run(&format!("render -o a.png {PLAY}")).ok().err;
    assert_says(
        &said,
        &["play.glsl:2:1: warning: nothing feeds the uniform iTime", "play.glsl:5:1"],
    );
    assert_eq!(said.matches("warning").count(), 2, "{said}");
}

#[test]
fn the_students_own_shader_calls_their_tasks_reads_their_texture_and_is_not_graded() {
    let desk = Desk::with_starter(".");
    desk.solve(".");
    let plain = desk.picture("");
    assert!(desk.picture("--play") != plain, "the example does something");

    desk.write("data/moss.ppm", "P3 1 1 255  10 128 200");
    play(&desk, "uniform sampler2D moss; // texture moss.ppm", "texture(moss, shading.uv)");
    assert_eq!(desk.picture(PLAY)[(3, 3)].0, [10, 128, 200]);
    // As stored, 128 is half the light, which the screen has as 188.
    desk.edit("shaders/play.glsl", "moss.ppm", "moss.ppm data");
    assert_eq!(desk.picture(PLAY)[(3, 3)][1], 188);
    desk.edit("shaders/play.glsl", "moss.ppm", "mosss.ppm");
    assert_says(&desk.run(&format!("render -o a.png {PLAY}")).ok().err, &["play.glsl:1", "mosss"]);

    play(&desk, "", "mappedNormal(vec3(1.0, 0.5, 0.5), mat3(1.0))");
    assert_eq!(desk.picture(PLAY)[(3, 3)].0, [255, 0, 0]);

    // The framework's own functions are there to call. The shoulder leaves dim light as it is.
    play(&desk, "", "withShoulder(vec3(0.25))");
    assert_eq!(desk.picture(PLAY)[(3, 3)].0, [137; 3]);

    play(&desk, "", "nonsense");
    desk.run(&format!("render -o a.png {PLAY}")).fails(1, &["play.glsl:2", "nonsense"]);
    assert!(desk.picture("") == plain);
    assert_says(&desk.run("check").ok().out, &["70 of 70 points"]);
}

#[test]
fn samples_average_the_light_over_a_pixel_and_never_a_views_values() {
    let desk = Desk::with_starter(".");
    // Stripes far finer than a pixel, a quarter of them white. A quarter of the light is level 137.
    play(&desk, "", "fract(dot(surface.uv, vec2(977.0, 613.0))) < 0.25");
    assert!(desk.picture(PLAY).pixels().all(|pixel| [0, 255].contains(&pixel[0])));
    let smooth = desk.picture(&format!("{PLAY} --samples 400"));
    assert!(smooth.pixels().all(|pixel| pixel[0].abs_diff(137) < 10), "{smooth:?}");

    assert!(desk.picture("--view normal --samples 4") == desk.picture("--view normal"));
    desk.run("render -o a.png --samples 0").fails(2, &["--samples"]);
}

#[test]
fn an_orbit_is_an_animation_of_the_pictures_from_all_round() {
    let desk = Desk::new();
    let from = |eye: &str| format!("--scene plane --size 48x32 --at 0,0,0 --eye {eye},1");
    desk.run(&format!("render -o turn.png --orbit 4 {}", from("2,0"))).ok();
    let file = PngDecoder::new(std::io::Cursor::new(desk.read("turn.png"))).unwrap();
    let frames = file.apng().unwrap().into_frames().collect_frames().unwrap();
    assert_eq!(frames.len(), 4);
    for (frame, eye) in frames.iter().zip(["2,0", "0,2", "-2,0", "0,-2"]) {
        let still = desk.picture(&from(eye));
        let pairs = frame.buffer().pixels().zip(still.pixels());
        assert!(pairs.filter(|(a, b)| a[1].abs_diff(b[1]) > 1).count() < 10, "{eye}");
    }
    desk.run("render -o turn.ppm --orbit 4").fails(2, &[".png"]);
    desk.run("render -o turn.png --orbit 600 --size 4000x4000").fails(2, &["too large"]);
}

#[test]
fn a_ray_marcher_gets_its_turns_and_may_ask_for_more() {
    let desk = Desk::with_starter(".");
    let counting = |heading: &str, outer: u32| {
        let loops = format!("for (int i = 0; i < {outer}; i++) for (int j = 0; j < 100; j++) n++;");
        play(
            &desk,
            &format!(
                "{heading}\nfloat turns() {{ int n = 0; {loops} print(n); return float(n); }}"
            ),
            "turns()",
        );
    };
    counting("", 128);
    assert_eq!(printed(&desk, "--off relief -o a.png"), ["12800"]);
    counting("", 550);
    desk.run(&format!("render -o a.png {PLAY}")).fails(1, &["play.glsl:2", "#pragma glapp_turns"]);
    counting("#pragma glapp_turns 60000", 550);
    assert_eq!(printed(&desk, "--off relief -o a.png"), ["55000"]);
}
