//! Teams and sections, where the roster is wrong or changes. real_class.rs has a class for which all goes well.

use serde_json::Value;

use crate::support::class::by_id;
use crate::support::term::doubts;
use crate::support::{Desk, assert_says};

/// Makes a repository in which assn5 is solved in one commit, which earns 112.
fn hand_in(desk: &Desk, name: &str) {
    desk.run(&format!("starter {name}")).ok();
    desk.solve(name);
    desk.edit(
        &format!("{name}/assn5.txt"),
        "student-01\nCampus ID: AB12345",
        &format!("Of {name}\nCampus ID: no. {name}"),
    );
    desk.tag(name, "assn5");
}

fn grade(desk: &Desk, roster: &str, flags: &str) -> Value {
    desk.write("roster.csv", roster);
    desk.run(&format!(
        "grade roster.csv -o grades/assn5 --accept all --settle no-deadline {flags}"
    ))
    .ok();
    desk.json("grades/assn5/grades.json")["students"].clone()
}

#[test]
fn a_roster_that_would_mix_students_up_is_refused() {
    let desk = Desk::new();
    for (rows, words) in [
        ("a,host:one,red\nb,host:two,red", "one team, but have different repositories"),
        ("a,host:one,red\nb,host:one,blue", "the same repository"),
        ("a,host:one,red\nb,host:one,", "give both one `team`"),
    ] {
        desk.write("roster.csv", format!("id,url,team\n{rows}\n"));
        desk.run("grade roster.csv -o grades").fails(1, &[words]);
    }
}

#[test]
fn another_assignments_roster_neither_makes_a_total_final_nor_shows_it_to_a_partner() {
    let desk = Desk::with_master();
    hand_in(&desk, "one");
    hand_in(&desk, "two");
    let (alone, together) = (
        "id,url\nstudent-01,one\nstudent-02,two\n",
        "id,url,team\nstudent-01,one,red\nstudent-02,one,red\n",
    );
    desk.write(
        "grades/assn5/overrides/student-02.toml",
        "[[override]]\ntask = 'adjustment'\npoints = -12\nreason = 'Said.'",
    );
    grade(&desk, alone, "--settle old-mark");

    desk.write("together.csv", together);
    let said =
        desk.run("hand-back together.csv -o grades/assn5 --push").fails(1, &["2 failed"]).out;
    assert_says(&said, &["not graded as this team"]);
    assert!(!desk.path("one/feedback").exists());
    for grade in grade(&desk, together, "").as_array().unwrap() {
        assert!(doubts(grade).contains(&"other-team"), "{grade}");
    }

    // The right roster brings their own scores back.
    let grades = grade(&desk, alone, "--settle other-team");
    let result =
        |id| (by_id(&grades, id)["score"].as_f64(), by_id(&grades, id)["provisional"] == true);
    assert_eq!(
        [result("student-01"), result("student-02")],
        [(Some(112.0), false), (Some(100.0), false)]
    );
}

#[test]
fn a_member_who_was_left_off_the_roster_gets_the_teams_marks_and_its_chosen_commit() {
    let desk = Desk::with_master();
    hand_in(&desk, "one");
    let first = desk.git("one", "rev-parse HEAD");
    desk.git("one", "checkout HEAD~ shaders/tbn.glsl");
    desk.tag("one", "assn5");
    let mark =
        format!("[[override]]\ntask = 'keys'\npoints = 1\nreason = 'Said.'\ncommit = '{first}'");
    desk.write("grades/assn5/overrides/student-02.toml", mark);
    grade(
        &desk,
        "id,url,team\nstudent-02,one,red\n",
        &format!("--only student-02 --commit {first}"),
    );

    let grades = grade(&desk, "id,url,team\nstudent-01,one,red\nstudent-02,one,red\n", "");
    for grade in grades.as_array().unwrap() {
        assert_eq!(
            (&grade["commit"], &grade["score"], doubts(grade)),
            (&first.as_str().into(), &108.0.into(), vec![])
        );
    }
}

#[test]
fn a_missing_or_misspelt_section_is_a_doubt() {
    let desk = Desk::with_master();
    desk.edit(
        "assignments/assn5/assignment.toml",
        "id = \"tbn\"",
        "id = \"tbn\"\nsections = ['0634']",
    );
    hand_in(&desk, "one");
    for (section, expected, out_of) in [
        ("", &["unknown-section"][..], 88.0),
        ("CS 634", &["unknown-section"], 88.0),
        ("634", &[], 100.0),
        ("634.0", &[], 100.0),
        ("435", &["unknown-section"], 88.0),
    ] {
        let grades = grade(&desk, &format!("id,url,section\nstudent-01,one,{section}\n"), "");
        assert_eq!(
            (&doubts(&grades[0])[..], &grades[0]["out_of"]),
            (expected, &out_of.into()),
            "{section}"
        );
        assert_eq!(grades[0]["score"], out_of + 12.0);
    }

    // The gradebook goes by each student's own maximum, whichever roster is given.
    hand_in(&desk, "two");
    desk.write("roster.csv", "id,url,section\nstudent-02,two,634\n");
    desk.write("export.csv", "Student,ID,SIS Login ID,assn5 (1)\nPoints Possible,,,100\nA,1,student-01,\nB,2,student-02,\n");
    desk.run("grade roster.csv -o grades/assn5 --gradebook export.csv")
        .fails(1, &["out of 88 or 100"]);
    let grades = desk.json("grades/assn5/grades.json")["students"].clone();
    assert_says(&grades[0]["doubts"].to_string(), &["became final in 634"]);
}

#[test]
fn a_joiner_never_gets_a_task_solved_before_the_class_does() {
    let desk = Desk::with_master();
    for name in ["one", "two"] {
        desk.git(".", &format!("init -q --bare {name}"));
    }
    desk.write("roster.csv", "student-01,one\n");
    desk.run("hand-out roster.csv --push").ok();
    desk.give(&["assn7"]);
    desk.write("joiner.csv", "student-02,two\n");
    desk.run("hand-out joiner.csv --push")
        .fails(1, &["the class has not had these solutions: assn7"]);
    assert_eq!(desk.git("two", "for-each-ref"), "");
    desk.run("hand-out roster.csv --push").ok();
    assert_says(&desk.run("hand-out joiner.csv --push").ok().out, &["1 pushed"]);
    // That roster is still not the class's.
    desk.give(&["assn6", "assn7"]);
    desk.run("hand-out joiner.csv --push")
        .fails(1, &["the class has not had these solutions: assn6"]);
}

#[test]
fn a_member_who_is_graded_alone_keeps_the_teams_marks_and_hands_back_nothing_of_their_own() {
    let desk = Desk::with_master();
    hand_in(&desk, "one");
    let commit = desk.git("one", "rev-parse HEAD");
    let write = |id: &str, task: &str, points: i32, commit: &str| {
        let one = format!(
            "[[override]]\ntask = '{task}'\npoints = {points}\nreason = 'About {task}.'\ncommit = '{commit}'\n"
        );
        let path = format!("grades/assn5/overrides/{id}.toml");
        desk.write(&path, std::fs::read_to_string(desk.path(&path)).unwrap_or_default() + &one);
    };
    write("student-02", "keys", 1, &commit);
    write("student-01", "adjustment", -20, &commit);
    // This one came with them from another team.
    write("student-01", "shade", 0, "0123456789");
    grade(&desk, "id,url,team\nstudent-02,one,red\n", "--settle unknown-id");

    // A TA's clone has the records and the overrides, and no grades.
    for name in ["findings.json", "grades.json"] {
        std::fs::remove_file(desk.path(&format!("grades/assn5/{name}"))).unwrap();
    }
    let grades = grade(&desk, "id,url,team\nstudent-01,one,red\n", "");
    assert_eq!((&grades[0]["score"], doubts(&grades[0])), (&88.0.into(), vec![]));
    desk.run("hand-back roster.csv -o grades/assn5 --push").ok();
    let page = desk.text("one/feedback/assn5/README.md");
    assert_says(&page, &["108 for the team's work", "About keys."]);
    assert!(
        !page.contains("djust") && !page.contains("About shade") && !page.contains("student-01"),
        "{page}"
    );
}

#[test]
fn a_teams_mark_for_extra_credit_passes_over_the_member_who_is_late() {
    let desk = Desk::with_master();
    hand_in(&desk, "one");
    let commit = desk.git("one", "rev-parse HEAD");
    desk.write(
        "grades/assn5/policy.toml",
        "deadline = '2020-01-01T00:00Z'\n[students.student-01]\nextension-days = 9000",
    );
    let mark =
        format!("[[override]]\ntask = 'pam'\npoints = 8\nreason = 'Said.'\ncommit = '{commit}'");
    desk.write("grades/assn5/overrides/student-01.toml", mark);
    let grades = grade(&desk, "id,url,team\nstudent-01,one,red\nstudent-02,one,red\n", "");
    assert_eq!([&grades[0]["score"], &grades[1]["score"]], [110.0, 92.0]);
    assert!(
        desk.path("grades/assn5/code/student-01/tbn.glsl").exists()
            && !desk.path("grades/assn5/code/student-02").exists()
    );

    // A TA whose roster has only the late member gets the same total.
    for name in ["findings.json", "grades.json"] {
        std::fs::remove_file(desk.path(&format!("grades/assn5/{name}"))).unwrap();
    }
    let grades = grade(&desk, "id,url,team\nstudent-02,one,red\n", "");
    assert_eq!(grades[0]["score"], 92.0);
}

#[test]
fn given_is_held_back_from_a_partner_on_another_roster() {
    let desk = Desk::with_term(&["assn4", "assn5"]);
    desk.git(".", "init -q --bare one");
    for number in [1, 2] {
        desk.write(&format!("{number}.csv"), format!("id,url,team\nstudent-0{number},one,red\n"));
        desk.run(&format!("hand-out {number}.csv --assignment assn5 --push")).ok();
    }
    desk.give(&["assn4"]);
    desk.write("course.toml", desk.text("course.toml") + "given-except = ['student-02']\n");
    desk.run("hand-out 1.csv --push").ok();
    assert_eq!(desk.git("one", "ls-tree HEAD GLapp/given"), "");
}
