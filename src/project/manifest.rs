//! starter.json: which of a starter's files are the framework's, and what they held when written.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::folder::Folder;
use super::layout::{self, MANIFEST_FILE};
use super::stored::{FORMAT, parse_json};

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    /// The pebbles' seed.
    pub seed: u64,
    /// The last assignment that was handed out. Release 1 has none.
    pub assignment: Option<String>,
    /// The ids of the tasks whose solutions have ever gone out. Release 1 has none.
    pub solved: Option<BTreeSet<String>>,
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
            student: BTreeSet::new(),
            framework: BTreeMap::new(),
        }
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
