//! Saving a Rust file builds the program again. A script stands in for cargo.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use serde_json::json;

use crate::support::xvfb::{Window, eventually};
use crate::support::{Desk, Ran, assert_says};

/// Notes its arguments, waits for the test to write the file `reply`, and does what that says.
const CARGO: &str = r#"#!/bin/sh
echo "$@" >>../builds
until [ -e ../reply ] || [ ! -e ../builds ]; do sleep 0.02; done
mv ../reply ../replied
. ../replied
"#;

const NEW_PROGRAM: &str = "cp target/debug/glapp new; mv new target/debug/glapp";
const CRASHING_PROGRAM: &str = "mv target/debug/glapp good
    printf '#!/bin/sh\\necho index out of bounds; exit 1' >target/debug/glapp; chmod +x target/debug/glapp";

fn open<'a>(desk: &'a Desk, program: &str, options: &str) -> Window<'a> {
    let mut command =
        desk.program(desk.path(program), &format!("--scene mine --size 400x300 {options}"));
    Window::of(
        desk,
        "480x360",
        command.current_dir(desk.path("s")).env("CARGO", desk.path("cargo")),
    )
}

fn save(desk: &Desk) {
    desk.write("s/src/scenes/mine.rs", desk.text("s/src/scenes/mine.rs") + "\n");
}

fn reply(desk: &Desk, script: &str) {
    desk.write("draft", script);
    fs::rename(desk.path("draft"), desk.path("reply")).unwrap();
}

fn wait_for_build(desk: &Desk, number: usize) {
    let count = || fs::read_to_string(desk.path("builds")).unwrap_or_default().lines().count();
    eventually(&format!("build {number}"), || (count() == number).then_some(()));
}

/// own_scene.rs calls this, since it has built a starter in `s`.
pub fn a_save_rebuilds_and_the_window_comes_back(desk: &Desk, glapp: &impl Fn(&str) -> Ran) {
    let mut window = open(desk, "s/target/debug/glapp", "--eye 3,-4,2 --set stripeCount=7");
    window.shows_something();
    save(desk);
    window.says("Put cargo on your PATH");
    desk.write("cargo", CARGO);
    fs::set_permissions(desk.path("cargo"), Permissions::from_mode(0o755)).unwrap();

    // The window takes keys during a build.
    save(desk);
    wait_for_build(desk, 1);
    let target = format!("--target-dir {}\n", desk.path("s/target").display());
    assert_says(&desk.text("builds"), &["--profile=dev", "--features=default ", &target]);
    let title = || window.tool("xdotool", &format!("getwindowname {}", window.id)).out;
    eventually("the title", || (title() == "glapp (building)\n").then_some(()));
    window.xdotool(&format!("windowmove {} 80 60 key i key ctrl+c", window.id));
    eventually("the command", || desk.text("stdout").contains("--off stripes").then_some(()));

    let span =
        json!({ "is_primary": true, "file_name": "src/a.rs", "line_start": 3, "column_start": 5 });
    let error =
        json!({ "level": "error", "message": "no", "rendered": "as rustc says", "spans": [span] });
    reply(desk, &format!("echo '{}'; exit 101", json!({ "message": error })));
    window.says("as rustc says");
    let has_red_frame = || window.screen()[(478, 200)].0 == [255, 105, 97];
    eventually("the red frame", || has_red_frame().then_some(()));

    // A new file counts as a save. A program that cannot open the scene does not take over.
    desk.write("s/src/scenes/extra.rs", "// new");
    wait_for_build(desk, 2);
    reply(desk, CRASHING_PROGRAM);
    window.says("cannot open this scene (exit status: 1).\nindex out of bounds");

    // A save during a build brings another.
    window.press("Tab");
    save(desk);
    wait_for_build(desk, 3);
    save(desk);
    reply(desk, "mv good target/debug/glapp");
    eventually("the third build", || (!desk.path("s/good").exists()).then_some(()));
    reply(desk, NEW_PROGRAM);
    wait_for_build(desk, 4);
    let arguments = format!("/proc/{}/cmdline", window.glapp.0.id());
    let is_new = || fs::read_to_string(&arguments).unwrap().contains("--resume");
    eventually("the new program, in the same process", || is_new().then_some(()));

    let settings = "--scene mine --eye 3,-4,2 --set stripeCount=7 --off stripes --size 400x300";
    glapp(&format!("render -o out.png --samples 8 {settings}")).ok();
    let mut expected = image::RgbImage::new(480, 360);
    image::imageops::replace(&mut expected, &desk.image("s/out.png"), 80, 60);
    window.shows_picture("the same settings, in the same place", &expected);

    window.xdotool("search --onlyvisible --name glapp windowfocus --sync");
    window.press("Escape");
    assert!(eventually("the end", || window.glapp.0.try_wait().unwrap()).success());
    drop(window);

    fs::copy(desk.path("s/target/debug/glapp"), desk.path("s/glapp")).unwrap();
    let window = open(desk, "s/glapp", "");
    window.shows_something();
    save(desk);
    window.says("start `cargo run` in your project");
    assert!(!desk.text("stderr").contains("Building"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_glapp_that_was_built_elsewhere_says_to_use_cargo_run() {
    let desk = Desk::with_term(&["assn5"]).with_env("CARGO", "false");
    desk.write("src/main.rs", "// old");
    let window = Window::open(&desk, "64x64", "--scene mine");
    window.shows_something();
    desk.write("src/main.rs", "// new");
    window.says("start `cargo run` in your project");
    assert!(!desk.text("stderr").contains("Building"));
}
