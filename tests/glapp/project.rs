//! Finding the project, and what happens where there is none.

use crate::support::{Desk, Ran, assert_says};

const NOTE: &str = "built-in shaders";

#[test]
fn outside_a_project_check_refuses_and_render_says_whose_shaders_it_uses() {
    let desk = Desk::new();
    // Away from its checkout, the program has only the copy of the project that is inside it.
    let installed = desk.path(&format!("glapp{}", std::env::consts::EXE_SUFFIX));
    std::fs::copy(env!("CARGO_BIN_EXE_glapp"), &installed).unwrap();
    desk.write("elsewhere/notes.txt", "");

    for program in [env!("CARGO_BIN_EXE_glapp").into(), installed] {
        let run = |arguments: &str| {
            Ran::of(desk.program(&program, arguments).current_dir(desk.path("elsewhere")))
        };
        for command in ["check", "check --json", "check .", "submit"] {
            let ran = run(command).fails(1, &["not a glapp project"]);
            assert_eq!(ran.out, "", "{command}");
        }
        assert_says(&run("check").err, &["elsewhere", "any folder above"]);
        assert_says(&run("render -o a.png --size 32x24").ok().err, &[NOTE]);
    }
}

#[test]
fn every_subfolder_of_a_project_draws_and_checks_that_project() {
    let desk = Desk::with_starter(".");
    desk.write("notes/week 5/plan.txt", "");
    let picture = desk.picture("");
    assert!(picture != Desk::new().picture(""));
    for folder in ["shaders", "shaders/framework", "src/assignment", "notes/week 5"] {
        let ran = desk.run_in(folder, "render -o a.png --size 160x120").ok();
        assert!(!ran.err.contains(NOTE), "{}", ran.err);
        assert!(desk.image(&format!("{folder}/a.png")) == picture, "{folder}");
        assert_says(&desk.run_in(folder, "check").out, &["0 of 70 points"]);
    }
}

#[test]
fn a_project_that_has_lost_files_never_falls_back_on_the_solution() {
    let desk = Desk::with_starter(".");
    std::fs::remove_dir_all(desk.path("shaders")).unwrap();
    std::fs::remove_file(desk.path("course.toml")).unwrap();
    for folder in [".", "src"] {
        desk.run_in(folder, "render -o a.png").fails(1, &["terrain."]);
        assert!(!desk.path(folder).join("a.png").exists());
        desk.run_in(folder, "check").fails(1, &["course.toml"]);
    }
}
