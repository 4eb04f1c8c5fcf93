//! term.toml: extensions, and the free lateness that a student spends over a whole term.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::instructor::grade::grades::{Grade, State};
use crate::project::files;
use crate::project::stored::parse_toml;

const FILE: &str = "term.toml";

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TermRules {
    #[serde(rename = "format")]
    _format: u32,
    free_late_days: u32,
    free_late_assignments: u32,
    students: BTreeMap<String, Exception>,
    #[serde(skip)]
    path: PathBuf,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Exception {
    free_late_days: Option<u32>,
    free_late_assignments: Option<u32>,
    extension_days: Option<Extension>,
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

#[derive(Clone)]
pub struct Ledger {
    pub rules: TermRules,
    /// By student.
    spent: BTreeMap<String, Allowance>,
    /// An assignment whose lateness is not known, by student.
    unknown: BTreeMap<String, String>,
    /// One that is not known for anybody.
    ungraded: Option<String>,
}

impl TermRules {
    /// A term with no such file has no free lateness.
    pub fn load(folder: &Path) -> Result<TermRules> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(TermRules::default());
        }
        let rules: TermRules = parse_toml(&files::read(&path)?, &path)?;
        Ok(TermRules { path, ..rules })
    }

    /// Fails for an extension on an assignment that the term does not have.
    pub fn ensure_names_are_in(&self, term: &[String]) -> Result<()> {
        for (id, student) in &self.students {
            let Some(Extension::ByAssignment(days)) = &student.extension_days else { continue };
            for name in days.keys() {
                ensure!(
                    term.contains(name),
                    "{}: {id} has an extension for {name}, but the term is {}.",
                    self.path.display(),
                    term.join(", ")
                );
            }
        }
        Ok(())
    }

    /// Lists the students who have rules of their own.
    pub fn named(&self) -> impl Iterator<Item = &String> {
        self.students.keys()
    }

    pub fn has_free_lateness(&self) -> bool {
        let everyone = self.named().map(String::as_str).chain([""]);
        everyone.map(|id| self.allowance(id)).any(|one| one != Allowance::default())
    }

    pub fn extension_days(&self, id: &str, assignment: &str) -> u16 {
        match self.students.get(id).and_then(|student| student.extension_days.as_ref()) {
            Some(Extension::ForAll(days)) => *days,
            Some(Extension::ByAssignment(days)) => days.get(assignment).copied().unwrap_or(0),
            None => 0,
        }
    }

    fn allowance(&self, id: &str) -> Allowance {
        let own = self.students.get(id).cloned().unwrap_or_default();
        Allowance {
            days: own.free_late_days.unwrap_or(self.free_late_days),
            assignments: own.free_late_assignments.unwrap_or(self.free_late_assignments),
        }
    }
}

impl Ledger {
    pub fn new(rules: TermRules) -> Ledger {
        Ledger { rules, spent: BTreeMap::new(), unknown: BTreeMap::new(), ungraded: None }
    }

    /// Adds what one assignment's grades have spent.
    pub fn enter(&mut self, assignment: &str, grades: &BTreeMap<String, Grade>) {
        if grades.is_empty() {
            self.ungraded = Some(assignment.into());
        }
        for (id, grade) in grades {
            let spent = self.spent.entry(id.clone()).or_default();
            spent.days += grade.spent.days;
            spent.assignments += grade.spent.assignments;
            let is_missed = matches!(grade.state, State::Unreachable | State::GraderError);
            if grade.is_outdated || (is_missed && grade.final_score().is_none()) {
                self.unknown.insert(id.clone(), assignment.into());
            }
        }
    }

    pub fn left(&self, id: &str) -> Allowance {
        let (whole, spent) =
            (self.rules.allowance(id), self.spent.get(id).copied().unwrap_or_default());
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
    pub fn doubt(&self, id: &str) -> Option<&String> {
        self.ungraded.as_ref().or(self.unknown.get(id))
    }
}
