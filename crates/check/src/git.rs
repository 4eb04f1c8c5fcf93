//! The user's own git, which is never left waiting for a password.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fmt};

use anyhow::{Context, Error, Result, bail};
use project::{letters_and_digits, start_of};

use super::child::{self, Clock, Limits};

/// The mode that git gives to a pointer to another repository.
pub const REPOSITORY_MODE: &str = "160000";

#[derive(Clone)]
pub struct Git {
    pub folder: PathBuf,
    pub timeout: Duration,
    /// Whether the folder is itself the repository, so that git must not look for one around it.
    pub is_bare: bool,
}

/// Why git failed, with its own words on it.
#[derive(Debug)]
pub enum GitError {
    NoAnswer(Duration),
    /// The fault is this machine's.
    DiskFull(String),
    /// Another user owns it, so git does not trust it.
    OthersRepository(String),
    Refused(String),
}

impl GitError {
    /// Sorts what git said on standard error. It has the same exit status for every failure.
    fn of(said: &str) -> GitError {
        // Keep every line, since git's advice often comes last. But a server can send any amount.
        let words: Vec<&str> = said.split_whitespace().collect();
        let words = start_of(&words.join(" "), 2000).into();
        if said.contains("No space left") || said.contains("quota exceeded") {
            GitError::DiskFull(words)
        } else if said.contains("safe.directory") {
            GitError::OthersRepository(words)
        } else {
            GitError::Refused(words)
        }
    }
}

impl fmt::Display for GitError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GitError::NoAnswer(time) => write!(out, "git gave no answer in {} s", time.as_secs()),
            GitError::DiskFull(words)
            | GitError::OthersRepository(words)
            | GitError::Refused(words) => {
                write!(out, "git says: {words}")
            }
        }
    }
}

impl std::error::Error for GitError {}

impl Git {
    pub fn at(folder: &Path) -> Git {
        let folder = Path::new(".").join(folder);
        Git { folder, timeout: Duration::from_secs(60), is_bare: false }
    }

    /// Fails if there is no git to run, and says where to get it.
    pub fn ensure_installed() -> Result<()> {
        Git::at(Path::new(".")).run("--version", &[])?;
        Ok(())
    }

    /// Fails, with git's own advice, if git refuses the repository because another user owns it.
    pub fn ensure_not_refused(&self) -> Result<()> {
        match self.run("rev-parse --git-dir", &[]) {
            Err(error) if matches!(error.downcast_ref(), Some(GitError::OthersRepository(_))) => {
                Err(error)
            }
            _ => Ok(()),
        }
    }

    /// Returns what git prints, without the last line's end. `words` are split at spaces, and
    /// `more` are not.
    pub fn run(&self, words: &str, more: &[&str]) -> Result<String> {
        let printed = self.finish(self.command(words, more), Vec::new())?;
        Ok(String::from_utf8_lossy(&printed).trim_end_matches(['\n', '\r']).to_owned())
    }

    pub fn run_with_input(&self, words: &str, input: Vec<u8>) -> Result<Vec<u8>> {
        self.finish(self.command(words, &[]), input)
    }

    /// Does what [`Git::run`] does, for a command that reaches another repository. A busy server
    /// drops some connections, so one that refuses is asked a second time.
    pub fn run_remote(&self, words: &str, more: &[&str]) -> Result<String> {
        let is_local =
            more.iter().map(Path::new).any(|place| place.is_absolute() && place.exists());
        let attempt = || self.finish(self.remote_command(words, more, is_local), Vec::new());
        let mut printed = attempt();
        let is_refusal = |error: &Error| matches!(error.downcast_ref(), Some(GitError::Refused(_)));
        if !is_local && printed.as_ref().is_err_and(is_refusal) {
            std::thread::sleep(Duration::from_millis(fastrand::u64(200..1000)));
            printed = attempt();
        }
        Ok(String::from_utf8_lossy(&printed?).into_owned())
    }

    fn remote_command(&self, words: &str, more: &[&str], is_local: bool) -> Command {
        let mut command = self.command(words, more);
        // Keep the user's own ssh command, but forbid it to ask. GIT_SSH takes no options.
        if env::var_os("GIT_SSH").is_none() && !is_local {
            let ssh =
                env::var("GIT_SSH_COMMAND").or_else(|_| self.run("config core.sshCommand", &[]));
            command.env("GIT_SSH_COMMAND", ssh.unwrap_or("ssh".into()) + " -o BatchMode=yes");
        }
        command
            .env("GIT_TERMINAL_PROMPT", "0")
            .env("GIT_ASKPASS", "")
            .env("GCM_INTERACTIVE", "never");
        // A partial clone would otherwise fetch missing objects from wherever its settings point.
        command.env("GIT_NO_LAZY_FETCH", "1");
        command
    }

    /// Returns the commit that `name` stands for, if any.
    pub fn commit(&self, name: &str) -> Option<String> {
        let commit = format!("{name}^{{commit}}");
        self.run("rev-parse --quiet --verify --end-of-options", &[&commit]).ok()
    }

    fn command(&self, words: &str, more: &[&str]) -> Command {
        let mut command = Command::new("git");
        command.arg("-C").arg(&self.folder).args(["--no-optional-locks", "--no-replace-objects"]);
        if self.is_bare {
            command.arg("--git-dir=.");
        }
        command.args(["-c", "core.quotePath=false"]).args(words.split(' ')).args(more);
        command.env("LANGUAGE", "en"); // for GitError::of
        // Inside a git hook, these would point at another repository.
        for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            command.env_remove(name);
        }
        command
    }

    fn finish(&self, mut command: Command, input: Vec<u8>) -> Result<Vec<u8>> {
        let limits =
            Limits { time: self.timeout, clock: Clock::Wall, memory: None, output: 128 << 20 };
        let finished = child::run(&mut command, input, limits)
            .context("cannot run git. Install it from https://git-scm.com")?;
        match finished.status {
            Ok(status) if status.success() => Ok(finished.out),
            Ok(_) => bail!(GitError::of(&finished.err)),
            Err(_) => bail!(GitError::NoAnswer(self.timeout)),
        }
    }
}

/// Tells whether `name` looks like an attempt to write `tag`, or is that tag.
pub fn resembles_tag(name: &str, tag: &str) -> bool {
    let (name, tag) = (letters_and_digits(name), letters_and_digits(tag));
    let number = |text: &str| text.replace(|letter: char| !letter.is_ascii_digit(), "");
    if name.contains(&tag) {
        true
    } else if number(&name).is_empty() {
        strsim::levenshtein(&name, &tag) <= 2
    } else {
        // For the tag hw5, hw05 is a slip, but hw4 is last week's.
        number(&name).trim_start_matches('0') == number(&tag).trim_start_matches('0')
    }
}
