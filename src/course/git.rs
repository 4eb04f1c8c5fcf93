//! The user's own git, which is never left waiting for a password.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::process::{self, Limits};

#[derive(Clone)]
pub struct Git {
    pub folder: PathBuf,
    pub timeout: Duration,
    /// Whether the folder is itself the repository, so that git must not look for one around it.
    pub is_bare: bool,
}

impl Git {
    pub fn at(folder: &Path) -> Git {
        Git {
            folder: Path::new(".").join(folder),
            timeout: Duration::from_secs(60),
            is_bare: false,
        }
    }

    /// What git prints, without the last line's end. `words` are split at spaces, and `more` not.
    pub fn run(&self, words: &str, more: &[&str]) -> Result<String> {
        let out = self.bytes(self.command(words, more), Vec::new())?;
        Ok(String::from_utf8_lossy(&out).trim_end_matches(['\n', '\r']).to_owned())
    }

    /// The commit that `name` stands for, if any.
    pub fn commit(&self, name: &str) -> Option<String> {
        self.run("rev-parse --quiet --verify --end-of-options", &[&format!("{name}^{{commit}}")])
            .ok()
    }

    /// Like [`Git::run`], for a command that reaches another repository.
    pub fn run_remote(&self, words: &str, more: &[&str]) -> Result<String> {
        let mut command = self.command(words, more);
        // The user's own ssh command stays, but may not ask. GIT_SSH takes no options.
        if std::env::var_os("GIT_SSH").is_none()
            && !more.iter().any(|place| Path::new(place).is_dir())
        {
            let ssh = std::env::var("GIT_SSH_COMMAND")
                .or_else(|_| self.run("config core.sshCommand", &[]));
            command.env("GIT_SSH_COMMAND", ssh.unwrap_or("ssh".into()) + " -o BatchMode=yes");
        }
        command.envs([
            ("GIT_TERMINAL_PROMPT", "0"),
            ("GIT_ASKPASS", ""),
            ("GCM_INTERACTIVE", "never"),
        ]);
        // A partial clone would otherwise fetch, as its own settings say.
        command.env("GIT_NO_LAZY_FETCH", "1");
        Ok(String::from_utf8_lossy(&self.bytes(command, Vec::new())?).into_owned())
    }

    pub fn command(&self, words: &str, more: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new("git");
        command.arg("-C").arg(&self.folder).args(["--no-optional-locks", "--no-replace-objects"]);
        command.args(self.is_bare.then_some("--git-dir=."));
        command.args(["-c", "core.quotePath=false"]).args(words.split(' ')).args(more);
        // Inside a git hook, these would point at another repository.
        for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            command.env_remove(name);
        }
        command
    }

    pub fn bytes(&self, mut command: Command, input: Vec<u8>) -> Result<Vec<u8>> {
        let limits = Limits { time: self.timeout, memory: None, output: 128 << 20 };
        let finished = process::run(&mut command, input, limits)
            .context("cannot run git. Install it from https://git-scm.com")?;
        match finished.status {
            None => bail!("git gave no answer in {} s", self.timeout.as_secs()),
            Some(status) if status.success() => Ok(finished.out),
            Some(_) => {
                let lines: Vec<&str> =
                    finished.err.lines().filter(|line| !line.is_empty()).take(2).collect();
                bail!("git says: {}", lines.join(" "))
            }
        }
    }
}

/// Those of `names` that look like attempts to write `tag`.
pub fn near_misses<'a>(tag: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let squeezed =
        |name: &str| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    let digits =
        |name: &str| name.replace(|letter: char| !letter.is_ascii_digit() || letter == '0', "");
    // assn4 is last week's tag, and not a slip.
    let is_near = |name: &&str| match (squeezed(name), squeezed(tag)) {
        (name, tag) if name.contains(&tag) => true,
        (name, _) if digits(&name).is_empty() => strsim::levenshtein(&name, tag) <= 2,
        (name, _) => digits(&name) == digits(tag),
    };
    names.filter(|name| *name != tag).filter(is_near).collect()
}
