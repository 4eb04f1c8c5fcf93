//! `glapp starter`.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::console::{notice, print_notes, say};
use crate::instructor::master::Master;
use crate::instructor::starter::{self, Options, Written, commit};

#[derive(clap::Args)]
pub struct Starter {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    flags: StarterFlags,
    /// Changes nothing: an update always replaces the whole framework, and saves any edits to it
    #[arg(long)]
    overwrite: bool,
}

#[derive(clap::Args)]
pub struct StarterFlags {
    /// The assignment to hand out [default: the one that a starter is at, or the term's first]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
    /// Hold back the solutions of earlier assignments. A later run without this adds them
    #[arg(long)]
    no_given: bool,
    /// Generate other pebbles, for a new term
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl StarterFlags {
    pub fn options(&self) -> Options<'_> {
        Options {
            assignment: self.assignment.as_deref(),
            seed: self.seed,
            gives_earlier: !self.no_given,
            joins_other_work: false,
        }
    }
}

impl Starter {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let mut notes = Vec::new();
        let written = starter::write(master, &self.folder, &self.flags.options(), &mut notes)?;
        let committed = commit::repository_for(master, &self.folder, &mut notes)
            .and_then(|git| written.commit(&git));
        print_notes(&notes);
        if let Some(gift) = &written.gift {
            notice!(
                "warning: {gift} If late work is still open, do not push: take the commit back with \
                 `git reset --keep HEAD~`, and use --no-given."
            );
        }
        for warning in &written.warnings {
            notice!("warning: {warning}");
        }
        if written.is_update {
            print_changes(&written);
        }
        let Written { is_update, assignment, file_count, solutions, .. } = written;
        // What was printed holds even so, and a second run would not find it again.
        committed.context("the files are written, but not committed")?;
        let state = if is_update {
            "up to date".into()
        } else {
            format!("a starter of {file_count} files")
        };
        say!("{} is {state}, at {assignment}. {solutions}", self.folder.display());
        Ok(())
    }
}

fn print_changes(written: &Written) {
    for path in &written.plan.write {
        say!("updated {path}");
    }
    for path in &written.plan.remove {
        say!("removed {path}");
    }
    for (path, place) in &written.saved {
        say!("saved   {path}, which was edited by hand, as {place}");
    }
}
