//! `glapp starter`.

use std::path::PathBuf;

use anyhow::Result;

use crate::console::{notice, print_notes, say};
use crate::instructor::master::Master;
use crate::instructor::starter::{self, Written};

#[derive(clap::Args)]
pub struct Starter {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Generate other pebbles, for a new term
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Changes nothing: an update always replaces the whole framework, and saves any edits to it
    #[arg(long)]
    overwrite: bool,
}

impl Starter {
    pub fn run(&self, master: &Master) -> Result<()> {
        let mut notes = Vec::new();
        let Written { is_update, file_count, plan, once_solved, committed } =
            starter::write(master, &self.folder, self.seed, &mut notes)?;
        print_notes(&notes);
        for path in once_solved {
            notice!(
                "warning: {path} went out solved, and its solution stays in this repository's history."
            );
        }
        let folder = self.folder.display();
        if !is_update {
            committed?;
            say!("{folder} is a starter of {file_count} files. None holds a solution.");
            return Ok(());
        }
        for path in &plan.write {
            say!("updated {path}");
        }
        for path in &plan.remove {
            say!("removed {path}");
        }
        for (path, place) in &plan.save {
            say!("saved   {path}, which was edited by hand, as {place}");
        }
        committed?;
        say!("{folder} is up to date.");
        Ok(())
    }
}
