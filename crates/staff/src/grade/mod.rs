//! `glapp grade`: from a class's repositories to grades, feedback and a report.
//!
//! Each student goes through three steps. `collect` fetches the tag and records when it was seen.
//! `exam` runs the commit; that is slow, so what it finds is kept. `marks` lays the policy and the
//! TAs' overrides over the findings; that is instant, so every command does it again.

pub mod book;
mod class;
pub mod collect;
pub mod doubt;
pub mod exam;
pub mod finals;
pub mod folder;
pub mod grades;
pub mod identity;
pub mod marks;
mod mirror;
pub mod pictures;
mod record;
pub mod report;
pub mod rubric;
pub mod settle;
pub mod sheet;
pub mod totals;
mod upgrade;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use project::{Choice, files};

use super::master::Master;
use super::progress::{Listener, Phase, Progress, for_each};
use book::Book;
use class::Class;
use collect::{Collected, Repository};
use doubt::Kind;
use exam::examiner::Examiner;
use finals::Finals;
use folder::GradesFolder;
use grades::{Change, Grade};
use marks::policy::Policy;
use marks::{allowance, overrides};
use pictures::Pictures;
use rubric::Rubric;
use sheet::gradebook::{self, Filled, Gradebook};
use sheet::roster::{self, Student, id_key};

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
    pub settle: Vec<String>,
    pub gradebook: Option<gradebook::Request>,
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

/// What a run of grading did, for the command to print.
pub struct Summary {
    /// The grades of the run before, by id.
    pub before: BTreeMap<String, Grade>,
    pub grades: Vec<Grade>,
    /// The ids of the students whom this run was for.
    pub chosen: BTreeSet<String>,
    /// The totals that now differ in each later assignment, by its name.
    pub later: Vec<(String, Vec<Change>)>,
    /// The report's first page.
    pub report: PathBuf,
    pub gradebook: Option<Result<Filled>>,
    /// Why nobody could be examined, if that is so.
    pub fault: Option<anyhow::Error>,
}

/// One run over a class.
pub struct Run<'a> {
    options: &'a Options,
    master: &'a Master,
    listener: Listener<'a>,
    folder: GradesFolder,
    tag: &'a str,
    roster: Vec<Student>,
    /// The students whom this run is for: everyone, or the one that `--only` names.
    chosen: Vec<Student>,
}

impl<'a> Run<'a> {
    pub fn open(master: &'a Master, options: &'a Options, listener: Listener<'a>) -> Result<Self> {
        let folder = GradesFolder::at(&options.output);
        let mut roster = roster::read(&options.repos, &options.output)?;
        respell_as_recorded(&mut roster, &folder);
        for whose in &options.accept {
            if let Whose::Student(id) = whose {
                roster::find(&roster, id, &options.repos)?;
            }
        }
        let chosen = roster::chosen(&roster, options.only.as_deref(), &options.repos)?;
        let tag = options.tag.as_ref().unwrap_or(&master.course.assignment.tag);
        collect::check_tag_name(tag)?;
        identity::claim(&folder, master)?;
        folder.prepare()?;
        Ok(Run { options, master, listener, folder, tag, roster, chosen })
    }

    /// Fetches and records each tag. This waits for nothing else, not for a valid policy and not for
    /// another run, since a missed collection cannot be made up.
    pub fn collect(&self, phase: Phase) -> Result<Vec<(&Student, Result<Collected>)>> {
        let found = for_each(phase, &self.chosen, self.listener, |student| {
            self.repository(student).collect()
        })?;
        Ok(self.chosen.iter().zip(found).collect())
    }

    /// Writes the files that all TAs must share, unless they are there: a policy to fill in, and the seed.
    pub fn set_up(&self) -> Result<()> {
        Policy::write_template(&self.folder, self.master)?;
        self.folder.seed().map(drop)
    }

    /// Grades the class. `agrees` is shown the final scores that today's exams would change, and
    /// says whether a person has agreed to that.
    pub fn grade(&self, agrees: impl Fn(&[&Grade]) -> Result<bool>) -> Result<Summary> {
        let (options, folder) = (self.options, &self.folder);
        let _lock = folder.lock(WAIT_FOR_LOCK)?;
        folder.tidy();

        // Read the policy and the overrides first, so that a mistake in them is reported at once.
        self.set_up()?;
        // An override by hand may have made a total final since the last run.
        if let Ok(book) = Book::open(&options.output) {
            book.finals.note(folder, &book.grades())?;
        }
        let mut book = self.open_book()?;
        let mut gradebook = None;
        if let Some(request) = &options.gradebook {
            gradebook::remove_filled(folder, Some(&request.path));
            gradebook = Some(Gradebook::read(request, book.rubric(), &self.roster)?);
        }
        if let (Some(commit), [student]) = (&options.commit, &self.chosen[..]) {
            self.repository(student).pin(commit)?;
        }

        let fault = self.examine(&mut book.class, &book.finals)?;
        book.class.write(folder)?;
        let book = self.decide(book, agrees)?;
        let grades = book.grades();
        let chosen: BTreeSet<String> = self.chosen.iter().map(|one| one.id.clone()).collect();
        if options.pictures {
            let pictures = Pictures::new(self.master, &book)?;
            let draw = |grade: &Grade| pictures.exhibits(&book, grade).map(drop);
            let drawn = for_each(Phase::Drawing, &self.chosen_grades(&book), self.listener, draw)?;
            drawn.into_iter().collect::<Result<()>>()?;
        }
        book.finals.note(folder, &grades)?;
        let is_new = |grade: &Grade| {
            book.stored.get(&grade.id).is_none_or(|old| old.summary() != grade.summary())
        };
        let report =
            report::write(&book, &grades, |grade| chosen.contains(&grade.id) || is_new(grade))?;
        Ok(Summary {
            gradebook: gradebook.map(|one| one.fill(&grades, folder)),
            later: totals::later_changes(&book)?,
            before: book.stored,
            grades,
            chosen,
            report,
            fault,
        })
    }

    /// Opens the book on today's roster and rubric, with what earlier runs found.
    fn open_book(&self) -> Result<Book> {
        let (folder, rubric) = (&self.folder, Rubric::of(self.master, self.tag)?);
        let class = Class::new(rubric, &self.roster, Class::read(folder), &grades::read(folder)?);
        let book = Book::new(folder.clone(), class)?;

        // People put term.toml by mistake in the master, or beside the roster.
        let master = self.master.folder.on_disk("");
        let places = [master.as_deref(), Some(files::folder_of(&self.options.repos))];
        allowance::ensure_none_astray(&folder.parent()?, places.into_iter().flatten())?;
        overrides::make_folder(folder)?;
        for id in &book.unknown_in_term {
            self.note(format!("{} names {id}, who is on no roster.", allowance::FILE));
        }
        let mut faults = Vec::new();
        for student in &self.chosen {
            if let Err(fault) = book.overrides(&student.id) {
                faults.push(format!("{fault:#}"));
            }
        }
        ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
        Ok(book)
    }

    /// Brings the chosen students' entries up to date. Returns the fault, if one has stopped every exam.
    fn examine(&self, class: &mut Class, finals: &Finals) -> Result<Option<anyhow::Error>> {
        let collected = self.collect(Phase::Fetching)?;
        let examiner = Examiner::new(self.master, &self.folder, self.options, self.listener);
        let update = |(student, collected): &(&Student, Result<Collected>)| {
            let earlier = &class.students[&student.id];
            earlier.updated(&self.repository(student), collected, examiner.as_ref().ok(), finals)
        };
        let entries = for_each(Phase::Grading, &collected, self.listener, update)?;
        for (student, entry) in self.chosen.iter().zip(entries) {
            class.students.insert(student.id.clone(), entry);
        }
        if let Ok(examiner) = &examiner {
            class.facts = examiner.facts.clone();
        }
        Ok(examiner.err())
    }

    /// Does what the person who runs this has decided: `--settle`, and then `--accept`.
    fn decide(&self, mut book: Book, agrees: impl Fn(&[&Grade]) -> Result<bool>) -> Result<Book> {
        let grades = self.chosen_grades(&book);
        let changed: Vec<&Grade> =
            grades.iter().filter(|grade| grade.new_score.is_some()).collect();
        let is_about_changes = |name: &String| name == Kind::Changed.name();
        let is_told_to = self.options.settle.iter().any(is_about_changes);
        if !changed.is_empty() && (is_told_to || agrees(&changed)?) {
            changed.iter().try_for_each(|grade| finals::replace(&book.folder, grade))?;
            book = Book::new(book.folder, book.class)?;
        }

        for name in self.options.settle.iter().filter(|name| !is_about_changes(name)) {
            let mut count = 0;
            for grade in self.chosen_grades(&book) {
                for doubt in grade.doubts.iter().filter(|doubt| doubt.is_named(name)) {
                    settle::settle(&book, &grade, doubt)?;
                    count += 1;
                }
            }
            if count == 0 {
                self.note(format!("nobody has the doubt {name}."));
            }
            book = Book::new(book.folder, book.class)?;
        }

        let is_accepted = |id: &str| {
            self.options.accept.iter().any(|whose| match whose {
                Whose::Everyone => true,
                Whose::Student(named) => id_key(named) == id_key(id),
            })
        };
        for grade in self.chosen_grades(&book).iter().filter(|grade| is_accepted(&grade.id)) {
            if let (Some(points), Some(commit)) = (grade.suggestion(), &grade.commit) {
                book.overrides(&grade.id)?.accept(&book.folder, &grade.id, points, commit)?;
            }
        }
        Ok(book)
    }

    fn chosen_grades(&self, book: &Book) -> Vec<Grade> {
        let mut grades = book.grades();
        grades.retain(|grade| self.chosen.iter().any(|student| student.id == grade.id));
        grades
    }

    fn repository(&'a self, student: &'a Student) -> Repository<'a> {
        Repository::new(&self.folder, student, self.tag, self.options.timeout, self.listener)
    }

    fn note(&self, words: String) {
        (self.listener)(Progress::Note(words));
    }
}

/// Spells each id as the folder's records do, so that a change of capitals does not make a new student.
fn respell_as_recorded(roster: &mut [Student], folder: &GradesFolder) {
    let mut known = record::ids_in(folder);
    known.extend(grades::read(folder).unwrap_or_default().into_keys());
    let by_key: BTreeMap<String, &String> = known.iter().map(|id| (id_key(id), id)).collect();
    for student in roster.iter_mut().filter(|student| !known.contains(&student.id)) {
        if let Some(&recorded) = by_key.get(&id_key(&student.id)) {
            student.id = recorded.clone();
        }
    }
}
