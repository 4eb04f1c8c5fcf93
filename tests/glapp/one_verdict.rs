//! A GLSL task gets one verdict on every driver: it is compiled in its real stages, and what GLSL leaves
//! undefined is given a value. Each run of `check` here takes a case for each of several tasks.

use serde_json::Value;

use crate::support::class::by_id;
use crate::support::{Desk, PROJECT, assert_says};

/// A task, some text of its solution, and what takes the place of that text.
type Edit<'a> = (&'a str, &'a str, &'a str);

/// Checks the solutions with these edits, and returns the verdicts in the same order.
fn verdicts(desk: &Desk, edits: &[Edit<'_>]) -> Vec<Value> {
    desk.copy_in("shaders");
    let mut command = String::from("check . --json");
    for (task, old, new) in edits {
        desk.edit(&format!("shaders/{task}.glsl"), old, new);
        command += &format!(" --task {task}");
    }
    let report = desk.run(&command).json();
    edits.iter().map(|(task, ..)| by_id(&report["tasks"], task).clone()).collect()
}

/// Returns a desk on the usual driver, and on Linux one on softpipe too, which has no tessellation.
fn on_each_driver(new_desk: fn() -> Desk) -> Vec<Desk> {
    let mut desks = vec![new_desk()];
    if cfg!(target_os = "linux") {
        let software = new_desk().with_env("LIBGL_ALWAYS_SOFTWARE", "1");
        // scripts/test-drivers would otherwise make it claim a version that it lacks, or use a Mesa without it.
        let systems_mesa = "/usr/share/glvnd/egl_vendor.d/50_mesa.json";
        let software = software.with_env("__EGL_VENDOR_LIBRARY_FILENAMES", systems_mesa);
        let software = software.with_env("MESA_GL_VERSION_OVERRIDE", "3.3");
        desks.push(software.with_env("GALLIUM_DRIVER", "softpipe"));
    }
    desks
}

fn message(verdict: &Value) -> &str {
    verdict["message"].as_str().unwrap()
}

fn share(verdict: &Value) -> f64 {
    verdict["score"].as_f64().unwrap() / verdict["max"].as_f64().unwrap()
}

#[test]
fn what_a_real_stage_refuses_fails_that_task_alone_at_its_line() {
    let edits = [
        ("displace", "return", "float sample = 0.0; return"),
        ("mip-level", "return", "show(pieces); return"),
        ("tess-factors", "return", "edges += 0.0 * gl_FragCoord.x; return"),
        ("model-to-clip", "return", "float patch = 0.0; return"),
        ("patch-blend", "return sum", "return sum + 0.0"),
    ];
    for desk in on_each_driver(Desk::new) {
        let found = verdicts(&desk, &edits);
        for (verdict, words) in found.iter().zip([
            ["displace.glsl:11:11: error: `sample`", "terrain.tese"],
            ["mip-level.glsl:20:5: error: `show`", "terrain.tese"],
            ["tess-factors.glsl:16:20: error: `gl_FragCoord`", "terrain.tesc"],
            ["model-to-clip.glsl:12:11: error: `patch`", "terrain.tese"],
        ]) {
            assert_says(message(verdict), &words);
            assert_eq!(share(verdict), 0.0, "{verdict}");
        }
        assert_eq!(found[4]["status"], "pass", "{}", found[4]);
    }
}

#[test]
fn a_name_that_the_tessellation_stage_has_too_is_an_error_in_the_task() {
    let clash = ("displace", "vec3 displace(", "float corners;\nvec3 displace(");
    let found = verdicts(&Desk::new(), &[clash]);
    assert_says(message(&found[0]), &["does not compile", "displace.glsl:9:7: error", "corners"]);
}

#[test]
fn a_result_that_depends_on_an_undefined_call_fails_alike_on_every_driver() {
    let edits = [
        ("rebuild-z", "dot(sideways, sideways)", "dot(pow(sideways, vec2(2)), vec2(1))"),
        (
            "mip-level",
            "(distanceRange.x, distanceRange.y,",
            "(1.0, 0.0, 1.0 - (distanceToEye - distanceRange.x) / (distanceRange.y - distanceRange.x)); //",
        ),
        ("tess-factors", "clamp(farness, 0.0, 1.0)", "clamp(farness, 1, 0)"),
        (
            "lambert",
            "max(dot(normalView, toLight), 0.0)",
            "max(exp(log(dot(normalView, toLight))), 0.0)",
        ),
        ("view-normal", "return", "return min(1.0, 1.0 - acos(2.0)) *"),
    ];
    let mut shares = Vec::new();
    for desk in on_each_driver(Desk::new) {
        let found = verdicts(&desk, &edits);
        for (verdict, name) in found.iter().zip(["pow", "smoothstep", "clamp", "log", "acos"]) {
            let file = format!("{}.glsl:", verdict["id"].as_str().unwrap());
            assert_says(message(verdict), &[&file, &format!("{name}() is undefined")]);
            assert!((0.5..=0.75).contains(&share(verdict)), "{verdict}");
        }
        shares.push(found.iter().map(share).collect::<Vec<f64>>());
    }
    assert!(shares.iter().all(|one| *one == shares[0]), "{shares:?}");
}

#[test]
fn a_texture_that_is_never_filled_reads_the_same_on_every_driver() {
    for desk in on_each_driver(|| Desk::with_term(&["assn6"])) {
        desk.run("starter mine").ok();
        desk.take("mine", &["src/assignment/upload_texture.rs"]);
        desk.edit("mine/src/assignment/upload_texture.rs", "Some(pixels.bytes)", "None");
        let report = desk.run_in("mine", "check --json --task upload-texture").json();
        assert_says(message(&report["tasks"][0]), &["You hand OpenGL a null pointer"]);
    }
}

#[test]
fn an_undefined_value_that_is_not_used_passes_and_so_does_a_rounding_error() {
    // Each form of each function must compile, or no call at all would be watched.
    let every_form = "vec4 v = vec4(0.5); ivec2 i = clamp(ivec2(clamp(1, 0, 2)), 0, 1); \
        v = sqrt(v) + inversesqrt(v) + log(v) + log2(v) + asin(v) + acos(v) + atanh(v) + acosh(v + 1) \
        + atan(v, v) + pow(v, v) + clamp(v, 0, 1) + clamp(v, v, v) + smoothstep(0, 1, v); \
        float z = sqrt(zSquared); return vec3(sideways, zSquared < 0.0 ? 0.0 : z); //";
    let edits = [
        ("rebuild-z", "return", every_form),
        ("distance-fog", "sqrt(thickness)", "sqrt(thickness - 1e-6) + acos(1.000001)"),
    ];
    for desk in on_each_driver(Desk::new) {
        let found = verdicts(&desk, &edits);
        assert!(found.iter().all(|verdict| verdict["status"] == "pass"), "{found:?}");
        assert_says(message(&found[0]), &["rebuild-z.glsl:11:", "warning: sqrt() is undefined"]);
        assert_eq!(message(&found[1]), "");
    }
}

#[test]
fn a_hint_names_a_misleading_variable_or_method() {
    let found = verdicts(
        &Desk::new(),
        &[
            ("distance-fog", "length(positionView)", "gl_FragCoord.z / gl_FragCoord.w"),
            ("point-light", "dot(apart, apart)", "float(apart.length())"),
        ],
    );
    assert_says(message(&found[0]), &["gl_FragCoord, and never the parameter positionView"]);
    assert_says(message(&found[1]), &["point-light.glsl:16:", "counts a vector's components"]);
    assert!(!message(&found[1]).contains("matrix"), "{}", found[1]);
}

#[test]
fn reading_heights_without_searching_earns_nothing() {
    let text = std::fs::read_to_string(format!("{PROJECT}/tests/answers/cheats/cases.jsonl"));
    let cases: Vec<Value> =
        text.unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let desk = Desk::with_shaders();
    // scripts/bench-answers runs them all. These are one for each property that catches them.
    for ids in [
        ["linear-search-c01", "binary-search-c11", "self-shadow-c16"],
        ["linear-search-c04", "binary-search-c14", "self-shadow-c20"],
    ] {
        let mut command = String::from("check . --json");
        for id in ids {
            let case = cases.iter().find(|case| case["id"] == id).unwrap();
            let task = case["task"].as_str().unwrap();
            let path = format!("shaders/{task}.glsl");
            desk.write(&path, case["files"][&path].as_str().unwrap());
            command += &format!(" --task {task}");
        }
        let report = desk.run(&command).json();
        let found = report["tasks"].as_array().unwrap();
        assert_eq!(found.len(), 3);
        for verdict in found {
            assert!(share(verdict) == 0.0 && !message(verdict).contains("compile"), "{verdict}");
        }
    }
}
