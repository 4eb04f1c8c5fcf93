//! Filling a gradebook's export.

use crate::support::sheets::{utf16, xlsx};
use crate::support::{Desk, assert_says};

const GRADE: &str = "grade class -o out --trust-code";

#[test]
fn a_gradebook_gets_the_final_scores_and_no_other_assignments_column() {
    let desk = Desk::with_solved_project();
    desk.enrol("student-01", |_| {});
    desk.enrol("student-02", |folder| {
        desk.edit(&format!("{folder}/shaders/relief-ray.glsl"), " / descent", "")
    });
    desk.enrol("student-03", |_| {});
    desk.write("class/student-04/empty", "");
    desk.write_policy("[partial.relief-ray]\nno-division = 2.5");

    let canvas = "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Quiz 5 (76),Assignment 5 (77),Current Score\r\n\
        ,,,,,,Manual Posting,\r\n    Points Possible,,,,,10.00,100.00,(read only)\r\n\r\n\
        \"01, Student\",11,,Student-01,A,9.50,{1},95\r\n\"02, \"\"S\"\"\",12,,student-02@example.edu,A,,{2},\r\n\
        \"03, Student\",13,,student-03,A,,7,\r\n\"09, Student\",19,,student-09,A,,,";
    let from_canvas = "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Assignment 5 (77)\r\n\
        ,,,,,Manual Posting\r\n    Points Possible,,,,,100.00\r\n\r\n\
        \"01, Student\",11,,Student-01,A,{1}\r\n\"02, \"\"S\"\"\",12,,student-02@example.edu,A,{2}";
    let blackboard = "Grades for spring\n\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Student ID\"\t\"assn5 [Total Pts: 100 Score] |534283\"\n\
        \"Étudiant\"\t\"01\"\t\"student-01\"\t\"\"\t\"{1}\"\n\"Student\"\t\"02\"\t\"student-02\"\t\"\"\t\"{2}\"";
    let european = "Last Name;Username;Old |1;assn5 |2\nA;student-01;1,5;{1}\nB;student-02;;{2}\n";
    let from_european = "Last Name;Username;assn5 |2\nA;student-01;{1}\nB;student-02;{2}\n";
    let moodle = "\"First name\",\"Last name\",\"ID number\",Institution,\"Email address\",\"Assignment: assn5 (Real)\",\
        \"Assignment: assn5 (Percentage)\",\"Course total (Real)\",\"Last downloaded from this course\"\n\
        A,B,,,student-01@example.edu,{1},-,9.00,1790000000\nC,D,,,student-02@example.edu,{2},-,-,1790000000\n";
    let from_moodle = "\"First name\",\"Last name\",\"ID number\",\"Email address\",\"Assignment: assn5 (Real)\",\
        \"Last downloaded from this course\"\n\
        A,B,,student-01@example.edu,{1},1790000000\nC,D,,student-02@example.edu,{2},1790000000\n";
    let brightspace = "OrgDefinedId,Username,Last Name,Quiz Points Grade <Numeric MaxPoints:10>,\
        assn5 Points Grade <Numeric MaxPoints:100 Weight:5>,End-of-Line Indicator\n\
        #0011,#student-01,A,9,{1},#\n#0012,#student-02,B,8,{2},#\n";
    let from_brightspace = "OrgDefinedId,Username,assn5 Points Grade <Numeric MaxPoints:100 Weight:5>,\
        End-of-Line Indicator\n#0011,#student-01,{1},#\n#0012,#student-02,{2},#\n";
    let utf8: fn(&str) -> Vec<u8> = |text| text.into();
    let grade = format!("{GRADE} --accept student-01,student-02 --gradebook book.csv");
    let keeping = format!("{grade} --over-maximum keep");
    let (moodle_2, from_moodle_2) =
        (moodle.replace(',', ";").replace("9.00", "-"), from_moodle.replace(',', ";"));
    let (moodle_3, from_moodle_3) = (moodle.replace(',', ":"), from_moodle.replace(',', ":"));
    let ansi: fn(&str) -> Vec<u8> = |text| encoding_rs::WINDOWS_1252.encode(text).0.into();
    for (book, filled, encode, score) in [
        (blackboard, blackboard, utf16 as fn(&str) -> Vec<u8>, "112.5"),
        (european, from_european, utf8, "112,5"),
        (moodle, from_moodle, utf8, "112.5"),
        (&moodle_2, &from_moodle_2, utf8, "112.5"),
        (&moodle_3, &from_moodle_3, utf8, "112.5"),
        (blackboard, blackboard, ansi, "112.5"),
        (brightspace, from_brightspace, utf8, "112.5"),
        (canvas, from_canvas, utf8, "112.5"),
    ] {
        desk.write("book.csv", encode(&book.replace("{1}", "").replace("{2}", "0")));
        let said = desk.run(&keeping).ok().out;
        assert_eq!(
            desk.read("out/gradebook-filled.csv"),
            encode(&filled.replace("{1}", "120").replace("{2}", score)),
            "{book}"
        );
        assert_says(&said, &["2 filled in", "not in the gradebook: student-04"]);
    }
    desk.run(&format!("{grade} --column quiz"))
        .fails(1, &["out of 10, and these scores are out of 100", "--scale"]);
    assert!(!desk.path("out/gradebook-filled.csv").exists());
    desk.run(&format!("{grade} --column quiz --scale")).ok();
    assert_says(&desk.text("out/gradebook-filled.csv"), &["Student-01,A,12\r", ",A,11.25"]);
    let said = desk.run(&format!("{grade} --column quiz --no-scale")).ok().out;
    assert_says(
        &said,
        &[
            "under Quiz 5",
            "had 9.5, and now has 120",
            "only in the gradebook: line 8",
            "student-03 is 120 (provisional)",
        ],
    );
    assert!(!said.contains("Points Possible"));
    desk.write("book.csv", "Student,ID,SIS Login ID,assn5 (1)\nA,1,student-01,EX");
    assert_says(&desk.run(&grade).ok().out, &["0 filled in", "student-01 is excused"]);

    for (book, harm) in [(moodle, "reject the whole file"), (brightspace, "would cap them")] {
        desk.write("book.csv", book);
        desk.run(&grade).fails(1, &["student-01, student-02", harm, "--over-maximum"]);
        assert!(!desk.path("out/gradebook-filled.csv").exists());
        desk.run(&format!("{grade} --over-maximum cap")).ok();
        assert_eq!(desk.text("out/gradebook-filled.csv").matches(",100,").count(), 2);
    }
    desk.write("book.csv", moodle);
    desk.run(&format!("{keeping} --out-of 20 --scale")).ok();
    assert_says(&desk.text("out/gradebook-filled.csv"), &[",24,", ",22.5,"]);

    desk.write(
        "book.xlsx",
        xlsx(&[&[&["Student", "ID", "SIS Login ID", "assn5 (1)"], &["A", "7", "student-01", ""]]]),
    );
    desk.run(&grade.replace("book.csv", "book.xlsx")).ok();
    assert_eq!(
        desk.text("out/gradebook-filled.csv"),
        "Student,ID,SIS Login ID,assn5 (1)\nA,7,student-01,120\n"
    );

    // The filled copy does not outlast a score that is in it.
    desk.run(GRADE).ok();
    assert!(desk.path("out/gradebook-filled.csv").exists());
    desk.write_policy("");
    desk.run(GRADE).ok();
    assert!(!desk.path("out/gradebook-filled.csv").exists());

    let lone = |title: &str| format!("Student,ID,SIS Login ID,{title} (1)\nA,1,student-01,");
    for title in ["Assessment 5", "Assignment 50", "Quiz 1", "Assignment 0.5", "assn5 resubmission"]
    {
        desk.write("book.csv", lone(title));
        desk.run(&grade).fails(1, &["--column", title]);
    }
    desk.write("book.csv", lone("Assignment 1"));
    desk.run(&format!("{grade} --tag assn10")).fails(1, &["--column"]);
    for (book, words) in [
        ("Vorname,E-Mail-Adresse,Aufgabe: assn5 (Punkte)".into(), &["in English"][..]),
        (canvas.replace("Assignment 5", "Terrain"), &["--column", "Quiz 5 (76); Terrain (77)"]),
        ("Student,ID,SIS Login ID,Assn4 (1)\nA,1,student-01,90".into(), &["--column", "Assn4"]),
        (moodle.replace("Assignment:", "Quiz:"), &["--column", "Quiz: assn5"]),
        (canvas.replace("student-09", "student-03"), &["line 7 and line 8"]),
        (canvas.replace("tudent-0", "omeone-"), &["none of the class's ids"]),
        ("PK\x03\x04".into(), &["save it as CSV"]),
    ] {
        desk.write("book.csv", book);
        desk.run(&grade).fails(1, words);
    }
}
