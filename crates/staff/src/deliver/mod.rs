//! Adding a commit to each student's repository, for `hand-out` and `hand-back`. Nothing is ever forced.

pub mod comments;
pub mod feedback;
pub mod hand_back;
pub mod hand_out;
pub mod handed_out;

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::TempFolder;

/// How often to start again, when the student has pushed first.
const MOST_TRIES: usize = 5;

pub struct Delivery {
    /// If not, this is a dry run, which only finds out what it would do.
    pub pushes: bool,
    /// For each exchange with a server.
    pub timeout: Duration,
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

    fn of_commit(has_committed: bool, message: String) -> Outcome {
        Outcome::new(if has_committed { Status::Committed } else { Status::UpToDate }, message)
    }
}

impl Delivery {
    /// Clones a student's default branch, lets `commit` add to it, and pushes that.
    fn deliver(&self, url: &str, commit: impl Fn(&Git) -> Result<Outcome>) -> Result<Outcome> {
        for _ in 0..MOST_TRIES {
            let copy = WorkingCopy::new(url, self)?;
            let outcome = commit(&copy.git)?;
            if outcome.status != Status::Committed || !self.pushes {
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
struct WorkingCopy<'a> {
    url: &'a str,
    git: Git,
    branch: String,
    /// The commit that the branch was at. It is `None` in an empty repository.
    start: Option<String>,
    _folder: TempFolder,
}

impl<'a> WorkingCopy<'a> {
    fn new(url: &'a str, &Delivery { pushes, timeout }: &Delivery) -> Result<WorkingCopy<'a>> {
        let folder = TempFolder::new()?;
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        // A dry run's commits are thrown away, so nobody is asked to sign them.
        let signing = if pushes { "" } else { " --config=commit.gpgsign=false" };
        // Links become plain files, so that nothing is written through one to a file of the instructor's.
        let no_links = "-c core.symlinks=false";
        let words = format!(
            "{no_links} clone -q --no-local --no-tags --template= --origin=origin{signing} --"
        );
        Git { timeout, ..Git::at(folder.path()) }.run_remote(&words, &[url, "work"])?;
        let git = Git { timeout, ..Git::at(&folder.path().join("work")) };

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
        if std::path::Path::new(self.url).join(".git").exists() {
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
