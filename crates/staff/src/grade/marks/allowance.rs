//! term.toml: what holds for a whole term. That is the free lateness that each student spends, their
//! extensions, who has dropped, and the assignments' weights.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Error, Result, anyhow, bail, ensure};
use project::{files, parse_toml};
use serde::{Deserialize, Serialize};

use super::policy;
use crate::grade::folder::{GradesFolder, paths_in};
use crate::grade::{Doubt, Grade, Kind, Points, State, id_key};

pub const FILE: &str = "term.toml";

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TermRules {
    #[serde(rename = "format")]
    _format: u32,
    free_late_days: u32,
    free_late_assignments: u32,
    /// By the assignments' names.
    pub weights: BTreeMap<String, Points>,
    /// Once it is loaded, by [`id_key`].
    students: BTreeMap<String, Exception>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Exception {
    free_late_days: Option<u32>,
    free_late_assignments: Option<u32>,
    extension_days: Option<Extension>,
    dropped: bool,
}

#[derive(Clone, Deserialize)]
#[serde(
    untagged,
    expecting = "write a number of days, or one for each assignment, as { assn5 = 2 }"
)]
enum Extension {
    ForAll(u16),
    ByAssignment(BTreeMap<String, u16>),
}

/// An amount of free lateness.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Allowance {
    pub days: u32,
    /// Each makes all the late days of one assignment free.
    pub assignments: u32,
}

/// The term's free lateness, and what each student has spent of it so far.
#[derive(Clone)]
pub struct Ledger {
    pub rules: TermRules,
    /// By [`id_key`].
    spent: BTreeMap<String, Allowance>,
    /// Each assignment so far, with the students whose lateness in it is known.
    known: Vec<(String, BTreeSet<String>)>,
}

/// Fails if the term's folder has no term.toml, but one of these `places` has a file that seems meant for it.
pub fn ensure_none_astray<'a>(
    term_folder: &Path,
    places: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    if term_folder.join(FILE).exists() {
        return Ok(());
    }
    for place in places {
        for path in paths_in(&Path::new(".").join(place)) {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            if [FILE, "terms.toml", "term.toml.txt"].contains(&name.as_str()) {
                return Err(astray(&path, term_folder));
            }
        }
    }
    Ok(())
}

fn astray(file: &Path, term_folder: &Path) -> Error {
    let (file, place) = (file.display(), term_folder.join(FILE));
    anyhow!("{file} would have no effect. Move it to {}, or remove it.", place.display())
}

impl TermRules {
    /// A term with no such file has no free lateness.
    fn load(folder: &Path, term: &[String]) -> Result<TermRules> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(TermRules::default());
        }
        let rules: TermRules = parse_toml(&files::read(&path)?, &path)?;
        let path = path.display();
        let mut students = BTreeMap::new();
        for (id, exception) in rules.students {
            let twin = students.insert(id_key(&id), exception);
            ensure!(twin.is_none(), "{path}: {id} is there twice, in other capitals. Keep one.");
        }
        for (id, student) in &students {
            let Some(Extension::ByAssignment(days)) = &student.extension_days else { continue };
            for name in days.keys() {
                ensure!(
                    term.is_empty() || term.contains(name),
                    "{path}: {id} has an extension for {name}, but the term is {}.",
                    term.join(", ")
                );
            }
        }
        if let Some(name) =
            rules.weights.keys().find(|name| !term.is_empty() && !term.contains(name))
        {
            bail!("{path}: there is a weight for {name}, but the term is {}.", term.join(", "));
        }
        Ok(TermRules { students, ..rules })
    }

    /// Lists the students who have rules of their own.
    pub fn named(&self) -> impl Iterator<Item = &String> {
        self.students.keys()
    }

    pub fn has_dropped(&self, id: &str) -> bool {
        self.students.get(&id_key(id)).is_some_and(|student| student.dropped)
    }

    pub fn has_free_lateness(&self) -> bool {
        // The empty id stands for the students who have no rules of their own.
        let everyone = self.named().map(String::as_str).chain([""]);
        everyone.map(|id| self.allowance(id)).any(|one| one != Allowance::default())
    }

    pub fn extension_days(&self, id: &str, assignment: &str) -> u16 {
        match self.students.get(&id_key(id)).and_then(|student| student.extension_days.as_ref()) {
            Some(Extension::ForAll(days)) => *days,
            Some(Extension::ByAssignment(days)) => days.get(assignment).copied().unwrap_or(0),
            None => 0,
        }
    }

    fn allowance(&self, id: &str) -> Allowance {
        let own = self.students.get(&id_key(id)).cloned().unwrap_or_default();
        Allowance {
            days: own.free_late_days.unwrap_or(self.free_late_days),
            assignments: own.free_late_assignments.unwrap_or(self.free_late_assignments),
        }
    }
}

impl Ledger {
    /// Reads term.toml, with nothing spent yet. Fails if there is one where it would not be read.
    /// The `term` has the assignments' names, and is empty if they are not known.
    pub fn open(term_folder: &Path, term: &[String]) -> Result<Ledger> {
        for folder in GradesFolder::all_in(term_folder)? {
            if folder.path(FILE).exists() && folder.path(policy::FILE).exists() {
                return Err(astray(&folder.path(FILE), term_folder));
            }
        }
        ensure_none_astray(term_folder, term_folder.ancestors().take(2))?;
        let rules = TermRules::load(term_folder, term)?;
        Ok(Ledger { rules, spent: BTreeMap::new(), known: Vec::new() })
    }

    /// Adds what one assignment's grades have spent.
    pub fn enter(&mut self, assignment: &str, grades: &BTreeMap<String, Grade>) {
        let mut known = BTreeSet::new();
        for (id, grade) in grades {
            let spent = self.spent.entry(id_key(id)).or_default();
            spent.days += grade.spent.days;
            spent.assignments += grade.spent.assignments;
            // What they spent is not known if they could not be graded, or their lateness is in doubt.
            let is_missed = matches!(grade.state, State::Unreachable | State::GraderError)
                && grade.final_score().is_none();
            let affects_lateness = |doubt: &Doubt| {
                doubt.kind().is_about_lateness()
                    || matches!(doubt.kind(), Kind::Outdated | Kind::StaleClone)
            };
            if !is_missed && !grade.doubts.iter().any(affects_lateness) {
                known.insert(id_key(id));
            }
        }
        self.known.push((assignment.into(), known));
    }

    pub fn left(&self, id: &str) -> Allowance {
        let whole = self.rules.allowance(id);
        let spent = self.spent.get(&id_key(id)).copied().unwrap_or_default();
        Allowance {
            days: whole.days.saturating_sub(spent.days),
            assignments: whole.assignments.saturating_sub(spent.assignments),
        }
    }

    /// Chooses what to spend on this many late days. A free assignment is kept while the days suffice.
    pub fn spending(&self, id: &str, late_days: u32) -> Allowance {
        let left = self.left(id);
        if late_days > left.days && left.assignments > 0 {
            Allowance { days: 0, assignments: 1 }
        } else {
            Allowance { days: late_days.min(left.days), assignments: 0 }
        }
    }

    /// Names an earlier assignment that may have used more of the student's allowance, if any may.
    pub fn unknown_for(&self, id: &str) -> Option<&String> {
        let (assignment, _) = self.known.iter().find(|(_, known)| !known.contains(&id_key(id)))?;
        Some(assignment)
    }
}
