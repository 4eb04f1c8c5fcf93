//! starter.json: which of a starter's files are the framework's, and what they held when written.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::contents::is_text;
use crate::asset::folder::Tree;
use crate::asset::text;
use crate::course::{Course, FORMAT};
use crate::instructor::digest;

#[derive(Default, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    /// The pebbles' seed.
    pub seed: u64,
    /// The files that an update never touches.
    pub student: BTreeSet<String>,
    /// The fingerprint of each of the others.
    pub framework: BTreeMap<String, String>,
}

impl Manifest {
    pub fn of(files: &Tree, course: &Course, seed: u64) -> Manifest {
        let parts = course.assigned().flat_map(|task| task.parts());
        let student: BTreeSet<String> =
            parts.map(|part| &part.file).chain([&course.write_up.file]).cloned().collect();
        let framework = files.iter().filter(|(path, _)| !student.contains(*path));
        let framework = framework.map(|(path, file)| (path.clone(), fingerprint(file))).collect();
        Manifest { format: FORMAT, seed, student, framework }
    }
}

/// A hash that line ends do not change, since git on Windows may convert them.
pub fn fingerprint(file: &[u8]) -> String {
    if is_text(file) { digest([text::decode(file)]) } else { digest([file]) }
}
