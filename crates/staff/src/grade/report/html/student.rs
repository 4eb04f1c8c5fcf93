//! The page of one student.

use check::Verdict;
use maud::{Markup, html};
use project::{Choice, Process};

use super::work::figure;
use super::{Site, badge, from_the_marker, whole};
use crate::grade::exam::{Exhibits, Scene};
use crate::grade::grades::{Grade, OtherCommit, flag_id};
use crate::grade::marks::overrides::{ADJUSTMENT, LATENESS, TOTAL};
use crate::grade::{Doubt, Kind};

impl Site<'_> {
    pub fn student_page(&self, grade: &Grade, exhibits: Option<&Exhibits>) -> String {
        let has_deadline = grade.late.is_some() || grade.closed;
        let body = html! {
            (self.links_to_those_waiting(grade))
            section #total {
                (self.heading(grade))
                (self.own_form(grade, TOTAL))
            }
            @if !grade.other_commits.is_empty() { (self.commits(grade)) }
            @match exhibits {
                Some(Exhibits { whole_project: Some(project), write_up, scenes: drawn, .. }) => {
                    (whole::show(project, write_up))
                    @if !drawn.is_empty() { (scenes(drawn)) }
                },
                Some(exhibits) => (scenes(&exhibits.scenes)),
                None if grade.commit.is_some() => p.flag { "The cache has lost their code and pictures. Run glapp grade again." },
                None => {},
            }
            @for (title, verdicts) in [("Tasks", &grade.tasks), ("Process", &grade.process)] {
                @if !verdicts.is_empty() { h2 { (title) } }
                @for verdict in verdicts { (self.mark(grade, verdict, exhibits)) }
            }
            @if has_deadline && self.token.is_some() { section #lateness {
                h3 { "Lateness" }
                (self.own_form(grade, LATENESS))
            } }
            @if self.token.is_some() && grade.score.is_some() { section #adjustment {
                h3 { "Adjustment " span.faint { "for this student alone. A negative number takes points off." } }
                (self.own_form(grade, ADJUSTMENT))
            } }
            @if let Some(exhibits) = exhibits.filter(|one| one.whole_project.is_none()) { (self.helpers(exhibits)) }
        };
        self.page(&grade.id, body)
    }

    /// Shows the total, and all that a person must do about it.
    fn heading(&self, grade: &Grade) -> Markup {
        let is_suggested = grade.owed().any(|verdict| Process::Commits.is(&verdict.id));
        html! { div #heading data-live {
            h1 { (grade.id) ": " (grade.summary()) }
            p.faint {
                @if let Some(name) = &grade.section { "Section " (name) ". " }
                "Out of " (self.book.rubric().out_of(grade.section.as_deref())) ". "
                @if let Some(commit) = &grade.commit { "Commit " code { (commit) } }
            }
            (self.team(grade))
            @for doubt in &grade.doubts { (self.doubt(grade, doubt)) }
            @if let Some(points) = grade.suggestion().filter(|_| is_suggested) { p.doubt {
                "The " a href="#mark-commits" { "mark for commits" } ", " (points) ", is a suggestion."
                @if self.token.is_some() { " Press " kbd { "a" } " to accept it." }
            } }
            @for flag in &grade.flags { p.flag { (flag) (self.button("Dismiss", "/confirm", &flag_id(flag), &[grade])) } }
            @for note in &grade.notes { p { (note) } }
            (from_the_marker(&grade.overridden, &grade.comment))
        } }
    }

    /// Names the student's partners, if they have any.
    fn team(&self, grade: &Grade) -> Markup {
        let partners = self.partners(grade);
        html! { @if !partners.is_empty() { p {
            "Team " (grade.team.as_deref().unwrap_or_default()) ", with"
            @for (index, id) in partners.iter().enumerate() {
                @if index > 0 { "," } " "
                @match self.grades.iter().find(|one| one.id == *id) {
                    Some(partner) => (self.link(partner)),
                    None => { (id) " (dropped)" },
                }
            }
            ". "
            span.faint {
                "Marks on the work are the whole team's. The total, lateness and the adjustment are this \
                 student's own, and are not handed back to the team's repository."
            }
        } } }
    }

    fn doubt(&self, grade: &Grade, doubt: &Doubt) -> Markup {
        let (kind, subject) = (doubt.kind(), doubt.subject());
        html! { p.doubt {
            (doubt.message) " " span.faint { "At stake: " (format!("{:.1}", doubt.points).trim_end_matches(".0")) "." }
            @if grade.verdict(subject).is_some() { " " a href={ "#mark-" (subject) } { "Go to " (subject) } }
            @if kind == Kind::UnsureLateness && self.token.is_some() { " " a href="#lateness" { "Set the penalty" } }
            (self.button(kind.help(), "/settle", &doubt.id, &[grade]))
            @if kind == Kind::Changed { (self.button("Keep the old score", "/confirm", &doubt.id, &[grade])) }
        } }
    }

    /// Lists the other commits that the tag has been on, any of which a person may choose.
    fn commits(&self, grade: &Grade) -> Markup {
        html! { div #commits data-live {
            h3 { "Other commits" }
            table { @for OtherCommit { commit, score, first_seen } in &grade.other_commits { tr {
                td { code { (format!("{commit:.10}")) } }
                td { @if let Some(time) = first_seen { "first seen " (self.book.policy.local(*time)) } }
                @match score {
                    Some(score) => td { "scores " (score) (self.button("Count this commit", "/choose", commit, &[grade])) },
                    None => td.faint { "not graded" },
                }
            } } }
        } }
    }

    pub fn next_waiting(&self, grade: &Grade) -> Option<&Grade> {
        self.shown().find(|one| one.id > grade.id && one.needs_a_person())
    }

    /// Links to the nearest students on either side who need a person.
    fn links_to_those_waiting(&self, grade: &Grade) -> Markup {
        let previous = self.shown().rfind(|one| one.id < grade.id && one.needs_a_person());
        let next = self.next_waiting(grade);
        self.navigation("student", previous.map(|one| &*one.id), next.map(|one| &*one.id))
    }

    fn mark(&self, grade: &Grade, verdict: &Verdict, exhibits: Option<&Exhibits>) -> Markup {
        let item = self.book.rubric().item(&verdict.id);
        let is_own = item.is_some_and(|item| item.individual) && !self.partners(grade).is_empty();
        html! { section {
            div id={ "mark-" (verdict.id) } data-live {
                h3 { (badge(verdict, html! { (verdict.id) })) @if is_own { span.faint { ", for this student alone" } } }
                @if let Some(item) = item.filter(|item| !item.criteria.is_empty()) { p.faint { (item.criteria) } }
                @if !verdict.message.is_empty() { pre.message { (verdict.message) } }
                (from_the_marker(&verdict.overridden, &verdict.comment))
            }
            (self.own_form(grade, &verdict.id))
            (self.work(grade, verdict, exhibits, true))
        } }
    }
}

fn scenes(scenes: &[Scene]) -> Markup {
    html! {
        h2 { "Pictures" }
        @if scenes.is_empty() { p.faint { "They are not drawn yet. `glapp review` draws them, as does `grade --pictures`." } }
        p.faint { "These are drawn with the student's shaders and the master's Rust. So they show nothing of a Rust task." }
        div.scenes { @for Scene { own, expected } in scenes { div.pair {
            @match own {
                Some(own) => (figure(own, &format!("{}: their shaders", own.name))),
                None => figure {
                    div.blank { "Their shaders drew nothing." }
                    figcaption { (expected.name) ": their shaders" }
                },
            }
            (figure(expected, "expected"))
        } } }
    }
}
