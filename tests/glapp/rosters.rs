//! Rosters: how they are saved, and what a change to one does to the grades.

use serde_json::json;

use crate::support::sheets::{ods, utf16, xlsx};
use crate::support::term::doubts;
use crate::support::{Desk, assert_says};

#[test]
fn a_roster_is_read_as_spreadsheets_save_it_or_its_fault_is_named() {
    let desk = Desk::new();
    desk.git(".", "init -q lists/one");
    let commit = desk.commit("lists/one");
    desk.git("lists/one", "tag assn5");
    let collect = |roster: &[u8]| {
        desk.write("lists/roster.csv", roster);
        desk.run("grade lists/roster.csv -o out --collect")
    };
    for roster in [
        b"id,url\nstudent-01,one\nstudent-02,gone".to_vec(),
        b"student-01, one\rstudent-02, gone\r".to_vec(),
        b"\xef\xbb\xbfsep=;\r\nSpring class;;\r\n;;\r\nName;Git URL;Student ID\r\n\"A; B\";one;student-01 \r\n;;\r\nC;;student-02\r\n".to_vec(),
        b"# Spring, week 5\nid,url\n# student-00,left\nstudent-01,one\n#\nstudent-02,gone".to_vec(),
        xlsx(&[&[&["Notes"]], &[&["Spring"], &[], &["id", "url"], &["student-01", "one"], &["student-02", "gone"]]]),
        ods(&[&["id", "url"], &["student-01", "one"], &["student-02", "gone"]]),
        utf16("ID\tRepository\nstudent-01\tone\n\nstudent-02\tgone\n"),
    ] {
        let said = collect(&roster).ok().out;
        assert!(said.starts_with(&format!("student-01  {commit}\nstudent-02  unreachable")) && said.lines().count() == 2, "{said}");
    }
    for (roster, id) in [
        (b"id,url\n\x8aimon,one".to_vec(), "Šimon"),
        (b"id,url\n#0042,one".to_vec(), "#0042"),
        (xlsx(&[&[&["id", "url"], &["123456789012", "one"]]]), "123456789012"),
    ] {
        assert_eq!(collect(&roster).ok().out, format!("{id}  {commit}\n"));
    }
    let sheet: &[&[&str]] = &[&["id", "url"], &["a", "one"]];
    collect(&xlsx(&[sheet, sheet])).fails(1, &["`Sheet1` and `Sheet2`"]);
    for (roster, words) in [
        ("id,url\na,one\nb,./one/.git", "a and b have the same repository"),
        (
            "id,url\na,git@host.invalid:x/Y.git\nb,https://me@host.invalid/x/y/",
            "the same repository",
        ),
        ("i\0d\0,\0u\0r\0l\0", "UTF-16 with no byte-order mark"),
        ("id,url\na,one\n\nA,one", "line 2 and line 4"),
        ("id,url\n,one", "line 2 has a repository but no id"),
        ("username,student id,url\na,1,one", "both `username` and `student id`"),
        ("id,url\n1.23E+11,one", "rounded"),
        ("id,url\n\"a,one\nb,one\n", "line 2 has a quote"),
        ("who,what\na,b", "titles `id` and `url`"),
    ] {
        collect(roster.as_bytes()).fails(1, &["roster.csv", words]);
    }
}

#[test]
fn no_change_to_a_roster_drops_a_grade_or_a_penalty_or_sends_feedback_astray() {
    let desk = Desk::with_small_assignment();
    for id in ["student-01", "student-02", "student-03"] {
        desk.enrol(id, |_| {});
    }
    desk.git("class/student-01", "tag -d assn5");
    desk.write(
        "out/policy.toml",
        "deadline = '2020-06-01 12:00'\ntime-zone = 'UTC'\npenalty-per-day = 1\npenalty-limit = 7",
    );
    let with_roster = |rows: &[(&str, &str)], command: &str| {
        let rows: String =
            rows.iter().map(|(id, folder)| format!("{id},class/{folder}\n")).collect();
        // With these two, the repository that the class was cloned from is nobody's own.
        desk.write("roster.csv", format!("id,url\n{rows}student-03,class/student-03\n"));
        desk.run(&command.replace("GRADE", "grade roster.csv -o out --trust-code --accept all"))
    };
    let first = [("student-01", "student-01")];
    with_roster(&first, "grade roster.csv -o out --collect").ok();
    desk.git("class/student-01", "tag assn5");
    with_roster(&first, "GRADE").ok();
    let late = desk.grade_of("student-01");
    assert_eq!(
        json!([late["score"], late["provisional"], late["late"]["verified"]]),
        json!([40.0, false, true])
    );

    // Another section's roster, and then this one's with the id written otherwise.
    assert_says(
        &with_roster(&[("student-02", "student-02")], "GRADE").ok().out,
        &["3 students: 3 final"],
    );
    assert_eq!(desk.grade_of("student-01"), late);
    assert_says(
        &with_roster(&[("#Student-01", "student-01")], "GRADE").ok().out,
        &["3 students", "0 changed"],
    );
    assert_eq!(desk.grade_of("student-01"), late);

    let said = with_roster(&[("student-01", "student-02")], "hand-back roster.csv -o out --push")
        .fails(1, &["1 failed"])
        .out;
    assert_says(&said, &["student-01  failed", "does not hold the graded commit"]);
    assert!(!desk.path("class/student-02/feedback").exists());
    with_roster(&[("student-02", "student-01")], "GRADE").ok();
    for id in ["student-01", "student-02"] {
        assert!(doubts(&desk.grade_of(id)).contains(&"wrong-repository:shared"), "{id}");
    }
    desk.run("grade roster.csv -o .").fails(1, &["whole term's folder"]);
}

#[test]
fn urls_in_the_wrong_rows_are_a_doubt_and_a_copied_write_up_is_not() {
    let desk = Desk::with_small_assignment();
    for id in ["student-01", "student-02", "student-03"] {
        desk.enrol(id, |_| {});
    }
    desk.enrol("student-04", |folder| {
        desk.write(&format!("{folder}/assn5.txt"), desk.text("class/student-03/assn5.txt"))
    });
    let rows =
        [(1, 2), (2, 1), (3, 3), (4, 4)].map(|(a, b)| format!("student-0{a},class/student-0{b}\n"));
    desk.write("roster.csv", rows.concat());
    let said = desk.run("grade roster.csv -o out --trust-code --accept all").ok().out;
    assert_says(&said, &["2 final"]);
    for id in ["student-01", "student-02"] {
        assert_eq!(doubts(&desk.grade_of(id)), ["wrong-repository:swapped"]);
    }
}
