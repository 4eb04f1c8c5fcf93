//! `glapp hand-out`: the starter, in every student's repository.

use anyhow::{Result, bail, ensure};
use check::Git;
use project::layout::{COURSE_FILE, GIVEN, MANIFEST_FILE};
use project::words::some_of;
use project::{Assignment, layout};

use super::handed_out::HandedOut;
use super::{Delivery, Outcome, WorkingCopy};
use crate::grade::sheet::roster::{Student, id_key};
use crate::master::Master;
use crate::progress::{Listener, Phase, for_each};
use crate::starter::edition::Edition;
use crate::starter::found::Found;
use crate::starter::{self, Options};

/// What `glapp hand-out` is asked to do. Its flags say what each means.
pub struct Request<'a> {
    pub master: &'a Master,
    pub assignment: Option<&'a str>,
    /// Whether `--only` has chosen one student of the roster.
    pub is_for_one: bool,
    pub options: Options,
    /// Where a new starter goes in a repository. It is empty for the top.
    pub folder: &'a str,
    pub delivery: Delivery,
}

pub struct HandOut<'a> {
    request: Request<'a>,
    pub edition: Edition<'a>,
    /// As it will be once this is pushed.
    pub record: HandedOut,
}

impl<'a> HandOut<'a> {
    /// Decides what goes out. Nothing is changed yet.
    pub fn new(
        mut request: Request<'a>,
        roster: &[Student],
        listener: Listener<'_>,
    ) -> Result<HandOut<'a>> {
        let (master, term) = (request.master, &request.master.course.term);
        let named = request.assignment.map(|name| term.find_set(name)).transpose()?;
        let for_the_class = named.filter(|_| !request.is_for_one);
        let mut record = match (HandedOut::read(master)?, for_the_class) {
            (Some(record), _) => record,
            (None, Some(named)) => HandedOut::new(named),
            (None, None) => HandedOut::new(request.least_advanced(roster, listener)?),
        };
        let going_out = match named {
            Some(named) => named,
            None => {
                record.ensure_same_class(term, roster)?;
                record.present_in(term)?
            }
        };
        record.ensure_not_past(term, going_out)?;

        if for_the_class.is_some() {
            record.present = going_out.name.clone();
        }
        // One student who goes ahead must not have the solutions of what the class is still doing.
        request.options.has_given &= going_out.name == record.present;
        record.add(term, going_out, roster);
        for id in &term.given_except {
            ensure!(
                record.knows(id),
                "`given-except` in {COURSE_FILE} has {id}, who is on no roster. Check the spelling."
            );
        }
        Ok(HandOut { edition: Edition::new(master, going_out)?, request, record })
    }

    /// Says which assignment and which solutions go out.
    pub fn in_words(&self) -> Vec<String> {
        let has_given = self.request.options.has_given;
        let mut sentences = vec![format!("This hands out {}.", self.edition.present().name)];
        sentences.extend(self.edition.solutions_in_words(has_given));
        let excepted = &self.request.master.course.term.given_except;
        if has_given && !excepted.is_empty() {
            sentences.push(format!("{GIVEN}/ is held back from {}.", excepted.join(", ")));
        }
        sentences
    }

    pub fn to(&self, student: &Student) -> Result<Outcome> {
        let Request { master, mut options, .. } = self.request;
        let is_this_student = |id: &String| id_key(id) == id_key(&student.id);
        options.has_given &= !master.course.term.given_except.iter().any(is_this_student);

        self.request.delivery.deliver(&student.url, |repository| {
            let folder = self.request.folder_in(repository)?;
            let git = Git { folder: repository.folder.join(&folder), ..repository.clone() };
            let found = Found::in_folder(master, &git.folder)?;
            let mut notes = Vec::new();
            let written =
                starter::write(&self.edition, &git.folder, found.as_ref(), options, &mut notes)?;

            let what = if written.is_update { "the update" } else { "a new starter" };
            let mut words = format!("{what} in ./{folder}, at {}", self.edition.present().name);
            if !written.saved.is_empty() {
                let edited: Vec<&String> = written.saved.keys().collect();
                words +=
                    &format!(". Their own {} went to {}/", some_of(&edited), layout::SAVED_EDITS);
            }
            // For a clone on this machine, the commit goes into that clone and not on to its origin.
            if student.origin.is_some() {
                words += ". That is only in your clone, until you run `git push` there";
            }
            let outcome = Outcome::of_commit(written.commit(&self.edition, &git)?, words);
            Ok(Outcome { warnings: [notes, written.warnings].concat(), ..outcome })
        })
    }
}

impl<'a> Request<'a> {
    /// Finds the earliest assignment that any student's starter is at, for a class that the master has
    /// no record of. With no starter yet, that is the term's first.
    fn least_advanced(&self, roster: &[Student], listener: Listener<'_>) -> Result<&'a Assignment> {
        let term = &self.master.course.term;
        if term.assignments.len() == 1 {
            return Ok(&term.assignments[0]);
        }
        // A repository that cannot be read is skipped here. Its error is listed when it is delivered to.
        let reached_by = |student: &Student| {
            let copy = WorkingCopy::new(&student.url, &self.delivery).ok()?;
            let folder = copy.git.folder.join(self.folder_in(&copy.git).ok()?);
            let found = Found::in_folder(self.master, &folder).ok()?;
            found.and_then(|found| found.reached)
        };
        let reached =
            for_each(Phase::Fetching, roster, listener, reached_by)?.into_iter().flatten();
        Ok(reached.min_by_key(|one| term.position(&one.name)).unwrap_or(&term.assignments[0]))
    }

    /// Finds a starter that is there already, wherever its student has moved it.
    fn folder_in(&self, repository: &Git) -> Result<String> {
        let pattern = format!(":(glob)**/{MANIFEST_FILE}");
        let listing = repository.run("ls-files -z --", &[&pattern])?;
        let paths = listing.split_terminator('\0');
        let folders: Vec<&str> =
            paths.map(|path| path.trim_end_matches(MANIFEST_FILE).trim_end_matches('/')).collect();
        match folders[..] {
            [only] => Ok(only.into()),
            _ if folders.is_empty() || folders.contains(&self.folder) => Ok(self.folder.into()),
            _ => bail!("it has several starters: {}. Choose with --folder.", some_of(&folders)),
        }
    }
}
