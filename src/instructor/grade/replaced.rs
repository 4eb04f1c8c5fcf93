//! replaced.jsonl: the final grades that a change of the master, or of glapp, has replaced.

use anyhow::Result;
use jiff::Timestamp;
use serde_json::json;

use super::book::Book;
use super::class::Class;
use super::folder::GradesFolder;
use super::grades::{self, Change, Grade};
use crate::project::stored::FORMAT;

pub const FILE: &str = "replaced.jsonl";

/// Lists the final scores that `grades` would change, though their commits are the same.
///
/// It marks the `earlier` findings by today's policy and overrides, so that what people have
/// changed on purpose is left out.
pub fn find(book: &Book, earlier: Option<Class>, grades: &[Grade]) -> Vec<Change> {
    let reopened = earlier.and_then(|class| Book::new(book.folder.clone(), class).ok());
    let before = reopened.map_or_else(|| book.stored.clone(), |old| grades::by_id(old.grades()));
    let mut changes = Change::between(&before, grades);
    changes.retain(|Change { old, new }| {
        // With --only, the others keep their stored grades.
        let is_kept = book.stored.get(&new.id).is_some_and(|kept| kept.summary() == new.summary());
        let has_moved = old.final_score().is_some() && old.final_score() != new.final_score();
        has_moved && old.commit == new.commit && !is_kept
    });
    changes
}

pub fn record(folder: &GradesFolder, changes: &[Change]) -> Result<()> {
    let time = Timestamp::now();
    let line = |Change { old, new }: &Change| {
        json!({ "format": FORMAT, "time": time, "was": old, "score": new.score }).to_string()
    };
    folder.add_lines(FILE, &changes.iter().map(line).collect::<Vec<String>>())
}
