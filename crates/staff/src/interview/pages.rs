//! The two pages of an interview: the student's sheet, and the TA's key.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use project::{printable, start_of};

use super::experiment::Experiment;
use super::function::Listing;
use super::{Interview, Prediction};
use crate::grade::Rubric;
use crate::grade::report::html::figure;

const LONGEST_LINE: usize = 130;

/// Writes the page that the student reads. It has no answer on it.
pub fn sheet(interview: &Interview, id: &str, rubric: &Rubric) -> String {
    let body = html! {
        h2 { "Explain" }
        p { "This is from your " code { (interview.path) } ". What does it do, and why is each step there?" }
        (listing(&interview.listing))
        @if let Some(prediction) = &interview.prediction {
            h2 { "Predict" }
            @match prediction {
                Prediction::Value(case) => {
                    p { "It gets these inputs. " (case.question) " The sign and a rough size will do, with your reasons." }
                    pre { (case.inputs.join("\n")) }
                }
                Prediction::Picture(experiment) => {
                    p { "Suppose that one line were changed to this. What would happen to the picture of " code { (experiment.view) } ", and why?" }
                    (listing(&vec![(experiment.slip.line + 1, experiment.slip.after.clone())]))
                }
            }
        }
        @if let Some(experiment) = &interview.diagnosis {
            h2.fold { "Diagnose" }
            p { "One slip has been put in your " code { (experiment.path) } ". Start from the pictures: what is wrong, and on which line?" }
            div.beside { (listing(&experiment.listing)) div { (pictures(experiment)) } }
        }
    };
    page(&format!("{}: {id}", rubric.name), body)
}

/// Writes the page that the TA reads.
pub fn key(interview: &Interview, id: &str, rubric: &Rubric) -> String {
    let body = html! {
        h2 { "Explain (2 minutes)" }
        p { "Point to one line of " code { (interview.path) } ", and ask what would go wrong without it." }
        @if let Some(prediction) = &interview.prediction {
            h2 { "Predict (1 minute)" }
            @match prediction {
                Prediction::Value(case) => {
                    pre { (case.inputs.join("\n")) }
                    p { "Their code gives " b { (case.answer) } "." @if !case.is_right { " It fails this case, so ask what it should give." } }
                }
                Prediction::Picture(experiment) => (answer(experiment)),
            }
        }
        @if let Some(experiment) = &interview.diagnosis {
            h2 { "Diagnose (2 minutes)" }
            @if experiment.path == interview.path { p { "The top of the sheet may show the same lines with no slip, so fold it at the dashes." } }
            (answer(experiment))
        }
        h2 { "The mark" }
        p { (where_to_mark(rubric)) }
    };
    page(&format!("Key for {}: {id}", rubric.name), body)
}

/// Says where the result of an interview goes.
pub fn where_to_mark(rubric: &Rubric) -> String {
    let own_marks: Vec<&str> =
        rubric.tasks.iter().filter(|task| task.individual).map(|task| &*task.id).collect();
    match own_marks[..] {
        [] => format!(
            "{} has no `individual` task, so enter the result in `glapp review` as the student's adjustment.",
            rubric.name
        ),
        _ => format!("Enter the result in `glapp review`, under {}.", own_marks.join(" or ")),
    }
}

fn answer(experiment: &Experiment) -> Markup {
    let slip = &experiment.slip;
    html! {
        p { "Line " b { (slip.line + 1) } " of " code { (experiment.path) } ", drawn with " code { (experiment.view) } ":" }
        pre { "theirs:  " (slip.before.trim()) "\nchanged: " (slip.after.trim()) }
        @if let Some(hint) = &experiment.hint { p { code { "check" } " says: " (hint) } }
        div.beside { (pictures(experiment)) }
    }
}

fn pictures(experiment: &Experiment) -> Markup {
    let caption = if experiment.is_by_master {
        "your shaders, with the course's Rust"
    } else {
        "your own program"
    };
    html! { (figure(&experiment.without_slip, caption)) (figure(&experiment.with_slip, "with the change")) }
}

fn listing(lines: &Listing) -> Markup {
    html! { pre { @for (number, line) in lines {
        span.number { (format!("{number:>3}  ")) } (start_of(line, LONGEST_LINE)) "\n"
    } } }
}

fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body { h1 { (title) } (body) }
        }
    };
    printable(&page.into_string())
}
