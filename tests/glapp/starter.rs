//! Making a starter, doing the assignment in it, and updating it.

use std::path::Path;

use crate::support::class::{SOLUTIONS, with_status};
use crate::support::sheets::utf16;
use crate::support::{Desk, PROJECT, Ran, assert_says};

/// Each line of code between a task's markers that is long enough to give something away.
fn solution_lines() -> Vec<String> {
    let files =
        SOLUTIONS.iter().flat_map(|(_, files)| *files).filter(|file| !file.starts_with("data"));
    let mut lines = Vec::new();
    for file in files {
        let text = std::fs::read_to_string(Path::new(PROJECT).join(file)).unwrap();
        let gaps = text.split("// BEGIN").skip(1).map(|rest| rest.split("// END").next().unwrap());
        lines.extend(
            gaps.flat_map(str::lines)
                .map(str::trim)
                .filter(|line| line.len() > 34)
                .map(String::from),
        );
    }
    assert!(lines.len() > 30);
    lines
}

#[test]
fn a_starter_builds_holds_no_solution_and_each_task_passes_as_it_is_solved() {
    let desk = Desk::with_starter("s");
    assert_eq!(desk.git("s", "rev-list --count HEAD"), "1");
    assert_eq!(desk.git("s", "remote"), "");
    let files = desk.git("s", "ls-files");
    assert!(!files.contains("instructor") && !files.contains(".pam"), "{files}");
    assert_says(
        &files,
        &["README.md", "HANDOUT.md", "TOUR.md", "Cargo.lock", ".gitignore", ".gitattributes"],
    );

    let student = desk.build_starter("s");
    let program = format!("s/target/debug/glapp{}", std::env::consts::EXE_SUFFIX);
    let lines = solution_lines();
    for name in files.lines().map(|name| format!("s/{name}")).chain([program.clone()]) {
        let text = String::from_utf8_lossy(&desk.read(&name)).into_owned();
        assert_eq!(lines.iter().find(|line| text.contains(*line)), None, "in {name}");
    }

    student("grade . -o out").fails(2, &["grade"]);
    desk.write("s/glapp.obj", "v 0 0 0");
    student("render -o glapp-1.png --scene glapp.obj").fails(1, &["meshes", "Cargo.toml"]);
    std::fs::remove_file(desk.path("s/glapp.obj")).unwrap();
    desk.add_highlight("s");
    assert!(
        !student("render -o glapp-1.png --size 160x120 --on fog,shadow")
            .ok()
            .err
            .contains("built here")
    );
    assert!(desk.image("s/glapp-1.png") == desk.picture("--on fog --off normal,relief"));
    desk.git("s", "checkout -q shaders .cargo");
    assert_eq!(desk.git("s", "status --short"), "");

    let ids = SOLUTIONS.map(|(id, _)| id);
    for solved in 0..=SOLUTIONS.len() {
        let ran = student("check --json");
        assert_eq!(with_status(&ran.json(), "pass"), ids[..solved]);
        assert_eq!(with_status(&ran.json(), "todo"), ids[solved..]);
        assert_eq!(ran.status, i32::from(solved < 8), "extra credit may wait");
        SOLUTIONS.get(solved).iter().for_each(|(_, files)| desk.take("s", files));
    }
    assert_says(&student("check").out, &["70 of 70 points, and 20 of 20"]);
}

#[test]
fn an_update_changes_the_framework_and_loses_nothing_of_the_students() {
    let desk = Desk::with_master();
    let class = Desk::new();
    class.git(".", "init -q");
    class.write("notes.txt", "mine");
    class.commit(".");
    class.write("staged.txt", "not yet");
    class.git(".", "add staged.txt");
    desk.write("shaders/framework/old.glsl", "// soon gone");
    let listed = "files = [\"shaders/framework/old.glsl\"]\ntag =";
    desk.edit("assignments/assn5/assignment.toml", "tag =", listed);
    let starter =
        |flags: &str| Ran::of(desk.command(&format!("starter {flags}")).arg(class.path("GLapp")));
    starter("--seed 7").ok();
    assert!(!class.path("GLapp/.git").exists());
    assert!(class.read("GLapp/data/pebbles.ppm") != desk.read("data/pebbles.ppm"));
    assert_eq!(class.git(".", "rev-list --count HEAD"), "2");

    SOLUTIONS[..5].iter().for_each(|(_, files)| class.take("GLapp", files));
    class.write("GLapp/shaders/mine.glsl", "// a helper");
    class.write("GLapp/assn5.txt", "Name: student-01");
    class.edit("GLapp/shaders/framework/lighting.glsl", "Sun, sky", "My sun, sky");
    class.write(
        "GLapp/shaders/framework/lighting.glsl",
        class.text("GLapp/shaders/framework/lighting.glsl") + "// a conflict\n",
    );
    class.edit("GLapp/src/main.rs", "\n", "\r\n");
    let edited = class.text("GLapp/shaders/framework/lighting.glsl");
    let pending = class.git(".", "status --short");
    for file in [
        "shaders/framework/lighting.glsl",
        "shaders/framework/scene.glsl",
        "shaders/tbn.glsl",
        "shaders/linear-search.glsl",
    ] {
        desk.write(file, desk.text(file) + "// fixed\n");
    }
    std::fs::remove_file(desk.path("shaders/framework/old.glsl")).unwrap();
    starter("").fails(1, &["`files` of assn5", "old.glsl, which is not there"]);
    desk.edit("assignments/assn5/assignment.toml", listed, "tag =");

    starter("--seed 8").fails(1, &["seed 7"]);
    let said = starter("").ok().out;
    assert_says(
        &said,
        &[
            "updated shaders/framework/scene.glsl",
            "updated shaders/framework/lighting.glsl",
            "saved   shaders/framework/lighting.glsl",
            "removed shaders/framework/old.glsl",
        ],
    );
    assert!(!said.contains("main.rs") && !said.contains("pebbles"), "{said}");
    assert_eq!(class.text("GLapp/saved-edits/shaders-framework-lighting.glsl"), edited);
    assert!(class.text("GLapp/shaders/framework/lighting.glsl").contains("fixed"));
    let pending = pending.replace(" M GLapp/shaders/framework/lighting.glsl\n", "");
    assert_eq!(class.git(".", "status --short"), pending);
    assert_eq!(class.git(".", "rev-list --count HEAD"), "3");
    assert!(!class.text("GLapp/shaders/linear-search.glsl").contains("fixed"));
    assert_eq!(class.text("GLapp/assn5.txt"), "Name: student-01");
    let report = class.run("check --json GLapp").json();
    assert_eq!((with_status(&report, "pass").len(), with_status(&report, "todo").len()), (5, 5));

    starter("").ok();
    assert!(class.text("GLapp/shaders/framework/lighting.glsl").contains("fixed"));
    assert_eq!(
        class.read("GLapp/shaders/tbn.glsl"),
        std::fs::read(format!("{PROJECT}/shaders/tbn.glsl")).unwrap()
    );
}

#[test]
fn an_update_replaces_the_libraries_whole_and_saves_every_edit_that_it_removes() {
    let desk = Desk::with_master();
    desk.write("src/dropped.rs", "// soon gone");
    desk.edit("src/main.rs", "mod surface;", "mod dropped;\nmod surface;");
    desk.write("instructor/starter/data/notes.txt", "an extra");
    desk.edit("instructor/starter/README.md", "[TOUR.md]", "[Notes](data/notes.txt). [TOUR.md]");
    desk.run("starter s").ok();
    assert_eq!(desk.text("s/data/notes.txt"), "an extra");
    std::fs::remove_file(desk.path("src/dropped.rs")).unwrap();
    desk.run("starter fresh").ok();

    desk.write("s/src/dropped.rs", "// mine, in a file that goes");
    desk.write("s/src/surface.rs", "// mine, where rustc would find two modules");
    desk.write("s/crates/kit/src/lib.rs", "// mine, first");
    std::fs::remove_file(desk.path("s/crates/kit/src/pace.rs")).unwrap();
    let said = desk.run("starter s").ok().out;
    desk.write("s/crates/kit/src/lib.rs", "// mine, second");
    let said = said + &desk.run("starter s").ok().out;

    for (path, place, text) in [
        ("src/dropped.rs", "saved-edits/src-dropped.rs", "a file that goes"),
        ("src/surface.rs", "saved-edits/src-surface.rs", "two modules"),
        ("crates/kit/src/lib.rs", "saved-edits/crates-kit-src-lib.rs", "first"),
        ("crates/kit/src/lib.rs", "saved-edits/2-crates-kit-src-lib.rs", "second"),
    ] {
        assert_says(&said, &[&format!("{path}, which was edited by hand, as {place}")]);
        assert_says(&desk.text(&format!("s/{place}")), &[text]);
    }
    assert_eq!(desk.git("s", "status --short"), "");
    let trees = |starter: &str| desk.git(starter, "rev-parse HEAD:src HEAD:crates");
    assert_eq!(trees("s"), trees("fresh"));

    desk.write("s/crates/kit/src/lib.rs", "// mine, third");
    desk.write("s/.git/index.lock", "");
    let ran = desk.run("starter s").fails(1, &["not committed"]);
    assert_says(&ran.out, &["saved-edits/3-crates-kit-src-lib.rs"]);
    std::fs::remove_file(desk.path("s/.git/index.lock")).unwrap();
    desk.run("starter s").ok();
    assert_eq!(desk.git("s", "status --short"), "");
}

#[test]
fn a_run_that_was_cut_short_is_finished_by_the_next() {
    let desk = Desk::with_term(&["assn4", "assn7"]);
    desk.git(".", "init -q s");
    for (command, cause) in [
        ("starter s", "s/.git/index.lock"),
        ("starter s --assignment assn7", "s/checks/patch-blend.frag/in-the-way"),
    ] {
        desk.write(cause, "");
        desk.run(command).fails(1, &[]);
        std::fs::remove_file(desk.path(cause)).unwrap();
        let _ = std::fs::remove_dir(desk.path("s/checks/patch-blend.frag"));
        desk.write("s/shaders/.tmpAb12Cd", "half of a file");
        desk.run(command).ok();
        assert_eq!(desk.git("s", "status --short"), "", "{command}");
    }
    let subjects = desk.git("s", "log --format=%s:%b");
    assert_eq!(subjects, "Update the glapp framework:[skip ci]\n\nAdd the glapp starter:[skip ci]");

    // This is what a run that is killed has left. The plain command goes on to the same assignment.
    desk.run("starter killed").ok();
    desk.edit("killed/starter.json", "\"seed\"", "\"unfinished\": \"assn7\", \"seed\"");
    desk.write("killed/assn7.txt", desk.read("s/assn7.txt"));
    desk.run("starter killed").ok();
    assert_eq!(desk.git("killed", "rev-parse HEAD:"), desk.git("s", "rev-parse HEAD:"));

    desk.edit("s/starter.json", "\"seed\"", "<<<<<<< HEAD\n\"seed\"");
    desk.run_in("s", "check").fails(1, &["starter.json is damaged"]);
    std::fs::remove_file(desk.path("s/starter.json")).unwrap();
    desk.run_in("s", "check").fails(1, &["starter.json is missing"]);
}

#[test]
fn a_folder_of_other_things_and_a_leaked_solution_are_refused() {
    let desk = Desk::with_master();
    desk.write("mine/thesis.txt", "");
    desk.run("starter mine").fails(1, &["not empty"]);
    desk.edit(
        "assignments/assn5/assignment.toml",
        "tag =",
        "files = ['shaders/framework/']\ntag =",
    );
    desk.write(
        "shaders/framework/notes.glsl",
        utf16("// vec3 bitangent =  cross(normalView,tangent);"),
    );
    desk.run("starter s").fails(1, &["notes.glsl", "solution to `tbn`"]);
    desk.write("shaders/framework/notes.glsl", "");
    let solved = desk.text("shaders/tbn.glsl");
    let copy = solved.replace("BEGIN", "").replace("END", "").replace("tangentFrame", "old");
    for spare in ["// vec3 bitangent = cross(normalView, tangent);", &copy] {
        desk.write("shaders/tbn.glsl", format!("{solved}{spare}"));
        desk.run("starter s").fails(1, &["shaders/tbn.glsl holds part of the solution"]);
    }
    desk.write("shaders/tbn.glsl", solved);
    desk.write("shaders/framework/notes.glsl", "// BEGIN glow\n// END glow");
    desk.run("starter s").fails(1, &["notes.glsl", "would go out solved"]);
    assert!(!desk.path("s").exists());
}
