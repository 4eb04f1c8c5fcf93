//! `glapp starter`.

use std::path::PathBuf;

use anyhow::Result;

use crate::console::{notice, print_notes, say};
use crate::instructor::master::Master;
use crate::instructor::starter::{self, Options, Written};

#[derive(clap::Args)]
pub struct Starter {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The assignment to hand out [default: the one that DIR is at, or the term's first]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
    /// Hold back the solutions of earlier assignments. A later run without this adds them
    #[arg(long)]
    no_given: bool,
    /// Generate other pebbles, for a new term
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Changes nothing: an update always replaces the whole framework, and saves any edits to it
    #[arg(long)]
    overwrite: bool,
}

impl Starter {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let options = Options {
            assignment: self.assignment.as_deref(),
            seed: self.seed,
            gives_earlier: !self.no_given,
        };
        let mut notes = Vec::new();
        let written = starter::write(master, &self.folder, &options, &mut notes)?;
        print_notes(&notes);
        for warning in &written.warnings {
            notice!("warning: {warning}");
        }
        if written.is_update {
            print_changes(&written);
        }
        let Written { is_update, assignment, file_count, solutions, committed, .. } = written;
        committed?;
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
