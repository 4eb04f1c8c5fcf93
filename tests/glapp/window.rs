//! The real window. Most tests wait for it to show the very bytes that `glapp render` gives.

use crate::support::Desk;
use crate::support::xvfb::{Window, eventually};

const SCREEN: &str = "320x200";

#[test]
#[ignore = "needs Xvfb"]
fn each_toggle_key_changes_the_picture_and_changes_it_back() {
    let desk = Desk::new();
    let mut window = Window::open(&desk, SCREEN, "");
    window.shows("");
    let start = window.screen();
    for (key, options) in [
        ("n", "--off normal"),
        ("h", "--off relief"),
        ("f", "--on fog"),
        ("t", "--on displace"),
        ("l", "--on wireframe"),
        ("k", "--on shadow"),
        ("p", "--on packed"),
        ("g", "--off texture"),
    ] {
        window.press(key);
        window.shows(options);
        assert!(window.screen() != start, "{key} changed nothing");
        window.press(key);
        window.shows_picture("the start", &start);
    }
    window.press("Escape");
    assert!(eventually("the exit", || window.glapp.0.try_wait().unwrap()).success());
    assert!(!window.is_running());
}

#[test]
#[ignore = "needs Xvfb"]
fn the_presets_and_the_screenshot_key_work() {
    let desk = Desk::new();
    let window = Window::open(&desk, SCREEN, "");
    for (key, options) in [
        ("1", "--on wireframe --off normal,relief"),
        ("2", "--off normal,relief"),
        ("3", "--off relief"),
        ("4", "--on displace"),
        ("5", ""),
    ] {
        window.press(key);
        window.shows(options);
    }
    window.press("F12");
    eventually("the screenshot", || desk.text("stdout").contains("glapp-1.png").then_some(()));
    assert!(desk.image("glapp-1.png") == window.screen());
}

#[test]
#[ignore = "needs Xvfb"]
fn r_picks_up_an_edit_and_a_broken_one_leaves_the_last_good_shader_running() {
    let desk = Desk::new();
    desk.copy_in("shaders");
    let window = Window::open(&desk, SCREEN, "--shaders shaders");
    window.shows("");
    desk.edit("shaders/terrain.frag", "albedo = colorAt(uv);", "albedo = vec3(0.3);");
    window.press("r");
    window.shows("--off texture");

    desk.edit("shaders/terrain.frag", "vec3(0.3)", "nonsense");
    window.press("r");
    window.says("nonsense");
    window.press("f");
    window.shows("--off texture --on fog");
}

#[test]
#[ignore = "needs Xvfb"]
fn w_walks_forward_and_the_mouse_and_arrows_turn_the_view_and_the_light() {
    let desk = Desk::new();
    desk.write("level.pgm", "P2 1 1 2 1");
    // In the position view, green is y and red is x.
    let window = Window::open(&desk, SCREEN, "--terrain level.pgm --view position");
    window.shows("--terrain level.pgm --view position");
    let ground = || window.screen().get_pixel(160, 150).0;
    let start = ground();
    window.xdotool("keydown w");
    eventually("a walk along +Y", || (ground()[1] > start[1] + 5).then_some(()));
    window.xdotool("keyup w");
    assert_eq!(ground()[0], start[0]);

    window.xdotool("mousemove 20 100 mousedown 1 mousemove 90 100 mousemove 180 100 mouseup 1");
    eventually("a turn toward +X", || (ground()[0] > start[0] + 4).then_some(()));
    drop(window);

    let window = Window::open(&desk, SCREEN, "--scene plane");
    window.shows("--scene plane");
    let before = window.screen();
    window.xdotool("keydown Left");
    eventually("the light to move", || (window.screen() != before).then_some(()));
}
