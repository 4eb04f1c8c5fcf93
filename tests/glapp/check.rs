//! `glapp check`.

use crate::support::class::{SOLUTIONS, by_id, with_status};
use crate::support::term::ids;
use crate::support::{Desk, PROJECT, assert_says};

/// Counts the tables with this heading in the lists of an assignment's tasks.
fn count_listed(assignment: &str, heading: &str) -> usize {
    let list =
        |id: &String| std::fs::read_to_string(format!("{PROJECT}/instructor/{id}.toml")).unwrap();
    let lists: String = ids(assignment).iter().map(list).collect();
    lists.lines().filter(|line| *line == heading).count()
}

/// These two have every kind of probe. scripts/test-mistakes proves all the assignments.
#[test]
fn every_alternative_passes_and_every_mistake_gets_its_own_hint() {
    for assignment in ["assn5", "shadows"] {
        let count = |heading: &str| count_listed(assignment, heading);
        let (alternatives, mistakes) =
            (count("[[alternative]]") + count("[[reference]]"), count("[[mistake]]"));
        assert!(alternatives >= 9 && mistakes >= 25, "{alternatives} and {mistakes}");
        let said = Desk::new().run(&format!("answers --verify --assignment {assignment}")).ok().out;
        let counts =
            format!("{alternatives} legal alternatives pass, and {mistakes} known mistakes");
        assert!(said.starts_with(&counts), "{said}");
    }
}

#[test]
fn a_mistake_that_passes_is_reported_as_unfair() {
    let desk = Desk::with_master();
    let file = "instructor/displace.toml";
    desk.write(file, desk.text(file) + "[[mistake]]\nid = 'harmless'\nhint = 'No.'\n");
    desk.run("answers --assignment assn7")
        .fails(1, &["displace harmless: displace gets pass", "not fair"]);
}

#[test]
fn a_failure_says_what_was_expected_and_leaves_no_file() {
    let desk = Desk::with_starter("s");
    desk.solve("s");
    desk.commit("s");
    desk.edit("s/shaders/linear-search.glsl", "1.0 - heightAt", "heightAt");
    let ran = desk.run_in("s", "check --task linear-search").fails(1, &[]);
    assert_says(&ran.out, &["FAIL", "depth is 1 - height", "expected (", "got ("]);
    assert!(!ran.out.contains("tbn"));
    assert_eq!(desk.git("s", "status --short --ignored"), "M shaders/linear-search.glsl");

    desk.solve("s");
    desk.run_in("s", "check").ok();
    desk.run_in("s", "check --task bump").fails(2, &["tbn, normal-map"]);
    desk.run("check nowhere").fails(1, &["nowhere"]);
}

#[test]
fn broken_code_fails_its_own_task_alone_and_says_why() {
    let desk = Desk::with_starter("s");
    let start = "// BEGIN pam\n";
    for (task, file, old, new, words) in [
        (
            "tbn",
            "shaders/tbn.glsl",
            "tangent);",
            "tangent)",
            &["shaders/tbn.glsl:", "lack its `;`"][..],
        ),
        (
            "tbn",
            "shaders/tbn.glsl",
            "tangentFrame",
            "makeTBN",
            &["mat3 tangentFrame(vec3 normalView, mat4 viewFromModel)"],
        ),
        (
            "relief-ray",
            "shaders/relief-ray.glsl",
            ", vec2 uvPerDepth)",
            ")",
            &["must declare: vec2 reliefRay("],
        ),
        (
            "binary-search",
            "shaders/binary-search.glsl",
            "i++",
            "i += 0",
            &["binary-search.glsl:", "was stopped after"],
        ),
        ("normal-map", "shaders/normal-map.glsl", "normalize(", "0.0 / (0.0 * ", &["expected"]),
        ("pam", "shaders/pam.glsl", "texel.a", "texel.q.q", &["pam.glsl:"]),
        (
            "shade",
            "shaders/terrain.frag",
            "colorAt(uv);",
            "colourAt(uv);",
            &["terrain.frag:", "colourAt"],
        ),
        (
            "keys",
            "src/assignment/keys.rs",
            "'N'",
            "\"N\"",
            &["src/assignment/keys.rs:", "mismatched types"],
        ),
        (
            "pam",
            "src/assignment/pam.rs",
            "pub fn read(",
            "pub fn load(",
            &["must declare: pub fn read(file: &[u8])"],
        ),
        ("pam", "src/assignment/pam.rs", start, "loop {}\n", &["was stopped after"]),
        ("pam", "src/assignment/pam.rs", start, "loop { println!(\"here\") }\n", &["printed over"]),
        (
            "pam",
            "src/assignment/pam.rs",
            start,
            "panic!(\"oops\");\n",
            &["got a panic", "src/assignment/pam.rs:", "oops.\nFor "],
        ),
    ] {
        desk.solve("s");
        desk.edit(&format!("s/{file}"), old, new);
        let report = desk.run("check --json s").fails(1, &[]).json();
        assert_eq!(with_status(&report, "fail"), [task], "{new}");
        assert_eq!(with_status(&report, "pass").len(), 9);
        assert_says(by_id(&report["tasks"], task)["message"].as_str().unwrap(), words);
    }
}

#[test]
fn a_syntax_error_in_any_shader_costs_that_task_alone() {
    let desk = Desk::with_starter("s");
    for (task, files) in SOLUTIONS {
        for file in files.iter().filter(|file| file.starts_with("shaders")) {
            desk.solve("s");
            desk.edit(&format!("s/{file}"), "// END", "float = (;\n// END");
            let report = desk.run("check --json s").fails(1, &[]).json();
            assert_eq!(with_status(&report, "fail"), [task]);
            assert_eq!(with_status(&report, "pass").len(), 9);
            assert_says(by_id(&report["tasks"], task)["message"].as_str().unwrap(), &[file]);
        }
    }
}

#[test]
fn a_task_that_the_framework_declares_may_have_const_parameters() {
    let desk = Desk::with_starter(".");
    desk.solve(".");
    let options = "--scene plane --on packed,shadow";
    let picture = desk.picture(options);
    desk.edit("shaders/relief-ray.glsl", "(vec3 rayView, mat3", "(const vec3 rayView, in mat3");
    desk.edit("shaders/pam.glsl", "(vec4 texel)", "(const in vec4 texel)");
    assert!(desk.picture(options) == picture);
    desk.run("check").ok();
}

#[test]
fn near_misses_of_the_rules_are_explained() {
    let desk = Desk::with_starter("s");
    let message = |task: &str, status: &str| {
        let report = desk.run(&format!("check --json --task {task} s")).json();
        assert_eq!(report["tasks"][0]["status"], status, "{report}");
        report["tasks"][0]["message"].as_str().unwrap().to_owned()
    };
    desk.edit("s/shaders/tbn.glsl", "return", "// thinking\r\n  return");
    message("tbn", "todo");
    desk.edit("s/shaders/tbn.glsl", "return", "vec3 t = normalView; return");
    assert_says(&message("tbn", "fail"), &["still the stub's"]);

    desk.git("s", "checkout .");
    desk.edit("s/shaders/tbn.glsl", "// END tbn", "// END tbn\nreturn mat3(2.0);");
    assert_says(&message("tbn", "fail"), &["still the stub's"]);

    desk.solve("s");
    desk.edit("s/src/assignment/pam.rs", "// BEGIN pam", "loop {}");
    desk.edit("s/shaders/pam.glsl", "texel.a", "(");
    let pam = desk.run("check --json --task pam s").json()["tasks"][0].clone();
    assert_eq!([&pam["compiles"], &pam["stopped"]], [false, true]);

    desk.solve("s");
    desk.edit(
        "s/shaders/linear-search.glsl",
        "vec2 linearSearch",
        "float deep(vec2 p) { return 1.0 - heightAt(p); }\nvec2 linearSearch",
    );
    desk.edit("s/shaders/binary-search.glsl", "1.0 - heightAt", "deep");
    assert_says(
        &message("binary-search", "fail"),
        &["deep is in shaders/linear-search.glsl", "#include"],
    );

    std::fs::remove_file(desk.path("s/shaders/normal-map.glsl")).unwrap();
    assert_says(&message("normal-map", "fail"), &["normal-map.glsl is missing"]);

    std::fs::remove_file(desk.path("s/data/pebbles-norm-bump.pam")).unwrap();
    assert_says(&message("pam", "fail"), &["not made yet", "cargo run -- pack"]);
    desk.run_in("s", "pack data/pebbles-norm.ppm data/pebbles.ppm -o data/pebbles-norm-bump.pam")
        .ok();
    assert_says(&message("pam", "fail"), &["alpha", "not the height map"]);
    desk.run_in(
        "s",
        "pack data/pebbles-norm.ppm data/pebbles-bump.ppm -o data/pebbles-norm-bump.pam",
    )
    .ok();
    message("pam", "pass");

    desk.edit("s/assignments/assn5/assignment.toml", "points = 12", "pints = 12");
    desk.run("check s").fails(1, &["assignment.toml:", "pints"]);
    desk.edit("s/course.toml", "format = 2", "format = 9");
    desk.run("check s").fails(1, &["newer glapp"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Xvfb"]
fn the_panels_list_follows_each_save() {
    use crate::support::xvfb::{Window, eventually};
    let desk = Desk::with_starter(".");
    let window = Window::with_panel(&desk, "400x600", "--scene plane --view shadow");
    let shows = |color: [u8; 3]| {
        window.screen().pixels().any(|pixel| {
            let [r, g, b] = [0, 1, 2].map(|channel| pixel[channel].abs_diff(color[channel]));
            r.max(g).max(b) < 30
        })
    };
    let (green, red) = ([144, 238, 144], [255, 105, 97]);
    window.shows_something();
    assert!(!shows(green) && !shows(red));
    desk.take(".", &["src/assignment/keys.rs"]);
    eventually("a pass", || shows(green).then_some(()));
    desk.edit("shaders/tbn.glsl", "mat3(1.0)", "mat3(2.0)");
    eventually("a failure", || shows(red).then_some(()));
}
