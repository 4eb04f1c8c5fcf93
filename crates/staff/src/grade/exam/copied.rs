//! Finding the comments of the master's solutions in a student's code. Short tasks are often solved alike,
//! but nobody writes the same sentence by chance.

use std::collections::BTreeMap;

use anyhow::Result;
use project::layout::HANDOUT_FILE;
use project::words::words;
use project::{layout, some_of, text};

use crate::master::{Master, files_of};

/// A shorter comment may come about by chance.
const FEWEST_WORDS: usize = 7;

/// Each comment that only a solution has, with its task's id.
pub struct MastersComments(Vec<(String, String)>);

impl MastersComments {
    pub fn of(master: &Master) -> Result<MastersComments> {
        let files = files_of(master.course.assigned());
        // A student may quote what they were given.
        let handout = master
            .course
            .assignment
            .folder
            .as_ref()
            .map(|folder| layout::join(folder, HANDOUT_FILE));
        let mut given =
            text::decode(&master.folder.read(&handout.unwrap_or_default()).unwrap_or_default());
        for (task, file) in &files {
            given += &master.stub(task, file)?;
        }
        let given = plain(&given);

        let mut comments = Vec::new();
        for (task, file) in files {
            for line in master.marked(task, file)?.gaps.concat().lines() {
                let Some((_, comment)) = line.split_once("//") else { continue };
                if words(comment).len() >= FEWEST_WORDS && !given.contains(&plain(comment)) {
                    comments.push((task.id.clone(), comment.trim().to_owned()));
                }
            }
        }
        Ok(MastersComments(comments))
    }

    /// Returns a flag if the student's code has any, apart from those of the tasks that they were `given`.
    pub fn flag(&self, code: &BTreeMap<String, String>, given: &[String]) -> Option<String> {
        let code: String = code.values().map(|text| plain(text)).collect();
        let mut found: Vec<&(String, String)> = self.0.iter().collect();
        found.retain(|(task, comment)| !given.contains(task) && code.contains(&plain(comment)));
        let (_, example) = found.first()?;
        let mut tasks: Vec<&String> = found.iter().map(|(task, _)| task).collect();
        tasks.dedup();
        Some(format!(
            "It has comments of the master's solution to {}, word for word: \"{example}\"",
            some_of(&tasks)
        ))
    }
}

/// Keeps only the words, so that a comment is found however it has been wrapped.
fn plain(text: &str) -> String {
    format!(" {} ", words(text).join(" "))
}
