//! What a person looks at to mark a whole project: its scenes, its write-up and pictures, and its changes.

use maud::{Markup, html};

use super::work::{difference, figure, folded};
use crate::grade::whole::{Change, Shown, WholeProject};

pub fn show(project: &WholeProject, write_up: &str) -> Markup {
    html! {
        h2 { "Their scenes" }
        @match &project.views {
            Ok(views) => {
                p.faint { "Their own program drew these. It was built from their commit, with the course's libraries." }
                (figures(views))
            }
            Err(why) => pre.message { (why) },
        }
        h2 { "Their write-up" }
        pre.prose { (write_up) }
        @if !project.pictures.is_empty() {
            p.faint { "It names these pictures. They are files in the commit, and were not drawn here." }
            (figures(&project.pictures))
        }
        (changes(project))
    }
}

fn changes(project: &WholeProject) -> Markup {
    html! {
        h2 { "Changes since the starter" }
        @if project.changes.is_empty() { p { "There are none." } }
        @for Change { path, remark, old, new } in &project.changes {
            @if new.is_empty() && old.is_empty() {
                div.indented { (path) ": " span.faint { (remark) } }
            } @else {
                (folded(&format!("{path}: {remark}"), project::layout::is_application(path), difference(old, new)))
            }
        }
    }
}

fn figures(all: &[Shown]) -> Markup {
    html! { div.figures { @for Shown { name, picture } in all {
        @match picture {
            Ok(picture) => (figure(picture, name)),
            Err(why) => figure { pre.message { (why) } figcaption { (name) } },
        }
    } } }
}
