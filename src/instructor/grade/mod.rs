//! `glapp grade`: from a class's repositories to grades, feedback and a report.
//!
//! Each student goes through three steps. `collect` fetches the tag and records when it was seen.
//! `exam` runs the commit; that is slow, so what it finds is kept. `marks` lays the policy and the
//! TAs' overrides over the findings; that is instant, so every command does it again.

pub mod book;
mod class;
pub mod collect;
pub mod exam;
pub mod folder;
pub mod grades;
pub mod identity;
pub mod marks;
mod mirror;
pub mod painter;
mod record;
pub mod replaced;
pub mod report;
mod rubric;
pub mod sheet;
pub mod totals;
mod turn;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::master::Master;
use super::progress::{Listener, Phase, Progress, for_each};
use book::Book;
use class::{Class, Entry};
use collect::{Collected, Repository};
use exam::examiner::Examiner;
use folder::{GradesFolder, Lock};
use grades::{Change, Grade};
use marks::overrides::{self, Overrides};
use marks::policy::Policy;
use marks::release_1;
use painter::Painter;
use rubric::Rubric;
use sheet::gradebook::{Filled, Gradebook};
use sheet::roster::{self, Student};

/// Long enough for `review` to finish saving a mark.
const WAIT_FOR_LOCK: Duration = Duration::from_secs(3);

/// What `glapp grade` is asked to do. Its flags say what each means.
pub struct Options {
    pub repos: PathBuf,
    pub output: PathBuf,
    pub assignment: Option<String>,
    pub tag: Option<String>,
    pub only: Option<String>,
    pub commit: Option<String>,
    pub accept: Vec<Whose>,
    pub gradebook: Option<PathBuf>,
    pub column: Option<String>,
    pub pictures: bool,
    pub trust_code: bool,
    pub timeout: Duration,
}

/// Whose suggested marks are accepted.
#[derive(Clone, PartialEq)]
pub enum Whose {
    Everyone,
    Student(String),
}

/// What a run of grading leaves to be told.
pub struct Summary {
    /// The grades of the run before, by id.
    pub before: BTreeMap<String, Grade>,
    pub grades: Vec<Grade>,
    /// The totals that now differ in each later assignment, by its name.
    pub later: Vec<(String, Vec<Change>)>,
    /// The report's first page.
    pub report: PathBuf,
    pub gradebook: Option<Result<Filled>>,
    /// Why nobody could be examined, if that is so.
    pub fault: Option<anyhow::Error>,
}

/// One run over a class, which holds the lock on its grades folder.
pub struct Run<'a> {
    options: &'a Options,
    master: &'a Master,
    listener: Listener<'a>,
    folder: GradesFolder,
    _lock: Lock,
    tag: &'a str,
    roster: Vec<Student>,
}

impl<'a> Run<'a> {
    pub fn open(
        master: &'a Master,
        options: &'a Options,
        listener: Listener<'a>,
    ) -> Result<Run<'a>> {
        let roster = roster::read(&options.repos, &options.output)?;
        let mut named: Vec<&String> = options.only.iter().collect();
        for whose in &options.accept {
            if let Whose::Student(id) = whose {
                named.push(id);
            }
        }
        for id in named {
            ensure!(
                roster.iter().any(|student| student.id == *id),
                "{} has no student {id}. Check the spelling.",
                options.repos.display()
            );
        }
        let tag = options.tag.as_ref().unwrap_or(&master.course.assignment.tag);
        collect::check_tag_name(tag)?;
        let folder = GradesFolder::at(&options.output);
        let lock = folder.lock(WAIT_FOR_LOCK)?;
        folder.tidy()?;
        identity::claim(&folder, &master.course.term, &master.course.assignment)?;
        Ok(Run { options, master, listener, folder, _lock: lock, tag, roster })
    }

    /// Fetches and records each tag. This waits for nothing else, not even a valid policy, since a
    /// missed collection cannot be made up.
    pub fn collect(&self, phase: Phase) -> Result<Vec<(&Student, Result<Collected>)>> {
        let students = self.chosen();
        let found = for_each(phase, &students, self.listener, |student| {
            self.repository(student).collect()
        })?;
        Ok(students.into_iter().zip(found).collect())
    }

    /// Writes the files that all TAs must share, unless they are there: a policy to fill in, and the seed.
    pub fn set_up(&self) -> Result<()> {
        Policy::write_template(&self.folder, self.master)?;
        self.folder.seed().map(drop)
    }

    /// Grades the class. `confirm` is shown the final scores that would change though their commits
    /// have not. If it fails, no grade is written.
    pub fn grade(&self, confirm: impl Fn(&[Change]) -> Result<()>) -> Result<Summary> {
        let (options, folder) = (self.options, &self.folder);

        // Read all that people wrote first, so that a slip in it costs no wait.
        self.set_up()?;
        release_1::keep_grades(folder)?;
        let earlier = Class::read(folder).ok().flatten();
        let mut book = self.open_book(earlier.as_ref())?;
        let gradebook = match &options.gradebook {
            Some(path) => {
                Some(Gradebook::read(path, options.column.as_deref(), self.tag, &self.roster)?)
            }
            None => None,
        };
        if let (Some(commit), [student]) = (&options.commit, &self.chosen()[..]) {
            self.repository(student).pin(commit)?;
        }

        let fault = self.examine(&mut book.class)?;
        let changes = replaced::find(&book, earlier, &self.grades(&book));
        if !changes.is_empty() {
            confirm(&changes)?;
            replaced::record(folder, &changes)?;
        }
        self.accept(&book)?;

        let grades = self.grades(&book);
        book.class.write(folder)?;
        if options.pictures {
            let painter = Painter::new(self.master, &book)?;
            let paint = |grade: &&Grade| painter.exhibits(&book, grade).map(drop);
            let chosen: Vec<&Grade> = grades.iter().filter(|one| self.is_chosen(&one.id)).collect();
            for_each(Phase::Drawing, &chosen, self.listener, paint)?
                .into_iter()
                .collect::<Result<()>>()?;
        }
        let report = report::write(&book, &grades, |id| self.is_chosen(id))?;
        Ok(Summary {
            gradebook: gradebook.map(|one| one.fill(&grades, book.rubric().full_marks, folder)),
            later: totals::later_changes(&book)?,
            before: book.stored,
            grades,
            report,
            fault,
        })
    }

    /// Opens the book on today's roster and rubric, with what `earlier` runs found.
    fn open_book(&self, earlier: Option<&Class>) -> Result<Book> {
        let rubric = Rubric::of(self.master, self.tag)?;
        let class = Class::new(rubric, &self.roster, earlier, &grades::read(&self.folder)?);
        let book = Book::new(self.folder.clone(), class)?;

        for path in overrides::unused_files(&self.folder, &self.roster)? {
            let path = path.display();
            self.note(format!("{path} is not used, because it is not ID.toml for any student."));
        }
        for id in book.ledger.rules.named().filter(|id| !book.class.students.contains_key(*id)) {
            self.note(format!("term.toml names {id}, who is not in this class."));
        }
        let mut faults = Vec::new();
        for student in self.chosen() {
            if let Err(fault) = book.overrides(&student.id) {
                faults.push(format!("{fault:#}"));
            }
        }
        ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
        Ok(book)
    }

    /// Brings the chosen students' entries up to date. Returns the fault, if one has stopped every exam.
    fn examine(&self, class: &mut Class) -> Result<Option<anyhow::Error>> {
        let collected = self.collect(Phase::Fetching)?;
        let examiner = Examiner::new(self.master, &self.folder, self.options, self.listener);
        let entries: Vec<Entry> =
            for_each(Phase::Grading, &collected, self.listener, |(student, collected)| {
                let earlier = &class.students[&student.id];
                turn::take(&self.repository(student), collected, examiner.as_ref().ok(), earlier)
            })?;
        for ((student, _), entry) in collected.iter().zip(entries) {
            class.students.insert(student.id.clone(), entry);
        }
        if let Ok(examiner) = &examiner {
            class.facts = examiner.facts.clone();
        }
        Ok(examiner.err())
    }

    /// Returns everyone's grade. Those who were not chosen keep the one that they had.
    fn grades(&self, book: &Book) -> Vec<Grade> {
        let mut grades = book.grades();
        grades.retain(|grade| self.is_chosen(&grade.id));
        grades.extend(book.stored.values().filter(|old| !self.is_chosen(&old.id)).cloned());
        grades.sort_by(|a, b| a.id.cmp(&b.id));
        grades
    }

    fn accept(&self, book: &Book) -> Result<()> {
        let accept = &self.options.accept;
        for grade in book.grades().iter().filter(|grade| self.is_chosen(&grade.id)) {
            let is_accepted = accept.contains(&Whose::Everyone)
                || accept.contains(&Whose::Student(grade.id.clone()));
            if is_accepted && let (Some(points), Some(commit)) = (grade.suggestion(), &grade.commit)
            {
                Overrides::accept(&self.folder, book.rubric(), &grade.id, points, commit)?;
            }
        }
        Ok(())
    }

    fn is_chosen(&self, id: &str) -> bool {
        self.options.only.as_ref().is_none_or(|only| only == id)
    }

    fn chosen(&self) -> Vec<&Student> {
        self.roster.iter().filter(|student| self.is_chosen(&student.id)).collect()
    }

    fn repository(&'a self, student: &'a Student) -> Repository<'a> {
        Repository::new(&self.folder, student, self.tag, self.options.timeout, self.listener)
    }

    fn note(&self, words: String) {
        (self.listener)(Progress::Note(words));
    }
}
