//! `glapp submit`. Each problem must go away when the commands that it prints are run.

use crate::support::class::WRITE_UP;
use crate::support::{Desk, Ran, assert_says};

const PROJECT: &str = "class/GLapp";

/// A student with a class repository, who has solved everything and committed nothing.
fn student() -> Desk {
    let desk = Desk::new();
    desk.git(".", "init -q --bare server");
    desk.git(".", "clone -q server class");
    desk.run(&format!("starter {PROJECT}")).ok();
    desk.solve(PROJECT);
    desk
}

/// Expects `words` among the problems, and then follows the advice until there is none.
#[track_caller]
fn reports_and_mends(desk: &Desk, words: &[&str]) {
    let state = || {
        ["for-each-ref", "status --short --ignored"].map(|arguments| desk.git(PROJECT, arguments))
    };
    let before = state();
    let mut ran = desk.run_in(PROJECT, "submit").fails(1, &[]);
    assert_says(&ran.out, words);
    assert_eq!(state(), before);
    for _ in 0..3 {
        for command in ran
            .out
            .lines()
            .filter(|line| line.starts_with("    git ") || line.starts_with("    mv "))
        {
            Ran::of(desk.program("sh", "-c").arg(command).current_dir(desk.path(PROJECT)));
        }
        ran = desk.run_in(PROJECT, "submit");
        if ran.status == 0 {
            break;
        }
    }
    assert_says(&ran.ok().out, &["70 of 70", "nothing more"]);
}

#[test]
fn each_problem_with_commits_and_tags_is_mended_by_its_commands() {
    let desk = student();
    desk.git(PROJECT, "tag Assn-5");
    desk.git(PROJECT, "tag assn4");
    reports_and_mends(&desk, &["0 of 70", "not committed", "misspelt as Assn-5\n"]);

    desk.write("class/GLapp/notes.txt", "");
    desk.commit(PROJECT);
    reports_and_mends(&desk, &["behind HEAD"]);

    desk.git("server", "tag -d assn5");
    reports_and_mends(&desk, &["not pushed"]);
    desk.git("server", "tag -f assn5 assn5~1");
    reports_and_mends(&desk, &["server has another commit"]);

    desk.write("class/GLapp/target/debug/glapp", "");
    desk.git(PROJECT, "add -f target");
    desk.commit(PROJECT);
    desk.git(PROJECT, "tag -f -a -m Done assn5");
    reports_and_mends(&desk, &["build files are committed: GLapp/target"]);

    let image = desk.read("class/GLapp/data/pebbles-bump.ppm");
    desk.write(
        "class/GLapp/data/pebbles-bump.ppm",
        image.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]),
    );
    desk.commit(PROJECT);
    desk.git(PROJECT, "tag -f assn5");
    reports_and_mends(&desk, &["data/pebbles-bump.ppm is damaged by line-end conversion"]);
}

#[test]
fn a_starter_copied_in_with_its_own_git_folder_is_mended() {
    let desk = student();
    desk.git(PROJECT, "rm -r -q --cached .");
    desk.git("class", "commit -q -m Clear");
    desk.git(PROJECT, "init -q");
    desk.commit(PROJECT);
    desk.commit("class");
    reports_and_mends(&desk, &["nested .git"]);
}

#[test]
fn the_write_up_is_read_as_people_write_it() {
    let desk = student();
    let problems = |write_up: &str| {
        desk.write("class/GLapp/assn5.txt", write_up);
        desk.commit(PROJECT);
        let said = desk.run_in(PROJECT, "submit").out;
        [
            "no answer for: Name; Campus ID",
            "no answer",
            "self-shadow is done but not",
            "pam is done but not",
        ]
        .map(|words| said.contains(words))
    };
    let (head, _) = WRITE_UP.split_once("Extra").unwrap();
    for (write_up, expected) in [
        (WRITE_UP.into(), [false; 4]),
        (
            WRITE_UP.replace("student-01", "").replace("AB12345", " ____"),
            [true, true, false, false],
        ),
        (
            WRITE_UP
                .replace("Campus ID:", "**Student ID**:\n")
                .replace("Name:", "# NAME\n")
                .replace('\n', "\r\n"),
            [false; 4],
        ),
        (WRITE_UP.replace("self-shadow: yes", "- Self shadowing - done, in its file"), [false; 4]),
        (
            WRITE_UP
                .replace("self-shadow: yes", "self-shadow: did not try")
                .replace("pam: yes", "pam: Yes, no bugs"),
            [false, false, true, false],
        ),
        (WRITE_UP.replace("self-shadow: yes", "self-shadow: Done, no known bugs."), [false; 4]),
        (
            WRITE_UP.replace(
                "received: none",
                "received:\nSystem setup: a TA\nself-shadow: none\npam: none",
            ),
            [false; 4],
        ),
        (WRITE_UP.replace("yes", ""), [false, false, true, true]),
        (
            format!("{head}Extra credit: I did self-shadowing but not the PAM reader."),
            [false, false, false, true],
        ),
    ] {
        assert_eq!(problems(&write_up), expected, "{write_up}");
    }
}

#[test]
fn a_task_that_needs_an_edit_to_the_framework_fails_as_it_will_for_the_grader() {
    let desk = student();
    desk.edit("class/GLapp/src/assignment/feature.rs", "    Fog,", "    Moss,\n    Fog,");
    desk.edit("class/GLapp/src/assignment/keys.rs", "Feature::Wireframe", "Feature::Moss");
    desk.commit(PROJECT);
    desk.run_in(PROJECT, "check").fails(1, &["the original src/assignment/feature.rs"]);
    assert_says(
        &desk.run_in(PROJECT, "submit").fails(1, &["its own src/assignment/feature.rs"]).out,
        &["FAIL    keys"],
    );
}
