//! The report's pages. They need no network and run no script, and maud escapes all text.

use std::collections::BTreeMap;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::text::standing;
use crate::course::Course;
use crate::course::verdict::{Status, Verdict};
use crate::instructor::grade::exam::{Exam, Picture};
use crate::instructor::grade::examiner::Facts;
use crate::instructor::grade::folder::file_name;
use crate::instructor::grade::grades::{Grade, State};
use crate::term::assignment::Process;
use crate::term::task::Task;
use crate::words::printable;

fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body { (body) }
        }
    };
    printable(&page.into_string())
}

/// Returns the CSS class of a verdict's colour.
fn shade(verdict: &Verdict) -> &'static str {
    match verdict.status {
        _ if verdict.owed => "owed",
        _ if verdict.score >= verdict.max => "full",
        Status::Todo => "todo",
        _ => "short",
    }
}

pub fn index(tag: &str, facts: &Facts, ids: &[&str], grades: &[Grade]) -> String {
    let link = |grade: &Grade| html! { a href={ "students/" (file_name(&grade.id)) ".html" } { (grade.id) } };
    let mut needy: Vec<&Grade> =
        grades.iter().filter(|grade| !grade.concerns().is_empty()).collect();
    needy.sort_by_key(|grade| grade.state == State::Graded);
    let waiting = grades.iter().filter(|grade| grade.provisional).count();
    page(
        &format!("{tag}: grades"),
        html! {
            h1 { (tag) }
            p { (grades.len()) " students, " (waiting) " provisional. " span.faint { "Renderer: " (facts.renderer) ". Sandbox: " (facts.sandbox) "." } }
            h2 { "Needing attention" }
            @if needy.is_empty() { p { "Nobody." } }
            table { @for grade in needy {
                tr { th { (link(grade)) } td.whole { (grade.summary()) } td { @for concern in grade.concerns() { div { (concern) } } } }
            } }
            h2 { "Tasks" }
            table {
                tr { th { "task" } th colspan="2" { "passed" } th { "commonest mistakes" } }
                @for id in ids.iter().filter(|id| !Process::Commits.is(id)) { (task_row(id, grades)) }
            }
            h2 { "Everyone" }
            table.grid {
                tr { th { "student" } th { "score" } th { "days late" } @for id in ids { th.upright { (id) } } }
                @for grade in grades { tr {
                    th { (link(grade)) }
                    td.whole { (grade.summary()) }
                    td.whole { @if let Some(late) = &grade.late { (late.days) @if !late.verified { span.faint { " unverified" } } } }
                    @for verdict in grade.verdicts() { td class=(shade(verdict)) title=(standing(verdict)) { (verdict.score) } }
                } }
            }
        },
    )
}

fn task_row(id: &str, grades: &[Grade]) -> Markup {
    let verdicts: Vec<&Verdict> =
        grades.iter().flat_map(Grade::verdicts).filter(|verdict| verdict.id == id).collect();
    let passed = verdicts.iter().filter(|verdict| verdict.status == Status::Pass).count();
    let mut mistakes: BTreeMap<&str, Vec<&Verdict>> = BTreeMap::new();
    for verdict in &verdicts {
        if let Some(mistake) = &verdict.mistake {
            mistakes.entry(mistake).or_default().push(verdict);
        }
    }
    let mut mistakes: Vec<(&str, Vec<&Verdict>)> = mistakes.into_iter().collect();
    mistakes.sort_by_key(|(_, verdicts)| std::cmp::Reverse(verdicts.len()));
    html! { tr {
        th { (id) }
        td { meter value=(passed) max=(verdicts.len().max(1)) {} }
        td.whole { (passed) " of " (verdicts.len()) }
        td { @for (mistake, verdicts) in mistakes.iter().take(3) {
            div { (verdicts.len()) " × " code { (mistake) } " " span.faint { (verdicts[0].message.lines().next().unwrap_or_default()) } }
        } }
    } }
}

pub fn ungraded(grade: &Grade) -> String {
    page(&grade.id, heading(grade))
}

pub fn graded(course: &Course, grade: &Grade, exam: &Exam, expected: &[Picture]) -> String {
    let is_task = |path: &String| course.assignment.task_files().any(|file| file.path == *path);
    let body = html! {
        (heading(grade))
        h2 { "Pictures" }
        div.scenes { @for (index, right) in expected.iter().enumerate() { div.pair {
            @match exam.scenes.get(index) {
                Some(own) => (figure(own, &format!("{}: theirs", own.name))),
                None => figure {
                    div.blank { "Their shaders drew nothing." }
                    figcaption { (right.name) ": theirs" }
                },
            }
            (figure(right, "expected"))
        } } }
        h2 { "Tasks" }
        @for (task, verdict) in course.assigned().zip(&grade.tasks) {
            (marked(verdict, task_work(task, verdict, exam)))
        }
        @for (path, text) in &exam.code { @if !is_task(path) { (listing(path, text, false)) } }
        h2 { "Process" }
        @for verdict in &grade.process { (marked(verdict, process_work(verdict, exam))) }
    };
    page(&grade.id, body)
}

fn heading(grade: &Grade) -> Markup {
    html! {
        p { a href="../index.html" { "The class" } }
        h1 { (grade.id) ": " (grade.summary()) }
        @if let Some(commit) = &grade.commit { p { "Commit " code { (commit) } } }
        @for note in &grade.notes { p { (note) } }
        @for flag in &grade.flags { p.flag { (flag) } }
    }
}

fn figure(picture: &Picture, caption: &str) -> Markup {
    html! { figure { img src=(picture.url) alt=(caption); figcaption { (caption) } } }
}

fn marked(verdict: &Verdict, work: Markup) -> Markup {
    html! { section {
        h3 { span class={ "badge " (shade(verdict)) } { (verdict.score) "/" (verdict.max) } " " (verdict.id) " " span.faint { (standing(verdict)) } }
        @if !verdict.message.is_empty() { pre.message { (verdict.message) } }
        @if let Some(reason) = &verdict.overridden { p.flag { "From the marker: " (reason) } }
        (work)
    } }
}

fn listing(path: &str, text: &str, is_open: bool) -> Markup {
    html! { details open[is_open] { summary { code { (path) } } pre { (text) } } }
}

fn task_work(task: &Task, verdict: &Verdict, exam: &Exam) -> Markup {
    let is_open = matches!(verdict.status, Status::Fail | Status::NotRun);
    html! {
        div.probes { @for picture in exam.probes.get(&task.id).into_iter().flatten() {
            (figure(picture, &picture.name.replace("yours", "theirs")))
        } }
        @for file in task.files() {
            @if let Some(text) = exam.code.get(&file.path) { (listing(&file.path, text, is_open)) }
        }
    }
}

fn process_work(verdict: &Verdict, exam: &Exam) -> Markup {
    let seconds = || exam.timeline.iter().map(|commit| commit.date.as_second());
    let (first, last) = (seconds().min().unwrap_or_default(), seconds().max().unwrap_or_default());
    html! {
        @if let (true, Ok(write_up)) = (Process::WriteUp.is(&verdict.id), &exam.write_up) {
            pre { (write_up.text) }
        }
        @if Process::Commits.is(&verdict.id) && !exam.timeline.is_empty() {
            div.timeline { @for second in seconds() { i style={ "left:" (100 * (second - first) / (last - first).max(1)) "%" } {} } }
            table { @for commit in &exam.timeline { tr {
                td.whole { (commit.date.strftime("%a %Y-%m-%d %H:%M UTC")) }
                td { code { (commit.name) } }
                td { (commit.subject) }
                td.faint { (commit.tasks.join(", ")) }
            } } }
        }
    }
}
