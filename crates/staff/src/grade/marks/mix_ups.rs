//! Finding students whom a roster may have given someone else's repository.

use std::collections::BTreeMap;

use crate::grade::class::Class;
use crate::grade::doubt::{Doubt, Kind};
use project::words::letters_and_digits;

/// Returns the doubts, each with the id of the student who gets it.
pub fn doubts(class: &Class) -> Vec<(&String, Doubt)> {
    let doubt = |subject: &str, message: String| {
        Doubt::about(Kind::WrongRepository, subject, message, class.rubric.full_marks)
    };
    let mut doubts = Vec::new();
    for (one, other) in sharing_a_repository(class) {
        let message = format!(
            "{one} and {other} have the same repository. If that is one student with a new id, \
             the old id's marks and collections are not carried over."
        );
        doubts.extend([one, other].map(|id| (id, doubt("shared", message.clone()))));
    }

    // One who has copied a write-up is only flagged. Here the other's is not their own either.
    let named = naming_another(class);
    for (&id, other) in named.iter().filter(|(_, other)| named.contains_key(*other)) {
        let message =
            format!("The write-up names {other}. The roster's URLs may be in the wrong rows.");
        doubts.push((id, doubt("swapped", message)));
    }
    doubts
}

/// A roster that gives two students one repository is refused, so these come from two rosters.
fn sharing_a_repository(class: &Class) -> Vec<(&String, &String)> {
    let (mut owners, mut pairs) = (BTreeMap::new(), Vec::new());
    for (id, entry) in &class.students {
        if let Some(address) = entry.address.as_ref().filter(|address| !address.is_empty()) {
            pairs.extend(owners.insert(address, id).map(|other| (other, id)));
        }
    }
    pairs
}

/// Finds the students whose write-ups give a classmate's id and not their own, each with that classmate.
fn naming_another(class: &Class) -> BTreeMap<&String, &String> {
    let ids: BTreeMap<String, &String> =
        class.students.keys().map(|id| (letters_and_digits(id), id)).collect();
    let mut found = BTreeMap::new();
    for (id, entry) in &class.students {
        let Some(Ok(write_up)) = entry.latest_findings().map(|findings| &findings.write_up) else {
            continue;
        };
        let named = write_up.identity.iter().filter_map(|name| ids.get(&letters_and_digits(name)));
        let named: Vec<&String> = named.copied().collect();
        if let Some(other) = named.first().filter(|_| !named.contains(&id)) {
            found.insert(id, *other);
        }
    }
    found
}
