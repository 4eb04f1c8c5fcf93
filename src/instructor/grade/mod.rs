//! `glapp grade`: from a class's repositories to grades, feedback and a report.
//!
//! Each student goes through three steps. `collect` fetches the tag and records when it was seen.
//! `examiner` runs the commit; that is slow, so it is cached. `marks` lays the policy and the TAs'
//! overrides over the exam; that is instant, so every run does it again.

pub mod collect;
mod exam;
mod examiner;
mod folder;
pub mod grades;
pub mod identity;
mod lateness;
mod marks;
mod overrides;
mod policy;
mod process_marks;
pub mod progress;
mod record;
mod report;
pub mod sandbox;
mod scenes;
pub mod sheet;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::master::Master;
use collect::{Collected, Repository};
use examiner::Examiner;
use folder::GradesFolder;
use grades::{Grade, State};
use marks::Marker;
use overrides::Overrides;
use policy::Policy;
use progress::{Listener, Phase, Progress, for_each};
use sheet::gradebook::{Filled, Gradebook};
use sheet::roster::{self, Student};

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
    /// The grades of the run before.
    pub before: Vec<Grade>,
    pub grades: Vec<Grade>,
    /// The report's first page.
    pub report: PathBuf,
    pub gradebook: Option<Result<Filled>>,
}

/// One run over a class, which holds the lock on its grades folder.
pub struct Run<'a> {
    options: &'a Options,
    master: &'a Master,
    listener: Listener<'a>,
    folder: GradesFolder,
    tag: &'a str,
    class: Vec<Student>,
}

impl<'a> Run<'a> {
    pub fn open(
        master: &'a Master,
        options: &'a Options,
        listener: Listener<'a>,
    ) -> Result<Run<'a>> {
        let class = roster::read(&options.repos, &options.output)?;
        let mut named: Vec<&String> = options.only.iter().collect();
        for whose in &options.accept {
            if let Whose::Student(id) = whose {
                named.push(id);
            }
        }
        for id in named {
            ensure!(
                class.iter().any(|student| student.id == *id),
                "{} has no student {id}. Check the spelling.",
                options.repos.display()
            );
        }
        let tag = options.tag.as_ref().unwrap_or(&master.course.assignment.tag);
        collect::check_tag_name(tag)?;
        let folder = GradesFolder::open(&options.output)?;
        identity::claim(&folder, &master.course.term, &master.course.assignment)?;
        Ok(Run { options, master, listener, folder, tag, class })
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

    /// Leaves a policy to fill in, unless there is one.
    pub fn offer_policy(&self) -> Result<()> {
        Policy::write_template(&self.folder, self.master)
    }

    pub fn grade(&self) -> Result<Summary> {
        let (options, course, folder) = (self.options, &self.master.course, &self.folder);

        // Read all that people wrote first, so that a slip in it costs no wait.
        self.offer_policy()?;
        let policy = Policy::load(folder, self.master, &self.class)?;
        for path in Overrides::unused_files(folder, &self.class)? {
            let note = format!(
                "{} is not used, because it is not ID.toml for any student.",
                path.display()
            );
            (self.listener)(Progress::Note(note));
        }
        Overrides::validate_all(folder, course, &self.class)?;
        let gradebook = match &options.gradebook {
            Some(path) => {
                Some(Gradebook::read(path, options.column.as_deref(), self.tag, &self.class)?)
            }
            None => None,
        };
        let before = report::previous_grades(folder)?;
        if let (Some(commit), [student]) = (&options.commit, &self.chosen()[..]) {
            self.repository(student).pin(commit)?;
        }

        let collected = self.collect(Phase::Fetching)?;
        let examiner = Examiner::new(self.master, folder, options.trust_code, self.listener)?;
        let marker = Marker { course, policy: &policy, tag: self.tag };
        let graded =
            for_each(Phase::Grading, &collected, self.listener, |(student, collected)| {
                self.grade_or_explain(student, collected, &examiner, &marker)
            })?;
        let grades = self.with_earlier(graded.into_iter().collect::<Result<_>>()?, &before);

        let report = report::write_class(folder, course, self.tag, &examiner.facts, &grades)?;
        report::remove_dropped(folder, &before, &grades);
        let gradebook =
            gradebook.map(|book| book.fill(&grades, course.assignment.full_marks(), folder));
        Ok(Summary { before, grades, report, gradebook })
    }

    fn is_chosen(&self, id: &str) -> bool {
        self.options.only.as_ref().is_none_or(|only| only == id)
    }

    fn chosen(&self) -> Vec<&Student> {
        self.class.iter().filter(|student| self.is_chosen(&student.id)).collect()
    }

    fn repository(&'a self, student: &'a Student) -> Repository<'a> {
        Repository::new(&self.folder, student, self.tag, self.options.timeout, self.listener)
    }

    /// Adds the earlier grades of those who were not chosen, and reminds of any score that is gone.
    fn with_earlier(&self, mut grades: Vec<Grade>, before: &[Grade]) -> Vec<Grade> {
        for grade in grades.iter_mut().filter(|grade| grade.score.is_none()) {
            if let Some(old) = before.iter().find(|old| old.id == grade.id && old.score.is_some()) {
                let score = old.summary();
                grade.notes.push(format!(
                    "Their files are still those of the last run, which gave {score}."
                ));
            }
        }
        grades.extend(before.iter().filter(|old| !self.is_chosen(&old.id)).cloned());
        grades.sort_by(|a, b| a.id.cmp(&b.id));
        grades
    }

    /// Grades one student. If glapp itself fails, that costs only this student's score.
    fn grade_or_explain(
        &self,
        student: &Student,
        collected: &Result<Collected>,
        examiner: &Examiner<'_>,
        marker: &Marker<'_>,
    ) -> Result<Grade> {
        let why = match collected {
            Err(error) => format!("{error:#}"),
            Ok(collected) => {
                let attempt = || self.grade_one(student, collected, examiner, marker);
                match catch_unwind(AssertUnwindSafe(attempt)) {
                    Ok(Ok(grade)) => return Ok(grade),
                    Ok(Err(error)) => format!("{error:#}"),
                    Err(_) => "glapp panicked".into(),
                }
            }
        };
        self.ungraded(student, State::GraderError, &why)
    }

    fn grade_one(
        &self,
        student: &Student,
        collected: &Collected,
        examiner: &Examiner<'_>,
        marker: &Marker<'_>,
    ) -> Result<Grade> {
        let (id, repository) = (&student.id, self.repository(student));
        let history = repository.record.history()?;
        let commit = match (&history.pinned, collected) {
            (Some(commit), _) | (None, Collected::Tagged(commit)) => commit,
            (None, Collected::NoTag(why)) => return self.ungraded(student, State::NoTag, why),
            (None, Collected::Unreachable(why)) => {
                return self.ungraded(student, State::Unreachable, why);
            }
        };

        let is_fresh = self.options.only.is_some();
        let exam = examiner.exam(&repository, commit, is_fresh)?;
        let mut overrides = Overrides::load(&self.folder, marker.course, id)?;
        let mut grade = marker.grade(id, &exam, &history, &overrides);

        let accept = &self.options.accept;
        let is_accepted =
            accept.contains(&Whose::Everyone) || accept.contains(&Whose::Student(id.clone()));
        if is_accepted && let Some(points) = grade.suggestion() {
            Overrides::accept(&self.folder, id, points, commit)?;
            overrides = Overrides::load(&self.folder, marker.course, id)?;
            grade = marker.grade(id, &exam, &history, &overrides);
        }

        for other in history.rivals_of(commit) {
            let score = match examiner.exam(&repository, other, is_fresh) {
                Ok(exam) => marker.grade(id, &exam, &history, &overrides.only_for(other)).score,
                Err(_) => None,
            };
            grade.note_other_commit(other, score, &history);
        }
        report::write_student(&self.folder, marker.course, &grade, &exam, &examiner.expected)
            .context("cannot write the report")?;
        Ok(grade)
    }

    fn ungraded(&self, student: &Student, state: State, why: &str) -> Result<Grade> {
        let mut grade = Grade::new(&student.id, state);
        grade.notes.push(why.into());
        report::write_ungraded(&self.folder, &grade)?;
        Ok(grade)
    }
}
