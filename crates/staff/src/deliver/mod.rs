//! Adding a commit to each student's repository, for `hand-out` and `hand-back`. Nothing is ever forced.

pub mod comments;
pub mod feedback;
pub mod hand_back;
pub mod hand_out;
pub mod handed_out;

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use check::git::Git;
use project::temporary::TempFolder;

/// How often to start again, when the student has pushed first.
const MOST_TRIES: usize = 5;

pub struct Courier {
    /// If not, it only finds out what it would do.
    pub pushes: bool,
    /// For each exchange with a server.
    pub timeout: Duration,
}

/// How one student's delivery ended, short of an error.
pub struct Receipt {
    pub kind: Kind,
    /// What was sent, or why nothing was.
    pub words: String,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A commit was made. It was also pushed, if the courier pushes.
    Committed,
    UpToDate,
    HeldBack,
}

impl Receipt {
    fn new(has_committed: bool, words: String) -> Receipt {
        let kind = if has_committed { Kind::Committed } else { Kind::UpToDate };
        Receipt { kind, words, warnings: Vec::new() }
    }
}

impl Courier {
    /// Clones a student's default branch, and lets `look` read it.
    fn look_in<T>(&self, url: &str, look: impl Fn(&Git) -> Result<T>) -> Result<T> {
        let folder = TempFolder::new()?;
        look(&Copy::make(url, &folder, self)?.git)
    }

    /// Clones a student's default branch, lets `commit` add to it, and pushes that.
    fn deliver(&self, url: &str, commit: impl Fn(&Git) -> Result<Receipt>) -> Result<Receipt> {
        for _ in 0..MOST_TRIES {
            let folder = TempFolder::new()?;
            let copy = Copy::make(url, &folder, self)?;
            let receipt = commit(&copy.git)?;
            if receipt.kind != Kind::Committed || !self.pushes {
                return Ok(receipt);
            }
            match copy.push() {
                Ok(()) => return Ok(receipt),
                Err(_) if copy.is_behind() => {}
                Err(error) => return Err(error),
            }
        }
        bail!("someone else pushed first, {MOST_TRIES} times over. Run it again.")
    }
}

/// A working copy of a student's repository.
struct Copy<'a> {
    url: &'a str,
    git: Git,
    branch: String,
    /// Where the branch was. It is `None` in an empty repository.
    start: Option<String>,
}

impl<'a> Copy<'a> {
    fn make(url: &'a str, folder: &TempFolder, courier: &Courier) -> Result<Copy<'a>> {
        ensure!(!url.is_empty(), "the roster has no repository for this student");
        let timeout = courier.timeout;
        // A dry run's commits are thrown away, so nobody is asked to sign them.
        let signing = if courier.pushes { "" } else { " --config=commit.gpgsign=false" };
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
        Ok(Copy { url, start: git.commit("HEAD"), branch, git })
    }

    fn push(&self) -> Result<()> {
        let mut more = Vec::new();
        // A clone on this machine takes the commit into its own files, if they have no changes.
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
