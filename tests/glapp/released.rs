//! What users stored with release 1 still opens, and gives the same totals.

use serde_json::Value;

use crate::support::class::{by_id, with_status};
use crate::support::{Desk, PROJECT, assert_says, assert_within, copy_folder};

const STUDENTS: [&str; 4] = ["student-01", "student-02", "student-03", "student-04"];

fn stored(name: &str) -> std::path::PathBuf {
    [PROJECT, "tests/released/1", name].iter().collect()
}

/// Clones a branch of release 1's class into `folder`.
fn clone(desk: &Desk, branch: &str, folder: &str) {
    desk.write("class.bundle", std::fs::read(stored("class.bundle")).unwrap());
    desk.git(".", &format!("clone -q class.bundle -b {branch} {folder}"));
}

/// Fails unless `new` has all that `old` has. It may have more fields.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, place: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let kept = new.get(key).unwrap_or_else(|| panic!("{place} has lost {key}"));
                assert_keeps(value, kept, &format!("{place}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                assert_keeps(old, new, &format!("{place}[{index}]"));
            }
        }
        // A failure's last line quotes floats, whose last digit is the driver's own.
        (Value::String(old), Value::String(new)) => {
            assert_eq!(old.lines().next(), new.lines().next(), "{place}")
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

/// Reads the students' grades, less one flag: that class's work was copied from the master, comments and all.
fn grades_now(desk: &Desk) -> Value {
    let mut students = desk.json("grades/grades.json")["students"].take();
    for student in students.as_array_mut().unwrap() {
        let flags = student["flags"].as_array_mut().unwrap();
        flags.retain(|flag| !flag.as_str().unwrap().starts_with("It has comments of the master's"));
    }
    students
}

fn desk_with_class() -> Desk {
    let desk = Desk::new();
    for id in STUDENTS {
        clone(&desk, id, &format!("class/{id}"));
        desk.git(&format!("class/{id}"), "tag assn5");
    }
    copy_folder(&stored("grades"), &desk.path("grades"));
    desk
}

#[test]
fn release_1s_class_gets_the_same_grades_in_its_own_grades_folder() {
    let desk = desk_with_class();
    let old = desk.json("grades/grades.json");
    // A TA's clone has no grades.json.
    copy_folder(&stored("grades"), &desk.path("clone/grades"));
    std::fs::remove_file(desk.path("clone/grades/grades.json")).unwrap();
    for folder in ["grades", "clone/grades"] {
        desk.run(&format!("grade class -o {folder} --trust-code")).ok();
        let new = desk.json(&format!("{folder}/grades.json"));
        let scores = [0, 1, 2, 3].map(|index| new["students"][index]["score"].as_f64().unwrap());
        assert_eq!(scores, [120.0, 58.0, 80.0, 97.0]);
    }
    assert_keeps(&old["students"], &grades_now(&desk), "students");
}

#[test]
fn release_1s_grades_json_is_kept_for_those_who_are_not_graded_again() {
    let desk = desk_with_class();
    let old = desk.json("grades/grades.json");
    let said = desk.run("grade class -o grades --trust-code --only student-02").ok().out;
    assert_says(&said, &["4 final", "0 changed"]);
    assert_keeps(&old["students"], &grades_now(&desk), "students");
}

#[test]
fn release_1s_course_toml_opens_in_todays_master() {
    let desk = Desk::with_master();
    clone(&desk, "starter", "old");
    desk.write("course.toml", desk.text("old/course.toml").replace("points = 12", "points = 13"));
    assert_says(&desk.run("check").ok().out, &["71 of 71 points, and 20 of 20"]);
    desk.run("starter new").ok();
    assert_says(&desk.run("check new").out, &["0 of 71 points"]);
}

#[test]
fn a_release_1_starter_checks_the_same_before_and_after_an_update() {
    let desk = Desk::new();
    for (id, passes, to_do) in [("student-01", 10, 0), ("student-02", 3, 6), ("student-04", 7, 2)] {
        clone(&desk, id, id);
        let check = || desk.run_in(id, "check --json").json();
        let before = check();
        assert_eq!(with_status(&before, "pass").len(), passes, "{before}");
        assert_eq!(with_status(&before, "todo").len(), to_do, "{before}");

        let own = desk.json(&format!("{id}/starter.json"))["student"].clone();
        let read_own = || -> Vec<Vec<u8>> {
            let names = own.as_array().unwrap().iter().map(|name| name.as_str().unwrap());
            names
                .filter(|name| !name.ends_with("terrain.frag"))
                .map(|name| desk.read(&format!("{id}/{name}")))
                .collect()
        };
        let work = read_own();
        let stage = format!("{id}/shaders/terrain.frag");
        let own_line =
            if to_do == 0 { "float outsideTheGap() { return 1.0; }\n" } else { "// A note.\n" };
        desk.write(&stage, desk.text(&stage) + own_line);
        desk.run(&format!("starter {id}")).ok();
        let upgraded = desk.text(&stage);
        assert!(upgraded.contains(own_line) && !upgraded.contains("finish.glsl"));
        assert!(!desk.path(&format!("{id}/contracts")).exists());
        assert!(read_own() == work);
        assert_eq!(desk.git(id, "status --short"), "");
        // Today's probes give partial credit, and show other cases.
        let after = check();
        for (old, new) in
            before["tasks"].as_array().unwrap().iter().zip(after["tasks"].as_array().unwrap())
        {
            assert_eq!(
                [&old["status"], &old["mistake"]],
                [&new["status"], &new["mistake"]],
                "{new}"
            );
        }
    }
}

#[test]
fn a_syntax_error_costs_one_task_under_release_1s_terrain_frag() {
    let desk = Desk::new();
    clone(&desk, "student-01", "s");
    desk.run("starter s").ok();
    for task in ["tbn", "relief-ray", "pam"] {
        let file = format!("s/shaders/{task}.glsl");
        let sound = desk.text(&file);
        desk.write(&file, format!("{sound}float = (;"));
        let report = desk.run("check --json s").json();
        assert_eq!(with_status(&report, "fail"), [task]);
        assert_eq!(with_status(&report, "pass").len(), 9);
        desk.write(&file, sound);
    }
}

#[test]
fn release_1s_shaders_draw_what_todays_do_before_and_after_an_update() {
    let desk = Desk::with_master();
    desk.give(&["assn6", "assn7"]);
    clone(&desk, "student-01", "old");
    clone(&desk, "student-01", "updated");
    desk.run("starter updated").ok();
    for options in [
        "--scene plane --on shadow,packed",
        "--scene plane --on shadow,exact",
        "--scene sphere --on shadow",
        "--scene plane --on displace --tess 4,4,0,1",
    ] {
        let draw = |shaders: &str| {
            let command =
                format!("render -o out.png --size 96x72 --probe 48,30 {options} {shaders}");
            (desk.run(&command).ok().out, desk.image("out.png"))
        };
        let (numbers, picture) = draw("");
        for project in ["old", "updated"] {
            let (old_numbers, old_picture) = draw(&format!("--shaders {project}/shaders"));
            // Sums round otherwise in another order, and a mesh's B is now crossed and not blended.
            let words = |text: &str| text.split_whitespace().map(String::from).collect::<Vec<_>>();
            assert_eq!(words(&old_numbers).len(), words(&numbers).len(), "{project} {options}");
            for (old, new) in words(&old_numbers).into_iter().zip(words(&numbers)) {
                let is_near = matches!((old.parse::<f64>(), new.parse::<f64>()), (Ok(a), Ok(b)) if (a - b).abs() < 5e-3);
                assert!(old == new || is_near, "{project} {options}: {old} and {new}");
            }
            let apart =
                old_picture.iter().zip(picture.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)));
            assert_within(&format!("{project} {options}"), apart, 0.995, 1.0);
        }
    }
}

#[test]
fn a_mark_that_release_1_gave_is_carried_and_a_new_commit_gets_todays_rules() {
    let desk = desk_with_class();
    let mut old = desk.json("grades/grades.json");
    // Say that release 1 passed a task that fails today, and that the total was not final yet.
    let grade = &mut old["students"][1];
    let tasks = grade["tasks"].as_array_mut().unwrap();
    let task = tasks.iter_mut().find(|task| task["status"] == "fail").unwrap();
    (task["status"], task["score"]) = ("pass".into(), task["max"].clone());
    let id = task["id"].as_str().unwrap().to_owned();
    grade["provisional"] = true.into();
    desk.write("grades/grades.json", old.to_string());

    let status = || {
        desk.run("grade class -o grades --trust-code --only student-02").ok();
        by_id(&desk.json("grades/grades.json")["students"][1]["tasks"], &id)["status"].clone()
    };
    assert_eq!(status(), "pass");
    assert!(desk.text("grades/policy.toml").starts_with("partial-credit = false\n"));
    desk.tag("class/student-02", "assn5");
    assert_eq!(status(), "fail");
}

#[test]
fn the_solution_never_stands_in_for_a_file_that_an_old_project_has_lost() {
    let desk = Desk::new();
    clone(&desk, "student-01", "s");
    for file in ["s/shaders/tbn.glsl", "s/src/assignment/keys.rs"] {
        std::fs::remove_file(desk.path(file)).unwrap();
    }
    assert_eq!(with_status(&desk.run("check --json s").json(), "pass").len(), 8);
    desk.run("render -o out.png --size 8x8 --shaders s/shaders").fails(1, &["tbn.glsl"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs Xvfb"]
fn a_save_shows_in_the_window_of_a_project_that_has_not_been_updated() {
    let desk = Desk::new();
    clone(&desk, "student-01", "s");
    let options = "--scene plane --shaders s/shaders";
    let window = crate::support::xvfb::Window::open(&desk, "64x48", options);
    window.shows(options);
    desk.edit("s/shaders/terrain.frag", "albedo = colorAt(uv);", "albedo = vec3(1.0, 0.0, 0.0);");
    window.shows(options);
}
