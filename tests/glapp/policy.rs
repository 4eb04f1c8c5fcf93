//! What a course's policy needs beyond the tasks: closing, people's marks, process, and copying.

use serde_json::{Value, json};

use crate::support::class::by_id;
use crate::support::{Desk, assert_says};

const GRADE: &str = "grade class -o out --trust-code";

fn outcome(desk: &Desk, id: &str) -> Value {
    let grade = desk.grade_of(id);
    json!([grade["state"], grade["score"], grade["provisional"]])
}

#[test]
fn people_can_comment_excuse_set_a_total_and_mark_a_task_or_a_student_that_glapp_cannot() {
    let desk = Desk::with_small_assignment();
    let file = "assignments/assn5/assignment.toml";
    desk.write(file, desk.text(file) + "\n[[task]]\nid = \"demo\"\npoints = 8\nby-hand = true\n");
    desk.run("starter fresh").ok();
    assert_says(&desk.text("fresh/HANDOUT.md"), &["| demo | a person marks it | 8 |"]);

    let mark = |id: &str, text: &str| {
        desk.write(
            &format!("out/overrides/{id}.toml"),
            format!("[[override]]\nreason = 'Said.'\n{text}"),
        )
    };
    let commit = desk.enrol("comment", |_| {});
    mark(
        "comment",
        &format!(
            "task = 'tbn'\n[[override]]\ntask = 'demo'\npoints = 6\nreason = 'Seen.'\ncommit = '{commit}'"
        ),
    );
    mark(
        "total",
        &format!("task = 'total'\npoints = 33\ncommit = '{}'", desk.enrol("total", |_| {})),
    );
    desk.enrol("waiting", |_| {});
    for (id, text) in [
        ("excused", "task = 'total'\nexcused = true"),
        ("no-tag-task", "task = 'tbn'\npoints = 9\ncommit = '1234567'"),
        ("no-tag-total", "task = 'total'\npoints = 0"),
    ] {
        desk.git(".", &format!("init -q class/{id}"));
        mark(id, text);
    }
    desk.write("book.csv", "Student,ID,SIS Login ID,assn5 (1)\nA,1,excused,\nB,2,no-tag-total,");
    desk.run(&format!("{GRADE} --accept all --gradebook book.csv")).ok();
    for (id, right) in [
        ("comment", json!(["graded", 53.0, false])),
        ("total", json!(["graded", 33.0, false])),
        ("waiting", json!(["graded", 47.0, true])),
        ("excused", json!(["excused", null, false])),
        ("no-tag-task", json!(["no-tag", 9.0, true])),
        ("no-tag-total", json!(["no-tag", 0.0, false])),
    ] {
        assert_eq!(outcome(&desk, id), right, "{id}");
    }
    assert_says(
        &desk.text("out/feedback/comment.txt"),
        &["12/12  pass\n    From the marker: Said."],
    );
    assert_says(&desk.text("out/gradebook-filled.csv"), &["excused,EX\n", "no-tag-total,0"]);

    // One student's bad file stops a run that needs it, and no other.
    mark("waiting", "task = 'total'\npoints = 56");
    desk.run(GRADE).fails(1, &["waiting.toml:3", "worth only 55"]);
    desk.git("class/no-tag-total", "pull -q ../total");
    desk.git("class/no-tag-total", "tag assn5");
    desk.run(&format!("{GRADE} --only no-tag-total")).ok();
    assert_says(
        &desk.grade_of("no-tag-total")["doubts"].to_string(),
        &["names no commit", "now come to 47"],
    );
    assert_eq!(outcome(&desk, "no-tag-total"), json!(["graded", 0.0, true]));
}

#[test]
fn after_closing_the_last_commit_that_came_in_time_counts_or_none() {
    let desk = Desk::with_small_assignment();
    let hand_in = |id: &str, time: &str| {
        if !desk.path(&format!("class/{id}")).exists() {
            desk.enrol(id, |folder| {
                desk.edit(&format!("{folder}/src/assignment/keys.rs"), "'H'", "'R'")
            });
        }
        let commit = desk.commit_at(&format!("class/{id}"), time);
        desk.git(&format!("class/{id}"), "tag -f assn5");
        commit
    };
    hand_in("closed", "2020-02-09T12:00:00Z");
    hand_in("extended", "2020-02-09T12:00:00Z");
    let in_time = hand_in("moved", "2020-02-02T12:00:00Z");
    desk.run("grade class -o out --collect").ok();
    desk.take("class/moved", &["src/assignment/keys.rs"]);
    hand_in("moved", "2020-02-09T12:00:00Z");

    let policy = "deadline = '2020-02-01 23:59'\ncloses = '2020-02-08 23:59'\ntime-zone = 'UTC'\n\
        penalty-per-day = 1\npartial-credit = false\n[students.extended]\nextension-days = 1";
    desk.write("out/policy.toml", policy.replace("02-08", "01-08"));
    desk.run(GRADE).fails(1, &["policy.toml:2", "closes before"]);
    desk.write("out/policy.toml", policy);
    // These commits are dated before the starter's.
    desk.run(&format!("{GRADE} --accept moved,extended --settle unsure-lateness")).ok();
    for (id, score) in [("closed", 0.0), ("extended", 35.0), ("moved", 41.0)] {
        assert_eq!(outcome(&desk, id), json!(["graded", score, false]), "{id}");
    }
    assert_eq!(desk.grade_of("moved")["commit"], in_time);
    assert_says(&desk.text("out/feedback/closed.txt"), &["after closing, 2020-02-08 23:59 UTC"]);

    // A commit that cannot be examined may be the one that counts.
    let record = "out/collected/moved.jsonl";
    let lost = desk.text(record).lines().next().unwrap().replace(&in_time, &"1".repeat(40));
    desk.write(record, desk.text(record).replacen('\n', &format!("\n{lost}\n"), 1));
    desk.run(GRADE).ok();
    assert_eq!(outcome(&desk, "moved"), json!(["graded", 41.0, true]));
}

#[test]
fn process_marks_follow_the_students_own_work() {
    let mut desk = Desk::with_small_assignment();
    desk.edit("course.toml", "# staff =", "staff =");
    desk.env = vec![("GIT_AUTHOR_EMAIL", "instructor@example.invalid".into())];
    desk.run("starter handout").ok();
    desk.env.clear();
    let (tbn, keys) = ("shaders/tbn.glsl", "src/assignment/keys.rs");
    // Each step is its author, its time on a day in January, and what it brings.
    type Step<'a> = (&'a str, &'a str, &'a str);
    let students: [(&str, &[Step]); 7] = [
        (
            "steady",
            &[
                ("me", "01T10:00:00", "half"),
                ("me", "02T10:00:00", tbn),
                ("me", "03T10:00:00", keys),
            ],
        ),
        (
            "one-sitting",
            &[
                ("me", "01T10:00:00", "half"),
                ("me", "01T11:00:00", tbn),
                ("me", "01T12:00:00", keys),
            ],
        ),
        (
            "rush",
            &[
                ("me", "05T23:58:00", "half"),
                ("me", "05T23:58:10", tbn),
                ("me", "05T23:58:20", keys),
                ("me", "05T23:58:30", "comment"),
                ("me", "05T23:58:40", "comment"),
            ],
        ),
        (
            "padded",
            &[
                ("me", "01T10:00:00", "comment"),
                ("me", "02T10:00:00", "comment"),
                ("me", "03T10:00:00", "comment"),
                ("me", "05T23:58:00", "both"),
            ],
        ),
        (
            "helped",
            &[
                ("instructor@example.invalid", "01T10:00:00", "half"),
                ("TA-01@example.edu", "02T10:00:00", keys),
                ("TA-01@example.edu", "02T11:00:00", "notes.zip"),
                ("me", "05T23:58:00", tbn),
            ],
        ),
        (
            "tidy",
            &[
                ("me", "01T10:00:00", "data/old.zip"),
                ("me", "01T10:00:00", "pictures/My Best.PNG"),
                ("me", "01T10:00:00", "cube.obj"),
            ],
        ),
        (
            "littered",
            &[
                ("me", "01T10:00:00", "run.log"),
                ("me", "01T10:00:00", "old.tar.gz"),
                ("me", "01T10:00:00", "lib/libx.so.1"),
                ("me", "01T10:00:00", "glapp-1.png"),
            ],
        ),
    ];
    for (id, steps) in students {
        let folder = format!("class/{id}");
        desk.git(".", &format!("clone -q handout {folder}"));
        let write_up = match id {
            "littered" => {
                "Name: x\nCampus ID: x\nHelp received: x\nSystem: x\nDepth chosen, and why: x"
                    .into()
            }
            _ => format!(
                "Name: {id}\nCampus ID: no. {id}\nHelp received: N/A\nSystem: Linux\nDepth chosen, and why: see my best.png"
            ),
        };
        desk.write(&format!("{folder}/assn5.txt"), write_up);
        for &(author, time, what) in steps {
            let add = |file: &str, text: &str| {
                let path = format!("{folder}/{file}");
                desk.write(
                    &path,
                    std::fs::read_to_string(desk.path(&path)).unwrap_or_default() + text,
                );
            };
            match what {
                "half" => add(tbn, "float a() {\nreturn 1.0;\n}\nfloat b() {\nreturn 2.0; }\n"),
                "comment" => add(tbn, &format!("// {time}\n")),
                "both" => desk.take(&folder, &[tbn, keys]),
                _ if what == tbn || what == keys => desk.take(&folder, &[what]),
                _ => add(what, id),
            }
            desk.git(&folder, "add -f -A .");
            desk.git(
                &folder,
                &format!("commit -q -m Work --date 2020-01-{time}Z --author A<{author}>"),
            );
        }
        desk.git(&folder, "tag assn5");
    }
    let marks = |id: &str| -> Vec<f64> {
        let process = desk.grade_of(id)["process"].clone();
        ["commits", "no-build-files", "write-up"]
            .map(|mark| by_id(&process, mark)["score"].as_f64().unwrap())
            .into()
    };
    desk.run(&format!("{GRADE} --accept littered")).ok();
    for (id, right) in [
        ("steady", [10.0, 5.0, 10.0]),
        ("one-sitting", [7.0, 5.0, 10.0]),
        ("rush", [2.0, 5.0, 10.0]),
        ("padded", [2.0, 5.0, 10.0]),
        ("helped", [2.0, 5.0, 10.0]),
        ("tidy", [0.0, 5.0, 10.0]),
        ("littered", [0.0, 0.0, 0.0]),
    ] {
        assert_eq!(marks(id), right, "{id}");
    }
    let littered = desk.grade_of("littered");
    assert_eq!(littered["provisional"], true);
    assert_says(&littered["flags"].to_string(), &["No task is started"]);
    let litter = "glapp-1.png, lib/libx.so.1, old.tar.gz, run.log";
    assert_says(&by_id(&littered["process"], "no-build-files")["message"].to_string(), &[litter]);
    assert_says(&desk.run_in("class/littered", "submit").out, &[litter]);
}

#[test]
fn a_shared_odd_output_or_name_is_flagged_and_a_shared_known_mistake_is_not() {
    let desk = Desk::with_small_assignment();
    let odd = ("normalView, tangent)", "normalView, tangent) + 0.37 * tangent.yzx");
    let known = ("normalView, tangent)", "tangent, normalView)");
    for (id, (old, new)) in [("odd-1", odd), ("odd-2", odd), ("known-1", known), ("known-2", known)]
    {
        desk.enrol(id, |folder| {
            desk.edit(&format!("{folder}/shaders/tbn.glsl"), old, &format!("{new} /* {id} */"))
        });
    }
    desk.enrol("borrower", |folder| {
        desk.edit(&format!("{folder}/assn5.txt"), "Name: borrower", "Name: Odd 2")
    });
    desk.run(&format!("{GRADE} --accept all")).ok();
    let output = "These have the same unusual wrong output for tbn: odd-1, odd-2.";
    let name = "These have the same name or ID in their write-ups: borrower, odd-2.";
    for (id, flags) in [
        ("odd-1", json!([output])),
        ("odd-2", json!([output, name])),
        ("borrower", json!([name])),
        ("known-1", json!([])),
    ] {
        assert_eq!(desk.grade_of(id)["flags"], flags, "{id}");
    }
    assert_eq!(outcome(&desk, "borrower"), json!(["graded", 47.0, false]));

    assert_eq!(
        desk.text("out/base/tbn.glsl").trim(),
        desk.git("solved", "show HEAD~4:shaders/tbn.glsl")
    );
    assert_says(
        &desk.text("out/similarity.txt"),
        &["moss -l c -d -b base/keys.rs -b base/tbn.glsl code/*/*", "-bc base"],
    );
}
