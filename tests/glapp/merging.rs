//! What an update does with a student's edits, by whose each file is.

use crate::support::{Desk, assert_says};

fn add(desk: &Desk, file: &str, text: &str) {
    desk.write(file, desk.text(file) + text);
}

#[test]
fn an_update_leaves_or_merges_edits_to_the_application_and_saves_those_that_conflict() {
    let desk = Desk::with_master();
    desk.run("starter s").ok();
    let (main, plane, sun) = ("src/main.rs", "src/scenes/plane.rs", "src/surface/sun.rs");
    desk.edit("s/Cargo.toml", "default = []", "default = [\"meshes\"]");
    desk.write("s/src/main.rs", (desk.text("s/src/main.rs") + "mod own;\n").replace('\n', "\r\n"));
    desk.write("s/src/own.rs", "// theirs\n");
    desk.edit("s/src/surface/sun.rs", "2048", "4096");
    for file in [plane, "src/scenes/mine.rs", "shaders/mine.frag", "shaders/terrain.vert"] {
        add(&desk, &format!("s/{file}"), "// theirs\n");
    }
    std::fs::remove_file(desk.path("s/src/scenes/cylinder.rs")).unwrap();
    let theirs = desk.commit("s");

    // A typo is mended in a handout.
    add(&desk, "assignments/assn5/HANDOUT.md", "\nMended.\n");
    desk.run("starter s").ok();
    let changed = desk.git("s", &format!("diff --name-only {theirs}"));
    assert_eq!(changed, "HANDOUT.md\nassignments/assn5/HANDOUT.md\nstarter.json");

    // The second merge shows that the first has left it something to merge from.
    for word in ["first", "second"] {
        for file in [main, plane, "src/scenes/mine.rs"] {
            desk.write(file, format!("// {word}\n{}", desk.text(file)));
        }
        add(&desk, "Cargo.toml", &format!("# {word}\n"));
        assert_says(
            &desk.run("starter s").ok().out,
            &["merged  src/main.rs", "merged  Cargo.toml"],
        );
    }
    assert_says(&desk.text("s/src/main.rs"), &["// second\n// first\n", "mod own;"]);
    assert_says(&desk.text("s/Cargo.toml"), &["default = [\"meshes\"]", "# second"]);
    assert_eq!(desk.text("s/src/scenes/plane.rs"), desk.text(plane) + "// theirs\n");
    assert!(!desk.text("s/src/scenes/mine.rs").contains("first"));
    assert!(!desk.path("s/saved-edits").exists());

    desk.edit(sun, "2048", "1024");
    add(&desk, "s/crates/kit/src/lib.rs", "// theirs\n");
    let said = desk.run("starter s").ok().out;
    assert_says(&said, &["saved   src/surface/sun.rs", "saved   crates/kit/src/lib.rs"]);
    for file in [sun, "crates/kit/src/lib.rs"] {
        assert_eq!(desk.text(&format!("s/{file}")), desk.text(file));
    }
    assert_says(&desk.text("s/saved-edits/src-surface-sun.rs"), &["4096"]);
    assert_eq!(desk.git("s", "status --short"), "");
}

#[test]
fn a_search_and_replace_that_reaches_the_second_copy_loses_no_edit() {
    let desk = Desk::with_master();
    desk.run("starter s").ok();
    for file in ["s/src/surface/sun.rs", "s/checks/originals.json"] {
        desk.edit(file, "u32 = 2048", "u32 = 4096");
    }
    add(&desk, "src/surface/sun.rs", "// newer\n");
    desk.run("starter s").ok();
    assert_says(&desk.text("s/saved-edits/src-surface-sun.rs"), &["4096"]);
}
