//! A clicked pixel: a ring around it, its prints and its diagram.

use anyhow::Result;
use assets::Image;
use egui::{Color32, Context, DragValue, Label, RichText, ScrollArea, Stroke, TextStyle, Ui, Vec2};
use egui::{FontId, Pos2};
use gl::{Gpu, Precision, Target};
use glam::UVec2;

use super::style::Overlay;
use super::{State, style};
use crate::debugger::Readout;
use crate::window::keyboard::Action;

/// The least and the most height for the list of prints. Between these, it takes what the diagram leaves.
const LIST_HEIGHTS: [f32; 2] = [60.0, 170.0];

/// The pixel that the user clicked, and what came of reading it out.
pub struct Clicked {
    pub pixel: UVec2,
    pub readout: Result<Option<Readout>>,
}

impl Clicked {
    pub(super) fn show(&self, ui: &mut Ui, room: Vec2, state: &mut State<'_>) {
        let size = state.settings.size;
        self.draw_ring(ui.ctx(), size);

        let mut pixel = self.pixel;
        ui.horizontal(|ui| {
            ui.add(DragValue::new(&mut pixel.x).range(0..=size.x - 1).prefix("x "));
            ui.add(DragValue::new(&mut pixel.y).range(0..=size.y - 1).prefix("y "));
            ui.weak("From the lower left. Shift+arrows move it.");
        });
        if pixel != self.pixel {
            state.actions.push(Action::ReadOut(pixel));
        }
        match &self.readout {
            Ok(Some(readout)) => {
                show_values(ui, readout, room.x);
                let [least, most] = LIST_HEIGHTS;
                let room_left = room.y - ui.min_rect().height() - 12.0;
                list_prints(ui, readout, room_left.clamp(least, most));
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
fn list_prints(ui: &mut Ui, readout: &Readout, height: f32) {
    if readout.print_line_count() == 0 {
        return;
    }
    ui.separator();
    let line_height = ui.text_style_height(&TextStyle::Monospace);
    let area =
        ScrollArea::vertical().id_salt("prints").max_height(height).min_scrolled_height(height);
    area.show_rows(ui, line_height, readout.print_line_count(), |ui, in_view| {
        for index in in_view {
            let line =
                ui.add(Label::new(RichText::new(readout.print_line(index)).monospace()).extend());
            if let Some(print) = readout.prints.get(index) {
                line.on_hover_text(RichText::new(print.origin.text.trim()).monospace());
            }
        }
        style::scroll_by_keys(ui);
    });
}

/// Shows the values, and beside them any diagram that the scene has. It all has no more than `width`.
fn show_values(ui: &mut Ui, readout: &Readout, width: f32) {
    let values = readout.values();
    if values.is_empty() && readout.print_line_count() == 0 {
        ui.label("No print() ran at this pixel. DEBUGGING.md says where it works.");
    }
    ui.horizontal_top(|ui| {
        let list = ui.vertical(|ui| {
            let room = readout.room_for_names();
            for (name, numbers) in values {
                let numbers: String =
                    numbers.iter().map(|number| format!(" {number:9.4}")).collect();
                let line =
                    RichText::new(format!("{name:room$}{numbers}")).font(FontId::monospace(11.0));
                ui.add(Label::new(line).extend());
            }
        });
        if let Some(draw_diagram) = readout.diagram() {
            ui.vertical(|ui| draw_diagram(ui, width - list.response.rect.width() - 24.0));
        }
    });
}

/// Draws the values and the diagram as a picture.
pub fn image(gpu: &Gpu, readout: &Readout) -> Result<Image> {
    const SCALE: f32 = 1.5;
    const MARGIN: f32 = 10.0;
    let context = style::context();
    context.set_pixels_per_point(SCALE);
    let mut overlay = Overlay::new(gpu)?;
    let mut target = Target::new(gpu, UVec2::ONE, Precision::Bytes)?;
    // Lay it out several times: egui finds each size in one pass, and uses it in the next.
    for _ in 0..3 {
        let mut corner = Pos2::ZERO;
        let mut output = context.run(egui::RawInput::default(), |context| {
            egui::CentralPanel::default().frame(egui::Frame::NONE).show(context, |ui| {
                let area = egui::Frame::NONE
                    .inner_margin(MARGIN)
                    .show(ui, |ui| show_values(ui, readout, f32::INFINITY));
                corner = area.response.rect.max * SCALE;
            });
        });
        target = Target::new(gpu, UVec2::new(corner.x as u32, corner.y as u32), Precision::Bytes)?;
        target.framebuffer.begin([0.1; 3]);
        overlay.paint(&context, &mut output, target.size());
    }
    Ok(target.image())
}
