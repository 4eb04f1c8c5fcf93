//! The report's pages. They need no network and run no script, and maud escapes all text.

use std::collections::BTreeMap;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{concerns, status};
use crate::console::printable;
use crate::course::check::Status;
use crate::instructor::grade::exam::{Exam, Picture};
use crate::instructor::grade::examiner::Facts;
use crate::instructor::grade::marks::{Grade, Mark, State};
use crate::instructor::grade::out::file_name;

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

/// The class of a mark's colour.
fn shade(mark: &Mark) -> &'static str {
    match mark.status {
        _ if mark.owed => "owed",
        _ if mark.score >= mark.max => "full",
        Status::Todo => "todo",
        _ => "short",
    }
}

pub fn index(tag: &str, facts: &Facts, ids: &[&str], grades: &[Grade]) -> String {
    let link = |grade: &Grade| html! { a href={ "students/" (file_name(&grade.id)) ".html" } { (grade.id) } };
    let mut needy: Vec<&Grade> =
        grades.iter().filter(|grade| !concerns(grade).is_empty()).collect();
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
                tr { th { (link(grade)) } td.whole { (grade.outcome()) } td { @for concern in concerns(grade) { div { (concern) } } } }
            } }
            h2 { "Tasks" }
            table {
                tr { th { "task" } th colspan="2" { "passed" } th { "commonest mistakes" } }
                @for id in ids.iter().filter(|id| **id != "commits") { (task_row(id, grades)) }
            }
            h2 { "Everyone" }
            table.grid {
                tr { th { "student" } th { "score" } th { "days late" } @for id in ids { th.upright { (id) } } }
                @for grade in grades { tr {
                    th { (link(grade)) }
                    td.whole { (grade.outcome()) }
                    td.whole { @if let Some(late) = &grade.late { (late.days) @if !late.verified { span.faint { " unverified" } } } }
                    @for mark in grade.marks() { td class=(shade(mark)) title=(status(mark)) { (mark.score) } }
                } }
            }
        },
    )
}

fn task_row(id: &str, grades: &[Grade]) -> Markup {
    let marks: Vec<&Mark> =
        grades.iter().flat_map(Grade::marks).filter(|mark| mark.id == id).collect();
    let passed = marks.iter().filter(|mark| mark.status == Status::Pass).count();
    let mut mistakes: BTreeMap<&str, Vec<&Mark>> = BTreeMap::new();
    for mark in &marks {
        mark.mistake.iter().for_each(|mistake| mistakes.entry(mistake).or_default().push(mark));
    }
    let mut mistakes: Vec<(&str, Vec<&Mark>)> = mistakes.into_iter().collect();
    mistakes.sort_by_key(|(_, marks)| std::cmp::Reverse(marks.len()));
    html! { tr {
        th { (id) }
        td { meter value=(passed) max=(marks.len().max(1)) {} }
        td.whole { (passed) " of " (marks.len()) }
        td { @for (mistake, marks) in mistakes.iter().take(3) {
            div { (marks.len()) " × " code { (mistake) } " " span.faint { (marks[0].message.lines().next().unwrap_or_default()) } }
        } }
    } }
}

pub fn student(grade: &Grade, work: Option<(&Exam, &[Picture])>) -> String {
    page(
        &grade.id,
        html! {
            p { a href="../index.html" { "The class" } }
            h1 { (grade.id) ": " (grade.outcome()) }
            @if let Some(commit) = &grade.commit { p { "Commit " code { (commit) } } }
            @for note in &grade.notes { p { (note) } }
            @for flag in &grade.flags { p.flag { (flag) } }
            @if let Some((exam, expected)) = work {
                h2 { "Pictures" }
                div.scenes { @for (index, right) in expected.iter().enumerate() { div.pair {
                    @match exam.scenes.get(index) {
                        Some(own) => (figure(own, &format!("{}: theirs", own.name))),
                        None => figure { div.blank { "Their shaders drew nothing." } figcaption { (right.name) ": theirs" } },
                    }
                    (figure(right, "expected"))
                } } }
                h2 { "Tasks" }
                @for mark in &grade.tasks { (marked(mark, task_work(mark, exam))) }
                @let helpers = exam.code.iter().filter(|(path, _)| !exam.files.values().flatten().any(|file| file == *path));
                @for (path, text) in helpers { (source(path, text, false)) }
                h2 { "Process" }
                @for mark in &grade.process { (marked(mark, process_work(mark, exam))) }
            }
        },
    )
}

fn figure(picture: &Picture, caption: &str) -> Markup {
    html! { figure { img src=(picture.url) alt=(caption); figcaption { (caption) } } }
}

fn marked(mark: &Mark, work: Markup) -> Markup {
    html! { section {
        h3 { span class={ "badge " (shade(mark)) } { (mark.score) "/" (mark.max) } " " (mark.id) " " span.faint { (status(mark)) } }
        @if !mark.message.is_empty() { pre.message { (mark.message) } }
        @if let Some(reason) = &mark.overridden { p.flag { "From the marker: " (reason) } }
        (work)
    } }
}

fn source(path: &str, text: &str, is_open: bool) -> Markup {
    html! { details open[is_open] { summary { code { (path) } } pre { (text) } } }
}

fn task_work(mark: &Mark, exam: &Exam) -> Markup {
    let files = exam
        .files
        .get(&mark.id)
        .into_iter()
        .flatten()
        .filter_map(|path| exam.code.get_key_value(path));
    html! {
        div.probes { @for picture in exam.probes.get(&mark.id).into_iter().flatten() { (figure(picture, &picture.name.replace("yours", "theirs"))) } }
        @for (path, text) in files { (source(path, text, matches!(mark.status, Status::Fail | Status::NotRun))) }
    }
}

fn process_work(mark: &Mark, exam: &Exam) -> Markup {
    let seconds = || exam.timeline.iter().map(|commit| commit.date.as_second());
    let (first, last) = (seconds().min().unwrap_or_default(), seconds().max().unwrap_or_default());
    html! {
        @if let ("write-up", Ok(write_up)) = (&*mark.id, &exam.write_up) { pre { (write_up.text) } }
        @if mark.id == "commits" && !exam.timeline.is_empty() {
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
