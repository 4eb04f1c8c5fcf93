//! Grading one assignment of a term.

use serde_json::json;

use crate::support::class::by_id;
use crate::support::term::{TERRAIN, task_points};
use crate::support::{Desk, PROJECT, assert_says};

#[test]
fn late_work_grades_after_moving_on_and_is_flagged_once_the_solutions_have_arrived() {
    let desk = Desk::with_term(&["assn4", "assn7"]);
    desk.give(&["assn4"]);
    desk.run("starter handout").ok();
    let held_back = desk.run("starter handout --assignment assn7 --no-given").ok();
    assert!(
        !held_back.err.contains("warning")
            && !held_back.out.lines().last().unwrap().contains("assn4 (")
    );
    assert!(!desk.path("handout/given").exists());
    desk.git(".", "clone -q handout class/late");
    desk.git(".", "clone -q handout class/copied-files");
    desk.hand_in("class/late", "assn4");

    // Work on the next assignment, even broken work, is no business of this one's.
    desk.edit("class/late/shaders/displace.glsl", "return position;", "return (;");
    desk.commit("class/late");
    let submitted = desk.run_in("class/late", "submit --assignment assn4");
    assert_says(&submitted.out, &["70 of 70"]);
    assert!(!submitted.out.contains("behind"), "{}", submitted.out);
    desk.tag("class/late", "assn4");

    assert_says(&desk.run("starter handout").ok().out, &["holds the solutions of assn4"]);
    desk.git(".", "clone -q handout class/after");
    desk.run_in("class/after", "take assn4").ok();
    let after = desk.hand_in("class/after", "assn4");
    assert_says(&desk.run_in("class/after", "submit --assignment assn4").err, &["given solutions"]);
    // Deleting them again, or taking them without the manifest, changes nothing.
    desk.git("class/copied-files", "fetch -q");
    desk.git("class/copied-files", "checkout origin/HEAD -- given");
    desk.commit("class/copied-files");
    desk.git("class/copied-files", "rm -q -r given");
    desk.hand_in("class/copied-files", "assn4");
    desk.edit("course.toml", "[\"assn4\", \"assn7\"]", "[\"assn7\"]");
    desk.run("starter class/never-set").ok();
    desk.edit("course.toml", "term = [\"assn7\"]", "term = [\"assn4\", \"assn7\"]");
    desk.tag("class/never-set", "assn4");
    desk.git(".", "clone -q class/never-set class/no-history");
    std::fs::remove_dir_all(desk.path("class/no-history/.git")).unwrap();
    std::fs::remove_file(desk.path("class/no-history/starter.json")).unwrap();
    desk.git("class/no-history", "init -q");
    desk.tag("class/no-history", "assn4");

    let grades = desk.grade("assn4");
    for (id, points, provisional, flag) in [
        ("late", 70.0, false, "[]"),
        ("after", 70.0, true, "given solutions"),
        ("copied-files", 70.0, true, "given solutions"),
        ("never-set", 0.0, true, "does not hold assn4"),
        ("no-history", 70.0, true, "no starter.json"),
    ] {
        let grade = by_id(&grades, id);
        assert_eq!(
            (task_points(grade), &grade["provisional"]),
            (points, &json!(provisional)),
            "{id}"
        );
        assert_says(&grade["flags"].to_string(), &[flag]);
    }
    assert_eq!(by_id(&grades, "late")["score"], 100.0);

    let path = "grades/assn4/overrides/after.toml";
    let mark =
        format!("[[override]]\ntask = 'given'\npoints = 0\nreason = 'Seen.'\ncommit = '{after}'\n");
    desk.write(path, desk.text(path) + &mark);
    assert_eq!(by_id(&desk.grade("assn4"), "after")["provisional"], false);

    // Reverting a commit does not take it out of the history.
    desk.git("handout", "revert --no-edit HEAD");
    let said = desk.run("starter handout --no-given").ok().out;
    assert_says(said.lines().last().unwrap(), &["holds the solutions of assn4"]);
    assert!(!desk.path("handout/given/assn4/lambert.glsl").exists());
}

#[test]
fn of_two_starters_in_one_repository_the_one_with_the_assignment_is_graded() {
    let desk = Desk::with_term(&["assn4", "assn7"]);
    desk.git(".", "init -q class/student-01");
    desk.run("starter class/student-01/a").ok();
    desk.run("starter class/student-01/b --assignment assn7").ok();
    desk.hand_in("class/student-01/b", "assn7");
    assert_eq!(task_points(&desk.grade("assn7")[0]), 70.0);
}

#[test]
fn work_on_the_master_does_not_hold_up_a_collection() {
    let desk = Desk::with_master();
    desk.run("starter class/student-01").ok();
    let commit = desk.tag("class/student-01", "assn5");
    for file in ["checks/patch-blend.frag", "data/pebbles.ppm"] {
        std::fs::remove_file(desk.path(file)).unwrap();
    }
    assert_says(&desk.run("grade class -o out --collect").ok().out, &[&commit]);
    desk.run("check").fails(1, &["needs the probe checks/patch-blend.frag"]);
}

#[test]
fn a_grades_folder_remembers_its_assignment_and_refuses_another() {
    let desk = Desk::with_term(&TERRAIN);
    desk.run("starter class/student-01").ok();
    desk.run("grade class -o out --collect").fails(2, &["--assignment", "assn4, assn5"]);
    desk.run("grade class -o out --collect --assignment assn9").fails(2, &["no assignment assn9"]);
    desk.run("grade class -o out --collect --assignment assn5").ok();
    assert_says(&desk.run("grade class -o out --collect").ok().out, &["no tag assn5"]);
    let record = desk.read("out/collected/student-01.jsonl");
    for flags in ["--assignment assn7", "--tag assn7 --collect"] {
        desk.run(&format!("grade class -o out {flags}")).fails(1, &["grades of assn5", "assn7"]);
    }
    assert_eq!(desk.read("out/collected/student-01.jsonl"), record);

    // Release 1 left no record of it, and git leaves out its grades.json.
    for has_grades in [true, false] {
        let _ = std::fs::remove_dir_all(desk.path("old"));
        let stored = std::path::Path::new(PROJECT).join("tests/released/1/grades");
        crate::support::copy_folder(&stored, &desk.path("old"));
        if !has_grades {
            std::fs::remove_file(desk.path("old/grades.json")).unwrap();
        }
        desk.run("grade class -o old --assignment assn7").fails(1, &["grades of assn5"]);
    }
    desk.run("grade class -o old --assignment assn5 --collect").ok();
}

#[test]
fn a_syntax_error_in_a_tessellation_stage_costs_the_mark_for_compiling() {
    let desk = Desk::with_term(&["assn7"]);
    // It is lost even if no picture of the report is displaced.
    desk.edit("assignments/assn7/assignment.toml", "\"normal\", \"displace\"", "\"normal\"");
    for (id, file, old, new) in [
        ("control", "tess-factors", "/ 3.0);", "/ 3.0)"),
        ("evaluation", "displace", "return", "show(height); return"),
    ] {
        desk.run(&format!("starter class/{id}")).ok();
        desk.hand_in(&format!("class/{id}"), "assn7");
        desk.edit(&format!("class/{id}/shaders/{file}.glsl"), old, new);
        desk.tag(&format!("class/{id}"), "assn7");
    }
    let grades = desk.grade("assn7");
    for (id, score) in [("control", 75.0), ("evaluation", 80.0)] {
        assert_eq!(by_id(&by_id(&grades, id)["process"], "compiles")["score"], 0.0);
        assert_eq!(by_id(&grades, id)["score"], score);
    }
}

#[test]
fn a_compilers_message_never_quotes_a_solution_that_is_held_back() {
    let desk = Desk::with_term(&["assn4", "assn5"]);
    let project = "class/student-01";
    desk.run(&format!("starter {project} --assignment assn5 --no-given")).ok();
    let file = format!("{project}/shaders/terrain.frag");
    // The solution of distance-fog calls exp(), and its stub does not.
    desk.edit(&file, "#version 330 core\n", "#version 330 core\n#define exp(x) x x\n");
    desk.tag(project, "assn5");
    let grade = desk.grade("assn5")[0].clone();
    assert_eq!(by_id(&grade["process"], "compiles")["message"], "");
}

#[test]
fn an_assignment_with_no_rust_is_graded_with_no_rustc() {
    let desk = Desk::with_term(&["assn7"]).with_env("RUSTC", "no-such-program");
    desk.run("starter class/student-01").ok();
    desk.hand_in("class/student-01", "assn7");
    desk.run("grade class -o grades").ok();
    assert_eq!(task_points(&desk.json("grades/grades.json")["students"][0]), 70.0);
}
