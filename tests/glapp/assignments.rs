//! Writing an assignment: its file, its handout, its switches and its probes.

use crate::support::class::by_id;
use crate::support::term::{TERM, ids};
use crate::support::{Desk, PROJECT, assert_says};

#[test]
fn a_term_that_cannot_work_is_refused_in_words() {
    let desk = Desk::with_master();
    let assn7 = "assignments/assn7/assignment.toml";
    let switch = |name: &str, constant: &str, key: &str| {
        format!(
            "[[switch]]\nname = '{name}'\nconstant = '{constant}'\nlabel = ''\nkey = '{key}'\n[[picture]]"
        )
    };
    for (file, old, new, words) in [
        ("course.toml", "[\"assn5\"]", "[]", "`term` is empty"),
        (
            "course.toml",
            "[\"assn5\"]",
            "['assn55']",
            "has assn1, assn2, assn3, assn4, assn5, assn6, assn7, final, post, shadows, sky",
        ),
        ("course.toml", "[\"assn5\"]", "['assn5', 'assn5']", "twice"),
        ("course.toml", "[\"assn5\"]", "['assn7', 'assn5']", "assn7 needs assn5"),
        ("course.toml", "[\"assn5\"]", "'assn5'", "course.toml:"),
        ("course.toml", "term =", "terms =", "terms"),
        (assn7, "id = \"displace\"", "id = \"tbn\"", "`tbn` is taken twice"),
        (assn7, "brings = [\"displace\"]", "brings = ['bumps']", "no switch 'bumps'"),
        (assn7, "\"assn7.txt\"", "'../notes.txt'", "plain path"),
        (assn7, "[[picture]]", &switch("fog", "mistOn", "J"), "`fog` is taken twice"),
        (assn7, "[[picture]]", &switch("mist", "mist on", "J"), "a constant has only"),
        (assn7, "[[picture]]", &switch("mist", "mistOn", "w"), "cannot have the key W"),
        ("assignments/assn5/HANDOUT.md", "{{tasks}}", "{{taks}}", "cannot fill in {{taks}}"),
    ] {
        let sound = desk.text(file);
        desk.edit(file, old, new);
        desk.run("starter s").fails(1, &[words]);
        assert!(!desk.path("s").exists());
        desk.write(file, sound);
    }
    // The picture does not wait for it.
    desk.write("course.toml", "term = [");
    assert_says(
        &desk.run("render -o out.png --size 8x8").ok().err,
        &["without the course's settings"],
    );
}

#[test]
fn a_handout_has_the_points_and_the_tag_of_its_assignment() {
    let desk = Desk::with_master();
    desk.edit("assignments/assn5/assignment.toml", "points = 12", "points = 13.5");
    desk.edit("assignments/assn5/assignment.toml", "tag = \"assn5\"", "tag = \"hw2\"");
    desk.run("starter s").ok();
    let handout = desk.text("s/HANDOUT.md");
    assert_says(
        &handout,
        &["| [tbn](#tbn) | `shaders/tbn.glsl` | 13.5 |", "| 10 extra |", "git tag hw2\n"],
    );
    for assignment in TERM {
        let page = desk.text(&format!("assignments/{assignment}/HANDOUT.md"));
        for id in ids(assignment) {
            assert_says(&page, &[&format!("\n### {id}\n")]);
        }
    }
}

pub const GUIDES_TASKS: [&str; 4] = [
    "shaders/vignette.glsl",
    "shaders/lens.glsl",
    "src/assignment/film_strip.rs",
    "shaders/rim-light.glsl",
];

/// Follows docs/new-task.md, whose blocks each come after a line that names their file.
pub fn follow_the_guide(desk: &Desk) {
    let guide = std::fs::read_to_string(format!("{PROJECT}/docs/new-task.md")).unwrap();
    let pieces: Vec<&str> = guide.split("```").collect();
    for [before, block] in pieces.as_chunks().0 {
        let (caption, block) =
            (before.trim().lines().last().unwrap(), block.split_once('\n').unwrap().1);
        let Some(path) = caption.split('`').find(|word| word.contains('/')) else { continue };
        if caption.contains("before its `return`") {
            desk.edit(path, "    return fogOn", &format!("{block}    return fogOn"));
        } else if caption.starts_with("Add to") {
            desk.write(path, desk.text(path) + block);
        } else {
            desk.write(path, block);
        }
    }
    desk.edit(
        "course.toml",
        "\"]\n\n# The assignments whose",
        "\", \"assn8\"]\n\n# The assignments whose",
    );
}

#[test]
fn the_guides_assignment_arrives_in_a_running_term() {
    let desk = Desk::with_master();
    let student = "class/student-01";
    desk.run(&format!("starter {student}")).ok();
    desk.solve(student);
    desk.commit(student);
    follow_the_guide(&desk);
    let (list, sound) = ("instructor/film-strip.toml", desk.text("instructor/film-strip.toml"));
    desk.write(list, format!("{sound}[[property]]\nid = 'unasked'\nname = 'it'\nhint = 'No.'"));
    desk.run("answers --assignment assn8").fails(1, &["leaves the panel of `unasked` black"]);
    desk.write(list, sound);
    assert_says(&desk.run("answers --assignment assn8").ok().out, &["1 legal", "1 known"]);
    let solved = desk.picture("--on rim");
    assert!(solved != desk.picture(""));

    desk.run(&format!("starter {student} --assignment assn8")).ok();
    let task = || {
        by_id(&desk.run_in(student, "check --json --task vignette").json()["tasks"], "vignette")
            .clone()
    };
    assert_eq!(task()["status"], "todo");
    let slip = desk.text("shaders/vignette.glsl").replace("dot(uv - 0.5, ", "length(");
    desk.write(&format!("{student}/shaders/vignette.glsl"), slip);
    assert_eq!(task()["mistake"], "not-squared");
    for file in GUIDES_TASKS {
        desk.write(&format!("{student}/{file}"), desk.read(file));
    }
    desk.add_highlight(student);
    desk.run_in(student, "render -o glapp-1.png --size 160x120 --on rim").ok();
    assert!(desk.image(&format!("{student}/glapp-1.png")) == solved);
    desk.run_in(student, "check --assignment assn5").ok();

    desk.write(
        &format!("{student}/assn8.txt"),
        "Name: student-01\nCampus ID: AB12345\nHelp received: none",
    );
    desk.tag(student, "assn8");
    assert_eq!(desk.grade("assn8")[0]["score"], 25.0);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Xvfb"]
fn a_switch_from_an_assignment_has_its_key_in_the_window() {
    let desk = Desk::with_master();
    follow_the_guide(&desk);
    let window = crate::support::xvfb::Window::open(&desk, "160x120", "--scene sphere");
    window.shows("--scene sphere");
    window.press("j");
    window.shows("--scene sphere --on rim");
}

#[test]
fn numbers_from_rust_are_compared_as_numbers_within_the_tolerance() {
    let desk = Desk::with_term(&["assn4"]);
    desk.run("starter s").ok();
    desk.take("s", &["src/assignment/ground_height.rs"]);
    desk.edit("s/src/assignment/ground_height.rs", "/ whole", "/ whole + 0.002");
    desk.run("check s --task ground-height").ok();
    desk.edit(
        "s/assignments/assn4/assignment.toml",
        "corners[0][2]\"]",
        "corners[0][2]\"]\ntolerance = 0.001",
    );
    assert_says(&desk.run("check s --task ground-height").fails(1, &[]).out, &["off by 0.002"]);
}
