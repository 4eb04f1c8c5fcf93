//! The stubs of the tasks that are still to come. A check uses these in place of the files
//! themselves, so that working ahead cannot break the present assignment.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::project::folder::Folder;
use crate::project::layout::WITHHELD_STUBS;
use crate::project::stored::{FORMAT, parse_json};

#[derive(Serialize, Deserialize)]
pub struct Withheld {
    format: u32,
    /// By their paths.
    pub stubs: BTreeMap<String, String>,
}

impl Default for Withheld {
    fn default() -> Withheld {
        Withheld { format: FORMAT, stubs: BTreeMap::new() }
    }
}

impl Withheld {
    /// The master has none, nor has a starter at the term's last assignment.
    pub fn load(project: &Folder) -> Result<Withheld> {
        if !project.has(WITHHELD_STUBS) {
            return Ok(Withheld::default());
        }
        parse_json(&project.read(WITHHELD_STUBS)?, &project.path(WITHHELD_STUBS))
    }
}
