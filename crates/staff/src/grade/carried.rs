//! carried.json: marks that were given to a commit under other rules than today's, and that stand.

use std::collections::BTreeMap;

use anyhow::Result;
use check::verdict::{Status, Verdict};
use serde::{Deserialize, Serialize};

use super::finals::OwnMarks;
use super::folder::GradesFolder;

pub const FILE: &str = "carried.json";

#[derive(Default, Serialize, Deserialize)]
pub struct Carried {
    pub format: u32,
    /// By the student's id, and then by the commit.
    pub marks: BTreeMap<String, BTreeMap<String, OwnMarks>>,
}

impl Carried {
    pub fn read(folder: &GradesFolder) -> Result<Carried> {
        Ok(folder.read_json(FILE)?.unwrap_or_default())
    }

    /// Puts a commit's carried marks in place of today's. A task that passes today keeps that pass.
    pub fn put_in(&self, todays: &mut OwnMarks, id: &str, commit: &str) {
        let Some(carried) = self.marks.get(id).and_then(|commits| commits.get(commit)) else {
            return;
        };
        let failed = todays.tasks.iter_mut().filter(|verdict| verdict.status == Status::Fail);
        for verdict in failed.chain(&mut todays.process) {
            let is_same_mark = |old: &&Verdict| old.id == verdict.id && old.max == verdict.max;
            if let Some(old) = carried.tasks.iter().chain(&carried.process).find(is_same_mark) {
                *verdict = old.clone();
            }
        }
    }
}
