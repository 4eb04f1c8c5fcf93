//! `glapp starter`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::deliver::handed_out::HandedOut;
use crate::master::Master;
use crate::starter::edition::Edition;
use crate::starter::found::Found;
use crate::starter::{self, Options, Written, commit, forms};
use project::console::{notice, print_notes, say};
use project::layout::GIVEN;
use project::term::assignment::Assignment;

#[derive(clap::Args)]
pub struct Starter {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    flags: StarterFlags,
}

#[derive(clap::Args)]
pub struct StarterFlags {
    /// Move on to this assignment [default: the present one]
    #[arg(long, value_name = "NAME")]
    pub assignment: Option<String>,
    /// Leave given/ out of this run
    #[arg(long)]
    no_given: bool,
    /// Generate other pebbles, for a new term
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl StarterFlags {
    pub fn options(&self) -> Options {
        Options { seed: self.seed, has_given: !self.no_given }
    }
}

impl Starter {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let (folder, mut notes) = (&self.folder, Vec::new());
        let found = Found::in_folder(master, folder)?;
        if found.is_none() {
            starter::ensure_empty(folder)?;
        }
        let edition = Edition::new(master, self.assignment(master, found.as_ref())?)?;
        notes.extend(edition.note_on_strays());
        let mut options = self.flags.options();
        if options.has_given && !master.course.term.given_except.is_empty() {
            options.has_given = false;
            notes.push(format!(
                "this leaves {GIVEN}/ out, since it cannot tell whether `given-except` means this \
                 folder's student. `hand-out` can."
            ));
        }

        let written = starter::write(&edition, folder, found.as_ref(), options, &mut notes)
            .with_context(|| folder.display().to_string())?;
        let committed = commit::repository_for(master, folder, &mut notes)
            .and_then(|git| written.commit(&edition, &git));
        print_notes(&notes);
        for warning in &written.warnings {
            notice!("warning: {warning}");
        }
        if written.is_update {
            print_changes(&written);
        }
        // What was printed holds even so, and a second run would not find it again.
        committed
            .context("the files are written, but not committed. Mend this, and run it again")?;
        let Written { is_update, file_count, solutions, .. } = written;
        let state = if is_update {
            "up to date".into()
        } else {
            format!("a starter of {file_count} files")
        };
        say!("{} is {state}, at {}. {solutions}", folder.display(), edition.present().name);
        Ok(())
    }

    /// Chooses the one that is named, or the class's, or the starter's own, or the term's first.
    fn assignment<'a>(
        &self,
        master: &'a Master,
        found: Option<&Found<'a>>,
    ) -> Result<&'a Assignment> {
        let (term, record) = (&master.course.term, HandedOut::read(master)?);
        if let Some(record) = &record {
            forms::ensure_none_has_left(term, |assignment| record.set.contains(&assignment.name))?;
        }
        match (&self.flags.assignment, record) {
            (Some(name), _) => term.find_set(name),
            (None, Some(record)) => record.present_in(term),
            (None, None) => {
                Ok(found.and_then(|found| found.reached).unwrap_or(&term.assignments[0]))
            }
        }
    }
}

fn print_changes(written: &Written) {
    for path in written.plan.write.keys() {
        say!("{} {path}", if written.plan.merged.contains(path) { "merged " } else { "updated" });
    }
    for path in &written.plan.remove {
        say!("removed {path}");
    }
    for (path, place) in &written.saved {
        say!("saved   {path}, which was edited by hand, as {place}");
    }
}
