//! The pages of the report and of `review`. They need no network, and maud escapes all text.
//!
//! The two are the same pages. Those of `review` also have forms, and review.js, which saves them.
//! After each save, it renews every element that is marked `data-live`.

mod class;
mod form;
mod student;
mod task;
mod whole;
mod work;

use check::{Status, Verdict};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use project::{printable, section};

use super::text::{standing, typed};
use crate::digest::digest;
use crate::grade::folder::file_name;
use crate::grade::{Book, Grade};
pub use work::figure;

pub struct Site<'a> {
    pub book: &'a Book,
    pub grades: &'a [Grade],
    /// The secret in the addresses of `review`. With none, the pages are files, which run no script.
    pub token: Option<&'a str>,
    /// The section that `review` is showing, if it shows only one.
    pub section: Option<&'a str>,
}

const KEYS: [(&str, &str); 9] = [
    ("n p", "next, previous"),
    ("j k", "down, up"),
    ("o", "next owed"),
    ("a", "accept"),
    ("Enter", "points, then save"),
    ("c", "comment"),
    ("Esc", "drop the edit"),
    ("u", "undo"),
    ("i", "the class"),
];

impl Site<'_> {
    fn page(&self, title: &str, body: Markup) -> String {
        let scripts = if self.token.is_some() { "'self'" } else { "'none'" };
        let policy = format!(
            "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src {scripts}; \
             connect-src {scripts}"
        );
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width";
                    meta http-equiv="Content-Security-Policy" content=(policy);
                    link rel="icon" href="data:,";
                    title { (title) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body data-commits=(digest(self.grades.iter().filter_map(|one| one.commit.as_ref()))) {
                    (body)
                    @if let Some(token) = self.token {
                        footer {
                            output #status role="status" {}
                            button #undo type="button" hidden { "Undo" }
                            @for (keys, action) in KEYS { span { kbd { (keys) } " " (action) } }
                        }
                        script src={ "/review.js?token=" (token) } {}
                    }
                }
            }
        };
        printable(&page.into_string())
    }

    /// Lists the grades of the section that is shown.
    fn shown(&self) -> impl DoubleEndedIterator<Item = &Grade> {
        self.grades.iter().filter(|grade| match (self.section, &grade.section) {
            (None, _) => true,
            (Some(shown), own) => own.as_ref().is_some_and(|own| section::is_same(own, shown)),
        })
    }

    /// Returns the address of the class's page with one `section` or all, if this is `review`.
    fn class_address(&self, section: Option<&str>) -> Option<String> {
        let section =
            section.map(|name| format!("&section={}", utf8_percent_encode(name, NON_ALPHANUMERIC)));
        Some(format!("/?token={}{}", self.token?, section.unwrap_or_default()))
    }

    /// Does the same for a student's page or a task's, in the section that is shown.
    fn address(&self, kind: &str, name: &str) -> Option<String> {
        let name = utf8_percent_encode(name, NON_ALPHANUMERIC);
        Some(format!("{}&{kind}={name}", self.class_address(self.section)?))
    }

    /// Lists a student's partners.
    fn partners<'g>(&'g self, grade: &'g Grade) -> Vec<&'g str> {
        let mut members = self.book.class.team_of(&grade.id);
        members.retain(|id| *id != grade.id);
        members
    }

    /// Links to a student's page, from the class's page or from a task's.
    fn link(&self, grade: &Grade) -> Markup {
        let file = || format!("students/{}.html", file_name(&grade.id));
        html! { a href=(self.address("student", &grade.id).unwrap_or_else(file)) { (grade.id) } }
    }

    /// Links to the class, and to the pages of that `kind` on either side of this one.
    fn navigation(&self, kind: &str, previous: Option<&str>, next: Option<&str>) -> Markup {
        let class = self.class_address(self.section).unwrap_or("../index.html".into());
        html! { nav #navigation data-live {
            a data-key="i" href=(class) { @match self.section { Some(name) => { "Section " (name) }, None => "The class", } }
            @for (key, words, name) in [("p", "Previous: ", previous), ("n", "Next: ", next)] {
                @if let Some(name) = name { @if let Some(address) = self.address(kind, name) {
                    a data-key=(key) href=(address) { (words) (name) }
                } }
            }
        } }
    }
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

/// Shows a verdict's score, with a `name` and its standing.
fn badge(verdict: &Verdict, name: Markup) -> Markup {
    html! {
        span class={ "badge " (shade(verdict)) } { (verdict.score) "/" (verdict.max) }
        " " (name) " " span.faint { (standing(verdict)) }
    }
}

fn from_the_marker(reason: &Option<String>, comment: &Option<String>) -> Markup {
    html! { @for words in typed(reason, comment) { p.marker { "From the marker: " (words) } } }
}
