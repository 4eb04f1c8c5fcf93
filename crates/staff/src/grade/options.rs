//! The flags of `glapp grade`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use project::Choice;

use super::sheet::gradebook::Filling;
use super::{Cure, Kind};

#[derive(clap::Args)]
pub struct Options {
    /// A folder of repositories, each named by a student's id, or a roster of ids and git URLs
    pub repos: PathBuf,
    /// Where the grades and the records go. Use the same folder for every run
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The assignment to grade [default: the output's own, or the term's only one]
    #[arg(long, value_name = "NAME")]
    pub assignment: Option<String>,
    /// The tag to grade [default: the assignment's]
    #[arg(long, value_name = "NAME")]
    pub tag: Option<String>,
    /// Only fetch, and record what each tag is now. Run it at the deadline, and daily after
    #[arg(long, conflicts_with_all = ["commit", "accept", "settle", "gradebook"])]
    pub collect: bool,
    /// With --collect, exit with 1 if a repository could not be reached
    #[arg(long, requires = "collect")]
    pub strict: bool,
    /// Examine this student again, and no other
    #[arg(long, value_name = "ID")]
    pub only: Option<String>,
    /// From now on, grade this commit of theirs. Naming the tag's own commit undoes that
    #[arg(long, value_name = "SHA", requires = "only")]
    pub commit: Option<String>,
    /// Accept the suggested marks for commits: for these students, or for `all`
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub accept: Vec<String>,
    /// Settle this doubt for everyone who has it, or for the one student of --only. `grade` lists the doubts
    #[arg(long, value_name = "DOUBT", value_parser = doubt_name)]
    pub settle: Vec<String>,
    /// Your export from Canvas, Blackboard, Moodle or Brightspace. A copy with the final grades filled in goes in the output
    #[arg(long, value_name = "FILE")]
    pub gradebook: Option<PathBuf>,
    #[command(flatten)]
    pub filling: Filling,
    /// Draw each student's scenes for the report too. `review` and `hand-back` draw them anyway
    #[arg(long, conflicts_with = "collect")]
    pub pictures: bool,
    /// Where there is no sandbox, run students' Rust anyway, with all your own rights
    #[arg(long)]
    pub trust_code: bool,
    /// How long one fetch may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..100_000))]
    pub timeout: u64,
}

fn doubt_name(text: &str) -> Result<String> {
    let kinds = Kind::ALL.iter().filter(|kind| kind.cure() != Cure::None);
    let names: Vec<&str> = kinds.map(|kind| kind.name()).collect();
    let is_known = text.split(':').next().is_some_and(|name| names.contains(&name));
    let names = names.join(", ");
    ensure!(is_known, "it takes {names}. Any other doubt needs a mark in `glapp review`");
    Ok(text.into())
}
