//! Filling a gradebook's export.

use staff::grade::folder::GradesFolder;
use staff::grade::grades::Grade;
use staff::grade::rubric::Rubric;
use staff::grade::sheet::gradebook::{Filling, Gradebook, OverMaximum};
use staff::grade::sheet::roster::Student;

use crate::sheets::{utf16, xlsx};

const CANVAS: &str = "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Quiz 5 (76),Assignment 5 (77),Current Score\r\n\
        ,,,,,,Manual Posting,\r\n    Points Possible,,,,,10.00,100.00,(read only)\r\n\r\n\
        \"01, Student\",11,,Student-01,A,9.50,{1},95\r\n\"02, \"\"S\"\"\",12,,student-02@example.edu,A,,{2},\r\n\
        \"03, Student\",13,,student-03,A,,7,\r\n\"09, Student\",19,,student-09,A,,,";
const FROM_CANVAS: &str = "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Assignment 5 (77)\r\n\
        ,,,,,Manual Posting\r\n    Points Possible,,,,,100.00\r\n\r\n\
        \"01, Student\",11,,Student-01,A,{1}\r\n\"02, \"\"S\"\"\",12,,student-02@example.edu,A,{2}";
const BLACKBOARD: &str = "Grades for spring\n\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Student ID\"\t\"assn5 [Total Pts: 100 Score] |534283\"\n\
        \"Étudiant\"\t\"01\"\t\"student-01\"\t\"\"\t\"{1}\"\n\"Student\"\t\"02\"\t\"student-02\"\t\"\"\t\"{2}\"";
const EUROPEAN: &str =
    "Last Name;Username;Old |1;assn5 |2\nA;student-01;1,5;{1}\nB;student-02;;{2}\n";
const FROM_EUROPEAN: &str = "Last Name;Username;assn5 |2\nA;student-01;{1}\nB;student-02;{2}\n";
const MOODLE: &str = "\"First name\",\"Last name\",\"ID number\",Institution,\"Email address\",\"Assignment: assn5 (Real)\",\
        \"Assignment: assn5 (Percentage)\",\"Course total (Real)\",\"Last downloaded from this course\"\n\
        A,B,,,student-01@example.edu,{1},-,9.00,1790000000\nC,D,,,student-02@example.edu,{2},-,-,1790000000\n";
const FROM_MOODLE: &str = "\"First name\",\"Last name\",\"ID number\",\"Email address\",\"Assignment: assn5 (Real)\",\
        \"Last downloaded from this course\"\n\
        A,B,,student-01@example.edu,{1},1790000000\nC,D,,student-02@example.edu,{2},1790000000\n";
const BRIGHTSPACE: &str = "OrgDefinedId,Username,Last Name,Quiz Points Grade <Numeric MaxPoints:10>,\
        assn5 Points Grade <Numeric MaxPoints:100 Weight:5>,End-of-Line Indicator\n\
        #0011,#student-01,A,9,{1},#\n#0012,#student-02,B,8,{2},#\n";
const FROM_BRIGHTSPACE: &str = "OrgDefinedId,Username,assn5 Points Grade <Numeric MaxPoints:100 Weight:5>,\
        End-of-Line Indicator\n#0011,#student-01,{1},#\n#0012,#student-02,{2},#\n";

/// The file that was written, and the remarks on it. An error is in words.
type Outcome = Result<(Vec<u8>, String), String>;

/// Fills `book` for a class with two final scores, one that is provisional, and one student with none.
fn fill_for(tag: &str, book: impl AsRef<[u8]>, choose: impl Fn(&mut Filling)) -> Outcome {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("book.csv");
    std::fs::write(&path, book).unwrap();
    let mut filling = Filling::default();
    choose(&mut filling);

    let ids = ["student-01", "student-02", "student-03", "student-04"];
    let class = ids.map(|id| Student { id: id.into(), ..Student::default() });
    let mut grades = ids.map(Grade::new);
    (grades[0].score, grades[1].score, grades[2].score) = (Some(120.0), Some(112.5), Some(120.0));
    grades[2].provisional = true;
    let rubric =
        Rubric { name: "assn5".into(), tag: tag.into(), full_marks: 100.0, ..Rubric::default() };
    let filled = Gradebook::read(&path, &filling, &rubric, &class)
        .and_then(|book| book.fill(&grades, &GradesFolder::at(scratch.path())));
    let filled = filled.map_err(|error| format!("{error:#}"))?;
    Ok((std::fs::read(filled.path).unwrap(), filled.remarks.join("\n")))
}

fn fill(book: impl AsRef<[u8]>, choose: impl Fn(&mut Filling)) -> Outcome {
    fill_for("assn5", book, choose)
}

fn text(outcome: Outcome) -> String {
    let (file, remarks) = outcome.unwrap();
    String::from_utf8(file).unwrap() + "\n" + &remarks
}

#[track_caller]
fn assert_says(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} in:\n{text}");
}

fn keep(filling: &mut Filling) {
    filling.over_maximum = Some(OverMaximum::Keep);
}

#[test]
fn each_systems_export_comes_back_as_it_was_saved_with_only_the_final_scores() {
    let utf8: fn(&str) -> Vec<u8> = |text| text.into();
    let ansi: fn(&str) -> Vec<u8> = |text| encoding_rs::WINDOWS_1252.encode(text).0.into();
    for (book, filled, encode, score) in [
        (BLACKBOARD, BLACKBOARD, utf16 as fn(&str) -> Vec<u8>, "112.5"),
        (EUROPEAN, FROM_EUROPEAN, utf8, "112,5"),
        (MOODLE, FROM_MOODLE, utf8, "112.5"),
        (
            &MOODLE.replace(',', ";").replace("9.00", "-"),
            &FROM_MOODLE.replace(',', ";"),
            utf8,
            "112.5",
        ),
        (&MOODLE.replace(',', ":"), &FROM_MOODLE.replace(',', ":"), utf8, "112.5"),
        (BLACKBOARD, BLACKBOARD, ansi, "112.5"),
        (BRIGHTSPACE, FROM_BRIGHTSPACE, utf8, "112.5"),
        (CANVAS, FROM_CANVAS, utf8, "112.5"),
    ] {
        let (file, remarks) =
            fill(encode(&book.replace("{1}", "").replace("{2}", "0")), keep).unwrap();
        assert_eq!(file, encode(&filled.replace("{1}", "120").replace("{2}", score)), "{book}");
        assert_says(&remarks, &["not in the gradebook: student-04"]);
    }
    let workbook =
        xlsx(&[&[&["Student", "ID", "SIS Login ID", "assn5 (1)"], &["A", "7", "student-01", ""]]]);
    assert_eq!(
        fill(workbook, keep).unwrap().0,
        b"Student,ID,SIS Login ID,assn5 (1)\nA,7,student-01,120\n"
    );
    let excused = "Student,ID,SIS Login ID,assn5 (1)\nA,1,student-01,EX";
    assert_says(&text(fill(excused, keep)), &["student-01 is excused"]);
}

#[test]
fn a_column_of_another_maximum_needs_a_choice() {
    let quiz = |scale, no_scale| {
        fill(CANVAS, move |filling| {
            (filling.column, filling.scale, filling.no_scale) =
                (Some("quiz".into()), scale, no_scale)
        })
    };
    assert_says(
        &quiz(false, false).unwrap_err(),
        &["out of 10, and these scores are out of 100", "--scale"],
    );
    assert_says(&text(quiz(true, false)), &["Student-01,A,12\r", ",A,11.25"]);
    let remarks = quiz(false, true).unwrap().1;
    assert_says(
        &remarks,
        &[
            "had 9.5, and now has 120",
            "only in the gradebook: line 8",
            "student-03 is 120 (provisional)",
        ],
    );
    assert!(!remarks.contains("Points Possible"));

    for (book, harm) in [(MOODLE, "reject the whole file"), (BRIGHTSPACE, "would cap them")] {
        assert_says(
            &fill(book, |_| {}).unwrap_err(),
            &["student-01, student-02", harm, "--over-maximum"],
        );
        let capped = text(fill(book, |filling| filling.over_maximum = Some(OverMaximum::Cap)));
        assert_eq!(capped.matches(",100,").count(), 2);
    }
    let out_of_20 = fill(MOODLE, |filling| {
        keep(filling);
        (filling.out_of, filling.scale) = (Some(20), true);
    });
    assert_says(&text(out_of_20), &[",24,", ",22.5,"]);
}

#[test]
fn no_other_assignments_column_is_filled() {
    let lone = |title: &str| format!("Student,ID,SIS Login ID,{title} (1)\nA,1,student-01,");
    for title in ["Assessment 5", "Assignment 50", "Quiz 1", "Assignment 0.5", "assn5 resubmission"]
    {
        assert_says(&fill(lone(title), keep).unwrap_err(), &["--column", title]);
    }
    assert_says(&fill_for("assn10", lone("Assignment 1"), keep).unwrap_err(), &["--column"]);
    for (book, words) in [
        ("Vorname,E-Mail-Adresse,Aufgabe: assn5 (Punkte)".into(), &["in English"][..]),
        (CANVAS.replace("Assignment 5", "Terrain"), &["--column", "Quiz 5 (76); Terrain (77)"]),
        ("Student,ID,SIS Login ID,Assn4 (1)\nA,1,student-01,90".into(), &["--column", "Assn4"]),
        (MOODLE.replace("Assignment:", "Quiz:"), &["--column", "Quiz: assn5"]),
        (CANVAS.replace("student-09", "student-03"), &["line 7 and line 8"]),
        (CANVAS.replace("tudent-0", "omeone-"), &["none of the class's ids"]),
        ("PK\x03\x04".into(), &["save it as CSV"]),
    ] {
        assert_says(&fill(book, keep).unwrap_err(), words);
    }
}
