//! Whose each file is. `starter`, `check`, `submit`, `grade` and the window all ask here.

use std::collections::BTreeSet;

use super::folder::Folder;
use super::layout;
use super::manifest::Manifest;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    /// A task's file, the write-up, or a file that a student added. An update never touches it.
    Student,
    /// An update replaces it, and the grader uses its own copy.
    Framework,
    /// It stays in the master.
    Secret,
}

#[derive(Clone, Default)]
pub struct Owners {
    /// The files that the course asks students to write.
    assigned: BTreeSet<String>,
    /// The files that come with the project.
    shipped: BTreeSet<String>,
}

impl Owners {
    pub fn new(project: &Folder, starter: Option<&Manifest>, assigned: BTreeSet<String>) -> Owners {
        // A starter lists what it came with. All that is in the master comes with it.
        let shipped = match starter {
            Some(manifest) => manifest.framework.keys().cloned().collect(),
            None => project.paths_under(layout::CONTENTS).into_iter().collect(),
        };
        Owners { assigned, shipped }
    }

    pub fn of(&self, path: &str) -> Owner {
        if layout::is_secret(path) {
            Owner::Secret
        } else if self.assigned.contains(path) || path == layout::PLAY_FILE {
            Owner::Student
        } else if self.shipped.contains(path) || layout::is_in_framework_folder(path) {
            Owner::Framework
        } else {
            Owner::Student
        }
    }

    /// Tells a task's file or the write-up from a file that a student added.
    pub fn is_assigned(&self, path: &str) -> bool {
        self.assigned.contains(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_file_has_its_owner_in_the_master_and_in_a_starter() {
        let shipped = [("shaders/tbn.glsl", ""), ("shaders/terrain.vert", ""), ("data/a.ppm", "")];
        let manifest = r#"{"format": 1, "seed": 1, "student": ["shaders/tbn.glsl"],
            "framework": {"shaders/terrain.vert": "", "data/a.ppm": ""}}"#;
        let added = [("starter.json", manifest), ("shaders/mine.glsl", "")];
        for project in
            [Folder::of_texts(shipped), Folder::of_texts([&shipped[..], &added].concat())]
        {
            let starter = Manifest::find(&project).unwrap();
            let owners =
                Owners::new(&project, starter.as_ref(), ["shaders/tbn.glsl".to_owned()].into());
            for (path, owner) in [
                ("shaders/tbn.glsl", Owner::Student),
                ("shaders/mine.glsl", Owner::Student),
                ("shaders/framework-notes.glsl", Owner::Student),
                ("src/assignment/mine.rs", Owner::Student),
                ("shaders/terrain.vert", Owner::Framework),
                ("data/a.ppm", Owner::Framework),
                ("shaders/framework/mine.glsl", Owner::Framework),
                ("checks/mine.frag", Owner::Framework),
                ("src/mine.rs", Owner::Framework),
                ("instructor/tbn.toml", Owner::Secret),
                ("src/instructor/grade/mod.rs", Owner::Secret),
            ] {
                assert_eq!(owners.of(path), owner, "{path}");
            }
        }
    }
}
