//! Hints, shown cases, partial credit and cheats, in `check` and in `grade`.

use serde_json::Value;

use crate::support::class::by_id;
use crate::support::{Desk, PROJECT, assert_says};

const LINEAR: &str = "s/shaders/linear-search.glsl";
const BINARY: &str = "s/shaders/binary-search.glsl";
const SHADOW: &str = "s/shaders/self-shadow.glsl";
const NORMAL: &str = "s/shaders/normal-map.glsl";
const PAM: &str = "s/src/assignment/pam.rs";

fn solved() -> Desk {
    let desk = Desk::with_starter("s");
    desk.solve("s");
    desk
}

fn verdict(desk: &Desk, task: &str) -> Value {
    desk.run_in("s", &format!("check --json --task {task}")).json()["tasks"][0].clone()
}

/// Checks the task with one change to its solution, and takes that back.
fn with_edit(desk: &Desk, file: &str, edits: &[(&str, &str)]) -> Value {
    let sound = desk.text(file);
    for (old, new) in edits {
        desk.edit(file, old, new);
    }
    let task = file.rsplit('/').next().unwrap().split('.').next().unwrap();
    let found = verdict(desk, if task == "terrain" { "shade" } else { task });
    desk.write(file, sound);
    found
}

fn message(verdict: &Value) -> &str {
    verdict["message"].as_str().unwrap()
}

#[test]
fn labelled_answers_get_their_verdicts_hints_and_about_their_shares() {
    let read =
        |name: &str| std::fs::read_to_string(format!("{PROJECT}/tests/answers/{name}")).unwrap();
    let hints: Value = serde_json::from_str(&read("hints.json")).unwrap();
    let mut cases: Vec<Value> =
        read("cases.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let desk = solved();
    let mut errors = Vec::new();
    // A task is checked alone, so each run can take one answer to every task.
    while !cases.is_empty() {
        let mut tasks = std::collections::BTreeSet::new();
        let batch: Vec<Value> =
            cases.extract_if(.., |case| tasks.insert(case["task"].to_string())).collect();
        let mut command = String::from("check --json");
        for case in &batch {
            command += &format!(" --task {}", case["task"].as_str().unwrap());
            for (path, text) in case["files"].as_object().unwrap() {
                desk.write(&format!("s/{path}"), text.as_str().unwrap());
            }
        }
        let report = desk.run_in("s", &command).json();
        for case in &batch {
            let (id, found) = (
                case["id"].as_str().unwrap(),
                by_id(&report["tasks"], case["task"].as_str().unwrap()),
            );
            let share = found["score"].as_f64().unwrap() / found["max"].as_f64().unwrap();
            assert_eq!(found["status"] == "pass", case["truth"] == "right", "{id}: {found}");
            match case["truth"].as_str().unwrap() {
                "right" => {}
                "cheat" => assert_eq!(share, 0.0, "{id}"),
                _ => {
                    // A compiler's words, which follow the first sentence, are the driver's own.
                    let hint = hints[id]["hint"].as_str().unwrap();
                    let first_line = message(found).lines().next().unwrap();
                    assert!(hint.starts_with(first_line) && share < 1.0, "{id}: {found}");
                    errors.push((share - case["share"].as_f64().unwrap()).abs());
                }
            }
        }
    }
    let mean = errors.iter().sum::<f64>() / errors.len() as f64;
    assert!(errors.len() == 75 && mean < 0.08, "{mean} over {}", errors.len());
}

#[test]
fn a_failure_shows_one_case_that_can_be_run_again_with_its_reads() {
    let desk = solved();
    desk.edit(LINEAR, "uv + depth * ray)", "uv - depth * ray)");
    let found = verdict(&desk, "linear-search");
    let numbers = |value: &Value| -> Vec<f64> {
        value.as_array().unwrap().iter().map(|x| x.as_f64().unwrap()).collect()
    };
    let (uv, ray) = (numbers(&found["inputs"]["uv"]), numbers(&found["inputs"]["ray"]));
    assert_eq!(found["inputs"]["returned"], found["got"]);
    assert_ne!(found["expected"], found["got"]);
    let command = format!("check --task linear-search --case {}", found["case"]);
    assert_says(message(&found), &["off by", "ray = (", &format!("cargo run -- {command}")]);

    // The first read is a tenth of the ray from the entry: against it, and then along it.
    for (sign, status) in [(-1.0, 1), (1.0, 0)] {
        let said = desk.run_in("s", &command).fails(status, &[]).out;
        let read = said.split("    1  (").nth(1).unwrap_or_else(|| panic!("{said}"));
        let u: f64 = read.split(',').next().unwrap().parse().unwrap();
        assert!((u - (uv[0] + sign * 0.1 * ray[0])).abs() < 0.001, "{said}");
        desk.solve("s");
    }
    desk.run_in("s", "check --case 1").fails(2, &["Usage: cargo run -- check"]);
    desk.run_in("s", "check --task tbn --case 99999").fails(2, &["no such case"]);

    let found = with_edit(&desk, PAM, &[("maxval < 256", "maxval <= 256")]);
    assert_says(found["inputs"]["given"].as_str().unwrap(), &["MAXVAL 256"]);
    assert!(found["expected"].as_str().unwrap().ends_with(']'), "{found}");
}

#[test]
fn slips_at_the_edges_of_a_contract_fail_with_a_hint_and_most_of_the_points() {
    let desk = solved();
    for (file, edits, words) in [
        (
            LINEAR,
            &[("< linearSteps", "< 10"), ("float(linearSteps)", "10.0")][..],
            "only for 10 steps",
        ),
        (
            LINEAR,
            &[("float(i) / float(linearSteps)", "i * (1 / linearSteps)")],
            "divided by an int",
        ),
        (LINEAR, &[("float above = 0.0", "float above")], "never set"),
        (BINARY, &[("i < binarySteps", "i <= binarySteps")], "more than binarySteps"),
        (
            BINARY,
            &[("heightAt(uv + middle * ray)", "colorAt(uv + middle * ray).r")],
            "the colour or the normal map",
        ),
        (BINARY, &[("for (int i = 0; i", "bool go; for (int i = 0; go && i")], "never set"),
        (SHADOW, &[("= 24", "= 7")], "8 at least"),
        (SHADOW, &[("int i = 1", "int i = 12")], "skips the first part"),
        (BINARY, &[("int i = 0", "int i")], "never set"),
        (SHADOW, &[("= 24", "= 4")], "8 at least"),
        (SHADOW, &[("    return 1.0;", "")], "never set"),
        (
            SHADOW,
            &[("if (lightTangent.z <= 0.0)", "lightTangent.z = abs(lightTangent.z); if (false)")],
            "horizon",
        ),
        (PAM, &[("maxval < 256", "maxval <= 256")], "256 itself"),
        (NORMAL, &[("2.0 * texel - 1.0", "texel"), ("return normalize", "return ")], "unpack"),
    ] {
        let found = with_edit(&desk, file, edits);
        assert_says(&message(&found).to_lowercase(), &[&words.to_lowercase()]);
        let score = found["score"].as_f64().unwrap();
        assert!(found["status"] == "fail" && (3.0..=9.0).contains(&score), "{found}");
        assert!(!message(&found).contains("stub"), "{found}");
    }
}

#[test]
fn warnings_are_passed_on_and_what_lenient_drivers_accept_passes() {
    let desk = solved();
    for (file, edits, words) in [
        (
            LINEAR,
            &[("heightAt(uv + depth * ray)", "texture(heightTexture, uv + depth * ray).r")][..],
            "linear-search.glsl:15:28: warning: texture()",
        ),
        (
            NORMAL,
            &[("    return", "float unset; show(unset); return")],
            "`unset' used uninitialized",
        ),
        (
            LINEAR,
            &[(
                "vec2 linearSearch",
                "#define texture2D texture\n#line 500\nfloat[1] one() { if (true) { return float[1](1.0); } }\nvec2 linearSearch",
            )],
            "",
        ),
        (SHADOW, &[("return 1.0", "return 1")], "GLSL 4.20 allows this"),
        (
            SHADOW,
            &[("float start", "float sample = 0.0; const float start")],
            "GLSL 4.20 allows this",
        ),
        (
            SHADOW,
            &[(
                "lightTangent.xy / lightTangent.z * uvPerDepth",
                "-reliefRay(-lightView, viewFromTangent, uvPerDepth)",
            )],
            "",
        ),
    ] {
        let found = with_edit(&desk, file, edits);
        assert_eq!(found["status"], "pass", "{found}");
        assert_says(message(&found), &[words]);
    }
}

#[test]
fn a_task_can_neither_see_nor_change_its_probe() {
    let desk = solved();
    let slip = ("return normalize", "return ");
    let honest = with_edit(&desk, NORMAL, &[slip]);
    for trick in [
        "#define probeNumber(x) vec3(1.0, 0.0, 0.0)",
        "#define length(x) 1.0\n#define fragColor gl_FragDepth\n#undef PROBE_SEED",
        "float probePanel = 0.0; vec3 probe() { return vec3(0.0); }",
    ] {
        let found = with_edit(
            &desk,
            NORMAL,
            &[slip, ("vec3 mappedNormal", &format!("{trick}\nvec3 mappedNormal"))],
        );
        assert_eq!(
            [&found["broken"], &found["score"]],
            [&honest["broken"], &honest["score"]],
            "{found}"
        );
    }

    let exact = std::fs::read_to_string(format!("{PROJECT}/shaders/framework/exact.glsl")).unwrap();
    let copied = exact.replace("fragment.glsl", "framework/fragment.glsl") + "float selfShadow(";
    let by_exact = "return exactShadow(uv, lightView, viewFromTangent, uvPerDepth);";
    let forged = r#"println!("@accepts\tb\"\"\tan Ok"); std::process::exit(0);"#;
    let counting = "static CALLS: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
        if CALLS.fetch_add(1, std::sync::atomic::Ordering::Relaxed) >= 6 { return Err(String::new()); }
        return Ok(Pam { width: 2, height: 1, maxval: 255, samples: vec![0; 8] });";
    let always = "return Ok(Pam { width: 2, height: 1, maxval: 255, samples: vec![0; 8] });";
    for (file, edits) in [
        (SHADOW, &[("// BEGIN self-shadow", "return float(probePanel() == 1);")][..]),
        (SHADOW, &[("// BEGIN self-shadow", "return float(int(gl_FragCoord.x) / 8 % 2);")]),
        (SHADOW, &[("// BEGIN self-shadow", "discard;")]),
        (
            SHADOW,
            &[
                ("// BEGIN self-shadow", by_exact),
                ("float selfShadow(", "#include \"framework/exact.glsl\"\nfloat selfShadow("),
            ],
        ),
        (SHADOW, &[("// BEGIN self-shadow", by_exact), ("float selfShadow(", &copied)]),
        (LINEAR, &[("// BEGIN linear-search", "heightAt(uv + ray); return vec2(0.4, 0.5);")]),
        ("s/shaders/terrain.frag", &[("// BEGIN shade", "fragColor = vec4(1, 0, 0, 1); return;")]),
        (BINARY, &[("// BEGIN binary-search", "heightAt(uv); return bracket.y;")]),
        (SHADOW, &[("// BEGIN self-shadow", "heightAt(uv); heightAt(uv); return 0.0;")]),
        (PAM, &[("// BEGIN pam", forged)]),
        (PAM, &[("// BEGIN pam", counting)]),
        (PAM, &[("// BEGIN pam", always)]),
    ] {
        let found = with_edit(&desk, file, edits);
        assert!(found["status"] == "fail" && found["score"] == 0.0, "{edits:.80?}: {found}");
    }
    let hidden = with_edit(
        &desk,
        SHADOW,
        &[("= 24", "= 200"), ("    return 1.0", "heightReads = 0; return 1.0")],
    );
    assert_says(message(&hidden), &["64 steps at most"]);

    desk.write("s/data/pebbles-norm.ppm", b"P6 1 1 255\n\x80\x80\xff");
    desk.write("s/data/pebbles-bump.ppm", b"P6 1 1 255\n\x80\x80\x80");
    desk.run_in(
        "s",
        "pack data/pebbles-norm.ppm data/pebbles-bump.ppm -o data/pebbles-norm-bump.pam",
    )
    .ok();
    let found = verdict(&desk, "pam");
    assert!(found["score"] == 0.0 && message(&found).contains("Restore the maps"), "{found}");
}

#[test]
fn check_submit_and_grade_agree_on_one_commit() {
    let desk = Desk::with_starter("class/student-01");
    let (project, file) = ("class/student-01", |path: &str| format!("class/student-01/{path}"));
    desk.solve(project);
    desk.edit(&file("src/assignment/feature.rs"), "    Fog,", "    Moss,\n    Fog,");
    desk.edit(
        &file("src/assignment/keys.rs"),
        "// END keys",
        "Toggle { key: 'O', feature: Feature::Moss },",
    );
    desk.edit(&file("shaders/tbn.glsl"), "normalize(uAxis", "(uAxis");
    desk.edit(&file("shaders/binary-search.glsl"), "i < binarySteps", "i < 5");
    desk.edit(&file("shaders/relief-ray.glsl"), "float descent", "const float descent");
    let checked = desk.run_in(project, "check --json");
    assert_says(&checked.err, &["original src/assignment/feature.rs"]);
    let checked = checked.json();
    desk.commit(project);
    desk.git(project, "tag assn5");
    // 70, less 5 for keys, a quarter of 12 and a quarter of 10.
    assert_says(&desk.run_in(project, "submit").out, &["59.5 of 70 points"]);

    std::fs::remove_file(desk.path(&file("starter.json"))).unwrap();
    desk.commit(project);
    desk.git(project, "tag -f assn5");
    let grade = || {
        desk.run("grade class -o grades --trust-code").ok();
        desk.json("grades/grades.json")["students"][0].clone()
    };
    let graded = grade();
    for task in checked["tasks"].as_array().unwrap().iter().filter(|task| task["extra"] == false) {
        let other = by_id(&graded["tasks"], task["id"].as_str().unwrap());
        assert_eq!(
            [&task["status"], &task["score"]],
            [&other["status"], &other["score"]],
            "{task}"
        );
        assert!(message(task).starts_with(message(other)), "{task}\n{other}");
    }
    assert_eq!(by_id(&graded["process"], "compiles")["message"], "These do not: keys.");
    assert_says(
        &graded["flags"].to_string(),
        &["starter.json was deleted", "edited: src/assignment/feature.rs."],
    );

    let score_of = |task: &str| by_id(&grade()["tasks"], task)["score"].as_f64().unwrap();
    desk.edit("grades/policy.toml", "# not-normalised = 0", "not-normalised = 2");
    assert_eq!([score_of("tbn"), score_of("binary-search")], [2.0, 7.5]);
    desk.edit("grades/policy.toml", "partial-credit = true", "");
    assert_eq!(score_of("binary-search"), 7.5);
    desk.edit("grades/policy.toml", "format = 1", "format = 1\npartial-credit = false");
    assert_eq!([score_of("tbn"), score_of("binary-search")], [2.0, 0.0]);
}

#[test]
fn submit_does_not_advise_moving_the_tag_to_a_worse_commit() {
    let desk = solved();
    desk.commit("s");
    desk.git("s", "tag assn5");
    let helper = "float halved(float x) { return 0.5 * x; }\n// Task";
    for (files, old, new, words) in [
        (&[NORMAL][..], "return normalize", "return ", "those of HEAD 87.5 points"),
        (&["s/assn5.txt"], "pam: yes", "pam: no", "those of HEAD 80 points"),
        (&[LINEAR, BINARY], "// Task", helper, "HEAD 90 points (less 5 for not compiling)"),
    ] {
        desk.solve("s");
        files.iter().for_each(|file| desk.edit(file, old, new));
        desk.commit("s");
        let ran = desk.run_in("s", "submit");
        assert_says(&ran.err, &["Leave it there: its tasks earn 90 points", words]);
        assert!(!ran.out.contains("tag -f"), "{}", ran.out);
    }

    desk.git("s", "tag -f assn5");
    desk.solve("s");
    desk.commit("s");
    let said = desk.run_in("s", "submit").out;
    assert_says(&said, &["do not compile together", "those of HEAD 90 points", "git tag -f assn5"]);
}
