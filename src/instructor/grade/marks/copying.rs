//! Flagging students who have something in common that they should not. It never costs points.

use std::collections::{BTreeMap, BTreeSet};

use crate::instructor::grade::book::Book;
use crate::instructor::grade::grades::Grade;
use crate::words::{letters_and_digits, some_of};

/// A wrong output is unusual while no more students than this have it, or one in twenty.
const FEW: usize = 4;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sign<'a> {
    /// A hash of what a task gave, which no known mistake explains.
    Output { task: &'a str, hash: &'a str },
    /// A name or an ID, in bare letters and digits.
    Identity(String),
}

pub fn flag(book: &Book, grades: &mut [Grade]) {
    let mut holders: BTreeMap<Sign<'_>, BTreeSet<usize>> = BTreeMap::new();
    for (index, grade) in grades.iter().enumerate() {
        for sign in signs(book, grade) {
            holders.entry(sign).or_default().insert(index);
        }
    }

    let most = FEW.max(grades.len() / 20);
    for (sign, group) in holders.iter().filter(|(_, group)| group.len() > 1) {
        let what = match sign {
            Sign::Output { .. } if group.len() > most => continue,
            Sign::Output { task, .. } => format!("the same unusual wrong output for {task}"),
            Sign::Identity(_) => "the same name or ID in their write-ups".into(),
        };
        let ids: Vec<&str> = group.iter().map(|&index| grades[index].id.as_str()).collect();
        let words = format!("These have {what}: {}.", some_of(&ids));
        for &index in group {
            grades[index].flag(words.clone());
        }
    }
}

fn signs<'a>(book: &'a Book, grade: &Grade) -> Vec<Sign<'a>> {
    // A write-up may give another student's id, even if their own does not.
    let mut names = vec![letters_and_digits(&grade.id)];
    let mut signs = Vec::new();
    if let Some(findings) = book.findings(grade) {
        let written = findings.write_up.iter().flat_map(|write_up| &write_up.identity);
        names.extend(written.map(|name| letters_and_digits(name)));
        signs.extend(findings.odd_outputs.iter().map(|(task, hash)| Sign::Output { task, hash }));
    }
    signs.extend(names.into_iter().filter(|name| name.len() > 2).map(Sign::Identity));
    signs
}
