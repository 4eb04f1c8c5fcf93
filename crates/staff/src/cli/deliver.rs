//! `glapp hand-back`, and the table of outcomes that it shares with `hand-out`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Result, bail};
use project::{notice, say};

use super::progress::{CONNECTIONS, for_each};
use crate::Master;
use crate::deliver::comments::{CommentFilter, Secrets};
use crate::deliver::hand_back::{HandBack, ensure_pulled};
use crate::deliver::{Delivery, Outcome, Status};
use crate::grade::sheet::roster;
use crate::grade::{Book, Pictures, Team};

#[derive(clap::Args)]
pub struct HandBackFlags {
    #[command(flatten)]
    delivery: Delivery,
    /// The assignment's grades folder
    #[arg(short, long, value_name = "GRADES")]
    output: PathBuf,
}

impl HandBackFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        let delivery = &self.delivery;
        delivery.ensure_possible(master)?;
        let book = &Book::open_with(master, &self.output)?;
        let roster = roster::read(&delivery.roster, &self.output)?;
        let (secrets, grades) = (Secrets::of(master)?, &book.grades());
        if delivery.push {
            ensure_pulled(&delivery.git_at(&book.folder.path("")))?;
            book.finals.note(&book.folder, grades)?;
        }
        let filter = CommentFilter::new(&secrets, book, grades)?;
        let pictures = Pictures::new(master, book)?;
        let hand_back = HandBack { book, grades, filter, pictures, delivery };
        deliver_to_all(delivery, &Team::all_in(&roster), |team| hand_back.to(team))
    }
}

/// Delivers to each repository of the `class`, and tells how each went.
pub fn deliver_to_all(
    delivery: &Delivery,
    class: &[Team],
    deliver: impl Fn(&Team) -> Result<Outcome> + Sync,
) -> Result<()> {
    let results = for_each("finished", CONNECTIONS, class, deliver)?;

    let name = |status: Status| match status {
        Status::Committed if delivery.push => "pushed",
        Status::Committed => "to push",
        Status::UpToDate => "up to date",
        Status::HeldBack => "held back",
        Status::Failed => "failed",
    };
    let mut counts: BTreeMap<Status, usize> = BTreeMap::new();
    let mut warnings = BTreeSet::new();
    for (team, result) in class.iter().zip(results) {
        let outcome =
            result.unwrap_or_else(|error| Outcome::new(Status::Failed, format!("{error:#}")));
        say!("{}  {}: {}", team.ids().join(", "), name(outcome.status), outcome.message);
        *counts.entry(outcome.status).or_default() += team.members.len();
        warnings.extend(outcome.warnings);
    }
    for warning in warnings {
        notice!("warning: {warning}");
    }

    let totals: Vec<String> =
        counts.iter().map(|(&status, count)| format!("{count} {}", name(status))).collect();
    say!("{}: {}.", project::counted(counts.values().sum(), "student"), totals.join(", "));
    if !delivery.push {
        say!("Nothing was changed. Add --push to do this.");
    }
    if let Some(count) = counts.get(&Status::Failed) {
        bail!("{count} failed, listed above. Mend the cause, and run it again.");
    }
    Ok(())
}
