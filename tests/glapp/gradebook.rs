//! `grade --gradebook`. tests/unit/gradebooks.rs has each system's exports.

use crate::support::{Desk, assert_says};

const GRADE: &str = "grade class -o out --trust-code --accept all";

#[test]
fn each_flag_reaches_the_gradebook_and_a_filled_copy_never_outlasts_its_scores() {
    let desk = Desk::with_small_assignment();
    desk.enrol("student-01", |_| {});
    desk.write_policy("");
    desk.write("book.csv", "Student,ID,SIS Login ID,Quiz (1)\nA,1,student-01,");
    let (filling, filled) =
        (format!("{GRADE} --gradebook book.csv --column quiz"), "out/gradebook-filled.csv");
    let score = |flags: &str| {
        assert_says(
            &desk.run(&format!("{filling} {flags}")).ok().out,
            &["1 filled in", "under Quiz"],
        );
        desk.text(filled).rsplit(',').next().unwrap().trim().to_owned()
    };
    assert_eq!(score("--out-of 94 --scale"), "94");
    assert_eq!(score("--out-of 20 --no-scale --over-maximum cap"), "20");
    desk.run(&format!("{filling} --out-of 20")).fails(1, &["--scale"]);
    assert!(!desk.path(filled).exists());

    assert_eq!(score(""), "47");
    desk.run(GRADE).ok();
    assert!(desk.path(filled).exists());
    desk.write(
        "out/overrides/student-01.toml",
        "[[override]]\ntask = 'total'\npoints = 3\nreason = 'Said.'",
    );
    desk.run(GRADE).ok();
    assert!(!desk.path(filled).exists());
}
