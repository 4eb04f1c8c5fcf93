//! What stands between a student and a complete hand-in: the repository, its files, or its tag.

use anyhow::Result;
use assets::netpbm;
use project::{quoted, some_of};

use crate::git::{REPOSITORY_MODE, resembles_tag};
use crate::write_up::missing_pictures;
use crate::{Course, Git, Status, Submission, Verdict};

const ADD_ALL: &str = "git add -A .";
const COMMIT: &str = "git commit -m \"Add my work\"";

pub struct Problem {
    pub what: String,
    /// Commands for the project's folder, or else a sentence.
    pub cure: Vec<String>,
}

impl Problem {
    pub fn new(what: impl Into<String>, cure: &[&str]) -> Problem {
        Problem { what: what.into(), cure: cure.iter().map(|&line| line.into()).collect() }
    }
}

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

pub fn write_up(submission: &Submission, course: &Course, verdicts: &[Verdict]) -> Vec<Problem> {
    let file = &course.assignment.write_up.file;
    let problem = |what: String| {
        Problem::new(what, &[&format!("git add {file}"), "git commit -m \"Finish the write-up\""])
    };
    let write_up = match submission.write_up(course) {
        Ok(write_up) => write_up,
        Err(why) => return vec![problem(why)],
    };
    let mut problems = Vec::new();
    if !write_up.unanswered.is_empty() {
        let questions = write_up.unanswered.join("; ");
        problems.push(problem(format!("{file} has no answer for: {questions}")));
    }
    for Verdict { id, extra, sections, status, .. } in verdicts {
        if *extra && *status == Status::Pass && !write_up.claims.contains(id) {
            let outside = match &sections[..] {
                [] => String::new(),
                _ => format!(" outside section {}", sections.join(" and ")),
            };
            problems.push(problem(format!(
                "{id} is done but not claimed, so it earns nothing{outside}. Write `{id}: yes` in {file}"
            )));
        }
    }
    problems
}

/// Finds the files of a whole project that the marker will not get.
pub fn whole_project(submission: &Submission, course: &Course) -> Vec<Problem> {
    let (work, mut problems) = (&submission.work, Vec::new());
    if !work.refused.is_empty() {
        let what = format!("the grader will not have every file: {}", some_of(&work.refusals()));
        problems.push(Problem::new(what, &["Make those smaller, or remove any large file that you do not need. The handout has the limits."]));
    }
    let file = &course.assignment.write_up.file;
    let missing = Vec::from_iter(missing_pictures(&work.text(file), work));
    if !missing.is_empty() {
        let what = format!("{file} names pictures that are not committed: {}", some_of(&missing));
        problems.push(Problem::new(what, &["Commit each in this folder, under a name that does not start with glapp. Or take its name out."]));
    }
    problems
}

pub fn build_files(built: &[String]) -> Option<Problem> {
    if built.is_empty() {
        return None;
    }
    let paths: Vec<String> = built.iter().map(|path| from_top(path)).collect();
    let built = some_of(built);
    let what =
        format!("build files are committed: {built}. A picture may stay if the write-up names it");
    let remove = format!("git rm -r -q --cached {}", paths.join(" "));
    Some(Problem::new(what, &[&remove, "git commit -m \"Remove build files\""]))
}

pub fn nested_repositories(submission: &Submission) -> Vec<Problem> {
    let mut problems = Vec::new();
    for path in submission.nested_repositories() {
        if path.starts_with(&submission.folder) {
            let what =
                format!("{path} has a nested .git, so only an empty link to it is committed");
            let cure = vec![
                format!("Move {path}/.git out of the repository, which keeps its history. Then:"),
                format!("git rm --cached {}", from_top(path)),
                format!("git add {}", from_top(path)),
            ];
            problems.push(Problem { what, cure });
        }
    }
    problems
}

pub fn damaged_images(git: &Git, submission: &Submission, course: &Course) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (path, file) in &submission.work.files {
        if !netpbm::has_line_end_damage(file) {
            continue;
        }
        let restore = if course.owners.is_assigned(path) {
            format!("Make it again, then: git add {path}")
        } else {
            let added =
                git.run("log --no-show-signature --format=%h --diff-filter=A -1 --", &[path]);
            format!("git checkout {} -- {path}", added.unwrap_or_default())
        };
        let what = format!(
            "{path} is damaged by line-end conversion ({} bytes). Keep .gitattributes, which \
             prevents that",
            file.len()
        );
        problems.push(Problem::new(what, &[&restore, "git commit -m \"Restore an image\""]));
    }
    problems
}

/// Writes a path so that git takes it from the top of the repository.
fn from_top(path: &str) -> String {
    quoted(&format!(":/{path}"))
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
        let what = format!(
            "the tag {name} is behind HEAD, so the grader will not see your latest commits: {comparison}"
        );
        Problem::new(what, &[&format!("git tag -f {name}"), &self.push("push -f")])
    }

    fn not_pushed(&self, commit: &str) -> Option<Problem> {
        let (name, push) = (self.name, &self.push("push"));
        let Some(remote) = &self.remote else {
            let what = "the tag is not pushed: this repository has no remote";
            return Some(Problem::new(what, &["git remote add origin YOUR-REPOSITORY-URL", push]));
        };
        // An annotated tag's commit is listed under its name with ^{} added.
        let tag = format!("refs/tags/{name}");
        let listed = self.git.run_remote("ls-remote", &[remote, &tag, &format!("{tag}^{{}}")]);
        let not_pushed = format!("the tag {name} is not pushed");
        Some(match listed {
            Ok(found) if found.contains(commit) => return None,
            Ok(found) if found.is_empty() => Problem::new(not_pushed, &[push]),
            Ok(_) => {
                let what = format!("{not_pushed} since it moved: the server has another commit");
                Problem::new(what, &[&self.push("push -f")])
            }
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
