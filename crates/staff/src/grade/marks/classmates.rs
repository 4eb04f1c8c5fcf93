//! What only a look at the whole class shows: signs of copying, which never cost points, and
//! students whom a roster may have given someone else's repository.

use std::collections::{BTreeMap, BTreeSet};

use project::{letters_and_digits, some_of};

use crate::grade::class::{Class, Entry};
use crate::grade::{Doubt, Kind};

/// A wrong output is unusual while no more students than this have it, or one in twenty.
const FEW: usize = 4;

/// What that shows about one student.
#[derive(Default)]
pub struct FromClass {
    pub flags: Vec<String>,
    pub doubts: Vec<Doubt>,
}

/// Something that two students should not have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Sign<'a> {
    /// A hash of what a task gave, which no known mistake explains.
    Output { task: &'a str, hash: &'a str },
    /// A name or an ID, in bare letters and digits.
    Identity(String),
}

/// Compares the students with each other. Returns what it finds, by their ids.
pub fn compare(class: &Class) -> BTreeMap<&String, FromClass> {
    let mut found: BTreeMap<&String, FromClass> = BTreeMap::new();
    for (id, flag) in signs_of_copying(class) {
        found.entry(id).or_default().flags.push(flag);
    }
    let mut add_doubt = |id, subject: &str, message: &str| {
        let doubt = class.rubric.doubt_about(Kind::WrongRepository, subject, message.into());
        found.entry(id).or_default().doubts.push(doubt);
    };

    // One roster may give only a team one repository, so these come from two rosters.
    let mut owners = BTreeMap::new();
    for (id, entry) in &class.students {
        if let Some(address) = entry.address.as_ref().filter(|address| !address.is_empty())
            && let Some(other) = owners.insert(address, id)
            && !class.team_of(id).contains(&other.as_str())
        {
            let message = format!(
                "{other} and {id} have the same repository. If that is one student with a new id, \
                 the old id's marks and collections are not carried over."
            );
            add_doubt(other, "shared", &message);
            add_doubt(id, "shared", &message);
        }
    }

    // A write-up that names a classmate may just be copied, which is only flagged. If that
    // classmate's names someone else too, the roster is the likelier cause.
    let named = naming_another(class);
    for (&id, other) in named.iter().filter(|(_, other)| named.contains_key(*other)) {
        let message =
            format!("The write-up names {other}. The roster's URLs may be in the wrong rows.");
        add_doubt(id, "swapped", &message);
    }
    found
}

/// Returns the flags, each with the id of the student who gets it.
fn signs_of_copying(class: &Class) -> Vec<(&String, String)> {
    let mut holders: BTreeMap<Sign<'_>, BTreeSet<&String>> = BTreeMap::new();
    for (id, entry) in &class.students {
        for sign in signs(id, entry) {
            holders.entry(sign).or_default().insert(id);
        }
    }

    let mut flags = Vec::new();
    let most = FEW.max(class.students.len() / 20);
    for (sign, group) in &holders {
        // Partners share their work, so they count as one.
        let teams: BTreeSet<Vec<&str>> = group.iter().map(|id| class.team_of(id)).collect();
        let what = match sign {
            _ if teams.len() == 1 => continue,
            Sign::Output { .. } if teams.len() > most => continue,
            Sign::Output { task, .. } => format!("the same unusual wrong output for {task}"),
            Sign::Identity(_) => "the same name or ID in their write-ups".into(),
        };
        let words = format!("These have {what}: {}.", some_of(&Vec::from_iter(group)));
        flags.extend(group.iter().map(|&id| (id, words.clone())));
    }
    flags
}

fn signs<'a>(id: &str, entry: &'a Entry) -> Vec<Sign<'a>> {
    // Their id counts even if their write-up lacks it, since a classmate's write-up may have it.
    let mut names = names_in_write_up(entry);
    names.push(letters_and_digits(id));
    let mut signs = Vec::new();
    if let Some(findings) = entry.latest_findings() {
        signs.extend(findings.odd_outputs.iter().map(|(task, hash)| Sign::Output { task, hash }));
    }
    signs.extend(names.into_iter().filter(|name| name.len() > 2).map(Sign::Identity));
    signs
}

/// Finds the students whose write-ups give a classmate's id and none of their own team's, each with that classmate.
fn naming_another(class: &Class) -> BTreeMap<&String, &String> {
    let ids: BTreeMap<String, &String> =
        class.students.keys().map(|id| (letters_and_digits(id), id)).collect();
    let mut found = BTreeMap::new();
    for (id, entry) in &class.students {
        let named: Vec<&String> =
            names_in_write_up(entry).iter().filter_map(|name| ids.get(name).copied()).collect();
        let team = class.team_of(id);
        if !named.is_empty() && !named.iter().any(|one| team.contains(&one.as_str())) {
            found.insert(id, named[0]);
        }
    }
    found
}

/// Lists the names and IDs that a student's write-up gives, in bare letters and digits.
fn names_in_write_up(entry: &Entry) -> Vec<String> {
    match entry.latest_findings().map(|findings| &findings.write_up) {
        Some(Ok(write_up)) => {
            write_up.identity.iter().map(|name| letters_and_digits(name)).collect()
        }
        _ => Vec::new(),
    }
}
