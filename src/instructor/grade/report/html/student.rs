//! The page of one student.

use maud::{Markup, html};

use super::work::figure;
use super::{Site, badge, from_the_marker};
use crate::course::verdict::Verdict;
use crate::instructor::grade::exam::{Exhibits, Scene};
use crate::instructor::grade::grades::Grade;
use crate::instructor::grade::marks::overrides::{GIVEN, TOTAL};

impl Site<'_> {
    pub fn student_page(&self, grade: &Grade, exhibits: Option<&Exhibits>) -> String {
        let has_given = self.book.findings(grade).is_some_and(|one| !one.given.is_empty());
        let body = html! {
            (self.among_those_waiting(grade))
            section #total {
                div #heading data-live {
                    h1 { (grade.id) ": " (grade.summary()) }
                    p.faint {
                        "Out of " (self.book.rubric().full_marks) ". "
                        @if let Some(commit) = &grade.commit { "Commit " code { (commit) } }
                    }
                    @for note in &grade.notes { p { (note) } }
                    @for flag in &grade.flags { p.flag { (flag) } }
                    (from_the_marker(&grade.overridden, &grade.comment))
                }
                (self.own_form(grade, TOTAL))
            }
            @if has_given && self.token.is_some() { section {
                h3 { "The solutions had arrived" }
                p { "Accept this if the work is their own. If not, mark each task." }
                (self.own_form(grade, GIVEN))
            } }
            @match exhibits {
                Some(exhibits) => (scenes(&exhibits.scenes)),
                None if grade.commit.is_some() => p.flag { "The cache has lost their code and pictures. Run glapp grade again." },
                None => {},
            }
            @for (title, verdicts) in [("Tasks", &grade.tasks), ("Process", &grade.process)] {
                @if !verdicts.is_empty() { h2 { (title) } }
                @for verdict in verdicts { (self.mark(grade, verdict, exhibits)) }
            }
            @if let Some(exhibits) = exhibits { (self.helpers(exhibits)) }
        };
        self.page(&grade.id, body)
    }

    pub fn next_waiting(&self, grade: &Grade) -> Option<&Grade> {
        self.grades.iter().find(|one| one.id > grade.id && one.needs_a_person())
    }

    /// Links to the nearest students on either side who need a person.
    fn among_those_waiting(&self, grade: &Grade) -> Markup {
        if self.token.is_none() {
            return self.navigation("student", None, None);
        }
        let previous = self.grades.iter().rfind(|one| one.id < grade.id && one.needs_a_person());
        let next = self.next_waiting(grade);
        self.navigation("student", previous.map(|one| &*one.id), next.map(|one| &*one.id))
    }

    fn mark(&self, grade: &Grade, verdict: &Verdict, exhibits: Option<&Exhibits>) -> Markup {
        html! { section {
            div id={ "mark-" (verdict.id) } data-live {
                h3 { (badge(verdict, html! { (verdict.id) })) }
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
        div.scenes { @for Scene { own, expected } in scenes { div.pair {
            @match own {
                Some(own) => (figure(own, &format!("{}: theirs", own.name))),
                None => figure {
                    div.blank { "Their shaders drew nothing." }
                    figcaption { (expected.name) ": theirs" }
                },
            }
            (figure(expected, "expected"))
        } } }
    }
}
