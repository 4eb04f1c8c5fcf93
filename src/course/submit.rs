//! `glapp submit`: what the grader will find, and how to mend it. It changes nothing.

use std::path::Path;

use anyhow::Result;

use super::check::{Checker, Status, Verdict};
use super::git::{Git, near_misses};
use super::submission::Submission;
use super::{Course, MANIFEST_FILE};
use crate::asset::folder::Folder;
use crate::asset::netpbm;
use crate::console::{notice, some_of};
use crate::scene::command::quoted;

pub struct Problem {
    pub what: String,
    /// Commands for the project's folder, or else a sentence.
    pub cure: Vec<String>,
}

#[derive(Default)]
pub struct Findings {
    /// Which commit was looked at, in words.
    pub commit: String,
    pub verdicts: Vec<Verdict>,
    pub problems: Vec<Problem>,
}

struct Review<'a> {
    git: Git,
    course: &'a Course,
    problems: Vec<Problem>,
}

pub fn review(project: &Path, checker: &Checker) -> Result<Findings> {
    let course = &checker.course;
    let mut review = Review { git: Git::at(project), course, problems: Vec::new() };
    review.git.run("--version", &[])?;
    let Some(head) = review.git.commit("HEAD") else {
        review.report(
            "nothing is committed: this folder is in no git repository, or in an empty one",
            [
                "Move it into your class repository, then:",
                "git add -A .",
                "git commit -m \"Add my work\"",
            ],
        );
        return Ok(Findings { problems: review.problems, ..Findings::default() });
    };
    review.nested_repository();
    review.uncommitted_work()?;
    // The tag is mended last, once there is nothing more to commit.
    let before_tag = review.problems.len();
    let tagged = review.tag(&head)?;
    let with_tag = review.problems.split_off(before_tag);

    let commit = tagged.as_ref().unwrap_or(&head);
    let submission = Submission::read(&review.git, commit, course)?;
    let verdicts = review
        .as_shipped(commit)?
        .as_ref()
        .unwrap_or(checker)
        .check(&submission.work, course.assigned())?;
    review.write_up(&submission, &verdicts);
    review.files(&submission);
    review.problems.extend(with_tag);

    let name = if tagged.is_some() {
        format!("The tag {}", course.tag)
    } else {
        "Your last commit".into()
    };
    let commit = format!(
        "{name} is {}",
        review.git.run("log -1 --no-show-signature", &["--format=%h (%s)", commit])?
    );
    Ok(Findings { commit, verdicts, problems: review.problems })
}

impl Review<'_> {
    fn report(
        &mut self,
        what: impl Into<String>,
        cure: impl IntoIterator<Item = impl Into<String>>,
    ) {
        self.problems
            .push(Problem { what: what.into(), cure: cure.into_iter().map(Into::into).collect() });
    }

    fn nested_repository(&mut self) {
        let outer = Git::at(&self.git.folder.join(".."));
        let Ok(real) = self.git.folder.canonicalize() else { return };
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        // A repository with a server of its own may just happen to lie inside another.
        let is_linked = outer
            .run("ls-files --stage --", &[&name])
            .is_ok_and(|entry| entry.starts_with("160000"));
        let is_stranded = outer.commit("HEAD").is_some()
            && self.git.run("remote", &[]).is_ok_and(|remotes| remotes.is_empty());
        if real.join(".git").exists() && (is_linked || is_stranded) {
            let name = quoted(&name);
            self.report(
                "this folder has a nested .git, so the repository around it gets an empty link and none of your files",
                [
                    "mv .git ../../glapp-old-history".into(),
                    format!("git -C .. rm --cached --ignore-unmatch -f {name}"),
                    "git add -A .".into(),
                    "git commit -m \"Add my work\"".into(),
                ],
            );
        }
    }

    fn uncommitted_work(&mut self) -> Result<()> {
        let status = self.git.run(
            "-c color.status=never status --short --no-branch --untracked-files=normal .",
            &[],
        )?;
        let changed: Vec<&str> = status.lines().filter_map(|line| line.get(3..)).collect();
        if !changed.is_empty() {
            self.report(
                format!("some work is not committed: {}", some_of(&changed)),
                ["git add -A .", "git commit -m \"Say what you did\""],
            );
        }
        Ok(())
    }

    /// The grader has its own framework, so edits to it must not count here either. `None` if git
    /// does not have the one that was handed out.
    fn as_shipped(&self, commit: &str) -> Result<Option<Checker>> {
        let shipped = self
            .git
            .run("log -1 --no-show-signature --format=%H", &[commit, "--", MANIFEST_FILE])?;
        if shipped.is_empty() {
            return Ok(None);
        }
        let framework = [
            "--",
            "course.toml",
            "checks",
            "shaders/framework",
            "src/assignment/mod.rs",
            "src/assignment/feature.rs",
        ];
        let edited = self
            .git
            .run("diff --name-only --relative", &[&[&*shipped, commit], &framework[..]].concat())?;
        if !edited.is_empty() {
            notice!(
                "note: the grader uses its own {}, without your edits.",
                some_of(&edited.lines().collect::<Vec<_>>())
            );
        }
        let files = Submission::read(&self.git, &shipped, self.course)?.work.files;
        Ok(Checker::load(&Folder::in_memory(files)).ok())
    }

    /// Returns the tagged commit.
    fn tag(&mut self, head: &str) -> Result<Option<String>> {
        let tag = &self.course.tag;
        let name = format!("refs/tags/{tag}");
        let remotes = self.git.run("remote", &[])?;
        let remote = remotes.lines().find(|&name| name == "origin").or(remotes.lines().next());
        let [first_push, push] = ["", "-f "]
            .map(|force| format!("git push {force}{} {name}", remote.unwrap_or("origin")));

        // On Windows and macOS, git would also find a tag whose letters differ in case.
        let tags = self.git.run("tag --list --no-column", &[])?;
        let Some(tagged) = self.git.commit(&name).filter(|_| tags.lines().any(|name| name == tag))
        else {
            let misspelt = near_misses(tag, tags.lines());
            let what = match &misspelt[..] {
                [] if self.git.commit(&format!("refs/heads/{tag}")).is_some() => {
                    format!("the tag {tag} is missing. A branch of that name does not count")
                }
                [] => format!("the tag {tag} is missing"),
                _ => format!("the tag {tag} is missing, or misspelt as {}", some_of(&misspelt)),
            };
            let removals = misspelt
                .iter()
                .filter(|name| name.eq_ignore_ascii_case(tag))
                .map(|name| format!("git tag -d {name}"));
            self.report(what, removals.chain([format!("git tag {tag}"), first_push]));
            return Ok(None);
        };
        if tagged != head && self.git.run("diff --quiet", &[&tagged, head, "--", "."]).is_err() {
            self.report(
                format!(
                    "the tag {tag} is behind HEAD, so the grader will not see your latest commits"
                ),
                [format!("git tag -f {tag}"), push.clone()],
            );
        }
        match remote.map(|remote| {
            self.git.run_remote("ls-remote", &[remote, &name, &format!("{name}^{{}}")])
        }) {
            None => self.report(
                "the tag is not pushed: this repository has no remote",
                ["git remote add origin YOUR-REPOSITORY-URL".into(), first_push],
            ),
            Some(Err(error)) => self
                .report(format!("cannot tell whether the tag is pushed ({error})"), [first_push]),
            Some(Ok(found)) if found.is_empty() => {
                self.report(format!("the tag {tag} is not pushed"), [first_push])
            }
            Some(Ok(found)) if !found.contains(&tagged) => {
                self.report(
                    format!(
                        "the tag {tag} is not pushed since it moved: the server has another commit"
                    ),
                    [push],
                );
            }
            Some(Ok(_)) => {}
        }
        Ok(Some(tagged))
    }

    fn write_up(&mut self, submission: &Submission, verdicts: &[Verdict]) {
        let file = &self.course.write_up.file;
        let commit = [format!("git add {file}"), "git commit -m \"Finish the write-up\"".into()];
        let write_up = match submission.write_up(self.course) {
            Ok(write_up) => write_up,
            Err(why) => return self.report(why, commit),
        };
        if !write_up.unanswered.is_empty() {
            self.report(
                format!("{file} has no answer for: {}", write_up.unanswered.join("; ")),
                commit.clone(),
            );
        }
        for Verdict { id, .. } in
            verdicts.iter().filter(|task| task.extra && task.status == Status::Pass)
        {
            if !write_up.claims.contains(id) {
                let what = format!(
                    "{id} is done but not claimed, so it earns nothing. Write `{id}: yes` in {file}"
                );
                self.report(what, commit.clone());
            }
        }
    }

    fn files(&mut self, submission: &Submission) {
        let from_top = |path: &str| quoted(&format!(":/{path}"));
        let built = submission.build_files();
        if !built.is_empty() {
            let paths: Vec<String> = built.iter().map(|path| from_top(path)).collect();
            self.report(
                format!("build files are committed: {}", some_of(&built)),
                [
                    format!("git rm -r -q --cached {}", paths.join(" ")),
                    "git commit -m \"Remove build files\"".into(),
                ],
            );
        }
        for path in
            submission.nested_repositories().filter(|path| path.starts_with(&submission.folder))
        {
            self.report(
                format!("{path} has a nested .git, so only an empty link to it is committed"),
                [
                    format!("Delete {path}/.git, then:"),
                    format!("git rm --cached {}", from_top(path)),
                    format!("git add {}", from_top(path)),
                ],
            );
        }
        for (name, file) in
            submission.work.files.iter().filter(|(_, file)| netpbm::has_line_end_damage(file))
        {
            let first = self
                .git
                .run("log --no-show-signature --format=%h --diff-filter=A -1 --", &[name])
                .unwrap_or_default();
            let is_own =
                self.course.tasks.iter().any(|task| task.packed_file.as_ref() == Some(name));
            self.report(
                format!("{name} is damaged by line-end conversion ({} bytes). Keep .gitattributes, which prevents that", file.len()),
                [
                    if is_own { format!("Make it again, then: git add {name}") } else { format!("git checkout {first} -- {name}") },
                    "git commit -m \"Restore an image\"".into(),
                ],
            );
        }
    }
}
