//! `glapp take`.

use anyhow::Result;

use super::check::find_project;
use check::given::{self, Taken};
use project::console::say;

#[derive(clap::Args)]
pub struct Take {
    /// A task's id, or an assignment's name for all of its tasks
    #[arg(required = true, value_name = "TASK")]
    names: Vec<String>,
}

impl Take {
    pub fn run(&self) -> Result<()> {
        for Taken { path, saved_as } in given::take(&find_project()?, &self.names)? {
            match saved_as {
                Some(place) => say!("{path} is now the given one. Yours is saved as {place}."),
                None => say!("{path} is the given one."),
            }
        }
        Ok(())
    }
}
