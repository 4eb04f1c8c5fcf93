//! A pixel's readout, as numbers and diagrams.

use anyhow::Result;
use egui::{FontId, Label, Pos2, RichText, Ui};
use glam::UVec2;

use super::plot::{BINARY, EXACT, HIT, LINEAR, SHADOW, sections};
use super::style;
use crate::asset::image::Image;
use crate::gl::{Gpu, Overlay, Precision, Target};
use crate::render::readout::{Reader, Readout};

/// Narrows the plots, if need be, so that it all has no more than `width`.
pub fn show(ui: &mut Ui, readout: &Readout, width: f32) {
    ui.horizontal_top(|ui| {
        let taken = ui.vertical(|ui| numbers(ui, readout)).response.rect.width();
        let mut sections = sections(readout);
        let wanted: f32 = sections.iter().map(|section| section.width).sum();
        let share = ((width - taken - 24.0) / wanted).clamp(0.55, 1.0);
        for section in &mut sections {
            section.width *= share;
        }
        ui.vertical(|ui| {
            ui.horizontal_top(|ui| {
                for section in sections {
                    ui.vertical(|ui| section.show(ui, readout));
                }
            });
            ui.horizontal(|ui| {
                for (name, color) in [
                    ("linear", LINEAR),
                    ("binary", BINARY),
                    ("shadow", SHADOW),
                    ("+ hit", HIT),
                    ("x exact", EXACT),
                ] {
                    ui.colored_label(color, name);
                }
            });
            ui.weak("The reads are in order. Filled ones are at or under the stones.");
        });
    });
}

/// Draws the same as a picture.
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
                    .show(ui, |ui| show(ui, readout, f32::INFINITY));
                corner = area.response.rect.max * SCALE;
            });
        });
        target = Target::new(gpu, UVec2::new(corner.x as u32, corner.y as u32), Precision::Bytes)?;
        target.framebuffer.begin([0.1; 3]);
        overlay.paint(&context, &mut output, target.size());
    }
    Ok(target.image())
}

fn numbers(ui: &mut Ui, readout: &Readout) {
    let mut line = |text: String| {
        ui.add(Label::new(RichText::new(text).font(FontId::monospace(11.0))).extend());
    };
    for (name, numbers) in readout.values() {
        let numbers: String = numbers.iter().map(|number| format!(" {number:8.4}")).collect();
        line(format!("{name:8}{numbers}"));
    }
    let count = |reader: Reader| readout.reads.iter().filter(|read| read.reader == reader).count();
    let search = match count(Reader::Exact) {
        0 => format!("{} + {}", count(Reader::Linear), count(Reader::Binary)),
        cells => format!("{cells} cells"),
    };
    line(format!("reads    {search}, shadow {}", count(Reader::Shadow)));
    ui.weak("Directions are in model space.");
    if readout.ray.is_some() {
        let true_depth = 1.0 - readout.height_at(readout.hit.truncate());
        ui.weak(format!("The stones at the hit: depth {true_depth:.4}."));
    }
}
