//! Saving a file changes the open window.

use std::fs;

use crate::support::xvfb::{Window, at_rest, eventually};
use crate::support::{Desk, assert_says};

const SCREEN: &str = "160x100";
const OWN: &str = "--scene plane --shaders shaders";
const NORMAL_MAP: &str = "shaders/normal-map.glsl";

#[test]
#[ignore = "needs Xvfb"]
fn every_way_of_saving_is_seen_again_and_again_and_the_toggles_stay() {
    let desk = Desk::with_shaders();
    // A write through another name sends the watched folder no event, as on a network drive.
    let silently = |text: &str| {
        let _ = fs::remove_file(desk.path("link"));
        fs::hard_link(desk.path(NORMAL_MAP), desk.path("link")).unwrap();
        let time = fs::metadata(desk.path("link")).unwrap().modified().unwrap();
        desk.write("link", text);
        fs::File::open(desk.path("link")).unwrap().set_modified(time).unwrap();
    };
    let in_place = |text: &str| desk.write(NORMAL_MAP, text);
    let by_rename = |text: &str| {
        desk.write("shaders/draft", text);
        fs::rename(desk.path("shaders/draft"), desk.path(NORMAL_MAP)).unwrap();
    };
    let by_delete = |text: &str| {
        fs::remove_file(desk.path(NORMAL_MAP)).unwrap();
        desk.write(NORMAL_MAP, text);
    };

    let window = Window::open(&desk, SCREEN, OWN);
    window.press("f");
    let original = desk.text(NORMAL_MAP);
    let versions = [original.replace("2.0 * texel", "3.0 * texel"), original].map(|text| {
        in_place(&text);
        (at_rest(&desk, SCREEN, &format!("{OWN} --on fog")), text)
    });
    assert!(versions[0].0 != versions[1].0);
    let ways: [&dyn Fn(&str); 4] = [&in_place, &by_rename, &by_delete, &silently];
    for (way, save) in ways.iter().enumerate() {
        for (picture, text) in versions.iter().cycle().take(4) {
            save(text);
            window.shows_picture(&format!("way {way}"), picture);
        }
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_saved_texture_is_shown_and_a_damaged_one_leaves_the_old() {
    let desk = Desk::new();
    desk.write("c.ppm", "P3 1 1 9  9 0 0");
    let options = "--scene plane --color c.ppm";
    let window = Window::open(&desk, SCREEN, options);
    window.shows(options);
    let red = window.screen();
    desk.write("c.ppm", "P3 1 1 9  0");
    window.says("cut short");
    window.shows_picture("red", &red);
    desk.write("c.ppm", "P3 1 1 9  0 9 0");
    window.shows(options);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_break_is_reported_over_the_last_good_picture_until_it_is_mended() {
    let desk = Desk::with_shaders();
    let window = Window::with_panel(&desk, "600x400", OWN);
    let good = at_rest(&desk, "600x400", "--scene plane");
    let shows_good_picture = |is_stale: bool| {
        eventually("the good picture", || {
            let screen = window.screen();
            let has_red_frame = screen[(598, 150)].0 == [255, 105, 97];
            ((300..580).all(|x| screen[(x, 150)] == good[(x, 150)]) && has_red_frame == is_stale)
                .then_some(())
        });
    };
    shows_good_picture(false);
    for (file, right, wrong, report) in [
        (NORMAL_MAP, "* texel", "* texl", "error: `texl' undeclared"),
        ("shaders/binary-search.glsl", "i++", "i += 0", "was stopped after"),
        ("shaders/displace.glsl", "depth * (", "dpth * (", "`dpth' undeclared"),
        ("shaders/terrain.frag", "\"tbn.glsl\"", "\"new.glsl\"", "new.glsl: there is no such file"),
    ] {
        desk.edit(file, right, wrong);
        window.says(report);
        shows_good_picture(true);
        if wrong.contains("new.glsl") {
            desk.write("shaders/new.glsl", desk.read("shaders/tbn.glsl"));
        } else {
            desk.edit(file, wrong, right);
        }
        shows_good_picture(false);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_shader_that_is_broken_at_start_up_still_gets_a_window_with_the_scene() {
    let desk = Desk::with_shaders();
    desk.edit(NORMAL_MAP, "* texel", "* texl");
    let window = Window::open(&desk, SCREEN, OWN);
    window.says("texl");
    eventually("a grey plane under the sky", || {
        let (ground, sky) = (window.screen()[(80, 50)].0, window.screen()[(0, 0)].0);
        (ground[0] > 100 && ground[0] == ground[2] && sky[2] > sky[0]).then_some(())
    });
    desk.edit(NORMAL_MAP, "* texl", "* texel");
    window.shows("--scene plane");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_slider_keeps_its_value_across_a_reload() {
    let desk = Desk::with_shaders();
    desk.edit(
        "shaders/terrain.frag",
        "out vec4",
        "uniform float gain = 0.2; // slider 0 1\nout vec4",
    );
    desk.edit("shaders/terrain.frag", "albedo = colorAt(uv);", "albedo = vec3(gain);");
    let window = Window::with_panel(&desk, "640x480", &format!("{OWN} --trace"));
    window.says("drawn");
    window.xdotool("mousemove 60 206 sleep 0.5 mousedown 1 sleep 0.3 mousemove 200 206 sleep 0.3 mouseup 1 sleep 0.3 key Tab");
    window.shows(&format!("{OWN} --set gain=1"));
    desk.edit("shaders/terrain.frag", "vec3(gain)", "vec3(0.3 * gain)");
    window.shows("--scene plane --off texture");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_click_reads_out_the_same_numbers_as_the_command() {
    let desk = Desk::new();
    let window = Window::with_panel(&desk, "640x480", "--trace");
    window.says("drawn");
    window.xdotool("mousemove 400 379 click 1");
    let printed = desk.run("render --size 640x480 --probe 400,100").ok().out;
    assert_says(&printed, &["linear", "binary"]);
    window.says(printed.strip_suffix("glapp-1.png\n").unwrap());
}

#[test]
#[ignore = "needs Xvfb"]
fn sixty_reloads_leak_no_gl_object() {
    let desk = Desk::with_shaders();
    desk.write("tiny.ppm", "P3 1 1 2  1 1 2");
    let maps = "--color tiny.ppm --normal tiny.ppm --height tiny.ppm --height-channel r";
    let window = Window::open(&desk, "16x16", &format!("{OWN} {maps} --trace"));
    let counts = || -> Vec<usize> {
        let log = desk.text("stderr");
        log.lines()
            .filter_map(|line| line.strip_suffix(" GL objects")?.rsplit(' ').next()?.parse().ok())
            .collect()
    };
    let original = desk.text(NORMAL_MAP);
    for reload in 0..=60 {
        let before =
            eventually("the first frame", || Some(counts().len()).filter(|&count| count > 0));
        // One in three fails to compile, and one in ten changes the maps too.
        desk.write(
            NORMAL_MAP,
            format!("{original}// {reload}\n{}", if reload % 3 == 1 { "broken" } else { "" }),
        );
        if reload % 10 == 5 {
            desk.write("tiny.ppm", format!("P3 1 1 999  {reload} 500 999"));
        }
        eventually("the reload", || (counts().len() > before).then_some(()));
    }
    drop(window);
    let counts = counts();
    assert!(counts[0] > 5 && counts.iter().all(|&count| count == counts[0]), "{counts:?}");
}

#[test]
#[ignore = "needs Xvfb"]
fn an_error_speaks_of_an_old_picture_only_if_there_was_one() {
    let desk = Desk::with_shaders();
    desk.edit(NORMAL_MAP, "* texel", "* texl");
    let window = Window::open(&desk, SCREEN, OWN);
    let has_title = |words: &str| {
        let title = || window.tool("xdotool", &format!("getwindowname {}", window.id)).out;
        eventually(words, || title().contains(words).then_some(()));
    };
    has_title("no picture yet");
    desk.edit(NORMAL_MAP, "* texl", "* texel");
    window.says("Fixed");
    desk.edit(NORMAL_MAP, "* texel", "* texl");
    has_title("an old picture");
}
