//! starter.json: which of a starter's files are the framework's, and what they held when written.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::layout::{self, MANIFEST_FILE};
use crate::{FORMAT, Folder, parse_json};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    /// The pebbles' seed.
    pub seed: u64,
    /// The last assignment that was handed out.
    pub assignment: Option<String>,
    /// The ids of the tasks whose solutions have ever gone out. Ask `Term::went_out_solved`.
    pub solved: Option<BTreeSet<String>>,
    /// Whether the master that is built into glapp wrote it. Releases 1 and 2 did not store this.
    pub by_built_in: Option<bool>,
    /// While `starter` is at work, the assignment that it is writing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unfinished: Option<String>,
    /// The files that an update never touches.
    pub student: BTreeSet<String>,
    /// The fingerprint of each of the others.
    pub framework: BTreeMap<String, String>,
}

impl Manifest {
    pub fn empty(seed: u64) -> Manifest {
        Manifest {
            format: FORMAT,
            seed,
            assignment: None,
            solved: None,
            by_built_in: None,
            unfinished: None,
            student: BTreeSet::new(),
            framework: BTreeMap::new(),
        }
    }

    /// Returns `None` for a project that has no manifest, such as the master. A damaged one is an error.
    pub fn find(project: &Folder) -> Result<Option<Manifest>> {
        if project.has(MANIFEST_FILE) { Ok(Some(Manifest::load(project)?)) } else { Ok(None) }
    }

    /// Reads a version that git has kept. Returns `None` if it is damaged.
    pub fn from_text(text: &str) -> Option<Manifest> {
        Manifest::load(&Folder::of_texts([(MANIFEST_FILE, text)])).ok()
    }

    pub fn load(starter: &Folder) -> Result<Manifest> {
        let path = starter.path(MANIFEST_FILE);
        let manifest: Manifest = parse_json(&starter.read(MANIFEST_FILE)?, &path)?;
        ensure!(
            manifest.framework.keys().all(|name| layout::is_direct(name)),
            "{} names a file outside its folder. Restore it from git.",
            path.display()
        );
        Ok(manifest)
    }
}
