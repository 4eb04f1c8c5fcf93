//! The page of one task, with the students grouped by what went wrong. Only `review` has it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use check::{Status, Verdict, Withheld};
use maud::{Markup, html};

use super::{Site, badge, from_the_marker};
use crate::digest::digest;
use crate::grade::{Doubt, Grade, Item, Kind};

type Member<'a> = (&'a Grade, &'a Verdict);

impl Site<'_> {
    pub fn task_page(&self, item: &Item) -> String {
        let mut groups: BTreeMap<String, Vec<Member<'_>>> = BTreeMap::new();
        for grade in self.shown() {
            let Some(verdict) = grade.verdict(&item.id) else { continue };
            let group = groups.entry(group_of(verdict)).or_default();
            // A team's work is listed once.
            let partners = self.partners_in(&item.id, grade);
            if !group
                .iter()
                .any(|(other, _)| partners.contains(&&*other.id) && other.commit == grade.commit)
            {
                group.push((grade, verdict));
            }
        }
        let mut groups: Vec<(String, Vec<Member<'_>>)> = groups.into_iter().collect();
        groups.sort_by_key(|(_, members)| {
            (members[0].1.status == Status::Pass, Reverse(members.len()))
        });

        let ids = || self.book.rubric().items().map(|other| other.id.as_str());
        let previous = ids().take_while(|id| *id != item.id).last();
        let next = ids().skip_while(|id| *id != item.id).nth(1);
        let body = html! {
            (self.navigation("task", previous, next))
            h1 { (item.id) }
            @if !item.criteria.is_empty() { p { (item.criteria) } }
            p.faint { "A group's mark goes to those who are ticked, when you press Enter. An empty field keeps what each has." }
            @for (index, (title, members)) in groups.iter().enumerate() {
                (self.group(&format!("group-{index}"), title, members))
            }
        };
        self.page(&item.id, body)
    }

    /// Lists those who share a student's mark for this task.
    fn partners_in<'g>(&'g self, task: &str, grade: &'g Grade) -> Vec<&'g str> {
        if self.book.rubric().is_shared(task) { self.partners(grade) } else { Vec::new() }
    }

    fn group(&self, form: &str, title: &str, members: &[Member<'_>]) -> Markup {
        let (_, first) = members[0];
        html! { section {
            h2 { (members.len()) " × " (title) }
            @if first.status == Status::Fail { pre.message { (first.message.lines().next().unwrap_or_default()) } }
            (self.group_form(form, first))
            @for (index, &(grade, verdict)) in members.iter().enumerate() {
                // The box is outside the part that is renewed, so that a save never changes a tick.
                div.member {
                    (self.checkbox(form, grade, verdict))
                    div id={ "member-" (digest([&grade.id])) } data-live { (self.member(grade, verdict)) }
                }
                div.indented { (self.work(grade, verdict, self.book.exhibits(grade).as_ref(), index < 3)) }
            }
        } }
    }

    fn member(&self, grade: &Grade, verdict: &Verdict) -> Markup {
        let is_about_peoples_marks = |doubt: &&Doubt| {
            doubt.subject() == verdict.id
                && matches!(doubt.kind(), Kind::Disagreement | Kind::OldMark)
        };
        let partners = self.partners_in(&verdict.id, grade);
        html! {
            (badge(verdict, html! { (self.link(grade)) @for id in partners { ", " (id) } }))
            @match grade.doubts.iter().find(is_about_peoples_marks) {
                Some(doubt) => p.doubt { (doubt.message) },
                None => (from_the_marker(&verdict.overridden, &verdict.comment)),
            }
        }
    }
}

/// Names a verdict's group. No override changes that, so the groups stay put during marking.
fn group_of(verdict: &Verdict) -> String {
    let own_score = verdict.own_score();
    let kind = match (verdict.status, &verdict.mistake) {
        (Status::Pass, _) => "passes".into(),
        (Status::Todo, _) => "not started".into(),
        (Status::NotRun, _) => format!("suggested {own_score}"),
        (Status::Fail, Some(mistake)) => format!("the mistake {mistake}"),
        (Status::Fail, None) if !verdict.compiles() => "does not compile".into(),
        (Status::Fail, None) if verdict.is_stopped() => "hangs or crashes".into(),
        (Status::Fail, None) if verdict.broken.is_empty() => format!("earns {own_score}"),
        (Status::Fail, None) => format!("breaks {}", verdict.broken.join(", ")),
    };
    match verdict.withheld {
        Some(Withheld::Late) => kind + ", but is late",
        Some(Withheld::Unclaimed) => kind + ", but is not claimed",
        None => kind,
    }
}
