//! A clicked pixel: a ring around it, its prints and its diagram.

use anyhow::Result;
use egui::{Color32, Context, DragValue, Label, RichText, ScrollArea, Stroke, TextStyle, Ui, Vec2};
use glam::UVec2;

use super::subject::Subject;
use super::{diagram, style};
use crate::app::keyboard::Action;
use crate::render::readout::{Prints, Readout};

/// The list of prints has what the diagram leaves of the room, within these heights.
const LIST_HEIGHTS: [f32; 2] = [60.0, 170.0];

/// The pixel that the user clicked, and what came of reading it out.
pub struct Clicked {
    pub pixel: UVec2,
    pub readout: Result<Option<Readout>>,
}

impl Clicked {
    pub fn show(&self, ui: &mut Ui, room: Vec2, subject: &mut Subject<'_>) {
        let size = subject.settings.size;
        self.draw_ring(ui.ctx(), size);

        let mut pixel = self.pixel;
        ui.horizontal(|ui| {
            ui.add(DragValue::new(&mut pixel.x).range(0..=size.x - 1).prefix("x "));
            ui.add(DragValue::new(&mut pixel.y).range(0..=size.y - 1).prefix("y "));
            ui.weak("Shift and the arrows move it.");
        });
        if pixel != self.pixel {
            subject.actions.push(Action::ReadOut(pixel));
        }
        match &self.readout {
            Ok(Some(readout)) => {
                diagram::show(ui, readout, room.x);
                let [least, most] = LIST_HEIGHTS;
                list(
                    ui,
                    &readout.prints,
                    (room.y - ui.min_rect().height() - 12.0).clamp(least, most),
                );
            }
            Ok(None) => _ = ui.label("Nothing is drawn here."),
            Err(error) => _ = ui.monospace(format!("{error:#}")),
        }
    }

    fn draw_ring(&self, context: &Context, size: UVec2) {
        let share = (self.pixel.as_vec2() + 0.5) / size.as_vec2();
        let centre = context.viewport_rect().lerp_inside(egui::vec2(share.x, 1.0 - share.y));
        let painter = context.layer_painter(egui::LayerId::background());
        painter.circle_stroke(centre, 7.0, Stroke::new(4.0, Color32::BLACK));
        painter.circle_stroke(centre, 7.0, Stroke::new(2.0, Color32::WHITE));
    }
}

/// Lays out only the lines that are in view, since a loop may print thousands.
fn list(ui: &mut Ui, prints: &Prints, height: f32) {
    if prints.line_count() == 0 {
        return;
    }
    ui.separator();
    let line_height = ui.text_style_height(&TextStyle::Monospace);
    let area =
        ScrollArea::vertical().id_salt("prints").max_height(height).min_scrolled_height(height);
    area.show_rows(ui, line_height, prints.line_count(), |ui, in_view| {
        for index in in_view {
            let line = ui.add(Label::new(RichText::new(prints.line(index)).monospace()).extend());
            if let Some(print) = prints.listed.get(index) {
                line.on_hover_text(RichText::new(print.origin.text.trim()).monospace());
            }
        }
        style::scroll_by_keys(ui);
    });
}
