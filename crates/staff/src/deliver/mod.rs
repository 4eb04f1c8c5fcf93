//! Adding a commit to each student's repository, for `hand-out` and `hand-back`. Nothing is ever forced.

pub mod comments;
pub mod feedback;
pub mod hand_back;
pub mod handed_out;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::TempFolder;

use crate::Master;
use crate::starter::commit;

/// How often to start again, when the student has pushed first.
const MOST_TRIES: usize = 5;

/// The flags that `hand-out` and `hand-back` share.
#[derive(clap::Args)]
pub struct Delivery {
    /// A roster CSV of ids and git URLs, or a folder of repositories, each named by a student's id
    pub roster: PathBuf,
    /// Push the commits. Without this, it changes nothing, and says what it would do
    #[arg(long)]
    pub push: bool,
    /// How long one clone or push may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..100_000))]
    timeout: u64,
}

/// How one student's delivery ended.
pub struct Outcome {
    pub status: Status,
    /// What was sent, or why nothing was.
    pub message: String,
    pub warnings: Vec<String>,
}

/// The summary counts them in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// A commit was made. It was also pushed, unless this is a dry run.
    Committed,
    UpToDate,
    HeldBack,
    Failed,
}

impl Outcome {
    pub fn new(status: Status, message: String) -> Outcome {
        Outcome { status, message, warnings: Vec::new() }
    }

    pub fn of_commit(has_committed: bool, message: String) -> Outcome {
        Outcome::new(if has_committed { Status::Committed } else { Status::UpToDate }, message)
    }
}

impl Delivery {
    /// Fails early if git is missing, or if this run is to push and cannot.
    pub fn ensure_possible(&self, master: &Master) -> Result<()> {
        Git::ensure_installed()?;
        if self.push {
            // The built-in master may be another course than the user's.
            ensure!(
                master.is_here,
                "there is no master here, and the built-in one never pushes. Run this in your master's folder."
            );
            commit::ensure_can_sign()?;
        }
        Ok(())
    }

    /// Returns a git that waits for a server as long as `--timeout` says.
    pub fn git_at(&self, folder: &Path) -> Git {
        Git { timeout: Duration::from_secs(self.timeout), ..Git::at(folder) }
    }

    /// Clones a student's default branch, lets `commit` add to it, and pushes that.
    pub fn deliver(&self, url: &str, commit: impl Fn(&Git) -> Result<Outcome>) -> Result<Outcome> {
        for _ in 0..MOST_TRIES {
            let copy = WorkingCopy::new(url, self)?;
            let outcome = commit(&copy.git)?;
            if outcome.status != Status::Committed || !self.push {
                return Ok(outcome);
            }
            match copy.push() {
                Ok(()) => return Ok(outcome),
                Err(_) if copy.is_behind() => {}
                Err(error) => return Err(error),
            }
        }
        bail!("someone else pushed first, {MOST_TRIES} times over. Run it again.")
    }
}

/// A temporary clone of a student's default branch.
pub struct WorkingCopy<'a> {
    url: &'a str,
    pub git: Git,
    branch: String,
    /// The commit that the branch was at. It is `None` in an empty repository.
    start: Option<String>,
    _folder: TempFolder,
}

impl<'a> WorkingCopy<'a> {
    pub fn new(url: &'a str, delivery: &Delivery) -> Result<WorkingCopy<'a>> {
        let folder = TempFolder::new()?;
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        // A dry run's commits are thrown away, so nobody is asked to sign them.
        let signing = if delivery.push { "" } else { " --config=commit.gpgsign=false" };
        // Links become plain files, so that nothing is written through one to a file of the instructor's.
        let no_links = "-c core.symlinks=false";
        let words = format!(
            "{no_links} clone -q --no-local --no-tags --template= --origin=origin{signing} --"
        );
        delivery.git_at(folder.path()).run_remote(&words, &[url, "work"])?;
        let git = delivery.git_at(&folder.path().join("work"));

        // The default branch may never have been pushed, with the work on another.
        let listing =
            git.run("for-each-ref --format=%(refname:lstrip=3) refs/remotes/origin", &[])?;
        let branches: Vec<&str> = listing.lines().collect();
        if git.commit("HEAD").is_none() && !branches.is_empty() {
            let is_likely = |name: &&&str| branches.len() == 1 || ["main", "master"].contains(name);
            let name = branches.iter().find(is_likely).with_context(|| {
                format!("its default branch is none of {}. Set one.", branches.join(", "))
            })?;
            git.run(&format!("{no_links} checkout -q -B"), &[name, &format!("origin/{name}")])?;
        }
        let branch = git.run("symbolic-ref HEAD", &[]).context("it is on no branch")?;
        Ok(WorkingCopy { url, start: git.commit("HEAD"), branch, git, _folder: folder })
    }

    fn push(&self) -> Result<()> {
        let mut more = Vec::new();
        // Pushing to a clone on this machine also updates its working files, unless they have changes.
        if Path::new(self.url).join(".git").exists() {
            more.push("--receive-pack=git -c receive.denyCurrentBranch=updateInstead receive-pack");
        }
        let references = format!("HEAD:{}", self.branch);
        more.extend(["--", self.url, &references]);
        self.git.run_remote("push -q --no-follow-tags", &more).map(drop)
    }

    /// Tells whether the branch has moved on the server since it was cloned.
    fn is_behind(&self) -> bool {
        let listing = self.git.run_remote("ls-remote --", &[self.url, &self.branch]);
        listing.is_ok_and(|listing| listing.split_whitespace().next() != self.start.as_deref())
    }
}
