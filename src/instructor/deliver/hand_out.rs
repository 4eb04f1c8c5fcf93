//! `glapp hand-out`: the starter, in every student's repository.

use anyhow::{Result, bail};

use super::{Courier, Receipt};
use crate::course::git::Git;
use crate::instructor::grade::sheet::roster::Student;
use crate::instructor::master::Master;
use crate::instructor::starter::{self, Options};
use crate::project::layout::{self, MANIFEST_FILE};
use crate::words::some_of;

pub struct HandOut<'a> {
    pub master: &'a Master,
    pub options: Options<'a>,
    /// Where a new starter goes in a repository. It is empty for the top.
    pub folder: &'a str,
    pub courier: Courier,
}

impl HandOut<'_> {
    pub fn to(&self, student: &Student) -> Result<Receipt> {
        self.courier.deliver(student, |repository| {
            let folder = self.folder_in(repository)?;
            let git = Git { folder: repository.folder.join(&folder), ..repository.clone() };
            let mut notes = Vec::new();
            let written = starter::write(self.master, &git.folder, &self.options, &mut notes)?;

            let what = if written.is_update { "the update" } else { "a new starter" };
            let mut words = format!("{what} in ./{folder}, at {}", written.assignment);
            if !written.saved.is_empty() {
                let edited: Vec<&String> = written.saved.keys().collect();
                words +=
                    &format!(". Their own {} went to {}/", some_of(&edited), layout::SAVED_EDITS);
            }
            let mut receipt = Receipt::new(written.commit(&git)?, words);
            receipt.warnings = [notes, written.warnings].concat();
            if let Some(gift) = written.gift {
                receipt
                    .warnings
                    .push(format!("{gift} If late work is still open, use --no-given."));
            }
            Ok(receipt)
        })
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
