//! handed-out.json, in the master: where the class is in the term. Only `hand-out --push` writes it.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use project::layout::{COURSE_FILE, GIVEN, HANDED_OUT_FILE};
use project::{Assignment, FORMAT, Term, files, parse_json, to_json};
use serde::{Deserialize, Serialize};

use crate::Master;
use crate::digest::digest;
use crate::grade::{Student, Team, id_key};
use crate::starter::{Edition, Form, Outgoing, forms};

#[derive(Default, Serialize, Deserialize)]
pub struct HandedOut {
    format: u32,
    /// The name of the assignment that the class is at.
    pub present: String,
    /// The names of the assignments that any student has been given to do.
    set: BTreeSet<String>,
    /// Everyone on the rosters so far, by [`id_key`].
    students: BTreeSet<String>,
    /// The ids of the tasks whose solutions the class has had. `None` until the whole class is handed out to.
    solutions: Option<BTreeSet<String>>,
    /// Those of the students who have only ever been handed out to apart from the class.
    #[serde(default)]
    newcomers: BTreeSet<String>,
    /// A hash of the address of each repository that each student has had. Teams change, and partners
    /// may be on different rosters.
    #[serde(default)]
    repositories: BTreeMap<String, BTreeSet<String>>,
}

impl HandedOut {
    pub fn new(present: &Assignment) -> HandedOut {
        HandedOut { format: FORMAT, present: present.name.clone(), ..HandedOut::default() }
    }

    /// Returns `None` before the first push. Fails if an assignment that was set has left the term.
    pub fn read(master: &Master) -> Result<Option<HandedOut>> {
        if !master.is_here || !master.folder.has(HANDED_OUT_FILE) {
            return Ok(None);
        }
        let path = master.folder.path(HANDED_OUT_FILE);
        let record: HandedOut = parse_json(&files::read(&path)?, &path)?;
        forms::ensure_none_has_left(&master.course.term, |one| record.set.contains(&one.name))?;
        Ok(Some(record))
    }

    pub fn write(&self, master: &Master) -> Result<()> {
        files::write(&master.folder.path(HANDED_OUT_FILE), &to_json(self)?)
    }

    pub fn present_in<'a>(&self, term: &'a Term) -> Result<&'a Assignment> {
        let present = &self.present;
        term.assignments.iter().find(|one| one.name == *present).with_context(|| {
            format!(
                "the class is at {present}, which `term` in {COURSE_FILE} no longer has. Put it back, or \
                 name another with --assignment."
            )
        })
    }

    /// Fails if the class is past the `next` assignment.
    pub fn ensure_not_past(&self, term: &Term, next: &Assignment) -> Result<()> {
        ensure!(
            term.position(&self.present) <= term.position(&next.name),
            "the class is at {}, and cannot go back to {1}. Late work needs no going back: `check` \
             and `submit` take --assignment {1}. {2}",
            self.present,
            next.name,
            advice_on_new_term()
        );
        Ok(())
    }

    /// Fails if the class is past its first assignment, and the roster looks like next term's. A few
    /// students may take the course again, so the two must share at least half of the smaller one.
    pub fn ensure_same_class(&self, term: &Term, roster: &[Student]) -> Result<()> {
        let known = roster.iter().filter(|one| self.knows(&one.id)).count();
        let is_same = 2 * known >= roster.len().min(self.students.len());
        ensure!(
            is_same || term.position(&self.present) == Some(0),
            "the class is at {0}, but most of this roster is not in it. If they join it, give \
             --assignment {0}. {1}",
            self.present,
            advice_on_new_term()
        );
        Ok(())
    }

    /// Adds a roster, and the assignments up to the one that is going out.
    pub fn add(&mut self, term: &Term, going_out: &Assignment, roster: &[Student]) {
        let count = term.position(&going_out.name).map_or(0, |index| index + 1);
        self.set.extend(term.assignments[..count].iter().map(|one| one.name.clone()));
        for student in roster {
            let id = id_key(&student.id);
            self.repositories.entry(id.clone()).or_default().insert(digest([student.address()]));
            if self.students.insert(id.clone()) {
                self.newcomers.insert(id);
            }
        }
    }

    /// Tells a roster of the class from one that has only newcomers. The first roster to move on is the class's.
    pub fn is_for_the_class(&self, roster: &[Student], going_out: &Assignment) -> bool {
        let is_in_class = |student: &Student| {
            self.knows(&student.id) && !self.newcomers.contains(&id_key(&student.id))
        };
        self.solutions.is_none()
            || !self.set.contains(&going_out.name)
            || roster.iter().any(is_in_class)
    }

    /// Notes that the class, with all of this roster in it, gets this edition's solutions.
    pub fn give_to_class(&mut self, roster: &[Student], edition: &Edition<'_>, has_given: bool) {
        let is_out = |one: &&Outgoing<'_>| {
            one.form == Form::Solved || (has_given && one.form == Form::OwnAndGiven)
        };
        let ids = edition.tasks.iter().filter(is_out).map(|one| one.task.id.clone());
        self.solutions.get_or_insert_default().extend(ids);
        for student in roster {
            self.newcomers.remove(&id_key(&student.id));
        }
    }

    /// Tells whether the student of that id has ever had the team's repository, and so may still read it.
    pub fn has_had(&self, id: &str, team: &Team) -> bool {
        let hash = digest([team.first().address()]);
        self.repositories.get(&id_key(id)).is_some_and(|all| all.contains(&hash))
    }

    /// Lists the tasks that an edition has in this `form`, and whose solutions the class has not had.
    fn unseen(&self, edition: &Edition<'_>, form: Form) -> Option<String> {
        let seen = self.solutions.as_ref().filter(|_| edition.present().name == self.present)?;
        forms::listed(&edition.tasks, |one| one.form == form && !seen.contains(&one.task.id))
    }

    /// Fails if a few students, such as one who joins late, would get a task solved before the class does.
    pub fn ensure_class_has_solved(&self, edition: &Edition<'_>) -> Result<()> {
        if let Some(list) = self.unseen(edition, Form::Solved) {
            bail!(
                "the class has not had these solutions: {list}. Hand out to the whole class first."
            );
        }
        Ok(())
    }

    /// Says why a few students may not have given/ yet, if the class has not had all that is in it.
    pub fn why_not_given(&self, edition: &Edition<'_>) -> Option<String> {
        let list = self.unseen(edition, Form::OwnAndGiven)?;
        Some(format!(
            "this leaves {GIVEN}/ out, since the class has not had these solutions: {list}."
        ))
    }

    pub fn knows(&self, id: &str) -> bool {
        self.students.contains(&id_key(id))
    }
}

fn advice_on_new_term() -> String {
    format!("To begin a new term, delete {HANDED_OUT_FILE}, and empty `given` in {COURSE_FILE}.")
}
