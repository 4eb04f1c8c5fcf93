//! What a person looks at to give a mark: the code against its stub, and the timeline.

use std::collections::BTreeMap;
use std::time::Duration;

use check::{Status, Verdict};
use glsl::heading::{self, INCLUDE};
use maud::{Markup, html};
use project::Process;
use similar::{ChangeTag, TextDiff};

use super::Site;
use crate::grade::Grade;
use crate::grade::exam::timeline::Commit;
use crate::grade::exam::{Exhibits, Picture};

/// Enough to show the contract of a task, and the rest of its function.
const LINES_AROUND_A_CHANGE: usize = 12;

impl Site<'_> {
    /// Shows the work behind a verdict. Its code starts unfolded if it `may_open`, and the task has
    /// failed or needs a mark.
    pub(super) fn work(
        &self,
        grade: &Grade,
        verdict: &Verdict,
        exhibits: Option<&Exhibits>,
        may_open: bool,
    ) -> Markup {
        let (rubric, id) = (self.book.rubric(), &verdict.id);
        let is_open =
            may_open && (verdict.owed || matches!(verdict.status, Status::Fail | Status::NotRun));
        let stubs = rubric.item(id).into_iter().flat_map(|item| &item.stubs);
        html! {
            @if let Some(exhibits) = exhibits {
                @for (path, stub) in stubs {
                    @if let Some(text) = exhibits.code.get(path) { (folded(path, is_open, difference(&without_heading(stub), &without_heading(text)))) }
                }
                @if Process::WriteUp.is(id) { (folded(&rubric.write_up, may_open && !rubric.is_whole_project, html! { pre.prose { (exhibits.write_up) } })) }
            }
            @if let Some(findings) = self.book.findings(grade).filter(|_| Process::Commits.is(id)) {
                (folded("the timeline", may_open, self.timeline(&findings.timeline, grade.team.is_some())))
            }
        }
    }

    /// Shows the files that the student added beside the tasks.
    pub(super) fn helpers(&self, exhibits: &Exhibits) -> Markup {
        let is_task =
            |path: &String| self.book.rubric().tasks.iter().any(|one| one.stubs.contains_key(path));
        let helpers: Vec<(&String, &String)> =
            exhibits.code.iter().filter(|(path, _)| !is_task(path)).collect();
        html! {
            @if !helpers.is_empty() { h2 { "Other files" } }
            @for (path, text) in helpers { (folded(path, false, html! { pre { (text) } })) }
        }
    }

    /// Draws a bar for each commit at its time, as tall as its share of the work, and lists them. For a team, it
    /// says who made each.
    fn timeline(&self, commits: &[Commit], is_team: bool) -> Markup {
        let seconds = || commits.iter().map(|commit| commit.date.as_second());
        let (first, last) =
            (seconds().min().unwrap_or_default(), seconds().max().unwrap_or_default());
        let place =
            |commit: &Commit| 100 * (commit.date.as_second() - first) / (last - first).max(1);
        let share = |commit: &Commit| format!("{:.0}%", 100.0 * commit.growth);
        let mut authors: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
        for commit in commits.iter().filter(|commit| !commit.is_by_staff) {
            let (count, growth) = authors.entry(&commit.author).or_default();
            (*count, *growth) = (*count + 1, *growth + commit.growth);
        }
        let names_authors = is_team || authors.len() > 1;
        html! {
            @if names_authors { @for (author, (count, growth)) in &authors { div {
                b { (author) } ": " (format!("{:.0}%", 100.0 * growth)) " of the work. Commits: " (count) "."
            } } }
            div.timeline { @for commit in commits { i style={ "left:" (place(commit)) "%;height:" (share(commit)) } {} } }
            table { @for commit in commits { tr.faint[commit.is_by_staff] {
                td.whole { (self.book.policy.local(commit.date)) }
                td { @if commit.is_by_staff { "staff" } @else { (share(commit)) } }
                td { code { (commit.name) } }
                @if names_authors { td { (commit.author) } }
                td { (commit.subject) }
                td.faint { (commit.tasks.join(", ")) }
            } } }
        }
    }
}

pub fn figure(picture: &Picture, caption: &str) -> Markup {
    html! { figure { img src=(picture.url) alt=(caption); figcaption { (caption) } } }
}

pub fn folded(title: &str, is_open: bool, inside: Markup) -> Markup {
    html! { details open[is_open] { summary { (title) } (inside) } }
}

/// Leaves out the lines that are there for editors. A student's file may have them or not.
fn without_heading(text: &str) -> String {
    let is_for_editors = |line: &str| line.starts_with("#version") || line.starts_with(INCLUDE);
    let mut kept = String::new();
    for (line, passed) in text.lines().zip(heading::passed_over(text).lines()) {
        if line == passed && !is_for_editors(line) {
            kept += &format!("{line}\n");
        }
    }
    kept.trim_start().into()
}

pub fn difference(stub: &str, text: &str) -> Markup {
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(stub, text);
    let hunks = diff.grouped_ops(LINES_AROUND_A_CHANGE);
    html! { pre.diff {
        @if hunks.is_empty() { "It is the same as the stub." }
        @for hunk in &hunks { div.hunk {
            @for change in hunk.iter().flat_map(|operation| diff.iter_changes(operation)) {
                @let line = change.value().trim_end();
                @match change.tag() {
                    ChangeTag::Equal => span { "  " (line) },
                    ChangeTag::Delete => del { "- " (line) },
                    ChangeTag::Insert => ins { "+ " (line) },
                }
            }
        } }
    } }
}
