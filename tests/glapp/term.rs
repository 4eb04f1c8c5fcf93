//! A whole term: handing out, moving on, late work, and grading each tag.

use serde_json::{Value, json};

use crate::support::class::{by_id, with_status};
use crate::support::{Desk, PROJECT, assert_says};

pub const TERM: [&str; 4] = ["assn4", "assn5", "assn6", "assn7"];

fn table(assignment: &str) -> toml::Table {
    let path = format!("{PROJECT}/assignments/{assignment}/assignment.toml");
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

fn ids(assignment: &str) -> Vec<String> {
    let tasks = table(assignment)["task"].as_array().unwrap().clone();
    tasks.iter().map(|task| task["id"].as_str().unwrap().into()).collect()
}

/// Finds each task's files by their markers, and not as glapp does.
fn files_of(id: &str) -> Vec<String> {
    let mut files = Vec::new();
    for folder in ["shaders", "src/assignment"] {
        for entry in std::fs::read_dir(format!("{PROJECT}/{folder}")).unwrap().map(Result::unwrap) {
            let text = std::fs::read_to_string(entry.path()).unwrap_or_default();
            if text.contains(&format!("// BEGIN {id}\n")) {
                files.push(format!("{folder}/{}", entry.file_name().display()));
            }
        }
    }
    assert!(!files.is_empty(), "{id}");
    files
}

/// Lists the lines of an assignment's solutions that are long enough to give something away.
fn solution_lines(assignment: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for file in ids(assignment).iter().flat_map(|id| files_of(id)) {
        let text = std::fs::read_to_string(format!("{PROJECT}/{file}")).unwrap();
        let gaps = text.split("// BEGIN").skip(1).map(|rest| rest.split("// END").next().unwrap());
        let long = gaps.flat_map(str::lines).map(str::trim).filter(|line| line.len() > 34);
        lines.extend(long.map(String::from));
    }
    assert!(lines.len() >= 8, "{assignment}");
    lines
}

impl Desk {
    /// With a master of its own, whose term is these assignments.
    pub fn with_term(term: &[&str]) -> Desk {
        let desk = Desk::with_master();
        desk.edit("course.toml", "term = [\"assn5\"]", &format!("term = {term:?}"));
        desk
    }

    /// Solves an assignment in four commits, with its worked write-up, and tags it.
    pub fn hand_in(&self, project: &str, assignment: &str) -> String {
        let files: Vec<String> = ids(assignment).iter().flat_map(|id| files_of(id)).collect();
        for (index, file) in files.iter().enumerate() {
            self.take(project, &[file]);
            if index < 4 {
                self.commit(project);
            }
        }
        if assignment == "assn5" {
            self.take(project, &["data/pebbles-norm-bump.pam"]);
        }
        let write_up = format!("{project}/{assignment}.txt");
        self.take(project, &[&format!("{assignment}.txt")]);
        self.edit(&write_up, "Name:\nCampus ID:", "Name: student-01\nCampus ID: AB12345");
        self.tag(project, assignment)
    }

    fn tag(&self, project: &str, tag: &str) -> String {
        let commit = self.commit(project);
        self.git(project, &format!("tag -f {tag}"));
        commit
    }

    /// Grades the folder `class` into a folder named for the assignment.
    fn grade(&self, assignment: &str) -> Value {
        let flags = format!("--assignment {assignment} --accept all --trust-code");
        self.run(&format!("grade class -o grades/{assignment} {flags}")).ok();
        self.json(&format!("grades/{assignment}/grades.json"))["students"].clone()
    }
}

fn task_points(grade: &Value) -> f64 {
    grade["tasks"].as_array().unwrap().iter().map(|task| task["score"].as_f64().unwrap()).sum()
}

#[test]
fn one_student_does_all_four_assignments_in_one_repository_and_an_idle_one_scores_nothing() {
    let desk = Desk::with_term(&TERM);
    desk.run("starter handout").ok();
    for id in ["busy", "idle"] {
        desk.git(".", &format!("clone -q handout class/{id}"));
    }
    for (index, assignment) in TERM.into_iter().enumerate() {
        let ran = desk.run(&format!("starter handout --assignment {assignment}")).ok();
        assert_eq!(ran.err.contains("warning: this hands out"), index > 0, "{}", ran.err);

        // It says truly what it holds, and holds nothing else, not even in its history.
        let (last_line, history) = (ran.out.lines().last().unwrap(), desk.git("handout", "log -p"));
        for (other_index, other) in TERM.into_iter().enumerate() {
            let is_given = other_index < index;
            assert_eq!(last_line.contains(&format!("{other} (")), is_given, "{last_line}");
            for line in solution_lines(other) {
                assert_eq!(history.contains(&line), is_given, "{assignment}: {line}");
            }
            let is_out = other_index <= index;
            assert_eq!(
                desk.path(&format!("handout/assignments/{other}/HANDOUT.md")).exists(),
                is_out
            );
            let probes = desk.git("handout", &format!("ls-files checks/{}.*", ids(other)[3]));
            assert_eq!(!probes.is_empty(), is_out, "{assignment}: {other}");
        }
        let handout = desk.text("handout/HANDOUT.md");
        assert_says(
            &handout,
            &[&format!("git tag {assignment}\n"), &format!("| [{}](#", ids(assignment)[0])],
        );
        assert!(!handout.contains("{{"));
        for picture in handout.split("](").filter_map(|rest| rest.split_once(".jpg)")) {
            assert!(desk.path(&format!("handout/{}.jpg", picture.0)).exists(), "{}", picture.0);
        }

        for id in ["busy", "idle"] {
            desk.git(&format!("class/{id}"), "pull -q --no-rebase --no-edit");
        }
        let report = desk.run_in("class/busy", "check --json").json();
        assert_eq!(report["assignment"], assignment);
        assert_eq!(with_status(&report, "todo"), ids(assignment));
        desk.hand_in("class/busy", assignment);
        desk.tag("class/idle", assignment);
    }

    assert!(
        desk.picture("--shaders class/busy/shaders --on fog,displace")
            == desk.picture("--on fog,displace")
    );
    for (assignment, full) in TERM.into_iter().zip([100.0, 120.0, 100.0, 100.0]) {
        desk.run_in("class/busy", &format!("check --assignment {assignment}")).ok();
        let grades = desk.grade(assignment);
        let (busy, idle) = (by_id(&grades, "busy"), by_id(&grades, "idle"));
        assert_eq!(
            [&busy["score"], &busy["provisional"], &busy["flags"]],
            [&json!(full), &json!(false), &json!([])]
        );
        assert_eq!((task_points(idle), &idle["provisional"]), (0.0, &json!(false)), "{idle}");
    }
}

#[test]
fn late_work_grades_after_moving_on_and_is_flagged_once_the_solutions_have_arrived() {
    let desk = Desk::with_term(&["assn4", "assn7"]);
    desk.run("starter handout").ok();
    let held_back = desk.run("starter handout --assignment assn7 --no-given").ok();
    assert!(
        !held_back.err.contains("warning")
            && !held_back.out.lines().last().unwrap().contains("assn4 (")
    );
    assert!(!desk.path("handout/given").exists());
    desk.git(".", "clone -q handout class/late");
    desk.git(".", "clone -q handout class/copied-files");
    desk.hand_in("class/late", "assn4");

    // Work on the next assignment, even broken work, is no business of this one's.
    desk.edit("class/late/shaders/displace.glsl", "return position;", "return (;");
    desk.commit("class/late");
    let submitted = desk.run_in("class/late", "submit --assignment assn4");
    assert_says(&submitted.out, &["70 of 70"]);
    assert!(!submitted.out.contains("behind"), "{}", submitted.out);
    desk.tag("class/late", "assn4");

    assert_says(&desk.run("starter handout").ok().err, &["hands out the solutions of assn4"]);
    desk.git(".", "clone -q handout class/after");
    desk.run_in("class/after", "take assn4").ok();
    let after = desk.hand_in("class/after", "assn4");
    assert_says(&desk.run_in("class/after", "submit --assignment assn4").err, &["given solutions"]);
    // Deleting them again, or taking them without the manifest, changes nothing.
    desk.git("class/copied-files", "fetch -q");
    desk.git("class/copied-files", "checkout origin/HEAD -- given");
    desk.commit("class/copied-files");
    desk.git("class/copied-files", "rm -q -r given");
    desk.hand_in("class/copied-files", "assn4");
    desk.run("starter class/never-set --assignment assn7").ok();
    desk.tag("class/never-set", "assn4");
    desk.git(".", "clone -q class/never-set class/no-history");
    std::fs::remove_dir_all(desk.path("class/no-history/.git")).unwrap();
    std::fs::remove_file(desk.path("class/no-history/starter.json")).unwrap();
    desk.git("class/no-history", "init -q");
    desk.tag("class/no-history", "assn4");

    let grades = desk.grade("assn4");
    for (id, points, provisional, flag) in [
        ("late", 70.0, false, "[]"),
        ("after", 70.0, true, "given solutions"),
        ("copied-files", 70.0, true, "given solutions"),
        ("never-set", 0.0, true, "does not hold assn4"),
        ("no-history", 70.0, true, "no starter.json"),
    ] {
        let grade = by_id(&grades, id);
        assert_eq!(
            (task_points(grade), &grade["provisional"]),
            (points, &json!(provisional)),
            "{id}"
        );
        assert_says(&grade["flags"].to_string(), &[flag]);
    }
    assert_eq!(by_id(&grades, "late")["score"], 100.0);

    let path = "grades/assn4/overrides/after.toml";
    let mark =
        format!("[[override]]\ntask = 'given'\npoints = 0\nreason = 'Seen.'\ncommit = '{after}'\n");
    desk.write(path, desk.text(path) + &mark);
    assert_eq!(by_id(&desk.grade("assn4"), "after")["provisional"], false);

    // Reverting a commit does not take it out of the history.
    desk.git("handout", "revert --no-edit HEAD");
    let said = desk.run("starter handout --no-given").ok().out;
    assert_says(said.lines().last().unwrap(), &["holds the solutions of assn4"]);
}

#[test]
fn of_two_starters_in_one_repository_the_one_with_the_assignment_is_graded() {
    let desk = Desk::with_term(&["assn4", "assn7"]);
    desk.git(".", "init -q class/student-01");
    desk.run("starter class/student-01/a").ok();
    desk.run("starter class/student-01/b --assignment assn7").ok();
    desk.hand_in("class/student-01/b", "assn7");
    assert_eq!(task_points(&desk.grade("assn7")[0]), 70.0);
}

#[test]
fn an_assignment_that_was_never_set_in_a_starter_arrives_solved() {
    let desk = Desk::with_term(&TERM);
    desk.write(
        "class.bundle",
        std::fs::read(format!("{PROJECT}/tests/released/1/class.bundle")).unwrap(),
    );
    desk.git(".", "clone -q class.bundle -b student-01 old");
    desk.run("starter old --no-given").ok();
    desk.run("check old --task model-to-clip --task tbn").ok();

    desk.run("starter s").ok();
    desk.run("starter s --assignment assn6").ok();
    assert_says(&desk.run("check s --assignment assn5").ok().out, &["70 of 70"]);
    assert_says(&desk.run("check s --assignment assn4").out, &["0 of 70"]);
}

#[test]
fn no_slip_in_the_middle_of_a_term_hands_out_a_solution_unsaid() {
    let desk = Desk::with_term(&TERM);
    desk.run("starter s --assignment assn5").ok();
    desk.run_in("s", "starter .").fails(1, &["built-in", "Run this in that master's folder"]);

    desk.edit("course.toml", "\"assn5\", \"assn6\", ", "");
    desk.run("starter s").fails(1, &["it is at assn5, which `term` no longer has"]);
    desk.edit("course.toml", "\"assn7\"]", "\"assn5\", \"assn7\"]");
    desk.edit("assignments/assn5/assignment.toml", "points = 12", "points = 12\non = false");
    assert_says(
        &desk.run("starter s").ok().err,
        &["hands out the solutions of assn5 (tbn); assn6 ("],
    );
    desk.run_in("s", "take tbn").ok();

    desk.run("pebbles -o data --seed 3").ok();
    assert_says(&desk.run("starter s").ok().err, &["must pack them again"]);
}

#[test]
fn work_on_the_master_does_not_hold_up_a_collection() {
    let desk = Desk::with_master();
    desk.run("starter class/student-01").ok();
    let commit = desk.tag("class/student-01", "assn5");
    for file in ["checks/displace.frag", "data/pebbles.ppm"] {
        std::fs::remove_file(desk.path(file)).unwrap();
    }
    assert_says(&desk.run("grade class -o out --collect").ok().out, &[&commit]);
    desk.run("check").fails(1, &["needs the probe checks/displace.frag"]);
}

#[test]
fn a_grades_folder_remembers_its_assignment_and_refuses_another() {
    let desk = Desk::with_term(&TERM);
    desk.run("starter class/student-01").ok();
    desk.run("grade class -o out --collect").fails(2, &["--assignment", "assn4, assn5"]);
    desk.run("grade class -o out --collect --assignment assn9").fails(2, &["no assignment assn9"]);
    desk.run("grade class -o out --collect --assignment assn5").ok();
    assert_says(&desk.run("grade class -o out --collect").ok().out, &["no tag assn5"]);
    let record = desk.read("out/collected/student-01.jsonl");
    for flags in ["--assignment assn7", "--tag assn7 --collect"] {
        desk.run(&format!("grade class -o out {flags}")).fails(1, &["grades of assn5", "assn7"]);
    }
    assert_eq!(desk.read("out/collected/student-01.jsonl"), record);

    // Release 1 left no record of it, and git leaves out its grades.json.
    for has_grades in [true, false] {
        let stored = std::path::Path::new(PROJECT).join("tests/released/1/grades");
        crate::support::copy_folder(&stored, &desk.path("old"));
        if !has_grades {
            std::fs::remove_file(desk.path("old/grades.json")).unwrap();
        }
        desk.run("grade class -o old --assignment assn7").fails(1, &["grades of assn5"]);
    }
    desk.run("grade class -o old --assignment assn5 --collect").ok();
}

#[test]
fn a_syntax_error_in_a_tessellation_stage_costs_the_mark_for_compiling() {
    let desk = Desk::with_term(&["assn7"]);
    // It is lost even if no picture of the report is displaced.
    desk.edit("assignments/assn7/assignment.toml", "\"normal\", \"displace\"", "\"normal\"");
    for (id, file, old, new) in [
        ("control", "tess-factors", "/ 3.0);", "/ 3.0)"),
        ("evaluation", "displace", "return", "show(height); return"),
    ] {
        desk.run(&format!("starter class/{id}")).ok();
        desk.hand_in(&format!("class/{id}"), "assn7");
        desk.edit(&format!("class/{id}/shaders/{file}.glsl"), old, new);
        desk.tag(&format!("class/{id}"), "assn7");
    }
    let grades = desk.grade("assn7");
    for (id, score) in [("control", 75.0), ("evaluation", 95.0)] {
        assert_eq!(by_id(&by_id(&grades, id)["process"], "compiles")["score"], 0.0);
        assert_eq!(by_id(&grades, id)["score"], score);
    }
}

#[test]
fn moving_on_keeps_every_file_of_the_students_and_taking_a_solution_saves_theirs() {
    let desk = Desk::with_term(&TERM);
    desk.run("starter s").ok();
    desk.run_in("s", "take lambert").fails(1, &["nothing to take"]);
    desk.run_in("s", "check --assignment assn5").fails(2, &["not been handed out"]);
    let waiting =
        desk.run_in("s", "render -o glapp-1.png --size 32x32 --on relief --scene cube").ok();
    assert_says(
        &waiting.err,
        &[
            "assn5 is still to come",
            "do nothing: relief",
            "assn6 is still to come",
            "not built here",
        ],
    );

    let own = [
        "shaders/lambert.glsl",
        "assn4.txt",
        "shaders/tbn.glsl",
        "shaders/displace.glsl",
        "my-look.toml",
    ];
    desk.write("s/my-look.toml", "depth = 0.02\n");
    for file in &own[..4] {
        desk.write(&format!("s/{file}"), desk.text(&format!("s/{file}")) + "// mine\n");
    }
    desk.write("s/src/assignment/pam.rs", "working ahead (");
    desk.take("s", &["src/assignment/ground_height.rs"]);
    desk.run_in("s", "check --task ground-height").ok();
    desk.edit("shaders/tbn.glsl", "Returns the", "Gives the");
    desk.edit("shaders/normal-map.glsl", "Returns a", "Gives a");
    let before = own.map(|file| desk.read(&format!("s/{file}")));
    desk.edit("shaders/lambert.glsl", "matte surface", "corrected surface");
    desk.run("starter s --assignment assn5").ok();
    desk.run("starter s").ok();
    assert!(own.map(|file| desk.read(&format!("s/{file}"))) == before);
    assert!(!desk.path("s/saved-edits").exists());

    assert_eq!(desk.git("s", "ls-files contracts"), "contracts/lambert.glsl\ncontracts/tbn.glsl");
    assert_says(&desk.text("s/shaders/normal-map.glsl"), &["Gives a"]);
    assert_says(
        &desk.text("s/contracts/lambert.glsl"),
        &["corrected surface", "return 0.5 * albedo;"],
    );
    assert_says(&desk.run_in("s", "check --task lambert").err, &["contracts/lambert.glsl"]);

    assert_says(&desk.text("s/given/README.md"), &["cargo run -- take"]);
    desk.run_in("s", "take lambert tbn").fails(1, &["no solution of tbn"]);
    assert_eq!(desk.read("s/shaders/lambert.glsl"), before[0]);
    desk.run_in("s", "take lambert").ok();
    assert_eq!(desk.read("s/saved-edits/shaders-lambert.glsl"), before[0]);
    desk.run_in("s", "check --task lambert").ok();
    desk.run("starter s --assignment assn4").fails(1, &["cannot go back"]);
}

#[test]
fn what_went_out_solved_cannot_be_set_later() {
    let desk = Desk::with_master();
    let said = desk.run("starter s").ok().out;
    assert_says(
        &said,
        &["cannot be set later", "assn7 (patch-blend, tess-factors, displace, mip-level)"],
    );
    assert!(!said.contains("tbn"));
    desk.run("starter s --assignment assn7").fails(2, &["not in `term`"]);
    desk.run("grade . -o out --assignment assn7").fails(2, &["not in `term`"]);
    desk.run("check --assignment assn7").ok();

    desk.edit("course.toml", "[\"assn5\"]", "[\"assn5\", \"assn7\"]");
    desk.run("starter s --assignment assn7").fails(1, &["went out solved", "tess-factors"]);
    let ran = desk.run("starter s").ok();
    assert_says(&ran.err, &["warning: these went out solved"]);
    assert_says(ran.out.lines().last().unwrap(), &["solutions of assn7 ("]);
}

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
        ("course.toml", "[\"assn5\"]", "['assn55']", "has assn4, assn5, assn6, assn7"),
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

/// Follows docs/new-task.md, whose blocks each come after a line that names their file.
fn follow_the_guide(desk: &Desk) {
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
    desk.edit("course.toml", "[\"assn5\"]", "[\"assn5\", \"assn8\"]");
}

#[test]
fn the_guides_fifth_assignment_arrives_in_a_running_term_with_no_change_to_rust() {
    let desk = Desk::with_master();
    let student = "class/student-01";
    desk.run(&format!("starter {student}")).ok();
    desk.solve(student);
    desk.commit(student);
    follow_the_guide(&desk);
    assert_says(&desk.run("answers --assignment assn8").ok().out, &["1 legal", "1 known"]);
    let sphere = "--scene sphere --on rim";
    let solved = desk.picture(sphere);
    assert!(solved != desk.picture("--scene sphere"));

    desk.run(&format!("starter {student} --assignment assn8")).ok();
    let task = || by_id(&desk.run_in(student, "check --json").json()["tasks"], "fresnel").clone();
    let file = format!("{student}/shaders/fresnel.glsl");
    assert_eq!(task()["status"], "todo");
    desk.write(&file, desk.text("shaders/fresnel.glsl").replace("5.0", "2.0"));
    assert_eq!(task()["mistake"], "wrong-power");
    desk.write(&file, desk.text("shaders/fresnel.glsl"));
    desk.run_in(student, &format!("render -o glapp-1.png --size 160x120 {sphere}")).ok();
    assert!(desk.image(&format!("{student}/glapp-1.png")) == solved);
    desk.run_in(student, "check --assignment assn5").ok();

    desk.write(
        &format!("{student}/assn8.txt"),
        "Name: student-01\nCampus ID: 1\nHelp received: none",
    );
    desk.tag(student, "assn8");
    assert_eq!(desk.grade("assn8")[0]["score"], 10.0);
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
    assert_says(
        &desk.run("check s --task ground-height").fails(1, &[]).out,
        &["expected 1.0000, got 1.0020"],
    );
}
