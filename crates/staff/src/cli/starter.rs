//! `glapp starter`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use project::layout::GIVEN;
use project::{Assignment, notice, print_notes, say};

use crate::deliver::handed_out::HandedOut;
use crate::starter::{Edition, Found, Options, Written, commit};
use crate::{Master, starter};

#[derive(clap::Args)]
pub struct Starter {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    options: Options,
}

impl Starter {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let folder = &self.folder;
        let found = Found::in_folder(master, folder)?;
        if found.is_none() {
            starter::ensure_empty(folder)?;
        }
        let reached = found.as_ref().and_then(|found| found.reached);
        let edition = Edition::new(master, self.choose(master, reached)?)?;
        let mut notes = edition.notes();
        let mut options = self.options.clone();
        if options.has_given && !master.course.term.given_except.is_empty() {
            options.has_given = false;
            notes.push(format!(
                "this leaves {GIVEN}/ out, since it cannot tell whether `given-except` means this \
                 folder's student. `hand-out` can."
            ));
        }
        let why_not_given =
            HandedOut::read(master)?.and_then(|record| record.why_not_given(&edition));
        if options.has_given
            && let Some(why) = why_not_given
        {
            notes.push(why);
            options.has_given = false;
        }

        let written = starter::write(&edition, folder, found.as_ref(), &options, &mut notes)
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
        // A failed commit is reported only now, since a second run would not list those changes again.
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

    /// Chooses the assignment: the one that is named, or else the one that the class is at, or else
    /// the one that this starter has `reached`, or else the term's first.
    fn choose<'a>(
        &self,
        master: &'a Master,
        reached: Option<&'a Assignment>,
    ) -> Result<&'a Assignment> {
        let term = &master.course.term;
        match (&self.options.assignment, HandedOut::read(master)?) {
            (Some(name), _) => term.find_set(name),
            (None, Some(record)) => record.present_in(term),
            (None, None) => Ok(reached.unwrap_or(&term.assignments[0])),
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
