//! Flagging students who have something in common that they should not. It never costs points.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::class::{Class, Entry};
use project::words::{letters_and_digits, some_of};

/// A wrong output is unusual while no more students than this have it, or one in twenty.
const FEW: usize = 4;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sign<'a> {
    /// A hash of what a task gave, which no known mistake explains.
    Output { task: &'a str, hash: &'a str },
    /// A name or an ID, in bare letters and digits.
    Identity(String),
}

/// Returns the flags, each with the id of the student who gets it.
pub fn flags(class: &Class) -> Vec<(&String, String)> {
    let mut holders: BTreeMap<Sign<'_>, BTreeSet<&String>> = BTreeMap::new();
    for (id, entry) in &class.students {
        for sign in signs(id, entry) {
            holders.entry(sign).or_default().insert(id);
        }
    }

    let mut flags = Vec::new();
    let most = FEW.max(class.students.len() / 20);
    for (sign, group) in holders.iter().filter(|(_, group)| group.len() > 1) {
        let what = match sign {
            Sign::Output { .. } if group.len() > most => continue,
            Sign::Output { task, .. } => format!("the same unusual wrong output for {task}"),
            Sign::Identity(_) => "the same name or ID in their write-ups".into(),
        };
        let words = format!("These have {what}: {}.", some_of(&Vec::from_iter(group)));
        flags.extend(group.iter().map(|&id| (id, words.clone())));
    }
    flags
}

fn signs<'a>(id: &str, entry: &'a Entry) -> Vec<Sign<'a>> {
    // A write-up may give another student's id, even if their own does not.
    let mut names = vec![letters_and_digits(id)];
    let mut signs = Vec::new();
    if let Some(findings) = entry.latest_findings() {
        let written = findings.write_up.iter().flat_map(|write_up| &write_up.identity);
        names.extend(written.map(|name| letters_and_digits(name)));
        signs.extend(findings.odd_outputs.iter().map(|(task, hash)| Sign::Output { task, hash }));
    }
    signs.extend(names.into_iter().filter(|name| name.len() > 2).map(Sign::Identity));
    signs
}
