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
    assert_says(&said, &["not graded as a team"]);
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
    ] {
        let grades = grade(&desk, &format!("id,url,section\nstudent-01,one,{section}\n"), "");
        assert_eq!(
            (&doubts(&grades[0])[..], &grades[0]["out_of"]),
            (expected, &out_of.into()),
            "{section}"
        );
        assert_eq!(grades[0]["score"], out_of + 12.0);
    }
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
}
