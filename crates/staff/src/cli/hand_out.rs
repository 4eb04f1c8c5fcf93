//! `glapp hand-out`: the starter, in every student's repository.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::layout::{COURSE_FILE, GIVEN, MANIFEST_FILE};
use project::{Assignment, layout, print_notes, say, some_of};

use super::deliver::deliver_to_all;
use super::progress::{CONNECTIONS, for_each};
use crate::deliver::handed_out::HandedOut;
use crate::deliver::{Delivery, Outcome, WorkingCopy};
use crate::grade::Team;
use crate::grade::sheet::roster::{self, Student};
use crate::starter::{Edition, Found, Options};
use crate::{Master, starter};

#[derive(clap::Args)]
pub struct HandOutFlags {
    #[command(flatten)]
    delivery: Delivery,
    /// Where a new starter goes in each repository. One that is there already stays where it is
    #[arg(long, value_name = "NAME", default_value = "GLapp", value_parser = inner_folder)]
    folder: String,
    /// Hand out to this student alone, or to their team
    #[arg(long, value_name = "ID")]
    only: Option<String>,
    #[command(flatten)]
    options: Options,
}

fn inner_folder(text: &str) -> Result<String> {
    let folder = layout::path_beside("", text).context("it must be inside the repository")?;
    ensure!(folder.split('/').all(|name| !name.eq_ignore_ascii_case(".git")), "that is git's own");
    Ok(folder)
}

impl HandOutFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        self.delivery.ensure_possible(master)?;
        let roster = roster::read(&self.delivery.roster, Path::new(""))?;
        let chosen = Team::chosen(&roster, self.only.as_deref(), &self.delivery.roster)?;
        let (going_out, mut record) = self.decide(master, &roster)?;
        let edition = Edition::new(master, going_out)?;
        // One student who goes ahead must not have the solutions of what the class is still doing.
        let mut has_given = self.options.has_given && going_out.name == record.present;
        let mut notes = edition.notes();
        let is_for_the_class = self.only.is_none() && record.is_for_the_class(&roster, going_out);
        record.add(&master.course.term, going_out, &roster);
        if is_for_the_class {
            record.give_to_class(&roster, &edition, has_given);
        } else {
            record.ensure_class_has_solved(&edition)?;
            if has_given && let Some(why) = record.why_not_given(&edition) {
                notes.push(why);
                has_given = false;
            }
        }
        for id in &master.course.term.given_except {
            ensure!(
                record.knows(id),
                "`given-except` in {COURSE_FILE} has {id}, who is on no roster. Check the spelling."
            );
        }

        print_notes(&notes);
        say!("This hands out {}.", going_out.name);
        for sentence in edition.solutions_in_words(has_given) {
            say!("{sentence}");
        }
        let excepted = &master.course.term.given_except;
        if has_given && !excepted.is_empty() {
            let has_teams = roster.iter().any(|student| student.team.is_some());
            let partners = if has_teams { ", and from any partners of theirs" } else { "" };
            say!("{GIVEN}/ is held back from {}{partners}.", excepted.join(", "));
        }

        if self.delivery.push {
            // Record it before the first push, since a run may be cut short.
            record.write(master)?;
        }
        deliver_to_all(&self.delivery, &chosen, |team| {
            // A whole team can read what one of them gets.
            let is_excepted = excepted.iter().any(|id| record.has_had(id, team));
            let options = Options { has_given: has_given && !is_excepted, ..self.options.clone() };
            self.to(team.first(), &edition, &options)
        })
    }

    /// Decides which assignment goes out. Returns it, and the record, moved on to it if the class is to be.
    fn decide<'a>(
        &self,
        master: &'a Master,
        roster: &[Student],
    ) -> Result<(&'a Assignment, HandedOut)> {
        let term = &master.course.term;
        let named = self.options.assignment.as_ref().map(|name| term.find_set(name)).transpose()?;
        let for_the_class = named.filter(|_| self.only.is_none());
        let mut record = match (HandedOut::read(master)?, for_the_class) {
            (Some(record), _) => record,
            (None, Some(named)) => HandedOut::new(named),
            (None, None) => HandedOut::new(self.least_advanced(master, roster)?),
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
        Ok((going_out, record))
    }

    fn to(&self, student: &Student, edition: &Edition<'_>, options: &Options) -> Result<Outcome> {
        self.delivery.deliver(&student.url, |repository| {
            let folder = self.folder_in(repository)?;
            let git = Git { folder: repository.folder.join(&folder), ..repository.clone() };
            let found = Found::in_folder(&edition.master, &git.folder)?;
            let mut notes = Vec::new();
            let written =
                starter::write(edition, &git.folder, found.as_ref(), options, &mut notes)?;

            let what = if written.is_update { "the update" } else { "a new starter" };
            let mut words = format!("{what} in ./{folder}, at {}", edition.present().name);
            if !written.saved.is_empty() {
                let edited: Vec<&String> = written.saved.keys().collect();
                words +=
                    &format!(". Their own {} went to {}/", some_of(&edited), layout::SAVED_EDITS);
            }
            // For a clone on this machine, the commit goes into that clone and not on to its origin.
            if student.origin.is_some() {
                words += ". That is only in your clone, until you run `git push` there";
            }
            let outcome = Outcome::of_commit(written.commit(edition, &git)?, words);
            Ok(Outcome { warnings: [notes, written.warnings].concat(), ..outcome })
        })
    }

    /// Finds the earliest assignment that any student's starter is at, for a class that the master has
    /// no record of. With no starter yet, that is the term's first.
    fn least_advanced<'a>(&self, master: &'a Master, roster: &[Student]) -> Result<&'a Assignment> {
        let term = &master.course.term;
        if term.assignments.len() == 1 {
            return Ok(&term.assignments[0]);
        }
        // A repository that cannot be read is skipped here. Its error is listed when it is delivered to.
        let reached_by = |student: &Student| {
            let copy = WorkingCopy::new(&student.url, &self.delivery).ok()?;
            let folder = copy.git.folder.join(self.folder_in(&copy.git).ok()?);
            let found = Found::in_folder(master, &folder).ok()?;
            found.and_then(|found| found.reached)
        };
        let reached = for_each("fetched", CONNECTIONS, roster, reached_by)?.into_iter().flatten();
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
            _ if folders.is_empty() || folders.contains(&&*self.folder) => Ok(self.folder.clone()),
            _ => bail!("it has several starters: {}. Choose with --folder.", some_of(&folders)),
        }
    }
}
