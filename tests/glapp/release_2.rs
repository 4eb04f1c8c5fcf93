//! What users stored with release 2 still opens, and gives the same totals.

use crate::support::class::with_status;
use crate::support::{Desk, PROJECT, assert_says, copy_folder};

const STUDENTS: [&str; 3] = ["student-01", "student-02", "student-03"];
const GRADED: [&str; 3] = ["assn4", "assn5", "assn6"];

fn stored(name: &str) -> std::path::PathBuf {
    [PROJECT, "tests/released/2", name].iter().collect()
}

/// Makes today's master with release 2's course.toml, its repositories in `class`, and its `grades`.
fn desk_with_term() -> Desk {
    let desk = Desk::with_master();
    for name in ["course.toml", "class.bundle", "totals.csv"] {
        desk.write(name, std::fs::read(stored(name)).unwrap());
    }
    for id in STUDENTS {
        desk.git(".", &format!("init -q --bare -b main class/{id}"));
        let tags = GRADED.map(|tag| format!("{id}/{tag}:refs/tags/{tag}")).join(" ");
        let fetch = format!("fetch -q ../../class.bundle {id}/main:main {tags}");
        desk.git(&format!("class/{id}"), &fetch);
    }
    copy_folder(&stored("grades"), &desk.path("grades"));
    desk
}

#[test]
fn its_totals_stay_the_same_and_final_before_and_after_grading_again() {
    let desk = desk_with_term();
    let assert_same_totals =
        || assert_eq!(desk.run("totals grades").ok().out, desk.text("totals.csv"));
    assert_same_totals();
    assert!(!desk.text("grades/assn5/policy.toml").contains("process-rules"));

    // The last mark may have come by `git pull`, after grades.json was written.
    let mut grades = desk.json("grades/assn6/grades.json");
    let grade = &mut grades["students"][0];
    (grade["provisional"], grade["process"][1]["owed"]) = (true.into(), true.into());
    desk.write("grades/assn6/grades.json", grades.to_string());

    // A TA's clone of the grades has neither of these files.
    for file in ["grades.json", "findings.json"] {
        std::fs::remove_file(desk.path(&format!("grades/assn4/{file}"))).unwrap();
    }
    for assignment in GRADED {
        let said = desk.run(&format!("grade class -o grades/{assignment} --trust-code")).ok().out;
        assert_says(&said, &["3 final"]);
        assert_same_totals();
    }
    let feedback = desk.text("grades/assn5/feedback/student-02.txt");
    assert_says(&feedback, &["Only the order of one product.", "Clear and tidy."]);

    // Neither a new kind of doubt nor a change of the master unsettles them.
    let policy = "grades/assn6/policy.toml";
    desk.edit("assignments/assn6/assignment.toml", "write-up = 10", "write-up = 12");
    desk.edit(policy, "deadline = \"2026", "# deadline = \"2026");
    let grade = "grade class -o grades/assn6 --trust-code";
    let ran = desk.run(grade).ok();
    assert_says(&ran.out, &["3 final"]);
    assert_says(&ran.err, &["student-01  92 -> 94", "The old scores stand"]);
    assert_says(
        &desk.run(&format!("{grade} --settle changed")).ok().out,
        &["student-01  92 -> 94\n"],
    );
}

#[test]
fn an_update_keeps_its_students_work_and_the_solutions_that_they_were_given() {
    let desk = desk_with_term();
    let kept = |id: &str| {
        let paths =
            "GLapp/given GLapp/shaders/play.glsl GLapp/shaders/terrain.frag GLapp/assn6.txt";
        desk.git(&format!("class/{id}"), &format!("ls-tree -r main {paths}"))
    };
    let before = STUDENTS.map(kept);
    assert_says(&before[0], &["given/assn4/lambert.glsl"]);

    assert_says(&desk.run("hand-out class --push").ok().out, &["at assn6"]);
    assert_eq!(STUDENTS.map(kept), before);
    for id in ["student-01", "student-03"] {
        desk.git(".", &format!("clone -q class/{id} {id}"));
        let project = format!("{id}/GLapp");
        let report = desk.run_in(&project, "check --assignment assn5 --json").json();
        assert!(with_status(&report, "pass").contains(&"shade".to_owned()), "{report}");
        desk.run_in(&project, "render -o out.png --size 32x32 --play").ok();
    }
}

#[test]
fn an_instructors_own_assignment_is_proved_handed_out_and_checked() {
    let desk = Desk::with_term(&["assn8"]);
    copy_folder(&stored("own-assignment"), &desk.path("."));
    desk.edit(
        "shaders/fragment-tasks.glsl",
        "#include \"lambert.glsl\"",
        "#include \"lambert.glsl\"\n#include \"fresnel.glsl\"",
    );
    let declarations = "shaders/framework/tasks.glsl";
    desk.write(
        declarations,
        desk.text(declarations) + "float fresnel(float facing, float headOn);\n",
    );
    desk.run("answers --assignment assn8").ok();

    desk.run("starter s").ok();
    assert_says(&desk.run("check s").out, &["0 of 5 points"]);
    desk.write("s/shaders/fresnel.glsl", desk.read("shaders/fresnel.glsl"));
    assert_says(&desk.run("check s").ok().out, &["5 of 5 points"]);
}
