//! Errors, warnings and news of a build, over the last good picture.

use egui::{Align2, Context, Label, Rect, RichText, Stroke, StrokeKind, Ui};
use glsl::Diagnostic;

use super::style::{AMBER, RED};
use crate::window::live::Live;

/// Later errors mostly follow from the first.
const MOST_SHOWN: usize = 4;
/// The terminal has the rest of a long message.
const MOST_LINES: usize = 8;

/// Shows any problems at the bottom of `free`, and returns the room that they take.
pub fn show(context: &Context, free: Rect, live: &Live, is_building: bool) -> Option<Rect> {
    if live.problems.is_empty() && !is_building {
        return None;
    }
    let screen = context.content_rect();
    if live.is_stale() {
        let painter = context.layer_painter(egui::LayerId::background());
        painter.rect_stroke(screen, 0.0, Stroke::new(5.0, RED), StrokeKind::Inside);
    }
    let mut problems: Vec<&Diagnostic> = live.problems.iter().collect();
    problems.sort_by_key(|problem| !problem.is_error());

    let window =
        egui::Window::new("problems").title_bar(false).auto_sized().order(egui::Order::Foreground);
    let window = window.constrain_to(free).anchor(Align2::CENTER_BOTTOM, [0.0, 0.0]);
    let shown = window.show(context, |ui| {
        ui.set_width((free.width() - 16.0).clamp(100.0, 720.0));
        if is_building {
            ui.label(RichText::new("Building your Rust...").color(AMBER).heading());
        }
        if live.is_stale() {
            let heading = if live.has_drawn {
                "Error: you see the last picture that worked"
            } else {
                "Error: the scene cannot be drawn until you fix it"
            };
            ui.label(RichText::new(heading).color(RED).heading());
        }
        for problem in problems.iter().take(MOST_SHOWN) {
            describe(ui, problem);
        }
        if problems.len() > MOST_SHOWN {
            ui.label(format!("The terminal has {} more.", problems.len() - MOST_SHOWN));
        }
    })?;
    Some(shown.response.rect)
}

/// Shows the terminal's words: the place and the message, then the line and its caret.
fn describe(ui: &mut Ui, problem: &Diagnostic) {
    let text = problem.to_string();
    let (headline, excerpt) = text.split_once('\n').unwrap_or((&text, ""));
    ui.add_space(4.0);
    ui.colored_label(if problem.is_error() { RED } else { AMBER }, headline);
    for line in excerpt.lines().take(MOST_LINES) {
        ui.add(Label::new(RichText::new(line).monospace()).truncate());
    }
}
