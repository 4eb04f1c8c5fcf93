//! Only the master decides which solutions go out, and which files.

use crate::support::sheets::utf16;
use crate::support::term::{TERRAIN, doubts, solution_lines};
use crate::support::{Desk, PROJECT, assert_says, copy_folder};

const PUSH: &str = "hand-out roster.csv --push";

fn enrol(desk: &Desk, ids: &[&str]) {
    for id in ids {
        desk.git(".", &format!("init -q --bare -b main server/{id}"));
    }
    desk.write(
        "roster.csv",
        ids.iter().map(|id| format!("{id},server/{id}\n")).collect::<String>(),
    );
}

/// Lists the assignments whose write-ups a repository's history has, and those whose solutions it has.
fn contents(desk: &Desk, id: &str) -> [String; 2] {
    let history = desk.git(&format!("server/{id}"), "log -p --no-renames main");
    let is_set = |name: &&str| history.contains(&format!("+++ b/GLapp/{name}.txt"));
    let is_solved = |name: &&str| solution_lines(name).iter().any(|line| history.contains(line));
    [
        TERRAIN.into_iter().filter(is_set).collect::<Vec<_>>().join(" "),
        TERRAIN.into_iter().filter(is_solved).collect::<Vec<_>>().join(" "),
    ]
}

#[test]
fn nothing_but_the_master_brings_a_solution_or_a_later_assignment() {
    let desk = Desk::with_term(&TERRAIN);
    desk.give(&TERRAIN);
    enrol(&desk, &["forger", "excepted"]);
    assert_says(&desk.run(PUSH).ok().out, &["This hands out assn4.\nNo solution goes out.\n"]);

    desk.git(".", "clone -q server/forger home");
    let mut manifest = desk.json("home/GLapp/starter.json");
    manifest["assignment"] = "assn7".into();
    manifest["unfinished"] = "assn7".into();
    manifest["solved"] = serde_json::json!(["lambert", "tbn", "displace"]);
    manifest["student"].as_array_mut().unwrap().push("shaders/mip-level.glsl".into());
    manifest["framework"]["given/assn4/lambert.glsl"] = "0".into();
    desk.write("home/GLapp/starter.json", manifest.to_string());
    desk.write("home/GLapp/given/assn4/lambert.glsl", "");
    desk.commit("home");
    desk.git("home", "push -q");
    // With no record either, not even when theirs is the only repository to be updated.
    std::fs::remove_file(desk.path("handed-out.json")).unwrap();
    assert_says(&desk.run("starter home/GLapp").ok().out, &["at assn4"]);
    desk.run(&format!("{PUSH} --only forger")).ok();
    assert_eq!(contents(&desk, "forger"), ["assn4", ""]);

    desk.edit("course.toml", "# given-except = [\"student-02\"]", "given-except = [\"exceptd\"]");
    desk.run(PUSH).fails(1, &["exceptd, who is on no roster"]);
    desk.edit("course.toml", "exceptd", "Excepted");
    enrol(&desk, &["excepted", "usual"]);
    let said = desk.run("hand-out roster.csv --assignment assn5").ok().out;
    assert_says(&said, &["go out in given/: assn4 (", "held back from Excepted"]);
    assert_eq!(desk.json("handed-out.json")["present"], "assn4");
    desk.run(&format!("{PUSH} --assignment assn5")).ok();
    assert_eq!(
        [contents(&desk, "excepted"), contents(&desk, "usual")],
        [["assn4 assn5", ""], ["assn4 assn5", "assn4"]]
    );
    assert!(!desk.git("server/usual", "show main:GLapp/course.toml").contains("xcept"));

    // One student goes ahead, and another joins late. Neither moves the class.
    desk.run(&format!("{PUSH} --only usual --assignment assn6")).ok();
    assert_eq!(contents(&desk, "usual"), ["assn4 assn5 assn6", "assn4"]);
    desk.give(&[]);
    enrol(&desk, &["usual", "late"]);
    assert_says(&desk.run(PUSH).fails(1, &[]).out, &["usual  failed: it is at assn6"]);
    assert_eq!(contents(&desk, "late"), ["assn4 assn5", ""]);

    desk.run(&format!("{PUSH} --assignment assn4")).fails(1, &["cannot go back"]);
    enrol(&desk, &["next-term", "next-term-too", "late"]);
    desk.run(PUSH).fails(1, &["most of this roster", "delete handed-out.json"]);
    desk.edit("course.toml", "term = [\"assn4\", ", "term = [");
    desk.run(&format!("{PUSH} --assignment assn5")).fails(1, &["assn4 has been set"]);
    assert_eq!(desk.git("server/next-term", "for-each-ref"), "");
}

#[test]
fn a_draft_goes_out_unsolved_and_only_known_files_go_out() {
    let desk = Desk::with_master();
    copy_folder(
        &[PROJECT, "tests/released/2/own-assignment"].iter().collect::<std::path::PathBuf>(),
        &desk.path("."),
    );
    let strays = [
        "assignments/assn5/for-tas.md",
        "checks/old.frag",
        "data/key.zip",
        "instructor/starter/key.zip",
        "shaders/framework/try.glsl",
        "shaders/approximation.glsl",
        "src/assignment/old.rs",
    ];
    let known = [
        "assignments/assn5/more notes.md",
        "assignments/assn5/deep.png",
        "data/bricks/a.png",
        "shaders/helper.glsl",
    ];
    for path in strays.iter().chain(&known) {
        desk.write(
            path,
            "[on](deep.png) [early](../assn8/HANDOUT.md) [secret](../../instructor/tbn.toml)",
        );
    }
    desk.write("shaders/tbn-old.glsl", utf16(&desk.text("shaders/tbn.glsl")));
    desk.write("shaders/helper.glsl", "");
    desk.write("shaders/approximation.glsl", "float x = 1.0 - facing;");
    desk.edit(
        "shaders/fresnel.glsl",
        "    return headOn",
        "#include \"approximation.glsl\"\n    return headOn",
    );
    desk.edit(
        "shaders/fragment-tasks.glsl",
        "#include \"lambert",
        "#include \"helper.glsl\"\n#include \"lambert",
    );
    desk.edit("assignments/assn5/HANDOUT.md", "Unpack", "[Notes](more%20notes.md). Unpack");
    desk.edit("assignments/assn5/assignment.toml", "tag =", "files = ['data/bricks']\ntag =");

    let said = desk.run("starter s").ok().err;
    for path in strays.iter().chain(&["shaders/tbn-old.glsl"]) {
        assert!(said.contains(path) && !desk.path(&format!("s/{path}")).exists(), "{path}: {said}");
    }
    assert!(!desk.path("s/key.zip").exists() && desk.path("s/pictures/wipe.jpg").exists());
    for path in known {
        assert!(!said.contains(path) && desk.path(&format!("s/{path}")).exists(), "{path}: {said}");
    }
    assert!(
        !desk.path("s/assignments/assn8/HANDOUT.md").exists()
            && !desk.path("s/instructor").exists()
    );
    let history = desk.git("s", "log -p");
    assert!(history.contains("id = \"fresnel\"") && !history.contains("pow(1.0 - facing"));
}

#[test]
fn the_built_in_master_never_pushes_and_leaves_another_masters_work_alone() {
    let (master, elsewhere) = (Desk::with_master(), Desk::new());
    enrol(&elsewhere, &["student-01"]);
    elsewhere.run(PUSH).fails(1, &["never pushes"]);
    assert_eq!(elsewhere.git("server/student-01", "for-each-ref"), "");

    master.run("starter class/student-01").ok();
    master.run("grade class -o out --collect").ok();
    for folder in ["class", "out"] {
        copy_folder(&master.path(folder), &elsewhere.path(folder));
    }
    for command in [
        "starter class/student-01",
        "grade class -o out",
        "review -o out",
        "hand-back class -o out",
    ] {
        elsewhere.run(command).fails(1, &["another than the built-in one"]);
    }
    copy_folder(
        &[PROJECT, "tests/released/2/grades"].iter().collect::<std::path::PathBuf>(),
        &elsewhere.path("old"),
    );
    elsewhere.run("grade class -o old/assn5").fails(1, &["another than the built-in one"]);
    for command in [
        "starter own",
        "starter own",
        "grade class -o mine --collect",
        "grade class -o mine --collect",
    ] {
        elsewhere.run(command).ok();
    }
}

#[test]
fn a_starter_for_the_instructors_clone_stays_in_it() {
    let desk = Desk::with_master();
    enrol(&desk, &["student-01"]);
    desk.git(".", "clone -q server/student-01 clones/student-01");
    assert_says(&desk.run("hand-out clones --push").ok().out, &["only in your clone"]);
    assert_eq!(desk.git("server/student-01", "for-each-ref"), "");
}

#[test]
fn an_assignment_that_only_a_person_marks_is_handed_out_and_found() {
    let desk = Desk::with_term(&["assn4", "essay"]);
    let essay = "tag = 'essay'\n[write-up]\nfile = 'essay.txt'\nquestions = ['Name']\n[process]\nwrite-up = 10\n\
        [[task]]\nid = 'ambition'\npoints = 30\nby-hand = true";
    desk.write("assignments/essay/assignment.toml", essay);
    desk.write("assignments/essay/HANDOUT.md", "{{tasks}}");
    desk.git(".", "init -q class/student-01");
    desk.run("starter class/student-01/GLapp --assignment essay").ok();
    assert_says(&desk.run("starter class/student-01/GLapp").ok().out, &["at essay"]);
    desk.edit("class/student-01/GLapp/essay.txt", "Name:", "Name: student-01");
    desk.tag("class/student-01", "essay");

    let grade = &desk.grade("essay")[0];
    assert_eq!((grade["score"].as_f64(), doubts(grade)), (Some(10.0), vec!["by-hand:ambition"]));
    assert_eq!(grade["flags"].to_string(), "[]");
    desk.run("grade class -o grades/essay --settle by-hand").fails(2, &["needs a mark"]);
}
