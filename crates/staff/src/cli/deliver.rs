//! `glapp hand-out` and `glapp hand-back`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::progress;
use super::starter::StarterFlags;
use crate::deliver::hand_back::HandBack;
use crate::deliver::hand_out::{HandOut, Request};
use crate::deliver::{Courier, Kind, Receipt};
use crate::grade::book::Book;
use crate::grade::sheet::roster::{self, Student};
use crate::master::Master;
use crate::progress::{Phase, for_each};
use crate::starter::commit;
use check::git::Git;
use project::console::{notice, print_notes, say};
use project::layout;

#[derive(clap::Args)]
pub struct HandOutFlags {
    #[command(flatten)]
    delivery: Delivery,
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
    delivery: Delivery,
    /// The assignment's grades folder
    #[arg(short, long, value_name = "GRADES")]
    output: PathBuf,
}

#[derive(clap::Args)]
struct Delivery {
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
        let courier = self.delivery.courier(master)?;
        let roster = roster::read(&self.delivery.roster, Path::new(""))?;
        let chosen = roster::chosen(&roster, self.only.as_deref(), &self.delivery.roster)?;
        let request = Request {
            master,
            assignment: self.starter.assignment.as_deref(),
            is_for_one: self.only.is_some(),
            options: self.starter.options(),
            folder: &self.folder,
            courier,
        };
        let hand_out = HandOut::new(request, &roster, &progress::print)?;
        print_notes(hand_out.edition.note_on_strays().as_slice());
        for sentence in hand_out.in_words() {
            say!("{sentence}");
        }
        if self.delivery.push {
            hand_out.record()?;
        }
        self.delivery.run(&chosen, |student| hand_out.to(student))
    }
}

impl HandBackFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        let courier = self.delivery.courier(master)?;
        let book = Book::open_with(master, &self.output)?;
        let roster = roster::read(&self.delivery.roster, &self.output)?;
        let hand_back = HandBack::new(&book, master, courier)?;
        self.delivery.run(&roster, |student| hand_back.to(student))
    }
}

impl Delivery {
    fn courier(&self, master: &Master) -> Result<Courier> {
        Git::ensure_installed()?;
        if self.push {
            master.ensure_may_push()?;
            commit::ensure_can_sign()?;
        }
        Ok(Courier { pushes: self.push, timeout: Duration::from_secs(self.timeout) })
    }

    /// Delivers to everyone in the `class`, and tells how each went.
    fn run(
        &self,
        class: &[Student],
        deliver: impl Fn(&Student) -> Result<Receipt> + Sync,
    ) -> Result<()> {
        let receipts = for_each(Phase::Delivering, class, &progress::print, deliver)?;

        let name = |kind: Option<Kind>| match kind {
            Some(Kind::Committed) if self.push => "pushed",
            Some(Kind::Committed) => "to push",
            Some(Kind::UpToDate) => "up to date",
            Some(Kind::HeldBack) => "held back",
            None => "failed",
        };
        let mut kinds = Vec::new();
        let mut warnings = BTreeSet::new();
        for (student, receipt) in class.iter().zip(receipts) {
            let (kind, words) = match receipt {
                Ok(receipt) => {
                    warnings.extend(receipt.warnings);
                    (Some(receipt.kind), receipt.words)
                }
                Err(error) => (None, format!("{error:#}")),
            };
            say!("{}  {}: {words}", student.id, name(kind));
            kinds.push(kind);
        }
        for warning in warnings {
            notice!("warning: {warning}");
        }

        let count = |kind: Option<Kind>| kinds.iter().filter(|&&other| other == kind).count();
        let all = [Some(Kind::Committed), Some(Kind::UpToDate), Some(Kind::HeldBack), None];
        let counts = all.into_iter().filter(|&kind| count(kind) > 0);
        let counts: Vec<String> =
            counts.map(|kind| format!("{} {}", count(kind), name(kind))).collect();
        say!("{} students: {}.", class.len(), counts.join(", "));
        if !self.push {
            say!("Nothing was changed. Add --push to do this.");
        }
        ensure!(
            count(None) == 0,
            "{} failed, listed above. Mend the cause, and run it again.",
            count(None)
        );
        Ok(())
    }
}
