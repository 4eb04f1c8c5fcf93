//! The forms of `review`. The report has none.

use maud::{Markup, html};
use serde_json::json;

use super::Site;
use crate::course::verdict::Verdict;
use crate::instructor::grade::grades::Grade;
use crate::instructor::grade::marks::overrides::{GIVEN, Override, TOTAL};
use crate::instructor::grade::marks::ruling::Ruling;

impl Site<'_> {
    /// Makes the form for one mark of one student.
    pub(super) fn own_form(&self, grade: &Grade, task: &str) -> Markup {
        let Some(Ok(overrides)) = self.token.map(|_| self.book.overrides(&grade.id)) else {
            return html! {};
        };
        let ruling = Ruling::on(task, grade.commit.as_deref(), &overrides);
        let own_score = grade.verdict(task).map(own_score).or((task == GIVEN).then_some(0.0));
        let is_owed = ruling.doubt.is_some() || grade.owed().any(|verdict| verdict.id == task);
        html! { form id={ "form-" (task) } data-task=(task) data-live data-owed[is_owed] autocomplete="off" {
            input type="hidden" name="student" value=(self.target(grade, task));
            (fields(if task == TOTAL { "Total" } else { "Points" }, own_score, &ruling))
            @if let Some(doubt) = &ruling.doubt { p.flag { (doubt) } }
            @if task == TOTAL {
                label { input type="checkbox" name="excused" checked[ruling.is_excused]; " Excused" }
            }
        } }
    }

    /// Makes the form for a group, which starts empty. Its students are the [`Site::tick`]s that name it.
    pub(super) fn group_form(&self, id: &str, first: &Verdict) -> Markup {
        html! { form id=(id) data-task=(first.id) data-group data-owed[first.owed] autocomplete="off" {
            (fields("Points", Some(own_score(first)), &Ruling::default()))
            button { "Mark those ticked" }
        } }
    }

    /// Makes a student's box in a group. It starts empty if a person has been there before.
    pub(super) fn tick(&self, form: &str, grade: &Grade, verdict: &Verdict) -> Markup {
        let is_untouched = verdict.overridden.is_none() && verdict.comment.is_none();
        html! {
            input type="checkbox" name="student" form=(form) aria-label=(grade.id) checked[is_untouched]
                value=(self.target(grade, &verdict.id));
        }
    }

    /// Says whose mark a form gives, for which commit, and which overrides the page has shown.
    fn target(&self, grade: &Grade, task: &str) -> String {
        let overrides = self.book.overrides(&grade.id).ok();
        let seen = overrides.iter().flat_map(|all| all.standing(task)).map(Override::name);
        json!({ "id": grade.id, "commit": grade.commit, "seen": seen.collect::<Vec<String>>() })
            .to_string()
    }
}

fn own_score(verdict: &Verdict) -> f64 {
    verdict.suggested.unwrap_or(verdict.score)
}

/// With no points in it, glapp's `own_score` stands, and shows faintly.
fn fields(label: &str, own_score: Option<f64>, ruling: &Ruling) -> Markup {
    html! {
        label { (label) " " input name="points" inputmode="decimal" value=[ruling.points] placeholder=[own_score]; }
        textarea name="comment" rows="1" aria-label="Comment" placeholder="A comment for the student" { (ruling.typed_words()) }
    }
}
