//! The page of the whole class.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use check::{Status, Verdict};
use maud::{Markup, html};
use project::{Choice, Process};

use super::{Site, shade, standing};
use crate::grade::Doubt;
use crate::grade::grades::{Grade, State, grouped_doubts};

impl Site<'_> {
    pub fn class_page(&self) -> String {
        let (rubric, facts) = (self.book.rubric(), &self.book.class.facts);
        let has_teams = self.shown().any(|grade| grade.team.is_some());
        let has_sections = self.shown().any(|grade| grade.section.is_some());
        // A doubt that several students have is listed once, and not for each of them.
        let mut shared = grouped_doubts(self.shown());
        shared.retain(|_, holders| holders.len() > 1);
        let own_concerns = |grade: &Grade| {
            let mut alone = grade.clone();
            alone.doubts.retain(|doubt| !shared.contains_key(doubt.group()));
            alone.concerns()
        };
        let mut with_concerns: Vec<&Grade> =
            self.shown().filter(|grade| !own_concerns(grade).is_empty()).collect();
        with_concerns.sort_by_key(|grade| grade.state == State::Graded);
        let waiting = self.shown().filter(|grade| grade.provisional).count();
        let first = self.shown().find(|grade| grade.needs_a_person());
        let body = html! {
            @if self.token.is_some() { (self.navigation("student", None, first.map(|grade| &*grade.id))) }
            h1 { (rubric.tag) }
            p {
                (self.shown().count()) " students, " (waiting) " provisional. "
                span.faint { "Renderer: " (facts.renderer) ". Sandbox: " (facts.sandbox) "." }
            }
            (self.links_to_sections())
            h2 { "Needing attention" }
            @for (name, holders) in &shared { (self.shared_doubt(name, holders)) }
            @if with_concerns.is_empty() && shared.is_empty() { p { "Nobody." } }
            table { @for grade in with_concerns { tr {
                th { (self.link(grade)) }
                td.whole { (grade.summary()) }
                td { @for concern in own_concerns(grade) { div { (concern) } } }
            } } }
            h2 { "Tasks" }
            table {
                tr { th { "task" } th colspan="2" { "passed" } th { "owed" } th { "commonest mistakes" } }
                @for item in rubric.items() { (self.task_row(&item.id)) }
            }
            h2 { "Everyone" }
            table.grid {
                tr {
                    th { "student" }
                    @if has_teams { th { "team" } }
                    @if has_sections { th { "section" } th { "out of" } }
                    th { "score" } th { "days late" }
                    @for item in rubric.items() { th.upright { (item.id) } }
                }
                @for grade in self.shown() { tr {
                    th { (self.link(grade)) }
                    @if has_teams { td { (grade.team.as_deref().unwrap_or_default()) } }
                    @if has_sections { td { (grade.section.as_deref().unwrap_or_default()) } td { (grade.out_of.unwrap_or_default()) } }
                    (self.marks_of(grade))
                } }
            }
        };
        self.page(&format!("{}: grades", rubric.tag), body)
    }

    /// Links to each section's page, in `review`.
    fn links_to_sections(&self) -> Markup {
        let names: BTreeSet<&str> =
            self.grades.iter().filter_map(|grade| grade.section.as_deref()).collect();
        html! { @if self.token.is_some() && !names.is_empty() { nav {
            @for section in [None].into_iter().chain(names.into_iter().map(Some)) {
                @let label = section.map_or("All sections".into(), |name| format!("Section {name}"));
                @if section == self.section { b { (label) } } @else { a href=[self.class_address(section)] { (label) } }
            }
        } } }
    }

    fn shared_doubt(&self, name: &str, holders: &[(&Grade, &Doubt)]) -> Markup {
        let grades: Vec<&Grade> = holders.iter().map(|(grade, _)| *grade).collect();
        let (_, first) = holders[0];
        let is_alike = holders.iter().all(|(_, doubt)| doubt.message == first.message);
        let task = self.book.rubric().item(first.subject());
        let task_page = task.and_then(|task| self.address("task", &task.id));
        html! { div.doubt {
            b { (holders.len()) " students: " (name) ". " }
            @if is_alike { (first.message) }
            @if let Some(address) = task_page { " " a href=(address) { "Mark them" } }
            (self.button(first.kind().help(), "/settle", name, &grades))
            details open[!is_alike && holders.len() <= 10] { summary { "Who" }
                @for (grade, doubt) in holders { div { (self.link(grade)) @if !is_alike { ": " (doubt.message) } } }
            }
        } }
    }

    fn task_row(&self, id: &str) -> Markup {
        let verdicts: Vec<&Verdict> = self.shown().filter_map(|grade| grade.verdict(id)).collect();
        let passed = verdicts.iter().filter(|verdict| verdict.status == Status::Pass).count();
        let owed = self.shown().flat_map(Grade::owed).filter(|one| one.id == id).count();
        let mut mistakes: BTreeMap<&str, Vec<&Verdict>> = BTreeMap::new();
        for verdict in &verdicts {
            if let Some(mistake) = &verdict.mistake {
                mistakes.entry(mistake).or_default().push(verdict);
            }
        }
        let mut mistakes: Vec<(&str, Vec<&Verdict>)> = mistakes.into_iter().collect();
        mistakes.sort_by_key(|(_, verdicts)| Reverse(verdicts.len()));
        let is_by_hand = Process::Commits.is(id) || self.book.rubric().is_by_hand(id);
        html! { tr {
            th { @match self.address("task", id) {
                Some(address) => a href=(address) { (id) },
                None => (id),
            } }
            @if is_by_hand { td.faint colspan="2" { "a person marks it" } } @else {
                td { meter value=(passed) max=(verdicts.len().max(1)) {} }
                td.whole { (passed) " of " (verdicts.len()) }
            }
            td { @if owed > 0 { span.badge.owed { (owed) } } }
            td { @for (mistake, verdicts) in mistakes.iter().take(3) { div {
                (verdicts.len()) " × " code { (mistake) } " "
                span.faint { (verdicts[0].message.lines().next().unwrap_or_default()) }
            } } }
        } }
    }

    /// Makes the cells of a student's score, lateness and marks.
    fn marks_of(&self, grade: &Grade) -> Markup {
        html! {
            td.whole { (grade.summary()) }
            td.whole { @if let Some(late) = &grade.late {
                (late.days) @if !late.verified { span.faint { " unverified" } }
            } }
            @for item in self.book.rubric().items() { @match grade.verdict(&item.id) {
                Some(verdict) => td class=(shade(verdict)) title=(standing(verdict)) { (verdict.score) },
                None => td {},
            } }
        }
    }
}
