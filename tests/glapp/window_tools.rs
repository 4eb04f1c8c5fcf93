//! The window as a debugger: smooth motion, comparing, the time, and using it with no mouse.

use image::RgbImage;

use crate::playing::play;
use crate::support::xvfb::{Window, eventually};
use crate::support::{Desk, assert_says};

const SCREEN: &str = "160x100";

fn halves(left: &RgbImage, right: &RgbImage) -> RgbImage {
    let side = |x: u32| if x < left.width() / 2 { left } else { right };
    RgbImage::from_fn(left.width(), left.height(), |x, y| side(x)[(x, y)])
}

/// Lists the sizes of the frames that were drawn in motion.
fn moving_sizes(desk: &Desk) -> Vec<String> {
    let trace = desk.text("stderr");
    let frames = trace.lines().filter(|line| line.ends_with("in motion"));
    frames
        .map(|line| line.split(" at ").nth(1).unwrap().split(',').next().unwrap().into())
        .collect()
}

#[test]
#[ignore = "needs Xvfb"]
fn a_slow_picture_is_drawn_small_in_motion_and_a_view_never_is() {
    let desk = Desk::with_starter(".");
    // No processor draws this in a sixtieth of a second.
    let slow = "float slow(float x) { for (int i = 0; i < 900; i++) x = sin(x + 1.0); return x; }";
    play(&desk, slow, "slow(shading.uv.x)");
    for (options, is_full_size) in [("--play", false), ("--view error", true)] {
        let window = Window::open(&desk, "320x200", &format!("{options} --trace"));
        window.says("drawn");
        window.xdotool("keydown w");
        let size = eventually("frames in motion", || moving_sizes(&desk).get(3).cloned());
        assert_eq!(size == "320x200", is_full_size, "{options}: {size}");
        window.xdotool("keyup w");
        eventually("a still frame", || desk.text("stderr").ends_with("objects\n").then_some(()));
        assert_says(desk.text("stderr").lines().last().unwrap(), &["at 320x200"]);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_wipe_has_the_held_settings_or_the_last_save_on_its_left_and_esc_closes_it_first() {
    let desk = Desk::with_shaders();
    let picture = |options: &str| desk.picture(&format!("--size {SCREEN} {options}"));
    let mut window = Window::open(&desk, SCREEN, "--shaders shaders");
    window.shows("");
    window.xdotool("key F2 key h");
    window.shows_picture("held", &halves(&picture(""), &picture("--off relief")));
    window.xdotool("key Escape key h");
    window.shows("");

    desk.edit("shaders/terrain.frag", "albedo = colorAt(uv);", "albedo = vec3(0.3);");
    window.shows("--off texture");
    window.press("shift+F2");
    window.shows_picture("before the save", &halves(&picture(""), &picture("--off texture")));
    assert!(window.is_running());
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_draws_without_rest_only_while_a_shader_declares_the_time() {
    let desk = Desk::with_starter(".");
    play(&desk, "uniform float time;", "time > 0.3, 0.0, 0.0");
    let window = Window::open(&desk, SCREEN, "--scene plane --play --trace");
    eventually("the time to pass", || (window.screen()[(80, 50)].0 == [255, 0, 0]).then_some(()));

    play(&desk, "uniform vec2 mouse;", "0.0, mouse == vec2(30.5, 79.5), 0.0");
    window.shows("--scene plane --play");
    let frames = moving_sizes(&desk).len();
    window.xdotool("key f");
    window.shows("--scene plane --play --on fog");
    assert_eq!(moving_sizes(&desk).len(), frames);
    window.xdotool("key f mousemove 30 20");
    eventually("the mouse", || (window.screen()[(80, 50)].0 == [0, 255, 0]).then_some(()));
}

#[test]
#[ignore = "needs Xvfb"]
fn the_keyboard_alone_reads_out_a_pixel_closes_popups_and_works_the_panel() {
    let desk = Desk::new();
    let mut window = Window::with_panel(&desk, "400x300", "--scene plane --trace");
    window.says("drawn");
    window.press("Return");
    window.says("pixel    200 150");
    window.xdotool("key shift+Up key shift+Left");
    window.says("pixel    192 158");
    window.xdotool("key Escape key F3 key Escape key F6");
    // The first switch is the colour texture's. It has a yellow ring while it has the focus.
    let has_focus =
        || (8..30).any(|x| matches!(window.screen()[(x, 58)].0, [230..=255, _, 0..150]));
    eventually("the focus", || has_focus().then_some(()));
    let frames = || desk.text("stderr").matches("drawn").count();
    let before = frames();
    window.press("space");
    eventually("the switch", || (frames() > before).then_some(()));
    window.press("Escape");
    eventually("no focus", || (!has_focus()).then_some(()));
    window.press("Tab");
    window.shows("--scene plane --off texture");
    assert!(window.is_running());
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_fits_a_small_screen_and_outlives_a_size_that_the_driver_cannot_draw() {
    let desk = Desk::new();
    let mut window = Window::launch(&desk, "1024x600", "--scene plane --view uv --trace");
    assert_says(
        &window.tool("xdotool", &format!("getwindowgeometry {}", window.id)).out,
        &["922x540"],
    );
    window.xdotool(&format!("windowsize --sync {} 17000 300", window.id));
    window.says("at 16384x");
    window.xdotool(&format!("windowsize --sync {} 300 200", window.id));
    window.says("at 300x200");
    assert!(window.is_running());
}
