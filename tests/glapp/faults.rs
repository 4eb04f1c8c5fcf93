//! A fault of the machine, the network or the cache never becomes a student's grade.

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::class::by_id;
use crate::support::term::doubts;
use crate::support::xvfb::eventually;
use crate::support::{Desk, Ran, assert_says};

const GRADE: &str = "grade class -o out --trust-code --accept all";

fn script(desk: &Desk, name: &str, text: &str) -> String {
    desk.write(name, format!("#!/bin/sh\n{text}\n"));
    std::fs::set_permissions(desk.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    desk.path(name).display().to_string()
}

fn output_of(desk: &Desk, command: &str) -> String {
    Ran::of(desk.program("sh", "-c").arg(command)).ok().out.trim().into()
}

fn states(desk: &Desk) -> Vec<(Value, Value)> {
    let students = desk.json("out/grades.json")["students"].clone();
    let state = |one: &Value| (one["state"].clone(), one["score"].clone());
    students.as_array().unwrap().iter().map(state).collect()
}

fn cached_exams(desk: &Desk) -> usize {
    std::fs::read_dir(desk.path("out/cache/exams")).map_or(0, Iterator::count)
}

/// A class for which only `tbn`, `keys` and the process marks count, so that each exam is short.
fn small_class(size: usize) -> Desk {
    let desk = Desk::with_small_assignment();
    for number in 1..=size {
        desk.enrol(&format!("student-{number:02}"), |folder| {
            let file = format!("{folder}/src/assignment/keys.rs");
            desk.write(&file, format!("{}// {number}\n", desk.text(&file)));
        });
    }
    desk
}

#[test]
fn a_failure_of_git_at_any_step_gives_the_right_score_or_none() {
    // Student N's Nth call of git fails.
    let mut desk = small_class(25);
    let git = output_of(&desk, "command -v git");
    let failing = format!(
        "case \"$2\" in *student-*.git)\n  echo >>\"$2.calls\"; number=${{2##*-}}\n  \
         [ $(wc -l <\"$2.calls\") -eq ${{number%.git}} ] && {{ echo 'fatal: Input/output error' >&2; exit 128; }}\n\
         esac\nexec {git} \"$@\""
    );
    script(&desk, "bin/git", &failing);
    desk.env.push((
        "PATH",
        format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap()),
    ));

    desk.run(GRADE).fails(1, &["glapp itself failed"]);
    let states = states(&desk);
    let graded = states.iter().filter(|(_, score)| *score == 47.0).count();
    let without =
        states.iter().filter(|(state, score)| score.is_null() && state != "no-tag").count();
    assert!(graded + without == 25 && without >= 12, "{states:?}");
    assert_eq!(cached_exams(&desk), graded);
    let calls = desk.text("out/cache/repositories/student-25.git.calls").len();
    assert!(calls < 25, "there are {calls} steps, and only 24 were tried");
}

#[test]
fn a_failure_of_rustc_or_of_the_temporary_folder_is_never_the_students() {
    let mut desk = small_class(1).with_env("GLAPP_NO_SANDBOX", "1");
    let rustc = output_of(&desk, "rustc --print sysroot") + "/bin/rustc";
    let toolchain = desk.path("toolchain").display().to_string();
    desk.env.push(("RUSTC", script(&desk, "finder", &format!("echo '{toolchain}'"))));
    // The fault begins with the student's own file, and lasts for so many runs.
    let fail = |fault: &str, runs: usize| {
        desk.write("toolchain/faults", "");
        let text = format!(
            "log='{toolchain}/faults'\nif grep -qs '^// 1$' trials/*/src/assignment/keys.rs || [ -s \"$log\" ]; then\n  \
             echo >>\"$log\"; [ $(wc -l <\"$log\") -le {runs} ] && {{ {fault}; }}\nfi\nexec {rustc} \"$@\""
        );
        script(&desk, "toolchain/bin/rustc", &text);
        let _ = std::fs::remove_dir_all(desk.path("out/cache/exams"));
        desk.run(GRADE)
    };
    let faults = [
        "echo 'error: could not write output: Input/output error' >&2; exit 1",
        "kill -9 $$",
        "printf '#!/bin/sh\\nkill -9 $$' >probe; chmod +x probe; exit 0",
    ];
    for fault in faults {
        assert_says(&fail(fault, 99).fails(1, &[]).out, &["the solution fails the same step"]);
        assert_eq!(
            (states(&desk), cached_exams(&desk)),
            (vec![(json!("grader-error"), Value::Null)], 0)
        );
    }
    for fault in faults {
        fail(fault, 1).ok();
        assert_eq!(states(&desk), [(json!("graded"), json!(47.0))], "{fault}");
    }

    // A compiler that is stopped for this student's file alone leaves the marks to a person.
    std::fs::remove_file(desk.path("out/finals.jsonl")).unwrap();
    std::fs::remove_file(desk.path("out/findings.json")).unwrap();
    script(
        &desk,
        "toolchain/bin/rustc",
        &format!(
            "grep -qs '^// 1$' trials/*/src/assignment/keys.rs && kill -9 $$\nexec {rustc} \"$@\""
        ),
    );
    desk.run(&format!("{GRADE} --only student-01")).ok();
    assert_eq!(doubts(&desk.grade_of("student-01")), ["stalled:keys", "not-judged:compiles"]);
    script(&desk, "toolchain/bin/rustc", &format!("exec {rustc} \"$@\""));
    assert_says(&desk.run(GRADE).ok().out, &["37 (provisional) -> 47\n"]);

    // With the sandbox on, this must not pass for a machine that has none.
    desk.env = vec![("TMPDIR", "/dev/full".into())];
    desk.run("grade class -o out").fails(1, &["nobody could be examined", "/dev/full"]);
    assert_eq!(states(&desk), [(json!("grader-error"), json!(47.0))]);
    assert_eq!(desk.grade_of("student-01")["stale"], true);
}

#[test]
fn shader_workers_that_are_killed_cost_nobody_a_point() {
    let desk = small_class(6);
    desk.run(&format!("{GRADE} --only student-01")).ok();
    let mut run = desk.command(GRADE).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // One outage, from the first new exam to the end of the run.
    eventually("an exam", || (cached_exams(&desk) > 1).then_some(()));
    while run.try_wait().unwrap().is_none() {
        Ran::of(&mut desk.program("pkill", &format!("-9 -P {} -f shader-worker", run.id())));
    }
    let states = states(&desk);
    let graded = states.iter().filter(|(_, score)| *score == 47.0).count();
    let failed =
        states.iter().filter(|(state, score)| state == "grader-error" && score.is_null()).count();
    assert!(graded + failed == 6 && failed > 0 && cached_exams(&desk) == graded, "{states:?}");
}

#[test]
fn a_damaged_cache_is_made_again_and_a_host_that_is_down_leaves_the_score_stale() {
    let desk = small_class(3);
    desk.run(GRADE).ok();
    let first = desk.git("class/student-01", "rev-parse HEAD");
    // This student erases the commit, so that only the damaged copy has it.
    desk.git("class/student-01", "commit -q --amend -m Again");
    desk.git("class/student-01", "tag -f assn5");
    desk.write("out/cache/repositories/student-01.git/HEAD", "damaged");
    output_of(
        &desk,
        "cd out/cache/repositories/student-02.git/objects/pack; chmod u+w *; truncate -s 900 *.pack",
    );
    output_of(&desk, "cd out/cache/repositories; rm -r student-03.git; echo >student-03.git");
    let said = desk.run("grade class -o out --collect --strict").ok().out;
    assert!(!said.contains("unreachable") && said.lines().count() == 3, "{said}");

    std::fs::remove_dir_all(desk.path("out/cache/repositories/student-01.git")).unwrap();
    std::fs::remove_dir_all(desk.path("out/cache/exams")).unwrap();
    desk.run(&format!("{GRADE} --only student-01 --commit {first:.10}")).ok();
    assert_eq!(desk.grade_of("student-01")["commit"], first);

    std::fs::rename(desk.path("class/student-02/.git"), desk.path("away")).unwrap();
    desk.run("grade class -o out --collect").ok();
    desk.run("grade class -o out --collect --strict").fails(1, &["1 could not be recorded"]);
    for lost in ["", "out/cache", "out/findings.json"] {
        output_of(&desk, &format!("rm -rf {lost}"));
        let said = desk.run(&format!("{GRADE} --only student-02")).ok().out;
        assert_says(&said, &["47 (stale)", "unreachable"]);
        assert_eq!(desk.grade_of("student-02")["provisional"], false);
    }
    std::fs::rename(desk.path("away"), desk.path("class/student-02/.git")).unwrap();
    assert_says(&desk.run(&format!("{GRADE} --only student-02")).ok().out, &["47 (stale) -> 47\n"]);

    let commit = desk.git("class/student-03", "rev-parse --short=10 HEAD");
    desk.git("class/student-03", "tag -d assn5");
    let said = desk.run(&format!("{GRADE} --only student-03")).ok().out;
    assert_says(&said, &["47 -> 47 (stale)", &format!("there before, on {commit}")]);

    let desk = desk.with_env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");
    let cure = "git config --global --add safe.directory";
    assert_says(&desk.run("grade class -o out --collect").ok().out, &[cure]);
    desk.run_in("class/student-01", "submit").fails(1, &[cure]);
}

#[test]
fn final_scores_stand_after_a_change_of_the_master_until_a_person_agrees() {
    let desk = small_class(1);
    desk.run(GRADE).ok();
    desk.edit("assignments/assn5/assignment.toml", "points = 12", "points = 15");
    desk.edit("assignments/assn5/assignment.toml", "write-up = 10", "write-up = 5");
    // Regrading someone else must not mix the old points with the new.
    desk.git(".", "init -q class/student-02");
    desk.run(&format!("{GRADE} --only student-02")).ok();
    assert_says(&desk.run("totals .").ok().out, &["student-01,47,"]);

    let glapp = env!("CARGO_BIN_EXE_glapp");
    let said =
        output_of(&desk, &format!("echo n | script -qec \"'{glapp}' {GRADE}\" /dev/null; true"));
    assert_says(&said, &["student-01  47 -> 45", "Replace them?", "The old scores stand"]);
    // The same holds with no terminal, and in a TA's clone, which has only what git shares.
    for file in ["findings.json", "grades.json"] {
        std::fs::remove_file(desk.path(&format!("out/{file}"))).unwrap();
    }
    assert_says(&desk.run(GRADE).ok().err, &["student-01  47 -> 45", "--settle changed"]);
    let grade = desk.grade_of("student-01");
    assert_eq!((&grade["score"], doubts(&grade)), (&json!(47.0), vec!["changed:45"]));
    assert!(!desk.path("out/replaced.jsonl").exists());

    assert_says(
        &desk.run(&format!("{GRADE} --settle changed")).ok().out,
        &["47 (provisional) -> 45\n"],
    );
    let record = desk.json("out/replaced.jsonl");
    assert_eq!([&record["was"]["score"], &record["score"]], [47.0, 45.0]);

    // What a person changes on purpose is not listed.
    desk.write(
        "out/overrides/student-01/mine.toml",
        "[[override]]\ntask = 'total'\nexcused = true\nreason = 'Ill.'",
    );
    assert_says(&desk.run(GRADE).ok().out, &["45 -> excused"]);
    assert_eq!(desk.json("out/replaced.jsonl"), record);
}

#[test]
fn a_student_who_commits_no_maps_is_judged_by_those_of_their_seed() {
    let desk = Desk::new();
    let project = "class/student-01";
    desk.run(&format!("starter {project} --seed 7")).ok();
    desk.take(project, &["src/assignment/pam.rs", "shaders/pam.glsl", "assn5.txt"]);
    desk.run_in(
        project,
        "pack data/pebbles-norm.ppm data/pebbles-bump.ppm -o data/pebbles-norm-bump.pam",
    )
    .ok();
    desk.git(project, "rm -q data/pebbles-norm.ppm data/pebbles-bump.ppm");
    desk.tag(project, "assn5");
    desk.run(GRADE).ok();
    let grade = desk.grade_of("student-01");
    assert_eq!(by_id(&grade["tasks"], "pam")["score"], 10.0);
    assert_says(&grade["flags"].to_string(), &["lacks data/pebbles-norm.ppm"]);
}
