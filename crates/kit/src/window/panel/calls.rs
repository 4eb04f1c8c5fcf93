//! The inspector's window: a frame's passes, what each left in its target, its calls, and one of its draws.

use assets::Image;
use egui::{Button, ColorImage, Label, RichText, ScrollArea, Sense, Ui, Vec2};
use egui::{TextStyle, TextWrapMode, TextureHandle, TextureOptions};
use gl::inspector::recording::{Pass, RecordedCall};
use gl::inspector::targets::Attachment;

use super::bindings;
use super::style::AMBER;
use crate::debugger::Calls;

const WIDEST: f32 = 760.0;
/// Of an attachment's picture, in points.
const PICTURE_HEIGHT: f32 = 64.0;

#[derive(Default)]
pub struct Viewer {
    part: Part,
    /// The draw that was clicked, counted among those of that part. With none, the last is shown.
    clicked: Option<usize>,
    /// egui's pictures of one pass's attachments, with the numbers of their frame and of that pass.
    pictures: Option<([usize; 2], Vec<Option<TextureHandle>>)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    Opening,
    Pass(usize),
    #[default]
    LastPass,
}

impl Viewer {
    pub(super) fn show(&mut self, ui: &mut Ui, room: Vec2, all: &Calls) {
        ui.set_width((room.x - 16.0).min(WIDEST));
        let recording = &all.frame.recording;
        let last = recording.passes.len().saturating_sub(1);
        let number = match self.part {
            Part::Opening => None,
            Part::Pass(number) => Some(number.min(last)),
            Part::LastPass => Some(last),
        };
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.part, Part::Opening, "as the scene opened");
            for index in 0..=last {
                let name = format!("pass {}", index + 1);
                if ui.selectable_label(number == Some(index), name).clicked() {
                    self.part = Part::Pass(index);
                }
            }
        });

        let mut calls = &all.opening.recording.calls[..];
        if let Some(number) = number {
            let pass = recording.passes.get(number);
            // The last pass also lists any calls that come after it.
            let start = pass.map_or(0, |pass| pass.calls.start);
            let end =
                pass.filter(|_| number < last).map_or(recording.calls.len(), |pass| pass.calls.end);
            calls = &recording.calls[start..end];
            if let Some(pass) = pass {
                self.show_attachments(ui, pass, [all.frames_audited, number]);
            }
        }
        ui.separator();
        let draws: Vec<&RecordedCall> = calls.iter().filter(|call| call.draw.is_some()).collect();
        let chosen = self.clicked.unwrap_or(usize::MAX).min(draws.len().saturating_sub(1));
        let height = if number.is_some() { 0.22 * room.y } else { room.y - 50.0 };
        self.list(ui, calls, chosen, all, height);

        if let Some(call) = draws.get(chosen)
            && let Some(draw) = &call.draw
        {
            ui.separator();
            ui.colored_label(AMBER, format!("The draw at {} {}.", call.place, draw.outcome));
            bindings::show(ui, &draw.bindings);
        }
    }

    fn show_attachments(&mut self, ui: &mut Ui, pass: &Pass, numbers: [usize; 2]) {
        self.pictures.take_if(|(old, _)| *old != numbers);
        let (_, pictures) = self.pictures.get_or_insert_with(|| {
            let load = |image: &Image| {
                ui.ctx().load_texture("attachment", colors_of(image), TextureOptions::LINEAR)
            };
            (numbers, pass.pictures.iter().map(|picture| picture.as_ref().map(load)).collect())
        });
        ui.horizontal_wrapped(|ui| {
            for (attachment, picture) in pass.target.attachments.iter().zip(pictures.iter()) {
                if let Some(picture) = picture {
                    let size = picture.size_vec2() * PICTURE_HEIGHT / picture.size_vec2().y;
                    let small =
                        ui.image((picture.id(), size.min(Vec2::splat(3.0 * PICTURE_HEIGHT))));
                    small.on_hover_ui(|ui| drop(ui.image(picture)));
                }
                let Attachment { name, size: [width, height], format, .. } = attachment;
                ui.add(Label::new(format!("left in\n{name}\n{width}x{height} {format}")).extend());
            }
        });
    }

    /// Lists the calls. A draw can be chosen, and a line that has a problem stands out.
    fn list(
        &mut self,
        ui: &mut Ui,
        calls: &[RecordedCall],
        chosen: usize,
        all: &Calls,
        height: f32,
    ) {
        if calls.is_empty() {
            ui.label("The application makes no call here.");
        }
        let row_height =
            ui.text_style_height(&TextStyle::Monospace) + 2.0 * ui.spacing().button_padding.y;
        let area =
            ScrollArea::both().id_salt("calls").max_height(height).min_scrolled_height(height);
        let area = area.auto_shrink([false, true]).stick_to_bottom(true);
        area.show_rows(ui, row_height, calls.len(), |ui, rows| {
            ui.spacing_mut().interact_size.y = row_height;
            let mut draws = calls[..rows.start].iter().filter(|call| call.draw.is_some()).count();
            for call in &calls[rows] {
                let is_draw = call.draw.is_some();
                let row = ui.add(row_of(call, all, is_draw && draws == chosen));
                if row.on_hover_text(format!("{}\n{}", call.place, call.signature())).clicked() {
                    self.clicked = Some(draws);
                }
                draws += usize::from(is_draw);
            }
        });
    }
}

fn row_of(call: &RecordedCall, all: &Calls, is_chosen: bool) -> Button<'static> {
    let file = call.place.file.rsplit('/').next().unwrap_or_default();
    let place = format!("{file}:{}", call.place.line);
    let mut text = RichText::new(format!("{place:22} {}", call.signature())).monospace();
    let mut problems = all.opening.problems.iter().chain(&all.frame.problems);
    if problems.any(|problem| problem.place == call.place) {
        text = text.color(AMBER);
    }
    let is_draw = call.draw.is_some();
    Button::selectable(is_chosen, text)
        .frame_when_inactive(is_draw)
        .wrap_mode(TextWrapMode::Extend)
        .sense(if is_draw { Sense::click() } else { Sense::hover() })
}

fn colors_of(image: &Image) -> ColorImage {
    let bytes: Vec<u8> = image.samples.iter().map(|&sample| sample as u8).collect();
    ColorImage::from_rgb(image.size(), &bytes)
}
