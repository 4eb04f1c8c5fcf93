//! The scenes of the assignments that do not draw the terrain.

use glam::DVec3;

use crate::support::term::{SCENES, TERM, ids};
use crate::support::{Desk, assert_says, assert_within};

/// Builds one starter of the whole term, as it is handed out with nothing solved.
pub fn every_stub_leaves_a_running_scene(desk: &Desk) {
    desk.run("starter s --assignment sky").ok();
    std::fs::remove_file(desk.path("s/slip")).unwrap();
    let slip = "if std::path::Path::new(\"slip\").exists() { gl.enable(1) }\n// END";
    desk.edit("s/src/assignment/begin_frame.rs", "// END", slip);
    let student = desk.build_starter("s");
    for (_, scene) in SCENES {
        let said = student(&format!("render -o glapp-1.png --size 64x36 --scene {scene}")).ok().err;
        assert!(!said.contains("nothing feeds"), "{said}");
        assert!(
            desk.image("s/glapp-1.png") != desk.picture(&format!("--size 64x36 --scene {scene}"))
        );
    }
    student("render -o glapp-1.png --size 32x18 --on shadow-map,ssao").ok();

    // A task that only a scene includes is the student's own Rust too.
    desk.write("s/slip", "");
    let said = student("render -o glapp-1.png --size 8x8 --scene triangle").ok().err;
    assert_says(&said, &["src/assignment/begin_frame.rs:", "no such constant"]);

    // With no display, the window's picture is saved. It is of the present assignment's scene.
    let shown = |flags: &str| desk.image(&format!("s/{}", student(flags).ok().out.trim()));
    assert!(shown("--size 64x36") == shown("--size 64x36 --scene lagoon"));
}

#[test]
fn a_readout_speaks_of_relief_only_once_that_is_handed_out() {
    let desk = Desk::with_term(&["assn4", "assn5"]);
    for (assignment, has_relief) in [("assn4", false), ("assn5", true)] {
        desk.run(&format!("starter s --assignment {assignment}")).ok();
        let readout = desk.run_in("s", "render --size 32x18 --probe 16,4 --json").ok().json();
        assert_eq!(readout["hit"].is_array(), has_relief);
        assert_eq!(readout["normalView"].is_array(), !has_relief);
    }
}

#[test]
fn right_code_gets_no_warning_in_any_scene() {
    let desk = Desk::new();
    for (_, scene) in SCENES {
        let said = desk.run(&format!("render -o out.png --size 96x54 --scene {scene}")).ok().err;
        assert!(!said.contains("warning"), "{said}");
    }
}

#[test]
fn each_glsl_task_is_what_draws_its_scene() {
    let desk = Desk::with_term(&TERM);
    desk.run("starter s --assignment sky").ok();
    let switches = [("shadows", "--on soft"), ("post", "--on ssao"), ("sky", "--on panorama")];
    for (assignment, scene) in SCENES {
        let on = switches.iter().find(|(name, _)| *name == assignment).map_or("", |(_, on)| on);
        let draw = || desk.picture(&format!("--scene {scene} --size 96x54 {on}"));
        let solved = draw();
        for file in ids(assignment).iter().map(|id| format!("shaders/{id}.glsl")) {
            if desk.path(&file).exists() {
                desk.write(&file, desk.read(&format!("s/{file}")));
                assert!(draw() != solved, "{file}");
                desk.take(".", &[&file]);
            }
        }
    }
}

#[test]
fn a_column_casts_its_shadow_as_far_as_the_suns_height_says() {
    // The beam over the gap at +Y is 2.9 high, and its outer face is at y = 4.7.
    let desk = Desk::new();
    let brightness = |y: f64, light: &str| {
        let camera = format!("--eye 0,{y},1 --at 0,{},0 --fov 1", y + 0.001);
        desk.floats(&format!("--scene courtyard --size 2x2 --light {light} {camera}")).at(0, 0).x
    };
    for (light, edge) in [("0,-1,1", 4.7 + 2.9), ("0,-1,2", 4.7 + 1.45)] {
        let (inside, outside) = (brightness(edge - 0.1, light), brightness(edge + 0.1, light));
        assert!(inside < 0.5 && outside > 0.9, "{light}: {inside} and {outside}");
    }
}

#[test]
fn the_panorama_and_the_cube_map_show_the_same_sky_in_every_direction() {
    let desk = Desk::new();
    for toward in [DVec3::X, -DVec3::X, DVec3::Y, -DVec3::Y] {
        let at = toward + 40.6 * DVec3::Z;
        let options = format!(
            "--scene lagoon --size 48x48 --fov 100 --eye 0,0,40 --at {},{},{}",
            at.x, at.y, at.z
        );
        let (cube, panorama) =
            (desk.floats(&options), desk.floats(&format!("{options} --on panorama")));
        assert_within("the sky", cube.pairs(&panorama).map(|(a, b)| a.distance(b)), 0.95, 0.03);
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Xvfb"]
fn the_students_own_function_walks_the_camera_and_a_scenes_switch_has_its_key() {
    use crate::support::xvfb::{Window, eventually};
    let desk = Desk::new();
    let window = Window::open(&desk, "160x120", "--scene triangle --time 0");
    window.shows("--scene triangle --time 0");
    window.press("i");
    window.shows("--scene triangle --time 0 --on swarm");
    drop(window);

    let window = Window::open(&desk, "160x120", "--scene robot --time 0");
    window.shows("--scene robot --time 0");
    let robot_pixels =
        || window.screen().pixels().filter(|pixel| pixel[0] > 150 && pixel[2] < 60).count();
    let near = robot_pixels();
    window.xdotool("keydown s");
    eventually("a smaller robot", || (1..near / 3).contains(&robot_pixels()).then_some(()));
    window.xdotool("keyup s");
}
