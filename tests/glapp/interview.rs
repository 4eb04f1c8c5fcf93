//! `glapp interview`, and the starter's page for coding assistants.

use std::collections::BTreeSet;

use crate::support::term::solution_lines;
use crate::support::{Desk, assert_says};

/// Returns a page's text, without its pictures and tags.
fn words_of(desk: &Desk, path: &str) -> String {
    let text =
        regex_lite::Regex::new("<[^>]*>").unwrap().replace_all(&desk.text(path), "").into_owned();
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).expect(text).1.split(end).next().unwrap()
}

fn numbers_in(text: &str) -> Vec<f64> {
    text.trim_matches(['(', ')']).split(", ").map(|number| number.parse().unwrap()).collect()
}

#[test]
fn each_sheet_has_the_students_own_code_and_each_key_the_right_answers() {
    // With no sandbox and no trust, no Rust is built.
    let desk = Desk::with_term(&["assn4"]).with_env("GLAPP_NO_SANDBOX", "1");
    desk.write("grades/seed.json", r#"{"format": 1, "seed": 7}"#);
    desk.run("starter class/student-01").ok();
    for number in 2..=6 {
        desk.git(".", &format!("clone -q class/student-01 class/student-0{number}"));
    }
    let own = "    float facing = max(0.0, dot(toLight, normalView)); // <b>mine</b>\n    return facing * lightColor * albedo;\n";
    let stub = desk.text("class/student-01/shaders/lambert.glsl");
    desk.write(
        "class/student-01/shaders/lambert.glsl",
        stub.replace(between(&stub, "BEGIN lambert\n", "    // END"), own),
    );
    desk.take_as_own("class/student-01", &["shaders/model-to-clip.glsl"]);
    for number in 2..=5 {
        let files = ["model-to-clip", "view-normal", "lambert", "unproject", "distance-fog"]
            .map(|id| format!("shaders/{id}.glsl"));
        desk.take_as_own(
            &format!("class/student-0{number}"),
            &files.each_ref().map(String::as_str),
        );
    }
    for number in 1..=6 {
        desk.tag(&format!("class/student-0{number}"), "assn4");
    }
    desk.run("grade class -o grades").ok();
    // Of the two that student-01 has done, only lambert now carries points.
    desk.edit(
        "assignments/assn4/assignment.toml",
        "\"model-to-clip\"\npoints = 14",
        "\"model-to-clip\"\npoints = 0",
    );

    let said = desk.run("interview -o grades").ok().out;
    assert_says(
        &said,
        &["student-01  shaders/lambert.glsl, and a slip in", "student-06  no sheet", "adjustment"],
    );
    let choices: BTreeSet<&str> =
        said.lines().skip(1).take(4).map(|line| line.split_once("  ").unwrap().1).collect();
    assert!(choices.len() > 2, "{said}");

    let (sheet, key) = (
        words_of(&desk, "grades/interviews/student-01.html"),
        words_of(&desk, "grades/interview-keys/student-01.html"),
    );
    assert_says(&sheet, &["dot(toLight, normalView)); // <b>mine</b>"]);
    let theirs = desk.text("class/student-01/shaders/model-to-clip.glsl");
    for line in solution_lines("assn4").iter().filter(|line| !theirs.contains(*line)) {
        assert!(!sheet.contains(line) && !key.contains(line), "{line}");
    }
    let input = |name: &str| numbers_in(between(&sheet, &format!("{name} = ("), ")"));
    let cosine: f64 = input("normalView").iter().zip(input("toLight")).map(|(a, b)| a * b).sum();
    let answer = between(&key, "Their code gives (", ")");
    for (channel, found) in numbers_in(answer).into_iter().enumerate() {
        assert!(
            (found - cosine * input("albedo")[channel] * input("lightColor")[channel]).abs() < 0.02,
            "{key}"
        );
    }
    assert!(!sheet.contains(answer) && !sheet.contains("check says"));

    for number in 1..=5 {
        let (sheet, key) = (
            format!("grades/interviews/student-0{number}.html"),
            format!("grades/interview-keys/student-0{number}.html"),
        );
        let (page, sheet, key) =
            (desk.text(&sheet), words_of(&desk, &sheet), words_of(&desk, &key));
        let (shown, answer) =
            (sheet.split_once("Diagnose").unwrap().1, key.split_once("Diagnose").unwrap().1);
        let (before, after) =
            (between(answer, "theirs:  ", "\n"), between(answer, "changed: ", "check says"));
        assert!(shown.contains(after) && !shown.contains(before), "{key}");
        let pictures: BTreeSet<&str> =
            page.split("<img src=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
        assert_eq!(pictures.len(), 2);
    }

    // Each run, in any TA's clone, draws the same sample and asks the same.
    let sample = desk.run("interview -o grades --sample 2").ok().out;
    assert_eq!(sample.lines().count(), 4);
    assert!(sample.lines().all(|line| said.contains(line)), "{sample}");
    desk.run("interview -o grades --only student-09").fails(1, &["no student student-09"]);
}

#[test]
fn the_page_for_coding_assistants_is_the_instructors_to_edit_or_leave_out() {
    let desk = Desk::with_master();
    desk.edit("instructor/starter/AGENTS.md", "be their tutor", "be a patient tutor");
    desk.run("starter s").ok();
    assert_says(&desk.text("s/AGENTS.md"), &["be a patient tutor"]);
    std::fs::remove_file(desk.path("instructor/starter/AGENTS.md")).unwrap();
    assert_says(&desk.run("starter s").ok().out, &["removed AGENTS.md"]);
    assert!(!desk.path("s/AGENTS.md").exists());
}
