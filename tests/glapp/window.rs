//! The real window. Most tests wait for it to show the very bytes that `glapp render` gives.

use crate::support::xvfb::{Window, at_rest, eventually};
use crate::support::{Desk, assert_says};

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
        ("x", "--on exact"),
        ("b", "--on ssao"),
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
    let desk = Desk::with_shaders();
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

#[test]
#[ignore = "needs Xvfb"]
fn letters_toggle_under_any_layout_and_caps_lock_and_a_held_key_toggles_once() {
    let desk = Desk::new();
    let window = Window::open(&desk, SCREEN, "");
    window.shows("");
    window.xdotool("key Caps_Lock key 41 key Caps_Lock"); // X's keycodes: 41 is where QWERTY has F
    window.shows("--on fog");
    for (layout, n_key, options) in
        [("dvorak", 46, "--on fog --off normal"), ("ru", 57, "--on fog")]
    {
        window.tool("setxkbmap", layout).ok();
        window.press(&n_key.to_string());
        window.shows(options);
    }
    window.tool("setxkbmap", "us").ok();
    drop(window);

    let window = Window::open(&desk, SCREEN, "--trace");
    window.shows("");
    window.xdotool("keydown h sleep 1.2 keyup h key f");
    window.shows("--on fog --off relief");
    assert!(desk.text("stderr").matches("drawn").count() <= 3, "{}", desk.text("stderr"));
}

#[test]
#[ignore = "needs Xvfb"]
fn walking_goes_by_position_and_stops_when_focus_is_lost() {
    let desk = Desk::new();
    let window = Window::open(&desk, SCREEN, "--trace");
    window.shows("");
    let start = window.screen();
    window.tool("setxkbmap", "fr").ok();
    window.xdotool("keydown 25"); // W on QWERTY, Z here
    eventually("a step", || (window.screen() != start).then_some(()));
    let root = window.tool("xdotool", "search --maxdepth 0 .*").out;
    window.xdotool(&format!("windowfocus {}", root.trim()));
    // Still walking, or restless in any other way, it would never stop drawing.
    eventually("no more frames", || {
        let before = desk.text("stderr");
        std::thread::sleep(std::time::Duration::from_secs(1));
        (desk.text("stderr") == before).then_some(())
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn the_picture_fills_the_window_after_resizing_and_hiding_and_at_twice_the_scale() {
    let desk = Desk::new().with_env("WINIT_X11_SCALE_FACTOR", "2");
    let window = Window::open(&desk, SCREEN, "--size 160x100");
    window.shows("");
    let id = &window.id;
    window.xdotool(&format!(
        "windowsize --sync {id} 1 1 windowunmap --sync {id} windowmap --sync {id}"
    ));
    window.xdotool(&format!("windowsize --sync {id} 200 120"));
    let small = at_rest(&desk, "200x120", "");
    eventually("the small picture", || {
        (image::imageops::crop_imm(&window.screen(), 0, 0, 200, 120).to_image() == small)
            .then_some(())
    });
    window.xdotool(&format!("windowsize --sync {id} 320 200"));
    window.shows("");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_dead_wayland_display_falls_back_to_x11() {
    let desk = Desk::new().with_env("WAYLAND_DISPLAY", "glapp-test-gone");
    Window::open(&desk, SCREEN, "").shows("");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_panel_is_small_its_switches_work_and_the_copied_command_draws_the_view() {
    let desk = Desk::new();
    let window = Window::with_panel(&desk, "1280x720", "--scene plane");
    let scene = at_rest(&desk, "1280x720", "--scene plane");
    eventually("a panel over less than a tenth of the scene", || {
        let covered = window.screen().pixels().zip(scene.pixels()).filter(|(a, b)| a != b).count();
        (20_000..1280 * 72).contains(&covered).then_some(())
    });
    window.xdotool("mousemove 143 59 sleep 0.3 click 1 sleep 0.5"); // the normal map's switch
    window.xdotool("mousemove 700 400 mousedown 1 mousemove 760 430 mouseup 1 click 4 key v key Tab key ctrl+c");
    let command =
        eventually("the command", || desk.text("stdout").strip_suffix('\n').map(str::to_owned));
    assert_says(&command, &["--scene plane", "--off normal", "--view position", "--eye"]);
    desk.run(command.strip_prefix("glapp").unwrap()).ok();
    window.shows_picture(&command, &desk.image("view.png"));
}
