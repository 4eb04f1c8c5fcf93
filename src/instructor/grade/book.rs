//! A grades folder, opened for marking. `grade`, `review`, `hand-back` and `totals` all get their
//! grades here, from the files as they are now.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};

use super::class::{Class, Entry};
use super::exam::{Exam, Exhibits, Findings};
use super::folder::GradesFolder;
use super::grades::{self, Grade, State};
use super::marks::allowance::Ledger;
use super::marks::overrides::Overrides;
use super::marks::policy::Policy;
use super::marks::{Marker, copying, release_1};
use super::record::Record;
use super::rubric::Rubric;
use super::totals;

pub struct Book {
    pub folder: GradesFolder,
    pub class: Class,
    pub policy: Policy,
    /// The term's free lateness, and what the earlier assignments have used of it.
    pub ledger: Ledger,
    /// The grades as they were last written, by id.
    pub stored: BTreeMap<String, Grade>,
    /// Those that release 1 gave, if it began the folder.
    pub first_grades: BTreeMap<String, Grade>,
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

    pub fn new(folder: GradesFolder, class: Class) -> Result<Book> {
        let ledger = totals::ledger_before(&folder, &class.rubric)?;
        Book::with_ledger(folder, class, ledger)
    }

    pub fn with_ledger(folder: GradesFolder, class: Class, ledger: Ledger) -> Result<Book> {
        let (policy, stored) = (Policy::load(&folder, &class)?, grades::read(&folder)?);
        let first_grades = grades::read_from(&folder, release_1::GRADES_FILE)?;
        Ok(Book { folder, class, policy, ledger, stored, first_grades })
    }

    pub fn rubric(&self) -> &Rubric {
        &self.class.rubric
    }

    /// Works out everyone's grade, in the order of their ids.
    pub fn grades(&self) -> Vec<Grade> {
        let students = self.class.students.iter();
        let mut grades: Vec<Grade> = students.map(|(id, entry)| self.grade(id, entry)).collect();
        copying::flag(self, &mut grades);
        grades
    }

    /// A fault in one student's files holds up that student alone.
    fn grade(&self, id: &str, entry: &Entry) -> Grade {
        let history = Record::new(&self.folder, id, &self.rubric().tag).history();
        match (history, self.overrides(id)) {
            (Ok(history), Ok(overrides)) => {
                Marker { book: self, id, history: &history }.grade(entry, &overrides)
            }
            (Err(fault), _) | (_, Err(fault)) => {
                let mut grade = self.stored.get(id).cloned().unwrap_or_else(|| Grade::new(id));
                grade.state = State::GraderError;
                grade.stale = grade.score.is_some();
                grade.hold(format!("{fault:#}"));
                grade
            }
        }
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
