//! Masters with a term of their own, and students who work through it.

use serde_json::Value;

use super::{Desk, PROJECT};

pub const TERM: [&str; 10] =
    ["assn1", "assn2", "assn3", "assn4", "assn5", "assn6", "assn7", "shadows", "post", "sky"];
/// The assignments that draw the terrain.
pub const TERRAIN: [&str; 4] = ["assn4", "assn5", "assn6", "assn7"];
/// The others, each with its scene.
pub const SCENES: [(&str, &str); 6] = [
    ("assn1", "triangle"),
    ("assn2", "robot"),
    ("assn3", "island"),
    ("shadows", "courtyard"),
    ("post", "lanterns"),
    ("sky", "lagoon"),
];

fn table(assignment: &str) -> toml::Table {
    let path = format!("{PROJECT}/assignments/{assignment}/assignment.toml");
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

pub fn ids(assignment: &str) -> Vec<String> {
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
pub fn solution_lines(assignment: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for file in ids(assignment).iter().flat_map(|id| files_of(id)) {
        let text = std::fs::read_to_string(format!("{PROJECT}/{file}")).unwrap();
        let gaps = text.split("// BEGIN").skip(1).map(|rest| rest.split("// END").next().unwrap());
        let long = gaps.flat_map(str::lines).map(str::trim).filter(|line| line.len() > 34);
        // The new assignments' plainest OpenGL calls are in other files too.
        let long = long.filter(|line| TERRAIN.contains(&assignment) || !line.starts_with("gl."));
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

    /// Sets the list of assignments whose solutions students may have.
    pub fn give(&self, given: &[&str]) {
        let text = self.text("course.toml");
        let line = text.lines().find(|line| line.starts_with("given =")).unwrap();
        self.edit("course.toml", line, &format!("given = {given:?}"));
    }

    /// Solves an assignment over several days, with its worked write-up, and tags it.
    pub fn hand_in(&self, project: &str, assignment: &str) -> String {
        let files: Vec<String> = ids(assignment).iter().flat_map(|id| files_of(id)).collect();
        for (index, file) in files.iter().enumerate() {
            self.take_as_own(project, &[file]);
            self.commit_at(project, &format!("2020-01-{}T12:00:00Z", 10 + index));
        }
        if assignment == "assn5" {
            self.take(project, &["data/pebbles-norm-bump.pam"]);
        }
        let write_up = format!("{project}/{assignment}.txt");
        self.take(project, &[&format!("{assignment}.txt")]);
        self.edit(
            &write_up,
            "Name:\nCampus ID:",
            &format!("Name: {project}\nCampus ID: no. {project}"),
        );
        self.tag(project, assignment)
    }

    pub fn tag(&self, project: &str, tag: &str) -> String {
        let commit = self.commit(project);
        self.git(project, &format!("tag -f {tag}"));
        commit
    }

    /// Grades the folder `class` into a folder named for the assignment.
    pub fn grade(&self, assignment: &str) -> Value {
        let flags =
            format!("--assignment {assignment} --accept all --trust-code --settle no-deadline");
        self.run(&format!("grade class -o grades/{assignment} {flags}")).ok();
        self.json(&format!("grades/{assignment}/grades.json"))["students"].clone()
    }
}

/// Lists the ids of a grade's doubts.
pub fn doubts(grade: &Value) -> Vec<&str> {
    grade["doubts"].as_array().unwrap().iter().map(|doubt| doubt["id"].as_str().unwrap()).collect()
}

pub fn task_points(grade: &Value) -> f64 {
    grade["tasks"].as_array().unwrap().iter().map(|task| task["score"].as_f64().unwrap()).sum()
}
