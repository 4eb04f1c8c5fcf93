//! A starter's copies of files as they were handed out. A check reads these in place of the files
//! themselves. So working ahead cannot break the present assignment, and an edit to the framework
//! cannot pass here and then fail with the grader, who has the original.

use std::collections::BTreeMap;

use anyhow::Result;
use project::{FORMAT, Folder, parse_json};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Copies {
    format: u32,
    /// By their paths.
    pub texts: BTreeMap<String, String>,
}

impl Default for Copies {
    fn default() -> Copies {
        Copies { format: FORMAT, texts: BTreeMap::new() }
    }
}

impl Copies {
    /// The master has none.
    pub fn load(project: &Folder, path: &str) -> Result<Copies> {
        if !project.has(path) {
            return Ok(Copies::default());
        }
        parse_json(&project.read(path)?, &project.path(path))
    }
}
