//! `glapp hand-out` and `glapp hand-back`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::console::{notice, print_notes, say};
use project::layout;

use super::print_progress;
use super::starter::StarterFlags;
use crate::deliver::hand_back::HandBack;
use crate::deliver::hand_out::{HandOut, Request};
use crate::deliver::{Delivery, Outcome, Status};
use crate::grade::book::Book;
use crate::grade::sheet::roster::{self, Student};
use crate::master::Master;
use crate::progress::{Phase, for_each};
use crate::starter::commit;

#[derive(clap::Args)]
pub struct HandOutFlags {
    #[command(flatten)]
    delivery: DeliveryFlags,
    /// Where a new starter goes in each repository. One that is there already stays where it is
    #[arg(long, value_name = "NAME", default_value = "GLapp", value_parser = inner_folder)]
    folder: String,
    /// Hand out to this student alone
    #[arg(long, value_name = "ID")]
    only: Option<String>,
    #[command(flatten)]
    starter: StarterFlags,
}

#[derive(clap::Args)]
pub struct HandBackFlags {
    #[command(flatten)]
    delivery: DeliveryFlags,
    /// The assignment's grades folder
    #[arg(short, long, value_name = "GRADES")]
    output: PathBuf,
}

#[derive(clap::Args)]
struct DeliveryFlags {
    /// A roster CSV of ids and git URLs, or a folder of repositories, each named by a student's id
    roster: PathBuf,
    /// Push the commits. Without this, it changes nothing, and says what it would do
    #[arg(long)]
    push: bool,
    /// How long one clone or push may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..100_000))]
    timeout: u64,
}

fn inner_folder(text: &str) -> Result<String> {
    let folder = layout::path_beside("", text).context("it must be inside the repository")?;
    ensure!(folder.split('/').all(|name| !name.eq_ignore_ascii_case(".git")), "that is git's own");
    Ok(folder)
}

impl HandOutFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let delivery = self.delivery.prepare(master)?;
        let roster = roster::read(&self.delivery.roster, Path::new(""))?;
        let chosen = roster::chosen(&roster, self.only.as_deref(), &self.delivery.roster)?;
        let request = Request {
            master,
            assignment: self.starter.assignment.as_deref(),
            is_for_one: self.only.is_some(),
            options: self.starter.options(),
            folder: &self.folder,
            delivery,
        };
        let hand_out = HandOut::new(request, &roster, &print_progress)?;
        print_notes(hand_out.edition.note_on_strays().as_slice());
        for sentence in hand_out.in_words() {
            say!("{sentence}");
        }
        if self.delivery.push {
            // Record it before the first push, since a run may be cut short.
            hand_out.record.write(master)?;
        }
        self.delivery.run(&chosen, |student| hand_out.to(student))
    }
}

impl HandBackFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        let delivery = self.delivery.prepare(master)?;
        let book = Book::open_with(master, &self.output)?;
        let roster = roster::read(&self.delivery.roster, &self.output)?;
        let hand_back = HandBack::new(&book, master, delivery)?;
        self.delivery.run(&roster, |student| hand_back.to(student))
    }
}

impl DeliveryFlags {
    /// Fails early if git is missing, or if this run is to push and cannot.
    fn prepare(&self, master: &Master) -> Result<Delivery> {
        Git::ensure_installed()?;
        if self.push {
            // The built-in master may be another course than the user's.
            ensure!(
                master.is_here,
                "there is no master here, and the built-in one never pushes. Run this in your master's folder."
            );
            commit::ensure_can_sign()?;
        }
        Ok(Delivery { pushes: self.push, timeout: Duration::from_secs(self.timeout) })
    }

    /// Delivers to everyone in the `class`, and tells how each went.
    fn run(
        &self,
        class: &[Student],
        deliver: impl Fn(&Student) -> Result<Outcome> + Sync,
    ) -> Result<()> {
        let results = for_each(Phase::Delivering, class, &print_progress, deliver)?;

        let name = |status: Status| match status {
            Status::Committed if self.push => "pushed",
            Status::Committed => "to push",
            Status::UpToDate => "up to date",
            Status::HeldBack => "held back",
            Status::Failed => "failed",
        };
        let mut counts: BTreeMap<Status, usize> = BTreeMap::new();
        let mut warnings = BTreeSet::new();
        for (student, result) in class.iter().zip(results) {
            let outcome =
                result.unwrap_or_else(|error| Outcome::new(Status::Failed, format!("{error:#}")));
            say!("{}  {}: {}", student.id, name(outcome.status), outcome.message);
            *counts.entry(outcome.status).or_default() += 1;
            warnings.extend(outcome.warnings);
        }
        for warning in warnings {
            notice!("warning: {warning}");
        }

        let totals: Vec<String> =
            counts.iter().map(|(&status, count)| format!("{count} {}", name(status))).collect();
        say!("{} students: {}.", class.len(), totals.join(", "));
        if !self.push {
            say!("Nothing was changed. Add --push to do this.");
        }
        if let Some(count) = counts.get(&Status::Failed) {
            bail!("{count} failed, listed above. Mend the cause, and run it again.");
        }
        Ok(())
    }
}
