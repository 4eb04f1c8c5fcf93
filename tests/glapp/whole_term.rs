//! A class of 12 goes through two assignments, as docs/instructor.md tells it.

use crate::support::browser::Review;
use crate::support::term::solution_lines;
use crate::support::{Desk, assert_says};

fn id(number: usize) -> String {
    format!("student-{number:02}")
}

/// Has a student pull, do the work, and push its tag on a day of February.
fn hand_in(desk: &Desk, number: usize, assignment: &str, day: usize, change: impl Fn(&str)) {
    let (home, server) = (format!("homes/{}", id(number)), format!("server/{}", id(number)));
    if !desk.path(&home).exists() {
        desk.git(".", &format!("clone -q {server} {home}"));
    }
    desk.git(&home, "pull -q --ff-only");
    let project = format!("{home}/GLapp");
    desk.hand_in(&project, assignment);
    change(&project);
    desk.commit_at(&home, &format!("2020-02-{day:02}T12:00:00Z"));
    desk.git(&home, &format!("tag -f {assignment}"));
    desk.git(&home, &format!("push -q origin HEAD {assignment}"));
}

fn feedback(desk: &Desk, number: usize, assignment: &str) -> String {
    desk.git(
        &format!("server/{}", id(number)),
        &format!("show HEAD:feedback/{assignment}/README.md"),
    )
}

#[test]
fn a_class_of_12_goes_through_two_assignments() {
    let desk =
        Desk::with_term(&["assn4", "assn7"]).with_env("GIT_COMMITTER_DATE", "2020-01-01T00:00:00Z");
    for number in 1..=12 {
        desk.git(".", &format!("init -q --bare server/{}", id(number)));
    }
    desk.write(
        "roster.csv",
        (1..=12).map(|number| format!("{0},server/{0}\n", id(number))).collect::<String>(),
    );
    desk.write("grades/term.toml", "free-late-days = 3\n[students.student-05]\nfree-late-days = 0\nfree-late-assignments = 1\n[students.student-06]\nextension-days = { assn7 = 4 }");
    let grade = |assignment: &str, more: &str| {
        desk.run(&format!(
            "grade roster.csv -o grades/{assignment} --assignment {assignment} --trust-code {more}"
        ))
        .ok()
        .out
    };
    let set_deadline = |assignment: &str, day: &str| {
        let policy = format!(
            "deadline = '2020-02-{day} 23:59'\ntime-zone = 'UTC'\npenalty-per-day = 10\npartial-credit = false"
        );
        desk.write(&format!("grades/{assignment}/policy.toml"), policy);
    };

    // The first assignment is due on the 1st. student-12 hands in nothing.
    assert_says(&desk.run("hand-out roster.csv --push").ok().out, &["12 pushed"]);
    for (number, day) in (1..=11).zip([1, 1, 1, 3, 6, 1, 1, 1, 1, 1, 1]) {
        hand_in(&desk, number, "assn4", day, |project| {
            if number == 11 {
                desk.edit(&format!("{project}/assn4.txt"), "Name: ", "Name: Eleventh ");
            } else if number <= 2 {
                desk.edit(&format!("{project}/shaders/lambert.glsl"), "dot(", "-dot(");
            }
        });
    }
    grade("assn4", "--collect --strict");
    set_deadline("assn4", "01");
    grade("assn4", "--accept all");
    let review = Review::start(&desk, "grades/assn4");
    review.mark("student-01", "lambert", "6", "Only the sign is wrong.");
    review.mark("student-03", "commits", "", "");
    // The page asks about these, and so does `hand-back` if they are written by hand.
    let line = solution_lines("assn7").into_iter().find(|line| line.ends_with(';')).unwrap();
    for (number, comment) in [
        (2, "You and Student 01 have the same slip."),
        (7, &format!("Try: {}", line.trim_end_matches(';'))),
        (8, "The same as Eleventh's."),
    ] {
        assert_eq!(review.mark(&id(number), "total", "", comment).0, 409, "{comment}");
        let text = format!("[[override]]\ntask = 'total'\nreason = {comment:?}");
        desk.write(&format!("grades/assn4/overrides/{}/mine.toml", id(number)), text);
    }
    review.mark("student-12", "total", "excused", "Ill.");

    let hand_back = "hand-back roster.csv -o grades/assn4";
    assert_says(&desk.run(hand_back).out, &["student-01  to push: 96"]);
    assert_eq!(desk.git("server/student-01", "ls-tree --name-only HEAD"), "GLapp");
    let said = desk.run(&format!("{hand_back} --push")).fails(1, &["3 failed"]).out;
    assert_says(
        &said,
        &[
            "student-03  held back: 100 (provisional)",
            "02  failed: a comment names another",
            "07  failed: a comment quotes a solution",
            "8 pushed",
        ],
    );
    review.mark("student-02", "total", "", "Look at the sign.");
    review.mark("student-03", "commits", "10", "");
    review.mark("student-07", "total", "", "");
    let insisted = "grades/assn4/overrides/student-08/mine.toml";
    desk.write(insisted, desk.text(insisted) + "\ninsisted = true");
    assert_says(&desk.run(&format!("{hand_back} --push")).ok().out, &["4 pushed, 8 up to date"]);

    let page = feedback(&desk, 1, "assn4");
    assert_says(
        &page,
        &[
            "# assn4: 96 out of 100",
            "On time",
            "| lambert | 6/10 |",
            "Only the sign is wrong.",
            "![1-yours](1-yours.jpeg) | ![1-expected]",
        ],
    );
    assert_says(&feedback(&desk, 4, "assn4"), &["Late by 2 days (2 free)", "leaves 1"]);
    assert_says(&feedback(&desk, 12, "assn4"), &["excused", "Ill."]);
    let seed = desk.json("grades/assn4/seed.json")["seed"].to_string();
    for secret in [solution_lines("assn4"), vec![seed, id(2)]].concat() {
        assert!(!page.contains(&secret), "{secret}");
    }
    desk.git("homes/student-01", "pull -q");
    assert_eq!(desk.image("homes/student-01/feedback/assn4/1-expected.jpeg").width(), 240);

    // A second hand-back takes away the pictures that no longer apply.
    let old_picture = "feedback/assn4/9-expected.jpeg";
    desk.write(&format!("homes/student-01/{old_picture}"), "old");
    desk.write("homes/student-01/feedback/assn4/README.md", "![](9-expected.jpeg)");
    desk.commit("homes/student-01");
    desk.git("homes/student-01", "push -q");
    desk.run(&format!("{hand_back} --push")).ok();
    let files = desk.git("server/student-01", "ls-tree -r --name-only HEAD feedback");
    assert!(files.contains("1-expected.jpeg") && !files.contains(old_picture), "{files}");

    // The second is due on the 10th. student-11 hands in nothing.
    desk.give(&["assn4"]);
    let handed = desk.run("hand-out roster.csv --assignment assn7 --push").ok();
    assert_says(&handed.out, &["12 pushed", "in given/: assn4"]);
    for (number, day) in (1..=10).chain([12]).zip([10, 10, 10, 13, 11, 14, 10, 10, 10, 10, 10]) {
        hand_in(&desk, number, "assn7", day, |_| {});
    }
    set_deadline("assn7", "10");
    desk.write("export.csv", "Student,ID,SIS Login ID,assn4 (1),assn7 (2)\nA,1,student-04,99,\n");
    grade("assn7", "--accept all --gradebook export.csv");
    assert_eq!(
        desk.text("grades/assn7/gradebook-filled.csv"),
        "Student,ID,SIS Login ID,assn7 (2)\nA,1,student-04,80\n"
    );
    assert_says(
        &desk.run("hand-back roster.csv -o grades/assn7 --push").ok().out,
        &["11 pushed, 1 held back"],
    );

    assert_says(
        &desk.run("totals grades").ok().out,
        &[
            "id,assn4,assn7,total,out of,percent,provisional,free days used,free assignments used,remarks\n",
            "student-01,96,100,196,200,98,no,0,0,\n",
            "student-02,90,100,190,200,95,no,0,0,\n",
            "student-04,100,80,180,200,90,no,3,0,\n",
            "student-05,100,90,190,200,95,no,0,1,\n",
            "student-06,100,100,200,200,100,no,0,0,\n",
            "student-11,100,,100,200,50,yes,0,0,assn7: no-tag.\n",
            "student-12,excused,100,100,100,100,no,0,0,\n",
        ],
    );

    // An extension on the first frees days for the second.
    let policy = "grades/assn4/policy.toml";
    desk.write(policy, desk.text(policy) + "\n[students.student-04]\nextension-days = 2");
    assert_says(&grade("assn4", ""), &["assn7  student-04  80 -> 100"]);
    // The first may use more, once its moved tag is graded.
    desk.commit_at("homes/student-04", "2020-02-20T12:00:00Z");
    desk.git("homes/student-04", "tag -f assn4");
    desk.git("homes/student-04", "push -q -f origin assn4");
    grade("assn4", "--collect");
    assert_says(&grade("assn7", ""), &["student-04  80 -> 100 (provisional)"]);
    // In a fresh clone, nobody knows yet what the first has used.
    for file in ["findings.json", "grades.json"] {
        std::fs::remove_file(desk.path(&format!("grades/assn4/{file}"))).unwrap();
    }
    assert_says(&grade("assn7", ""), &["student-05  90 -> 100 (provisional)"]);
}
