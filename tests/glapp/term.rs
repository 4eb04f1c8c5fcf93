//! Handing out a whole term, and moving on from one assignment to the next.

use serde_json::json;

use crate::support::class::{by_id, with_status};
use crate::support::term::{SCENES, TERM, TERRAIN, ids, solution_lines, task_points};
use crate::support::{Desk, assert_says};

#[test]
fn one_student_does_all_ten_assignments_in_one_repository_and_an_idle_one_scores_nothing() {
    let desk = Desk::with_term(&TERM);
    desk.give(&TERM);
    desk.run("starter handout").ok();
    for id in ["busy", "idle"] {
        desk.git(".", &format!("clone -q handout class/{id}"));
    }
    for (index, assignment) in TERM.into_iter().enumerate() {
        let ran = desk.run(&format!("starter handout --assignment {assignment}")).ok();
        assert_eq!(ran.err, "");

        // It says truly what it holds, and holds nothing else, not even in its history.
        let (last_line, history) = (ran.out.lines().last().unwrap(), desk.git("handout", "log -p"));
        for (other_index, other) in TERM.into_iter().enumerate() {
            let is_given = other_index < index;
            assert_eq!(last_line.contains(&format!("{other} (")), is_given, "{last_line}");
            for line in solution_lines(other) {
                assert_eq!(history.contains(&line), is_given, "{assignment}: {line}");
            }
            let is_out = other_index <= index;
            assert_eq!(
                desk.path(&format!("handout/assignments/{other}/HANDOUT.md")).exists(),
                is_out
            );
            let answers =
                desk.git("handout", &format!("ls-files checks/answers/{}.*", ids(other)[3]));
            assert_eq!(!answers.is_empty(), is_out, "{assignment}: {other}");
            for probe in ids(other)
                .iter()
                .flat_map(|id| ["frag", "rs"].map(|end| format!("checks/{id}.{end}")))
            {
                let has_it = desk.path(&format!("handout/{probe}")).exists();
                assert_eq!(has_it, is_out && desk.path(&probe).exists(), "{assignment}: {probe}");
            }
            for (_, scene) in SCENES.iter().filter(|(owner, _)| *owner == other) {
                assert_eq!(desk.path(&format!("handout/src/scenes/{scene}.rs")).exists(), is_out);
            }
        }
        let handout = desk.text("handout/HANDOUT.md");
        assert_says(
            &handout,
            &[&format!("git tag {assignment}\n"), &format!("| [{}](#", ids(assignment)[0])],
        );
        assert!(!handout.contains("{{"));
        for picture in handout.split("](").filter_map(|rest| rest.split_once(".jpg)")) {
            assert!(desk.path(&format!("handout/{}.jpg", picture.0)).exists(), "{}", picture.0);
        }

        for id in ["busy", "idle"] {
            desk.git(&format!("class/{id}"), "pull -q --no-rebase --no-edit");
        }
        let report = desk.run_in("class/busy", "check --json").json();
        assert_eq!(report["assignment"], assignment);
        assert_eq!(with_status(&report, "todo"), ids(assignment));
        desk.hand_in("class/busy", assignment);
        desk.tag("class/idle", assignment);
    }

    assert!(
        desk.picture("--shaders class/busy/shaders --on fog,displace")
            == desk.picture("--on fog,displace")
    );
    for assignment in TERM {
        let full = match assignment {
            "assn4" | "assn6" | "assn7" => 100.0,
            "assn5" => 120.0,
            _ => 110.0,
        };
        desk.run_in("class/busy", &format!("check --assignment {assignment}")).ok();
        let grades = desk.grade(assignment);
        let (busy, idle) = (by_id(&grades, "busy"), by_id(&grades, "idle"));
        assert_eq!(
            [&busy["score"], &busy["provisional"], &busy["flags"]],
            [&json!(full), &json!(false), &json!([])]
        );
        assert_eq!((task_points(idle), &idle["provisional"]), (0.0, &json!(false)), "{idle}");
    }
}

#[test]
fn no_slip_in_the_middle_of_a_term_hands_out_a_solution_unasked() {
    let desk = Desk::with_term(&TERRAIN);
    assert_says(&desk.run("starter s --assignment assn5").ok().out, &["It holds no solution."]);
    assert_says(&desk.run("check s --assignment assn4").out, &["0 of 70"]);

    desk.edit("course.toml", "\"assn5\", \"assn6\", ", "");
    for flags in ["", "--assignment assn7"] {
        desk.run(&format!("starter s {flags}"))
            .fails(1, &["assn5 has been set", "no longer has it"]);
    }
    desk.edit("course.toml", "\"assn7\"]\n", "\"assn5\", \"assn7\"]\n");
    desk.edit("assignments/assn5/assignment.toml", "points = 12", "points = 12\non = false");
    desk.edit("assignments/assn7/assignment.toml", "points = 15", "points = 15\non = false");
    assert_says(&desk.run("starter s").ok().out, &["It holds the solutions of assn5 (tbn).\n"]);
    desk.run_in("s", "take tbn").ok();

    desk.run("pebbles -o data --seed 3").ok();
    assert_says(&desk.run("starter s").ok().err, &["must pack them again"]);
}

#[test]
fn moving_on_keeps_every_file_of_the_students_and_taking_a_solution_saves_theirs() {
    let desk = Desk::with_term(&TERRAIN);
    desk.give(&["assn4"]);
    desk.run("starter s").ok();
    desk.run_in("s", "take lambert").fails(1, &["nothing to take"]);
    desk.run_in("s", "check --assignment assn5").fails(2, &["not been handed out"]);
    let waiting =
        desk.run_in("s", "render -o glapp-1.png --size 32x32 --on relief --scene cube").ok();
    assert_says(
        &waiting.err,
        &[
            "assn5 has not been handed out",
            "do nothing: relief",
            "assn6 has not been handed out",
            "not built here",
        ],
    );

    let own = [
        "shaders/lambert.glsl",
        "assn4.txt",
        "shaders/tbn.glsl",
        "shaders/displace.glsl",
        "my-look.toml",
    ];
    desk.write("s/my-look.toml", "depth = 0.02\n");
    for file in &own[..4] {
        desk.write(&format!("s/{file}"), desk.text(&format!("s/{file}")) + "// mine\n");
    }
    desk.write("s/src/assignment/pam.rs", "working ahead (");
    desk.take("s", &["src/assignment/ground_height.rs"]);
    desk.run_in("s", "check --task ground-height").ok();
    desk.edit("shaders/tbn.glsl", "Returns the", "Gives the");
    desk.edit("shaders/normal-map.glsl", "Returns a", "Gives a");
    let before = own.map(|file| desk.read(&format!("s/{file}")));
    desk.edit("shaders/lambert.glsl", "matte surface", "corrected surface");
    desk.edit("assignments/assn4/assignment.toml", "\"System\"", "\"System\", \"Hours\"");
    desk.run("starter s --assignment assn5").ok();
    desk.run("starter s").ok();
    assert!(own.map(|file| desk.read(&format!("s/{file}"))) == before);
    assert!(!desk.path("s/saved-edits").exists());

    assert_eq!(
        desk.git("s", "ls-files contracts"),
        "contracts/assn4.txt\ncontracts/lambert.glsl\ncontracts/tbn.glsl"
    );
    assert_says(&desk.text("s/contracts/assn4.txt"), &["Hours:"]);
    assert_says(&desk.text("s/shaders/normal-map.glsl"), &["Gives a"]);
    assert_says(
        &desk.text("s/contracts/lambert.glsl"),
        &["corrected surface", "return 0.5 * albedo;"],
    );
    assert_says(
        &desk.run_in("s", "check --assignment assn4").err,
        &["contracts/lambert.glsl", "contracts/assn4.txt"],
    );

    assert_says(&desk.text("s/given/README.md"), &["cargo glapp take"]);
    desk.run_in("s", "take lambert tbn").fails(1, &["no solution of tbn"]);
    assert_eq!(desk.read("s/shaders/lambert.glsl"), before[0]);
    desk.run_in("s", "take lambert").ok();
    assert_eq!(desk.read("s/saved-edits/shaders-lambert.glsl"), before[0]);
    desk.run_in("s", "check --task lambert").ok();
    desk.run("starter s --assignment assn4").fails(1, &["cannot go back"]);
}

#[test]
fn what_went_out_solved_cannot_be_set_later() {
    let desk = Desk::with_master();
    let said = desk.run("starter s").ok().out;
    assert_says(&said, &["solutions of assn4 (model-to-clip"]);
    assert!(!said.contains("tbn") && !said.contains("assn6") && !said.contains("assn7"), "{said}");
    let draw = || desk.run_in("s", "render -o glapp-1.png --size 32x32 --on displace").ok().err;
    assert_says(&draw(), &["assn7 has not been handed out"]);
    let grey =
        || desk.run_in("s", "render -o glapp-1.png --size 8x8 --on shadow-map,ssao").ok().err;
    assert_says(&grey(), &["shadows has not been handed out", "post has not been handed out"]);
    desk.give(&["shadows", "post"]);
    desk.run("starter s").ok();
    assert!(!grey().contains("handed out"));

    // A starter keeps what it has been given.
    for given in [&["assn7"][..], &[]] {
        desk.give(given);
        assert_says(
            &desk.run("starter s").ok().out,
            &["assn7 (patch-blend, tess-factors, displace, mip-level)"],
        );
        assert!(!draw().contains("assn7"));
        assert_says(&desk.text("s/shaders/tess-factors.glsl"), &["/ 3.0);"]);
    }
    desk.run("starter s --assignment assn7").fails(2, &["not in `term`"]);
    desk.run("grade . -o out --assignment assn7").fails(2, &["not in `term`"]);
    desk.run("check --assignment assn7").ok();

    desk.edit("course.toml", "[\"assn5\"]", "[\"assn5\", \"assn7\"]");
    desk.run("starter s --assignment assn7").fails(1, &["went out solved", "tess-factors"]);
    let ran = desk.run("starter s").ok();
    assert_says(&ran.err, &["warning: these went out solved"]);
    assert_says(ran.out.lines().last().unwrap(), &["solutions of assn7 ("]);
}

#[test]
fn any_assignment_can_be_set_alone_with_no_solution_but_those_that_it_needs() {
    let desk = Desk::with_term(&["assn1"]);
    let mut last = "assn1";
    for (assignment, _) in SCENES {
        desk.edit("course.toml", &format!("[{last:?}]"), &format!("[{assignment:?}]"));
        last = assignment;
        assert_says(
            &desk.run(&format!("starter {assignment}")).ok().out,
            &["It holds no solution."],
        );
        let history = desk.git(assignment, "log -p");
        assert_eq!(
            TERM.into_iter().flat_map(solution_lines).find(|line| history.contains(line)),
            None
        );
    }
}
