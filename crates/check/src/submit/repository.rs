//! Problems with the repository itself: its place, its commits and its tag.

use anyhow::Result;

use super::problem::Problem;
use crate::git::{Git, REPOSITORY_MODE, resembles_tag};
use project::words::{quoted, some_of};

const ADD_ALL: &str = "git add -A .";
const COMMIT: &str = "git commit -m \"Add my work\"";

pub fn nothing_committed() -> Problem {
    Problem::new(
        "nothing is committed: this folder is in no git repository, or in an empty one",
        &["Move it into your class repository, then:", ADD_ALL, COMMIT],
    )
}

/// Finds a project that was copied into a class repository with a .git of its own.
pub fn nested(git: &Git) -> Option<Problem> {
    let folder = git.folder.canonicalize().ok().filter(|folder| folder.join(".git").exists())?;
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let outer = Git::at(&git.folder.join(".."));
    let entry = outer.run("ls-files --stage --", &[&name]).unwrap_or_default();
    let is_linked = entry.starts_with(REPOSITORY_MODE);
    // A repository with a server of its own may just happen to lie inside another.
    let has_no_server = git.run("remote", &[]).is_ok_and(|remotes| remotes.is_empty());
    let is_stranded = has_no_server && outer.commit("HEAD").is_some();
    if !is_linked && !is_stranded {
        return None;
    }
    Some(Problem::new(
        "this folder has a nested .git, so the repository around it gets an empty link and none of \
         your files",
        &[
            "mv .git ../../glapp-old-history",
            &format!("git -C .. rm --cached --ignore-unmatch -f {}", quoted(&name)),
            ADD_ALL,
            COMMIT,
        ],
    ))
}

pub fn uncommitted_work(git: &Git) -> Result<Option<Problem>> {
    let words = "-c color.status=never status --short --no-branch --untracked-files=normal .";
    let status = git.run(words, &[])?;
    let changed: Vec<&str> = status.lines().filter_map(|line| line.get(3..)).collect();
    if changed.is_empty() {
        return Ok(None);
    }
    let what = format!("some work is not committed: {}", some_of(&changed));
    Ok(Some(Problem::new(what, &[ADD_ALL, "git commit -m \"Say what you did\""])))
}

/// The assignment's tag in the student's own repository.
pub struct Tag<'a> {
    git: &'a Git,
    name: &'a str,
    /// `None` if the tag is missing.
    pub commit: Option<String>,
    all_tags: Vec<String>,
    remote: Option<String>,
}

impl<'a> Tag<'a> {
    pub fn find(git: &'a Git, name: &'a str) -> Result<Tag<'a>> {
        let all_tags: Vec<String> =
            git.run("tag --list --no-column", &[])?.lines().map(String::from).collect();
        // Check the list too: on Windows and macOS, git would find a tag in another letter case.
        let is_listed = all_tags.iter().any(|tag| tag == name);
        let commit = git.commit(&format!("refs/tags/{name}")).filter(|_| is_listed);
        let remotes = git.run("remote", &[])?;
        let remote = remotes.lines().find(|&remote| remote == "origin").or(remotes.lines().next());
        Ok(Tag { git, name, commit, all_tags, remote: remote.map(String::from) })
    }

    /// Finds that it is missing, or not pushed.
    pub fn problem(&self) -> Option<Problem> {
        match &self.commit {
            Some(commit) => self.not_pushed(commit),
            None => Some(self.missing()),
        }
    }

    /// Tells whether any of the `places` has changed since it.
    pub fn is_behind(&self, head: &str, places: &[&str]) -> bool {
        let Some(commit) = &self.commit else { return false };
        let arguments = [&[commit, head, "--"], places].concat();
        commit != head && self.git.run("diff --quiet", &arguments).is_err()
    }

    fn missing(&self) -> Problem {
        let name = self.name;
        let misspelt: Vec<&String> =
            self.all_tags.iter().filter(|tag| *tag != name && resembles_tag(tag, name)).collect();
        let mut what = format!("the tag {name} is missing");
        if !misspelt.is_empty() {
            what += &format!(", or misspelt as {}", some_of(&misspelt));
        } else if self.git.commit(&format!("refs/heads/{name}")).is_some() {
            what += ". A branch of that name does not count";
        }
        let mut cure = Vec::new();
        for tag in misspelt.iter().filter(|tag| tag.eq_ignore_ascii_case(name)) {
            cure.push(format!("git tag -d {tag}"));
        }
        cure.extend([format!("git tag {name}"), self.push("push")]);
        Problem { what, cure }
    }

    /// Advises moving it. The `comparison` says what that would gain.
    pub fn behind(&self, comparison: &str) -> Problem {
        let name = self.name;
        Problem::new(
            format!(
                "the tag {name} is behind HEAD, so the grader will not see your latest commits: \
                 {comparison}"
            ),
            &[&format!("git tag -f {name}"), &self.push("push -f")],
        )
    }

    fn not_pushed(&self, commit: &str) -> Option<Problem> {
        let (name, push) = (self.name, &self.push("push"));
        let Some(remote) = &self.remote else {
            let what = "the tag is not pushed: this repository has no remote";
            return Some(Problem::new(what, &["git remote add origin YOUR-REPOSITORY-URL", push]));
        };
        // An annotated tag's commit is listed under its name with ^{} added.
        let tag = format!("refs/tags/{name}");
        Some(match self.git.run_remote("ls-remote", &[remote, &tag, &format!("{tag}^{{}}")]) {
            Ok(found) if found.contains(commit) => return None,
            Ok(found) if found.is_empty() => {
                Problem::new(format!("the tag {name} is not pushed"), &[push])
            }
            Ok(_) => Problem::new(
                format!(
                    "the tag {name} is not pushed since it moved: the server has another commit"
                ),
                &[&self.push("push -f")],
            ),
            Err(error) => {
                Problem::new(format!("cannot tell whether the tag is pushed ({error})"), &[push])
            }
        })
    }

    /// Writes the command that sends the tag to the server.
    fn push(&self, words: &str) -> String {
        let remote = self.remote.as_deref().unwrap_or("origin");
        format!("git {words} {remote} refs/tags/{}", self.name)
    }
}
