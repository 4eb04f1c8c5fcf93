//! Whose each file is. `starter`, `check`, `submit`, `grade` and the window all ask here.

use std::collections::BTreeSet;

use super::layout;
use crate::{Folder, Manifest};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    /// A task's file, the write-up, or a file that a student added. An update never touches it.
    Student,
    /// The rest of the program and its shaders. An update merges a student's edits with the course's.
    Application,
    /// The libraries, the probes and the course's pages. An update replaces them.
    Course,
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
        let is_shipped =
            self.shipped.contains(path) || layout::is_under(path, layout::SHADER_FRAMEWORK);
        if layout::is_secret(path) {
            Owner::Secret
        } else if self.assigned.contains(path) || layout::OWN_FILES.contains(&path) {
            Owner::Student
        } else if is_shipped && layout::is_application(path) {
            Owner::Application
        } else if is_shipped || layout::is_library(path) {
            Owner::Course
        } else {
            Owner::Student
        }
    }

    /// Tells a task's file or the write-up from a file that a student added.
    pub fn is_assigned(&self, path: &str) -> bool {
        self.assigned.contains(path)
    }
}
