//! The probes that glapp writes, tasks that call tasks, `forbids`, and stale answers.

use serde_json::Value;

use crate::support::class::by_id;
use crate::support::{Desk, assert_says};

const ASSIGNMENT: &str = "format = 1\ntag = 'own'\n[write-up]\nfile = 'own.txt'\nquestions = ['Name', 'ID']\n[process]\n";

/// Makes a master whose term is one assignment, with no task yet.
fn desk() -> Desk {
    let desk = Desk::with_term(&["own"]);
    desk.write("assignments/own/assignment.toml", ASSIGNMENT);
    desk.write("assignments/own/HANDOUT.md", "{{tasks}}");
    desk
}

/// Adds a task of 10 points. `code` has the solution between « and ».
fn add_task(desk: &Desk, path: &str, code: &str, stub: &str, inputs: &str) {
    let (id, ending) = path.rsplit('/').next().unwrap().split_once('.').unwrap();
    let gap = code.replace('«', &format!("\n// BEGIN {id}\n"));
    desk.write(path, gap.replace('»', &format!("\n// END {id}\n")) + "\n");
    desk.write(&format!("instructor/{id}.toml"), inputs);
    let (list, language) = ("assignments/own/assignment.toml", ending.replace("rs", "rust"));
    let entry =
        format!("[[task]]\nid = '{id}'\npoints = 10\n[task.{language}]\nstubs = ['{stub}']\n");
    desk.write(list, desk.text(list) + &entry);
}

/// Checks the task of this file in the starter `s`, with `body` in its gap.
fn verdict(desk: &Desk, path: &str, body: &str) -> Value {
    let (path, text) = (format!("s/{path}"), desk.text(&format!("s/{path}")));
    let (before, rest) = text.split_once("// BEGIN ").unwrap();
    let (id, after) = (rest.lines().next().unwrap(), rest.split_once("// END").unwrap().1);
    desk.write(&path, format!("{before}// BEGIN {id}\n{body}\n// END{after}"));
    by_id(&desk.run(&format!("check s --json --task {id}")).json()["tasks"], id).clone()
}

#[test]
fn a_range_for_each_input_is_enough_to_judge_a_function_and_its_edge_cases() {
    let desk = desk();
    let tasks = [
        (
            "shaders/heading.glsl",
            "vec2 heading(vec2 keys) {«return keys == vec2(0.0) ? keys : normalize(keys);»}",
            ["return keys;", "return keys / max(length(keys), 1e-9);", "return vec2(1.0, 0.0);"],
            ["return normalize(keys.yx + 1e-9);", "return keys / length(keys);"],
        ),
        (
            "src/assignment/bearing.rs",
            "use glam::Vec2;\npub fn bearing(keys: Vec2) -> Vec2 {«keys.normalize_or_zero()»}",
            ["keys", "keys / keys.length().max(1e-9)", "Vec2::X"],
            ["-keys.normalize_or_zero()", "keys / keys.length()"],
        ),
    ];
    for (path, code, [stub, ..], _) in tasks {
        // One range serves both parts, so that they are 0 together.
        let kind = if path.ends_with(".rs") { "Vec2::new" } else { "vec2" };
        add_task(&desk, path, code, stub, &format!("inputs.keys = '(-2..2) * {kind}(1.0, 2..3)'"));
    }
    desk.run("answers --assignment own").ok();
    desk.run("starter s").ok();
    for (path, _, [stub, right, constant], [wrong, wrong_at_zero]) in tasks {
        let scores =
            [stub, right, constant, wrong].map(|body| verdict(&desk, path, body)["score"].clone());
        assert_eq!(scores[..3], [0.0, 10.0, 0.0], "{path}");
        assert!((1.0..=4.0).contains(&scores[3].as_f64().unwrap()), "{path}: {}", scores[3]);
        let at_zero = verdict(&desk, path, wrong_at_zero);
        assert_eq!((&at_zero["score"], &at_zero["broken"][0]), (&8.0.into(), &"edges".into()));
    }
}

#[test]
fn a_property_is_one_expression_and_a_probe_brings_its_own_texture() {
    let (desk, path) = (desk(), "shaders/flipped.glsl");
    let code = "vec3 flipped(sampler2D image, vec2 uv) {«return texture(image, vec2(uv.x, 1.0 - uv.y)).rgb;»}";
    let inputs = "inputs.uv = '0.2..0.8'\ntextures.image = { size = [8, 4], texel = 'uv, seed' }\n\
        [[property]]\nmeasure = 'result.r - uv.x'\nhint = 'Leave u alone.'";
    add_task(&desk, path, code, "return vec3(0.0);", inputs);
    desk.run("answers --assignment own").ok();
    desk.run("starter s").ok();
    let said = |body: &str| verdict(&desk, path, body)["message"].as_str().unwrap().to_owned();
    assert_says(&said("return texture(image, 1.0 - uv).rgb;"), &["Leave u alone.", "expected 0,"]);
    assert!(!said("return texture(image, uv).rgb;").contains("Leave u alone."));
    let from_texels = "return vec3(uv.x, 1.0 - uv.y, texelFetch(image, ivec2(7, 3), 0).b);";
    assert_eq!(verdict(&desk, path, from_texels)["status"], "pass");
}

#[test]
fn a_task_that_calls_another_neither_pays_for_its_slip_nor_gives_it_away() {
    let desk = desk();
    let callees = [
        (
            "shaders/inner.glsl",
            "float inner(float x) {«return 0.8125 * x * x + 0.25;»}",
            "return x;",
            "return 9.0;",
        ),
        (
            "src/assignment/nested.rs",
            "pub fn inner(x: f32) -> f32 {«0.8125 * x * x + 0.25»}",
            "x",
            "panic!()",
        ),
    ];
    let callers = [
        ("shaders/outer.glsl", "float outer(float x) {«return inner(2.0 * x) + x;»}", "return @;"),
        (
            "src/assignment/caller.rs",
            "use super::nested::inner;\npub fn outer(x: f32) -> f32 {«inner(2.0 * x) + x»}",
            "@",
        ),
    ];
    for (callee, caller) in callees.iter().zip(callers) {
        add_task(&desk, callee.0, callee.1, callee.2, "inputs.x = '0..1'");
        add_task(&desk, caller.0, caller.1, callee.2, "inputs.x = '0..1'");
    }
    desk.run("answers --assignment own").ok();
    desk.run("starter s").ok();
    assert!(!desk.git("s", "log -p").contains("0.8125 *"));
    for ((callee, _, _, slip), (caller, _, form)) in callees.into_iter().zip(callers) {
        assert_eq!(verdict(&desk, callee, slip)["score"], 0.0);
        let status = |sum: &str| verdict(&desk, caller, &form.replace('@', sum))["status"].clone();
        assert_eq!(status("x + inner(x + x)"), "pass");
        assert_eq!(status("3.25 * x * x + 0.25 + x"), "pass");
        assert_eq!(status("2.0 * inner(x) + x"), "fail");
    }
}

#[test]
fn a_forbidden_function_earns_nothing_but_its_name_is_free_for_other_uses() {
    let desk = Desk::with_term(&["assn2", "sky"]);
    desk.run("starter s --assignment sky").ok();
    let mirror = |body: &str| verdict(&desk, "shaders/mirror.glsl", body);
    let vectors = "vec3 ray = normalize(position - eye), n = normalize(normal);";
    desk.write("s/shaders/bounce.glsl", "#define BOUNCE reflect\n");
    for (start, name) in [("", "reflect"), ("#include \"bounce.glsl\"\n", "BOUNCE")] {
        let refused = mirror(&format!("{start}{vectors} return {name}(ray, n);"));
        assert_eq!(refused["score"], 0.0);
        assert_says(refused["message"].as_str().unwrap(), &[".glsl:", "may not use `reflect`"]);
    }
    let own = "vec3 reflect = ray - 2.0 * dot(ray, n) * n; // as reflect() does\nreturn reflect;";
    let quoted = "// no \"reflect\" here\nreturn ray - 2.0 * dot(ray, n) * n;";
    assert_eq!(mirror(&format!("{vectors}{quoted}"))["status"], "pass");
    assert_eq!(mirror(&format!("{vectors}{own}"))["status"], "pass");

    desk.take("s", &["src/assignment/look_at.rs"]);
    let with_glam = "return glam::camera::rh::view::look_at_mat4(eye, target, up);\n// END";
    desk.edit("s/src/assignment/look_at.rs", "// END", &format!(";{with_glam}"));
    let said = desk.run("check s --assignment assn2 --task look-at").fails(1, &[]).out;
    assert_says(&said, &["0/12", "look_at.rs:", "may not use `look_at_mat4`"]);

    // A comment may quote the name, but what only looks like a comment hides nothing.
    let call = "let _ = glam::camera::rh::view::look_at_mat4(eye, target, up);";
    for (line, is_refused) in [
        ("// not \"look_at_mat4\"".to_owned(), false),
        (format!("let _ = \"//\"; {call}"), true),
        (format!("let _ = \"\n//\"; {call}"), true),
        (format!("/* /* */ // */ {call}"), true),
    ] {
        desk.take("s", &["src/assignment/look_at.rs"]);
        desk.edit("s/src/assignment/look_at.rs", "let backward", &format!("{line}\nlet backward"));
        let ran = desk.run("check s --assignment assn2 --task look-at");
        assert_eq!(
            (ran.out.contains("may not use"), ran.status),
            (is_refused, is_refused.into()),
            "{line}"
        );
    }
}

#[test]
fn inputs_that_cannot_work_are_refused_in_words_and_stale_answers_are_named() {
    let (desk, list) = (desk(), "instructor/root.toml");
    let code = "float root(float x) {«return 2.0 * sqrt(x);»}";
    add_task(&desk, "shaders/root.glsl", code, "return x;", "");
    for (inputs, words) in [
        ("", "[inputs] lacks `x`"),
        ("inputs.y = '0..1'", "no parameter `y`"),
        ("inputs.x = 'oops'", "in instructor/root.toml does not compile"),
        ("inputs.x = '0-1'", "two dots"),
        ("inputs.x = '-1..1'", "no finite result"),
        ("inputs.x = '0..1'\n[[property]]\nmeasure = 'result'", "a hint"),
    ] {
        desk.write(list, inputs);
        desk.run("answers --assignment own").fails(1, &[words]);
    }
    desk.write(list, "inputs.x = '0..1'");
    desk.run("answers --assignment own").ok();
    assert_eq!(desk.run("check").ok().err, "");

    for (file, old, new) in [("shaders/root.glsl", "2.0", "3.0"), (list, "0..1", "0..2")] {
        desk.edit(file, old, new);
        let stale = ["answers of root are out of date", "glapp answers"];
        assert_says(&desk.run("check").err, &stale);
        desk.run("answers --verify --assignment own").fails(1, &stale);
        desk.edit(file, new, old);
    }
}

#[test]
fn code_that_breaks_one_more_property_never_earns_more() {
    let (desk, path) = (desk(), "shaders/dim.glsl");
    let inputs = "inputs.x = '0..1'\n[[property]]\ngiven.x = '0.5'\nhint = 'The middle gives 1.'";
    add_task(
        &desk,
        path,
        "float dim(float x) {«return 1.0 - abs(x - 0.5);»}",
        "return 0.0;",
        inputs,
    );
    desk.run("answers --assignment own").ok();
    desk.run("starter s").ok();
    let [keeps_it, breaks_it] = ["return 1.0 - 0.5 * abs(x - 0.5);", "return 1.0 - x;"]
        .map(|body| verdict(&desk, path, body)["score"].as_f64().unwrap());
    assert!(0.0 < breaks_it && breaks_it <= keeps_it, "{breaks_it} and {keeps_it}");
}
