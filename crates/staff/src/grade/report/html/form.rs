//! The forms and buttons of `review`. The report has none.

use check::Verdict;
use maud::{Markup, html};
use serde_json::{Value, json};

use super::Site;
use crate::grade::marks::overrides::{ADJUSTMENT, LATENESS, Override, TOTAL};
use crate::grade::marks::ruling::{Ruling, Standing, in_words};
use crate::grade::{Grade, Kind};

impl Site<'_> {
    /// Makes the form for one mark of one student.
    pub(super) fn own_form(&self, grade: &Grade, task: &str) -> Markup {
        let Some(standing) = self.standing(grade) else { return html! {} };
        let ruling = Ruling::on(task, &standing);
        let (label, own_score) = match task {
            TOTAL => ("Total", None),
            ADJUSTMENT => ("Points added", None),
            LATENESS => ("Points off", ruling.points.is_none().then_some(grade.penalty)),
            _ => ("Points", grade.verdict(task).map(Verdict::own_score)),
        };
        let is_open = grade.owed().any(|verdict| verdict.id == task);
        let is_old = grade.has_doubt(Kind::OldMark, task);
        // The fields of a disputed mark start empty, so that the marker chooses what the student reads.
        let shown = if ruling.is_disputed { &Ruling::default() } else { &ruling };
        html! { form id={ "form-" (task) } data-task=(task) data-live data-owed[is_open || ruling.is_disputed] autocomplete="off" {
            input type="hidden" name="student" value=(target(grade, task, &standing));
            (fields(label, own_score, shown))
            @if task == TOTAL {
                label { input type="checkbox" name="excused" checked[shown.is_excused]; " Excused" }
            }
            @if task == LATENESS && ruling.points != Some(0.0) { (preset_button("Waive it", json!({ "points": "0" }))) }
            @if ruling.is_for_other_commit || is_old {
                (preset_button("Drop the old mark", json!({ "points": "", "comment": "" })))
            }
            @if ruling.is_disputed { div.choices { @for mark in ruling.marks() {
                (preset_button(&format!("Take {}", in_words(mark)), values_of(mark)))
            } } }
        } }
    }

    /// Makes the form for a group, which starts empty. Its students are the [`Site::checkbox`]s that name it.
    pub(super) fn group_form(&self, id: &str, first: &Verdict) -> Markup {
        html! { form id=(id) data-task=(first.id) data-group data-owed[first.owed] autocomplete="off" {
            (fields("Points", Some(first.own_score()), &Ruling::default()))
            button { "Mark those ticked" }
        } }
    }

    /// Makes a student's box in a group. It starts unticked if they already have a mark or a comment.
    pub(super) fn checkbox(&self, form: &str, grade: &Grade, verdict: &Verdict) -> Markup {
        let Some(standing) = self.standing(grade) else { return html! {} };
        let is_untouched = verdict.overridden.is_none() && verdict.comment.is_none();
        html! {
            input type="checkbox" name="student" form=(form) aria-label=(grade.id) checked[is_untouched]
                value=(target(grade, &verdict.id, &standing));
        }
    }

    /// Makes a button that sends `subject` to `path`, for these students as the page shows them.
    pub(super) fn button(
        &self,
        label: &str,
        path: &str,
        subject: &str,
        grades: &[&Grade],
    ) -> Markup {
        let students: Vec<Value> =
            grades.iter().map(|one| json!({ "id": one.id, "commit": one.commit })).collect();
        let request = json!({ "subject": subject, "students": students });
        html! { @if self.token.is_some() && !label.is_empty() {
            " " button type="button" data-path=(path) data-request=(request) { (label) }
        } }
    }

    /// Returns `None` in the report, and for a student whose overrides cannot be read.
    fn standing(&self, grade: &Grade) -> Option<Standing> {
        self.token?;
        self.book.standing(grade).ok()
    }
}

/// Says whose mark a form gives, for which commit, and which overrides the page has shown.
fn target(grade: &Grade, task: &str, standing: &Standing) -> String {
    let seen: Vec<String> = standing.of(task).map(Override::name).collect();
    json!({ "id": grade.id, "commit": grade.commit, "seen": seen }).to_string()
}

/// Makes the fields for points and a comment. With no points typed, glapp's `own_score` shows faintly.
fn fields(label: &str, own_score: Option<f64>, ruling: &Ruling) -> Markup {
    html! {
        label { (label) " " input name="points" inputmode="decimal" value=[ruling.points] placeholder=[own_score]; }
        textarea name="comment" rows="1" aria-label="Comment" placeholder="A comment for the student" { (ruling.typed_words()) }
    }
}

/// Makes a button that saves its form with these values in it.
fn preset_button(label: &str, values: Value) -> Markup {
    html! { button type="button" data-values=(values) { (label) } }
}

fn values_of(mark: &Override) -> Value {
    let (points, excused) = mark.mark();
    let points = points.map(|points| points.to_string()).unwrap_or_default();
    json!({ "points": points, "comment": mark.typed_words().unwrap_or_default(), "excused": excused })
}
