//! A grades folder, opened for marking. `grade`, `review`, `hand-back` and `totals` all get their
//! grades here, from the files as they are now.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::class::{Class, Entry};
use super::exam::{Exam, Exhibits, Findings};
use super::finals::{CARRIED_FILE, Carried, Finals};
use super::marks::allowance::{Allowance, Ledger};
use super::marks::classmates::FromClass;
use super::marks::{Marker, allowance, classmates, overrides};
use super::record::{Record, Sharers};
use super::{
    Doubt, Grade, GradesFolder, Kind, Override, Overrides, Policy, Rubric, Standing, State, class,
    grades, id_key, identity, record, totals, upgrade,
};
use crate::Master;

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
    sharers: Sharers,
    /// The ids in term.toml that belong to no student.
    pub unknown_in_term: Vec<String>,
    /// The files in overrides/ that belong to no student.
    unknown_overrides: Vec<String>,
}

impl Book {
    pub fn open(path: &Path) -> Result<Book> {
        let folder = GradesFolder::at(path);
        let class = folder.read_json(class::FILE)?.with_context(|| {
            format!(
                "nothing has been graded in {folder}. Run `glapp grade ROSTER -o {folder}` first."
            )
        })?;
        Book::new(folder, class)
    }

    /// Opens it, and checks that the folder and its term.toml suit this master.
    pub fn open_with(master: &Master, path: &Path) -> Result<Book> {
        identity::ensure_masters_own(&GradesFolder::at(path), master)?;
        let book = Book::open(path)?;
        let masters_folder = master.folder.on_disk("");
        allowance::ensure_none_astray(&book.folder.parent()?, masters_folder.as_deref())?;
        Ok(book)
    }

    pub fn new(folder: GradesFolder, class: Class) -> Result<Book> {
        let ledger = totals::ledger_before(&folder, &class.rubric)?;
        Book::with_ledger(folder, class, ledger)
    }

    pub fn with_ledger(folder: GradesFolder, class: Class, ledger: Ledger) -> Result<Book> {
        upgrade::rules(&folder)?;
        let (policy, stored) = (Policy::load(&folder, &class)?, grades::read(&folder)?);
        let carried = folder.read_json(CARRIED_FILE)?.unwrap_or_default();
        let finals = Finals::read(&folder)?;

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
        let has_teams = class.students.values().any(|entry| entry.team.is_some());
        Ok(Book {
            sharers: if has_teams { Sharers::read(&folder) } else { Sharers::default() },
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

    /// Works out the grade of everyone who is still in the course, in the order of their ids.
    pub fn grades(&self) -> Vec<Grade> {
        self.grades_of(|id| !self.ledger.rules.has_dropped(id))
    }

    pub fn grades_of_dropped(&self) -> Vec<Grade> {
        let has_dropped = |id: &str| self.ledger.rules.has_dropped(id);
        // Grading compares the whole class, which is wasted if no one has dropped.
        if !self.class.students.keys().any(|id| has_dropped(id)) {
            return Vec::new();
        }
        self.grades_of(has_dropped)
    }

    fn grades_of(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<Grade> {
        let mut from_class = classmates::compare(&self.class);
        let mut grades = Vec::new();
        for (id, entry) in self.class.students.iter().filter(|(id, _)| is_wanted(id)) {
            grades.push(Grade {
                team: entry.team.clone(),
                section: entry.section.clone(),
                dropped: self.ledger.rules.has_dropped(id),
                out_of: Some(self.rubric().out_of(entry.section.as_deref())),
                ..self.grade(id, entry, from_class.remove(id).unwrap_or_default())
            });
        }
        grades
    }

    /// Works out one grade. If the student's record or overrides cannot be read, only they are held up.
    fn grade(&self, id: &str, entry: &Entry, from_class: FromClass) -> Grade {
        match (self.record(id).history(entry.address.as_deref()), self.overrides(id)) {
            (Ok(history), Ok(overrides)) => {
                let (history, overrides, section) =
                    (&history, &overrides, entry.section.as_deref());
                Marker { book: self, id, section, history, overrides, is_for_team: false }
                    .grade(entry, from_class)
            }
            (Err(fault), _) | (_, Err(fault)) => {
                let mut grade = self.stored.get(id).cloned().unwrap_or_else(|| Grade::new(id));
                grade.state = State::GraderError;
                grade.stale = grade.score.is_some();
                grade.provisional = true;
                grade.doubts = vec![self.rubric().doubt(Kind::Fault, &format!("{fault:#}"))];
                grade
            }
        }
    }

    /// Marks the work of a team with these `members`, with nothing in it about any one of them: no lateness, no
    /// adjustment, and no mark or comment of their own. Returns `None` if there is no commit.
    pub fn grade_of_team(&self, members: &[&Grade]) -> Result<Option<Grade>> {
        // After closing, only a member with an extension gets the latest commit.
        let graded = members.iter().filter_map(|&member| Some((member, self.findings(member)?)));
        let Some((member, findings)) = graded.max_by_key(|(_, findings)| findings.date) else {
            return Ok(None);
        };
        // Take the section with most to do, since its tasks need no claim.
        let sections = members.iter().map(|member| member.section.as_deref());
        let section =
            sections.max_by(|a, b| self.rubric().out_of(*a).total_cmp(&self.rubric().out_of(*b)));
        let marker = Marker {
            book: self,
            id: &member.id,
            section: section.flatten(),
            history: &self.record(&member.id).history(None)?,
            overrides: &self.overrides(&member.id)?.shared(self.rubric()),
            is_for_team: true,
        };
        Ok(Some(Grade {
            team: member.team.clone(),
            provisional: false,
            ..marker.work_alone(findings)
        }))
    }

    /// Raises a doubt for each id that is nobody's, since it may be this student's, misspelled. One in
    /// term.toml matters only if an extension would help: they are late, or their tag is on a later
    /// commit than the graded one.
    pub fn doubts_on_names(&self, grade: &Grade, has_later_commit: bool) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for name in &self.unknown_overrides {
            let message = format!(
                "overrides/{name} is not used, because it is not ID.toml for any student who has been graded here."
            );
            doubts.push(self.rubric().doubt_about(Kind::UnknownId, name, message));
        }
        let is_late = has_later_commit
            || grade.closed
            || grade.spent != Allowance::default()
            || grade.late.as_ref().is_some_and(|late| late.days > 0);
        if is_late && grade.overridden.is_none() {
            for id in &self.unknown_in_term {
                let message = format!(
                    "{} names {id}, who is on no roster. That may be meant for this student.",
                    allowance::FILE
                );
                doubts.push(self.rubric().doubt_about(Kind::UnknownId, id, message));
            }
        }
        doubts
    }

    /// Tells whether a grade's score, maximum or state is not the one that was last written.
    pub fn is_new(&self, grade: &Grade) -> bool {
        self.stored.get(&grade.id).is_none_or(|old| {
            old.summary() != grade.summary() || (old.out_of.is_some() && old.out_of != grade.out_of)
        })
    }

    pub fn record<'a>(&'a self, id: &'a str) -> Record<'a> {
        Record::new(
            &self.folder,
            id,
            self.class.team_of(id),
            self.sharers_with(id),
            &self.rubric().tag,
        )
    }

    fn sharers_with(&self, id: &str) -> &[String] {
        let entry = self.class.students.get(id);
        entry.map_or(&[], |entry| self.sharers.of(entry.team.as_ref(), entry.address.as_ref()))
    }

    /// Lists a student's partners, with those who have left or who are on another roster.
    pub fn partners_ever<'a>(&'a self, id: &'a str) -> BTreeSet<&'a str> {
        let mut partners = BTreeSet::from_iter(self.class.team_of(id));
        partners.extend(self.sharers_with(id).iter().map(String::as_str));
        partners.remove(id);
        partners
    }

    /// Reads a student's own overrides, and those of anyone who has been their partner that are about the team's work.
    pub fn overrides(&self, id: &str) -> Result<Overrides> {
        let load = |id: &str| Overrides::load(&self.folder, self.rubric(), id);
        let mut overrides = load(id)?;
        let Some(entry) = self.class.students.get(id).filter(|entry| entry.team.is_some()) else {
            return Ok(overrides);
        };
        for partner in self.partners_ever(id) {
            overrides.join(load(partner)?.shared(self.rubric()));
        }
        // A member who has come from another team has the marks on that team's work too.
        let history = self.record(id).history(entry.address.as_deref())?;
        let commits: Vec<&str> =
            history.commits().chain(history.current()).chain(entry.commit.as_deref()).collect();
        let is_on_own_work = |one: &Override| {
            one.commit.is_none()
                || commits
                    .iter()
                    .any(|commit| one.is_for(Some(commit)) && !history.is_only_elsewhere(commit))
        };
        overrides.retain(|one| !one.is_shared(self.rubric()) || is_on_own_work(one));
        Ok(overrides)
    }

    /// Saves an override for a student, and returns its files. Each member gets a copy of one that is
    /// about the team's work, and so keeps it if the team changes.
    pub fn save(&self, one: &Override, id: &str) -> Result<Vec<PathBuf>> {
        let ids = if one.is_shared(self.rubric()) { self.class.team_of(id) } else { vec![id] };
        ids.into_iter().map(|id| one.save(&self.folder, id)).collect()
    }

    /// Returns the student's overrides that count for the graded commit.
    pub fn standing(&self, grade: &Grade) -> Result<Standing> {
        Ok(self.overrides(&grade.id)?.on(grade.commit.as_deref()))
    }

    pub fn findings(&self, grade: &Grade) -> Option<&Findings> {
        self.class.students.get(&grade.id)?.findings_of(grade.commit.as_ref()?)
    }

    /// Finds the exam of the graded commit, unless there is no commit or the cache has lost it.
    pub fn exam(&self, grade: &Grade) -> Option<Exam> {
        Exam::cached(&self.folder, &grade.id, grade.commit.as_ref()?)
    }

    /// Returns its code and pictures.
    pub fn exhibits(&self, grade: &Grade) -> Option<Exhibits> {
        Some(self.exam(grade)?.exhibits)
    }
}
