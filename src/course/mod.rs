//! The assignment as course.toml states it, and what students do with it: `check` and `submit`.

pub mod check;
pub mod git;
pub mod process;
mod stored;
pub mod submission;
pub mod submit;
pub mod write_up;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::asset::folder::{Folder, Tree};
#[cfg(feature = "master")]
pub use stored::line_of;
pub use stored::{FORMAT, parse_json, parse_toml};

pub const COURSE_FILE: &str = "course.toml";
/// In a starter, this lists the framework's files. Each commit that ships them changes it.
pub const MANIFEST_FILE: &str = "starter.json";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Course {
    #[serde(rename = "format", default)]
    _format: u32,
    pub tag: String,
    pub write_up: write_up::Form,
    /// The points for each of [`PROCESS`].
    pub process: BTreeMap<String, f64>,
    #[serde(rename = "task")]
    pub tasks: Vec<Task>,
    /// The probes, their answers and the framework: all that a check takes from the course's side.
    #[serde(skip)]
    pub files: Tree,
}

/// What is marked besides the tasks.
pub const PROCESS: [&str; 4] = ["write-up", "commits", "no-build-files", "compiles"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Task {
    pub id: String,
    pub points: f64,
    /// Whether it is for extra credit.
    #[serde(default)]
    pub extra: bool,
    /// A task that is off stays solved in the starter, and is worth nothing.
    #[serde(default = "yes")]
    pub on: bool,
    /// A file that the student must make, from the normal map and the height map.
    pub packed_file: Option<String>,
    rust: Option<Part>,
    glsl: Option<Part>,
}

fn yes() -> bool {
    true
}

/// One file of a task, and how its probe is judged.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Part {
    pub file: String,
    pub probe: String,
    /// What stands in each of the file's gaps in a starter.
    pub stubs: Vec<String>,
    /// What each square of a GLSL probe's picture holds.
    pub panels: Vec<String>,
    pub heights: check::Heights,
    /// How far a number may be from the expected one.
    pub tolerance: f32,
    /// The share of a panel's cases that may be farther.
    pub slack: f32,
}

impl Default for Part {
    fn default() -> Part {
        Part {
            file: String::new(),
            probe: String::new(),
            stubs: Vec::new(),
            panels: vec!["the result".into()],
            heights: check::Heights::Hills,
            tolerance: 0.003,
            slack: 0.0,
        }
    }
}

impl Part {
    pub fn is_rust(&self) -> bool {
        self.probe.ends_with(".rs")
    }
}

impl Task {
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.rust.iter().chain(&self.glsl)
    }

    /// Names the files that course.toml leaves to be named after the task.
    fn complete(&mut self) -> Result<()> {
        let id = &self.id;
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
        ensure!(
            !id.is_empty() && id.chars().all(is_plain),
            "an id has only letters, digits, - and _"
        );
        ensure!((0.0..=1e6).contains(&self.points), "its points must be 0 or more");
        ensure!(self.parts().next().is_some(), "it needs a [task.glsl] or a [task.rust]");
        for (part, file, probe) in [
            (&mut self.rust, format!("src/assignment/{id}.rs"), format!("checks/{id}.rs")),
            (&mut self.glsl, format!("shaders/{id}.glsl"), format!("checks/{id}.frag")),
        ] {
            let Some(part) = part else { continue };
            ensure!((1..=64).contains(&part.panels.len()), "it needs 1 to 64 panels");
            for (name, default) in [(&mut part.file, file), (&mut part.probe, probe)] {
                if name.is_empty() {
                    *name = default;
                }
            }
        }
        Ok(())
    }
}

impl Course {
    pub fn load(project: &Folder) -> Result<Course> {
        let path = project.path(COURSE_FILE);
        let mut course: Course = parse_toml(&project.read(COURSE_FILE)?, &path)?;
        course.files = project.tree(&["checks", "shaders/framework", "src/assignment"])?;
        course.complete().with_context(|| format!("cannot use {}", path.display()))?;
        Ok(course)
    }

    fn complete(&mut self) -> Result<()> {
        for (name, points) in &self.process {
            ensure!(
                PROCESS.contains(&&**name) && (0.0..=1e6).contains(points),
                "{name} = {points}: [process] has points, 0 or more, for {}.",
                PROCESS.join(", ")
            );
        }
        let mut ids: Vec<String> = PROCESS.map(Into::into).into();
        for task in &mut self.tasks {
            task.complete().with_context(|| format!("task `{}`", task.id))?;
            ensure!(!ids.contains(&task.id), "the id `{}` is taken. Choose another.", task.id);
            ids.push(task.id.clone());
            for Part { probe, .. } in task.parts() {
                ensure!(
                    self.files.contains_key(probe),
                    "task `{}` needs the probe {probe}.",
                    task.id
                );
            }
        }
        Ok(())
    }

    /// The tasks that are on.
    pub fn assigned(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().filter(|task| task.on)
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.tasks.iter().flat_map(Task::parts)
    }
}
