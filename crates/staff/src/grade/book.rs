//! A grades folder, opened for marking. `grade`, `review`, `hand-back` and `totals` all get their
//! grades here, from the files as they are now.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result};

use super::carried::Carried;
use super::class::{Class, Entry};
use super::doubt::{Doubt, Kind};
use super::exam::{Exam, Exhibits, Findings};
use super::finals::Finals;
use super::folder::GradesFolder;
use super::grades::{self, Grade, State};
use super::marks::allowance::{self, Allowance, Ledger};
use super::marks::overrides::{self, Overrides};
use super::marks::policy::Policy;
use super::marks::{FromClass, Marker, copying, mix_ups};
use super::record::{self, Record};
use super::rubric::Rubric;
use super::sheet::roster::id_key;
use super::{identity, totals, upgrade};
use crate::master::Master;

pub struct Book {
    pub folder: GradesFolder,
    pub class: Class,
    pub policy: Policy,
    /// The term's free lateness, and what the earlier assignments have used of it.
    pub ledger: Ledger,
    /// The grades as they were last written, by id.
    pub stored: BTreeMap<String, Grade>,
    pub carried: Carried,
    pub finals: Finals,
    /// The ids in term.toml, and the files in overrides/, that belong to no student.
    unknown_in_term: Vec<String>,
    unknown_overrides: Vec<String>,
}

impl Book {
    pub fn open(path: &Path) -> Result<Book> {
        let folder = GradesFolder::at(path);
        let class = Class::read(&folder)?.with_context(|| {
            format!(
                "nothing has been graded in {0}. Run `glapp grade ROSTER -o {0}` first.",
                path.display()
            )
        })?;
        Book::new(folder, class)
    }

    /// Opens it for a command that uses the master too.
    pub fn open_with(master: &Master, path: &Path) -> Result<Book> {
        identity::ensure_masters_own(&GradesFolder::at(path), master)?;
        let book = Book::open(path)?;
        allowance::ensure_none_astray(
            &book.folder.parent()?,
            master.folder.on_disk("").as_deref(),
        )?;
        Ok(book)
    }

    pub fn new(folder: GradesFolder, class: Class) -> Result<Book> {
        let ledger = totals::ledger_before(&folder, &class.rubric)?;
        Book::with_ledger(folder, class, ledger)
    }

    pub fn with_ledger(folder: GradesFolder, class: Class, ledger: Ledger) -> Result<Book> {
        upgrade::rules(&folder)?;
        let (policy, stored) = (Policy::load(&folder, &class)?, grades::read(&folder)?);
        let carried = Carried::read(&folder)?;
        let older = if identity::needs_upgrade(&folder)? {
            upgrade::finals_in(&folder)
        } else {
            Vec::new()
        };
        let finals = Finals::read(&folder, older)?;

        let collected = record::ids_in(&folder);
        let is_known = |id: &str| class.students.contains_key(id) || collected.contains(id);
        let unknown_overrides = overrides::unused_names(&folder, is_known);
        // term.toml may name another section's student, or one who has left.
        let mut in_term: BTreeSet<String> = class.students.keys().map(|id| id_key(id)).collect();
        if ledger.rules.named().any(|id| !in_term.contains(id)) {
            for other in GradesFolder::all_in(&folder.parent()?)? {
                in_term.extend(record::ids_in(&other).iter().map(|id| id_key(id)));
            }
        }
        let unknown_in_term =
            ledger.rules.named().filter(|id| !in_term.contains(*id)).cloned().collect();
        Ok(Book {
            folder,
            class,
            policy,
            ledger,
            stored,
            carried,
            finals,
            unknown_in_term,
            unknown_overrides,
        })
    }

    pub fn rubric(&self) -> &Rubric {
        &self.class.rubric
    }

    /// Works out everyone's grade, in the order of their ids.
    pub fn grades(&self) -> Vec<Grade> {
        let mut from_class: BTreeMap<&String, FromClass> = BTreeMap::new();
        for (id, flag) in copying::flags(&self.class) {
            from_class.entry(id).or_default().flags.push(flag);
        }
        for (id, doubt) in mix_ups::doubts(&self.class) {
            from_class.entry(id).or_default().doubts.push(doubt);
        }
        let starts =
            self.class.students.values().filter_map(|entry| entry.latest_findings()?.start);
        let first_start = starts.min();

        let mut grades = Vec::new();
        for (id, entry) in &self.class.students {
            let own = from_class.remove(id).unwrap_or_default();
            grades.push(self.grade(id, entry, FromClass { first_start, ..own }));
        }
        grades
    }

    /// A fault in one student's files holds up that student alone.
    fn grade(&self, id: &str, entry: &Entry, from_class: FromClass) -> Grade {
        match (self.record(id).history(entry.address.as_deref()), self.overrides(id)) {
            (Ok(history), Ok(overrides)) => {
                Marker { book: self, id, history: &history, overrides: &overrides }
                    .grade(entry, from_class)
            }
            (Err(fault), _) | (_, Err(fault)) => {
                let mut grade = self.stored.get(id).cloned().unwrap_or_else(|| Grade::new(id));
                (grade.state, grade.stale, grade.provisional) =
                    (State::GraderError, grade.score.is_some(), true);
                grade.doubts =
                    vec![Doubt::new(Kind::Fault, format!("{fault:#}"), self.rubric().full_marks)];
                grade
            }
        }
    }

    /// Raises a doubt for each name that is nobody's, since it may be a slip for this student's.
    /// One who `has_later_commit` than the graded one may be owed an extension that lets it count.
    pub fn doubts_on_names(&self, grade: &Grade, has_later_commit: bool) -> Vec<Doubt> {
        let doubt = |name: &String, message: String| {
            Doubt::about(Kind::UnknownId, name, message, self.rubric().full_marks)
        };
        let mut doubts = Vec::new();
        for name in &self.unknown_overrides {
            doubts.push(doubt(
                name,
                format!("overrides/{name} is not used, because it is not ID.toml for any student."),
            ));
        }
        let is_late = has_later_commit
            || grade.closed
            || grade.spent != Allowance::default()
            || grade.late.as_ref().is_some_and(|late| late.days > 0);
        for id in self.unknown_in_term.iter().filter(|_| is_late && grade.overridden.is_none()) {
            doubts.push(doubt(
                id,
                format!(
                    "{} names {id}, who is on no roster. That may be meant for this student.",
                    allowance::FILE
                ),
            ));
        }
        doubts
    }

    /// Lists the names in term.toml that are nobody's.
    pub fn unknown_in_term(&self) -> &[String] {
        &self.unknown_in_term
    }

    pub fn record(&self, id: &str) -> Record<'_> {
        Record::new(&self.folder, id, &self.rubric().tag)
    }

    pub fn overrides(&self, id: &str) -> Result<Overrides> {
        Overrides::load(&self.folder, self.rubric(), id)
    }

    pub fn findings(&self, grade: &Grade) -> Option<&Findings> {
        self.class.students.get(&grade.id)?.findings_of(grade.commit.as_ref()?)
    }

    /// Returns `None` if there is no commit, or the cache has lost them.
    pub fn exhibits(&self, grade: &Grade) -> Option<Exhibits> {
        Some(Exam::cached(&self.folder, &grade.id, grade.commit.as_ref()?)?.exhibits)
    }
}
