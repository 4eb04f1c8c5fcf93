//! `glapp hand-out`, to repositories in every state.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Desk, assert_says};

#[test]
fn every_repository_gets_one_commit_or_a_reason_and_a_second_run_finishes_the_job() {
    let desk = Desk::with_master();
    // Each has a first commit on `branch`, with this file in it.
    let repository = |id: &str, branch: &str, file: &str| {
        desk.git(".", &format!("init -q -b {branch} work/{id}"));
        desk.write(&format!("work/{id}/{file}"), "mine");
        desk.commit(&format!("work/{id}"));
        desk.git(".", &format!("clone -q --bare work/{id} server/{id}"));
    };
    desk.git(".", "init -q --bare -b trunk server/empty");
    repository("beside", "develop", "GLapp/GLapp.cpp");
    repository("in-the-way", "main", "GLapp/shaders/terrain.frag");
    repository("no-default", "work", "notes.txt");
    desk.git("server/no-default", "symbolic-ref HEAD refs/heads/main");
    repository("racing", "main", "notes.txt");
    repository("linked", "main", "notes.txt");
    desk.write("private/notes.txt", "");
    symlink(desk.path("private"), desk.path("work/linked/GLapp")).unwrap();
    desk.commit("work/linked");
    desk.git("work/linked", "push -q ../../server/linked main");
    desk.git(".", "clone -q work/racing server/own-clone");

    // This student's push lands while ours is on its way.
    let theirs = desk.commit("work/racing");
    desk.git("work/racing", "push -q ../../server/racing HEAD:refs/heads/aside");
    let hook = "server/racing/hooks/pre-receive";
    desk.write(hook, format!("#!/bin/sh\nrm \"$0\"\necho {theirs} >refs/heads/main\n"));
    std::fs::set_permissions(desk.path(hook), std::fs::Permissions::from_mode(0o755)).unwrap();

    let ids =
        ["empty", "beside", "in-the-way", "no-default", "racing", "linked", "own-clone", "missing"];
    desk.write(
        "roster.csv",
        ids.map(|id| format!("{id},{}\n", desk.path(&format!("server/{id}")).display())).concat(),
    );
    let said = desk.run("hand-out roster.csv").fails(1, &["3 failed"]).out;
    assert_says(&said, &["empty  to push: a new starter in ./GLapp, at assn5", "--push"]);
    assert_eq!(desk.git("server/empty", "for-each-ref"), "");

    let said = desk.run("hand-out roster.csv --push").fails(1, &["3 failed"]).out;
    assert_says(
        &said,
        &["5 pushed", "in-the-way  failed: the folder holds other work", "shaders/terrain.frag"],
    );
    for (id, branch, commits) in [
        ("empty", "trunk", "1"),
        ("beside", "develop", "2"),
        ("no-default", "work", "2"),
        ("racing", "main", "3"),
    ] {
        let server = format!("server/{id}");
        assert_eq!(desk.git(&server, &format!("rev-list --count {branch}")), commits, "{id}");
        desk.git(&server, &format!("cat-file -e {branch}:GLapp/starter.json"));
    }
    assert_eq!(desk.git("server/racing", "rev-parse main~"), theirs);
    assert_eq!(desk.git("server/beside", "show HEAD:GLapp/GLapp.cpp"), "mine");
    assert!(desk.path("server/own-clone/GLapp/README.md").exists());
    assert_eq!(std::fs::read_dir(desk.path("private")).unwrap().count(), 1);

    desk.git(".", "init -q --bare server/missing");
    let said = desk.run("hand-out roster.csv --push --folder course/glapp").ok().out;
    assert_says(
        &said,
        &["3 pushed, 5 up to date", "in-the-way  pushed: a new starter in ./course/glapp"],
    );
    assert_eq!(desk.git("server/in-the-way", "show HEAD:GLapp/shaders/terrain.frag"), "mine");
    desk.run("hand-out roster.csv --folder ../up").fails(2, &["inside the repository"]);
}

#[test]
fn a_dropped_connection_is_tried_again_and_a_key_that_cannot_sign_is_named_once() {
    let mut desk = Desk::with_master();
    desk.git(".", "init -q --bare server");
    desk.write("roster.csv", "student-01,host.invalid:server");
    // This stands for ssh. It drops every other connection, and runs the others here.
    let (server, dropped) = (desk.path("server"), desk.path("dropped"));
    let ssh = format!(
        "for last; do :; done\nrm {dropped:?} 2>/dev/null || {{ touch {dropped:?}; exit 255; }}\nexec ${{last%% *}} {server:?}"
    );
    desk.write("ssh", ssh);
    desk.env = vec![
        ("GIT_SSH_COMMAND", format!("sh {:?}", desk.path("ssh"))),
        ("GIT_SSH_VARIANT", "simple".into()),
    ];
    assert_says(&desk.run("hand-out roster.csv --push").ok().out, &["1 pushed"]);

    desk.write("settings", "[commit]\ngpgsign = true\n[gpg]\nprogram = false");
    desk.env.push(("GIT_CONFIG_GLOBAL", desk.path("settings").display().to_string()));
    desk.edit("assignments/assn5/HANDOUT.md", "Unpack", "First unpack");
    assert_says(&desk.run("hand-out roster.csv").ok().out, &["1 to push"]);
    assert_eq!(desk.run("hand-out roster.csv --push").fails(1, &["sign each commit"]).out, "");
}
