//! An instructor's private fork takes a new release.

use std::path::Path;

use crate::assignments::follow_the_guide;
use crate::support::{Desk, PROJECT, assert_says, copy_folder};

#[test]
fn a_fork_merges_a_release_with_another_assignment_and_nothing_new_goes_out() {
    // The release and the fork are two branches here. Before this release, the master had no `layers`.
    let desk = Desk::with_master();
    desk.write(".gitignore", "/s/\n");
    desk.git(".", "init -q -b release");
    desk.commit(".");

    desk.git(".", "checkout -q -b course");
    follow_the_guide(&desk);
    desk.run("answers --assignment assn8").ok();
    desk.commit(".");
    desk.run("starter s --assignment assn8").ok();
    let before = desk.git("s", "rev-parse HEAD");

    desk.git(".", "checkout -q release");
    copy_folder(&Path::new(PROJECT).join("tests/own-scene"), &desk.path("."));
    let scenes = "files = ['src/scenes/layers.rs', 'src/scenes/raw.rs']\ntag =";
    desk.edit("assignments/layers/assignment.toml", "tag =", scenes);
    desk.run("answers --assignment layers").ok();
    desk.commit(".");
    assert_eq!(
        desk.git(".", "diff --name-only --diff-filter=a HEAD~"),
        "",
        "an assignment only adds files"
    );

    desk.git(".", "checkout -q course");
    desk.git(".", "merge -q --no-edit release");
    desk.run("starter s --assignment assn8").ok();
    assert_eq!(desk.git("s", &format!("diff --name-only {before}")), "");

    // It is there to be set.
    desk.edit("course.toml", "\"assn8\"]", "\"assn8\", \"layers\"]");
    assert_says(&desk.run("starter s --assignment layers").ok().out, &["at layers"]);
}

#[test]
fn a_master_from_the_program_alone_merges_the_next_release_with_its_own_changes() {
    let desk = Desk::new();
    desk.write("full/notes.txt", "mine");
    desk.run("master full").fails(1, &["not empty"]);
    desk.run("master m").ok();
    assert_says(&desk.run("master m").ok().out, &["has this release already"]);

    // Make its commit that of an earlier release, which had another first line and one more file.
    let newest = desk.text("m/course.toml");
    desk.edit("m/course.toml", "# The course.", "# An old course.");
    desk.write("m/docs/gone.md", "Old.");
    desk.git("m", "add -A");
    desk.git("m", "commit -q --amend --no-edit");
    desk.edit("m/course.toml", "term = [", "term = [\"assn1\", ");
    desk.commit("m");

    assert_says(&desk.run("master m").ok().out, &["git merge glapp-release"]);
    assert!(desk.path("m/docs/gone.md").exists());
    desk.git("m", "merge -q --no-edit glapp-release");
    assert_eq!(desk.text("m/course.toml"), newest.replace("term = [", "term = [\"assn1\", "));
    assert!(!desk.path("m/docs/gone.md").exists());
    assert_says(&desk.run("master m").ok().out, &["has this release already"]);
}
