//! Grading over a week: deadlines, moved tags, overrides and the cache.

use std::process::Stdio;

use serde_json::json;

use crate::support::class::by_id;
use crate::support::{Desk, Ran, assert_says};

const GRADE: &str = "grade class -o out --trust-code";

/// A policy whose deadline was `hours` ago.
fn policy(hours: i64) -> String {
    let deadline = jiff::Timestamp::now() - jiff::SignedDuration::from_hours(hours);
    let deadline = deadline.in_tz("Asia/Tokyo").unwrap().strftime("%F %T").to_string();
    format!(
        "deadline = \"{deadline}\"\ntime-zone = \"Asia/Tokyo\"\npenalty-per-day = 10\npenalty-limit = 25\npartial-credit = false\n"
    )
}

#[test]
fn lateness_goes_by_what_was_seen_and_a_moved_tag_keeps_both_commits() {
    let desk = Desk::with_solved_project().with_env("GIT_COMMITTER_DATE", "2020-01-01T00:00:00Z");
    for id in ["backdated", "excused", "extended"] {
        desk.enrol(id, |_| {});
        desk.git(&format!("class/{id}"), "tag -d assn5");
    }
    desk.enrol("early", |_| {});
    let first = desk.enrol("moved", |folder| {
        desk.edit(&format!("{folder}/shaders/pam.glsl"), "texel.a", "texel.r")
    });
    assert_says(
        &desk.run("grade class -o out --collect").ok().out,
        &["backdated  no-tag", &format!("moved  {first}")],
    );
    assert!(!desk.path("out/grades.json").exists());

    desk.solve("class/moved");
    desk.git("class/moved", "commit -q -a --amend --allow-empty -m Mended");
    for id in ["backdated", "excused", "extended", "moved"] {
        desk.git(&format!("class/{id}"), "tag -f assn5");
    }
    desk.run("grade class -o out --collect").ok();
    std::fs::remove_dir_all(desk.path("out/cache")).unwrap();
    desk.write(
        "out/policy.toml",
        policy(30)
            + "[students.excused]\nfree-late-days = 2\n[students.extended]\nextension-days = 3\n",
    );
    desk.run(GRADE).ok();
    for (id, score, days, verified) in [
        ("backdated", 80.0, 2, true),
        ("excused", 120.0, 2, true),
        ("extended", 120.0, 0, true),
        ("early", 120.0, 0, false),
        ("moved", 80.0, 2, true),
    ] {
        let grade = desk.grade_of(id);
        assert_eq!(
            (&grade["score"], &grade["late"]),
            (&json!(score), &json!({"days": days, "verified": verified})),
            "{id}"
        );
    }
    let other = &desk.grade_of("moved")["other_commits"][0];
    assert_eq!((&other["commit"], &other["score"]), (&json!(first), &json!(110.0)));

    let said = desk.run(&format!("{GRADE} --only moved --commit {first:.8}")).ok().out;
    assert_says(
        &said,
        &["moved  80 (provisional) -> 110 (provisional)", "5 students", "1 changed"],
    );
    desk.write("out/policy.toml", policy(200));
    desk.run(GRADE).ok();
    assert_eq!(
        [&desk.grade_of("moved")["score"], &desk.grade_of("backdated")["score"]],
        [110.0, 75.0]
    );
    desk.run(&format!("{GRADE} --only moved --commit 1234567")).fails(1, &["no commit 1234567"]);
}

#[test]
fn overrides_are_validated_kept_and_flagged_when_the_commit_changes() {
    let desk = Desk::with_solved_project();
    let commit = desk.enrol("student-01", |folder| {
        desk.edit(&format!("{folder}/shaders/tbn.glsl"), "tangent);", "tangent)")
    });
    let file = "out/overrides/student-01.toml";
    let good = format!(
        "# from a TA\n[[override]]\ntask = \"tbn\"\npoints = 11\nreason = \"Only a semicolon.\"\ncommit = \"{commit:.7}\"\n"
    );
    for (bad, words) in [
        (good.replace("= 11", "= 13"), &["student-01.toml:3", "worth only 12"][..]),
        (good.replace("= 11", "= -1"), &["student-01.toml:3", "0 or more"]),
        (good.replace("tbn", "tnb"), &["student-01.toml:3", "no task tnb"]),
        (good.replace("reason", "raeson"), &["student-01.toml:5", "raeson"]),
        (format!("{good}<<<<<<< HEAD\n"), &["student-01.toml:7"]),
        (format!("{good}{}", good.replace("= 11", "= 9")), &["student-01.toml:9", "line 3"]),
    ] {
        desk.write(file, bad);
        desk.run(GRADE).fails(1, words);
    }
    desk.write(file, &good);
    std::fs::remove_file(desk.path("out/policy.toml")).unwrap();
    desk.run("grade class -o out --collect").ok();
    let template = desk.text("out/policy.toml");
    for (bad, words) in [
        ("deadline = \"2026-10-14 23:59\"", &["policy.toml:1", "time-zone"][..]),
        ("deadline = \"10/11/2026\"", &["policy.toml:1", "2026-10-14 23:59"]),
        ("\ntime-zone = \"Mars\"", &["policy.toml:2", "Mars"]),
        ("time-zone = \"EST\"", &["policy.toml:1", "no summer time"]),
        ("[students.student-99]", &["policy.toml:1", "student-99"]),
        ("[partial.tbn]\nslip = 2", &["policy.toml:2", "t-cross-n"]),
    ] {
        desk.write("out/policy.toml", bad);
        desk.run(GRADE).fails(1, words);
    }
    desk.write(
        "out/policy.toml",
        template
            .replace("\n# t-cross", "\nt-cross")
            .replace("\n# dead", "\ndead")
            .replace("\n# time", "\ntime")
            .replace("2026", "2999"),
    );

    assert_says(&desk.run(GRADE).ok().out, &["student-01  114 (provisional)"]);
    assert_says(&desk.run(&format!("{GRADE} --accept student-01")).ok().out, &["-> 114\n"]);
    assert_says(&desk.text("out/feedback/student-01.txt"), &["Only a semicolon."]);
    let kept = [file, "out/seed.json"].map(|name| desk.text(name));
    assert!(kept[0].starts_with(&good));

    desk.solve("class/student-01");
    desk.commit("class/student-01");
    desk.git("class/student-01", "tag -f assn5");
    std::fs::remove_dir_all(desk.path("out/cache")).unwrap();
    desk.run(&format!("{GRADE} --accept all")).ok();
    let grade = desk.grade_of("student-01");
    assert_says(
        &grade["doubts"].to_string(),
        &["old-mark:tbn", "commit has changed", "now passes"],
    );
    assert_says(&grade["notes"].to_string(), &["tag has moved"]);
    assert_eq!(
        (&grade["provisional"], &by_id(&grade["tasks"], "tbn")["score"]),
        (&json!(true), &json!(11.0))
    );
    assert!(desk.text(file).starts_with(&kept[0]) && desk.text("out/seed.json") == kept[1]);
    assert_eq!(by_id(&grade["process"], "commits")["owed"], false);

    std::fs::rename(desk.path("class/student-01/.git"), desk.path("away")).unwrap();
    assert_says(&desk.run(GRADE).ok().out, &["-> 119 (provisional, stale)", "unreachable"]);
    assert!(desk.path("out/code/student-01/tbn.glsl").exists());
    assert_says(&desk.text("out/feedback/student-01.txt"), &["Only a semicolon."]);
}

#[test]
fn a_killed_run_resumes_two_cannot_share_a_folder_and_nothing_is_examined_twice() {
    let desk = Desk::with_solved_project();
    for number in 1..=6 {
        desk.enrol(&format!("student-0{number}"), |folder| {
            desk.write(&format!("{folder}/notes.txt"), folder)
        });
    }
    let exams = || -> Vec<_> {
        let entries =
            std::fs::read_dir(desk.path("out/cache/exams")).into_iter().flatten().flatten();
        let whole = entries.filter(|entry| entry.path().extension().is_some());
        whole.map(|entry| (entry.path(), entry.metadata().unwrap().modified().unwrap())).collect()
    };
    let mut first =
        desk.command(GRADE).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while exams().is_empty() && first.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    first.kill().unwrap();
    first.wait().unwrap();
    let done = exams();

    let lock = std::fs::File::create(desk.path("out/.lock")).unwrap();
    lock.lock().unwrap();
    desk.run(GRADE).fails(1, &["another glapp grade"]);
    lock.unlock().unwrap();

    assert_says(&desk.run(GRADE).ok().out, &["6 provisional"]);
    let all = exams();
    assert!(!done.is_empty() && done.iter().all(|exam| all.contains(exam)));
    assert_says(&desk.run(GRADE).ok().out, &["0 changed"]);
    assert_eq!(exams(), all);
    desk.write("out/seed.json", r#"{"format": 1, "seed": 12345}"#);
    assert_says(&desk.run(GRADE).ok().out, &["0 changed"]);
    assert!(exams().iter().all(|exam| !all.contains(exam)));
}

#[test]
#[cfg(target_os = "linux")]
fn a_server_that_never_answers_is_unreachable_after_the_timeout() {
    let desk = Desk::new();
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    desk.write(
        "roster.csv",
        format!("id,url\nstudent-01,git://{}/work", silent.local_addr().unwrap()),
    );
    let ran = Ran::of(&mut desk.command("grade roster.csv -o out --collect --timeout 1")).ok();
    assert_says(&ran.out, &["unreachable", "no answer in 1 s"]);
    assert!(!desk.path("out/collected/student-01.jsonl").exists());
}
