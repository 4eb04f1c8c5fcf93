//! A total is final only when nothing about it is in doubt, and an ordinary student raises none.

use jiff::{SignedDuration, Timestamp};

use crate::support::class::by_id;
use crate::support::term::doubts;
use crate::support::{Desk, assert_says};

const GRADE: &str = "grade class -o out --trust-code --accept all";
const TBN: &str = "shaders/tbn.glsl";
const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";

/// Fails unless each student has that score and those doubts, and is final if they have none.
#[track_caller]
fn assert_grades(desk: &Desk, expected: &[(&str, f64, &[&str])]) {
    for &(id, score, ids) in expected {
        let grade = desk.grade_of(id);
        let found = (grade["score"].as_f64(), doubts(&grade), grade["provisional"].as_bool());
        assert_eq!(found, (Some(score), ids.to_vec(), Some(!ids.is_empty())), "{id}: {grade}");
    }
}

#[test]
fn the_right_work_is_graded_or_a_person_is_asked() {
    let desk = Desk::with_small_assignment();
    desk.enrol("clean", |_| {});
    desk.enrol("semicolon", |folder| {
        desk.edit(&format!("{folder}/{TBN}"), "tangent);", "tangent)")
    });
    desk.enrol("lfs-task", |folder| desk.write(&format!("{folder}/{TBN}"), POINTER));
    desk.enrol("lfs-write-up", |folder| desk.write(&format!("{folder}/assn5.txt"), POINTER));
    // Each has the work in `project`, and the files of an earlier commit in `a`, whose name is shorter.
    for (id, earlier) in [("backup", "HEAD~4"), ("two-copies", "HEAD~2")] {
        desk.enrol(id, |folder| {
            desk.write(&format!("{folder}/project/.keep"), "");
            desk.git(folder, "mv shaders src assn5.txt starter.json project");
            desk.git(folder, &format!("read-tree -u --prefix=a/shaders {earlier}:shaders"));
            desk.git(folder, &format!("read-tree -u --prefix=a/src {earlier}:src"));
        });
    }
    desk.enrol("shallow", |_| {});
    std::fs::rename(desk.path("class/shallow"), desk.path("whole")).unwrap();
    desk.git(".", "clone -q --no-local --depth 1 whole class/shallow");
    desk.enrol("helped", |folder| {
        desk.write(&format!("{folder}/sketch.png"), "");
        desk.git(folder, "add sketch.png");
        desk.git(folder, "commit -q -m Sketch --author TA<ta-02@example.invalid>");
    });
    // A host's "use this template" makes one new first commit.
    desk.git("solved", "worktree add -q ../class/template HEAD~4");
    std::fs::remove_file(desk.path("class/template/.git")).unwrap();
    desk.git("class/template", "init -q");
    desk.commit_at("class/template", "2019-12-01T12:00:00Z");
    desk.take("class/template", &[TBN, "src/assignment/keys.rs"]);
    desk.write(
        "class/template/assn5.txt",
        desk.text("class/clean/assn5.txt").replace("clean", "template"),
    );
    desk.tag("class/template", "assn5");

    desk.write("out/policy.toml", "");
    assert_says(&desk.run(GRADE).ok().out, &["doubt no-deadline", "0 final"]);
    assert_says(&desk.run("hand-back class -o out").ok().out, &["9 held back", "has no deadline"]);
    assert_says(&desk.run("totals .").ok().out, &["clean,47,47,47,100,yes,", "has no deadline"]);
    desk.run(&format!("{GRADE} --settle no-deadline")).ok();
    assert_says(&desk.text("out/policy.toml"), &["deadline = \"none\""]);
    assert_grades(
        &desk,
        &[
            ("clean", 47.0, &[]),
            ("semicolon", 30.0, &["not-compiled:tbn"]),
            ("lfs-task", 30.0, &["not-judged:tbn"]),
            ("lfs-write-up", 37.0, &["lfs"]),
            ("backup", 47.0, &[]),
            ("two-copies", 47.0, &["copies"]),
            ("helped", 47.0, &["not-judged:no-build-files"]),
            ("template", 39.0, &[]),
        ],
    );
    assert_eq!(doubts(&desk.grade_of("shallow")), ["shallow"]);
    assert_eq!(by_id(&desk.grade_of("template")["process"], "no-build-files")["score"], 5.0);

    desk.git("class/shallow", "fetch -q --unshallow");
    desk.run(&format!(
        "{GRADE} --settle copies --settle not-compiled --settle not-judged:no-build-files"
    ))
    .ok();
    assert_grades(
        &desk,
        &[
            ("shallow", 47.0, &[]),
            ("semicolon", 30.0, &[]),
            ("two-copies", 47.0, &[]),
            ("helped", 47.0, &[]),
            ("lfs-task", 30.0, &["not-judged:tbn"]),
        ],
    );
}

#[test]
fn no_penalty_is_final_that_rests_on_false_evidence() {
    let hours_ago = |hours: i64| {
        (Timestamp::now() - SignedDuration::from_hours(hours)).strftime("%FT%TZ").to_string()
    };
    let desk = Desk::with_small_assignment();
    let policy = format!("deadline = '{}'\npenalty-per-day = 10", hours_ago(60));
    desk.write("out/policy.toml", &policy);
    // The history begins in 2020, and each student's last commit is dated a day before the deadline.
    std::fs::remove_dir_all(desk.path("solved/.git")).unwrap();
    desk.git("solved", "init -q");
    desk.commit_at("solved", "2020-01-01T12:00:00Z");
    let desk = desk.with_env("GIT_COMMITTER_DATE", &hours_ago(84));
    for id in ["plausible", "pushed-late", "wrong-url", "wrong-clock", "unfetched", "lost-origin"] {
        desk.enrol(id, |_| {});
    }
    desk.enrol("backdated", |folder| drop(desk.commit_at(folder, &hours_ago(30))));

    let url_of =
        |id: &str| if id == "wrong-url" { "class/empty".to_owned() } else { format!("class/{id}") };
    desk.git(".", "init -q class/empty");
    for id in ["unfetched", "lost-origin"] {
        desk.git(".", &format!("clone -q --bare class/{id} server/{id}"));
        desk.git(&format!("class/{id}"), &format!("remote set-url origin ../../server/{id}"));
    }
    std::fs::rename(desk.path("server/lost-origin"), desk.path("server/gone")).unwrap();
    let absent = ["pushed-late", "wrong-url", "wrong-clock", "unfetched", "lost-origin"];
    desk.write("roster.csv", absent.map(|id| format!("{id},{}\n", url_of(id))).concat());
    absent.iter().for_each(|id| drop(desk.git(&format!("class/{id}"), "tag -d assn5")));

    // A `grade` that is running holds this.
    let lock = std::fs::File::create(desk.path("out/.lock")).unwrap();
    lock.lock().unwrap();
    assert_says(
        &desk.run("grade roster.csv -o out --collect --strict").ok().out,
        &["The clone's origin has it"],
    );
    lock.unlock().unwrap();
    let year = Timestamp::now().strftime("\"%Y-").to_string();
    desk.edit("out/collected/wrong-clock.jsonl", &year, "\"2999-");
    absent.iter().for_each(|id| drop(desk.git(&format!("class/{id}"), "tag assn5")));
    std::fs::remove_dir_all(desk.path("class/empty")).unwrap();

    desk.run(GRADE).ok();
    let (full, unsure) =
        (desk.grade_of("plausible")["score"].as_f64().unwrap(), &["unsure-lateness"][..]);
    assert_grades(
        &desk,
        &[
            ("plausible", full, &[]),
            ("pushed-late", full - 30.0, &[]),
            ("unfetched", full, &[]),
            ("wrong-url", full, unsure),
            ("wrong-clock", full, unsure),
            ("lost-origin", full, &["unsure-lateness", "unreachable"]),
            ("backdated", full, unsure),
        ],
    );

    // The clone's origin is the student's real repository.
    desk.write("roster.csv", "unfetched,class/unfetched");
    desk.run("hand-back roster.csv -o out --push").ok();
    desk.git("server/unfetched", "cat-file -e HEAD:feedback/assn5/README.md");
    desk.git("server/unfetched", "tag -f assn5 HEAD");
    desk.run(&format!("{GRADE} --settle unsure-lateness")).ok();
    assert_grades(&desk, &[("unfetched", full, &["stale-clone"]), ("backdated", full, &[])]);

    // Where lateness costs nothing, it is no doubt.
    std::fs::remove_dir_all(desk.path("out/overrides/backdated")).unwrap();
    desk.write("out/policy.toml", format!("{policy}\n[students.BACKDATED]\nfree-late-days = 2"));
    desk.run(GRADE).ok();
    assert_grades(&desk, &[("backdated", full, &[])]);

    let totals = |file: &str, text: &str| {
        desk.write(file, text);
        let ran = desk.run("totals .");
        std::fs::remove_file(desk.path(file)).unwrap();
        ran
    };
    let extended =
        totals("term.toml", "[students.Pushed-Late]\nextension-days = { assn5 = 3 }").ok().out;
    assert_says(&extended, &[&format!("pushed-late,{full},")]);
    let misspelt = totals("term.toml", "[students.pushd-late]\nextension-days = 3").ok().out;
    assert_eq!(misspelt.matches("names pushd-late").count(), 1, "{misspelt}");
    assert_says(
        &totals("out/overrides/plausibel.toml", "").ok().out,
        &["overrides/plausibel.toml is not used"],
    );
    totals("term.toml", "[students.plausible]\nextension-days = { asn5 = 3 }")
        .fails(1, &["term.toml", "asn5"]);
    for file in ["out/term.toml", "Term.toml", "term.toml.txt"] {
        totals(file, "free-late-days = 3").fails(1, &[file, "would have no effect"]);
    }
}

#[test]
fn a_suggestion_that_was_taken_is_in_doubt_once_a_better_exam_gives_another() {
    let desk = Desk::with_small_assignment().with_env("GLAPP_NO_SANDBOX", "1");
    desk.enrol("unjudged", |_| {});
    desk.run("grade class -o out --accept all --settle not-judged").ok();
    assert_grades(&desk, &[("unjudged", 42.0, &[])]);

    desk.run(GRADE).ok();
    assert_grades(&desk, &[("unjudged", 42.0, &["old-mark:keys"])]);
    assert_says(&desk.grade_of("unjudged")["doubts"].to_string(), &["It now passes"]);
    desk.run(&format!("{GRADE} --settle old-mark")).ok();
    assert_grades(&desk, &[("unjudged", 42.0, &[])]);
}

#[test]
fn a_misspelt_extension_holds_back_one_whose_last_commit_came_after_closing() {
    let desk = Desk::with_small_assignment();
    desk.enrol("student-01", |_| {});
    desk.run("grade class -o out --collect").ok();
    let now = Timestamp::now();
    desk.write("out/policy.toml", format!("deadline = '{now}'\ncloses = '{now}'"));
    desk.run("grade class -o out --collect").ok();
    desk.write("class/student-01/notes.txt", "");
    desk.tag("class/student-01", "assn5");
    desk.write("term.toml", "[students.student-1]\nextension-days = 3");
    desk.run(GRADE).ok();
    assert_grades(&desk, &[("student-01", 47.0, &["unknown-id:student-1"])]);
}

#[test]
fn one_who_got_their_starter_after_the_deadline_does_not_pay_unasked() {
    let desk = Desk::with_small_assignment();
    desk.enrol("joiner", |_| {});
    std::fs::remove_dir_all(desk.path("solved/.git")).unwrap();
    desk.git("solved", "init -q");
    desk.commit_at("solved", "2020-01-01T12:00:00Z");
    desk.enrol("slow", |_| {});
    let policy = "deadline = '2020-02-01T12:00Z'\npenalty-per-day = 1\npenalty-limit = 7";
    desk.write("out/policy.toml", policy);
    desk.run(GRADE).ok();
    assert_grades(&desk, &[("joiner", 40.0, &["joined-late"]), ("slow", 32.0, &[])]);
}

#[test]
fn nothing_is_handed_back_from_a_clone_of_the_grades_that_is_behind() {
    let desk = Desk::with_small_assignment();
    desk.enrol("student-01", |_| {});
    desk.git("class/student-01", "remote remove origin");
    desk.git("out", "init -q");
    desk.commit("out");
    desk.git(".", "clone -q out mine/assn5");
    desk.run(&GRADE.replace("out", "mine/assn5")).ok();
    desk.write("out/overrides/student-01/late.toml", "");
    desk.commit("out");

    let hand_back = "hand-back class -o mine/assn5 --push";
    desk.run(hand_back).fails(1, &["Run `git pull` there"]);
    desk.git("mine/assn5", "pull -q");
    assert_says(&desk.run(hand_back).ok().out, &["1 pushed"]);
}

#[test]
fn right_code_on_a_starved_machine_passes() {
    let desk = Desk::with_starter("s");
    desk.take("s", &["src/assignment/pam.rs", "shaders/pam.glsl", "data/pebbles-norm-bump.pam"]);
    // By the clock this takes 3 s, where `check` allows 2, and it uses a twentieth of that.
    let waits = "static ONCE: std::sync::Once = std::sync::Once::new();\n\
        ONCE.call_once(|| for _ in 0..10 {\n\
            std::thread::sleep(std::time::Duration::from_millis(280));\n\
            let start = std::time::Instant::now();\n\
            while start.elapsed().as_millis() < 20 {}\n\
        });";
    desk.edit("s/src/assignment/pam.rs", "// BEGIN pam", waits);
    desk.run("check s --task pam").ok();
}
