//! The diagram of what one draw had bound.

use egui::{Color32, Frame, Grid, Label, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use gl::inspector::attributes::Attribute;
use gl::inspector::bindings::Bindings;
use gl::inspector::samplers::Sampler;
use gl::inspector::targets::Target;

use super::style::RED;

const PLAIN: Color32 = Color32::from_gray(110);
/// These tie a location to its bytes, and a unit to the samplers that read it.
const COLORS: [Color32; 6] = [
    Color32::from_rgb(86, 180, 233),
    Color32::from_rgb(0, 190, 140),
    Color32::from_rgb(240, 228, 66),
    Color32::from_rgb(204, 121, 167),
    Color32::from_rgb(160, 150, 255),
    Color32::from_rgb(235, 235, 235),
];

/// How many vertices' bytes the bar of a buffer shows.
const VERTICES_SHOWN: u64 = 2;

pub fn show(ui: &mut Ui, bindings: &Bindings) {
    ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
    Grid::new("bindings").spacing([3.0, 3.0]).min_col_width(0.0).show(ui, |ui| {
        bindings.samplers.iter().for_each(|sampler| show_sampler(ui, sampler));
        bindings.vertices.attributes.iter().for_each(|attribute| show_attribute(ui, attribute));
        show_target(ui, &bindings.target);
    });

    let enabled =
        || bindings.vertices.attributes.iter().filter(|one| one.is_enabled && one.buffer != 0);
    let mut buffers: Vec<u32> = enabled().map(|attribute| attribute.buffer).collect();
    buffers.sort_unstable();
    buffers.dedup();
    for buffer in buffers {
        show_buffer(ui, &enabled().filter(|one| one.buffer == buffer).collect::<Vec<&Attribute>>());
    }

    Grid::new("uniforms").spacing([12.0, 3.0]).striped(true).show(ui, |ui| {
        for uniform in &bindings.uniforms {
            ui.monospace(&uniform.name);
            ui.add(Label::new(RichText::new(uniform.value_in_words()).monospace()).extend());
            ui.end_row();
        }
    });
}

fn color_of(number: u32) -> Color32 {
    COLORS[number as usize % COLORS.len()]
}

fn show_sampler(ui: &mut Ui, sampler: &Sampler) {
    let color = color_of(sampler.unit);
    let (words, is_sound) = match &sampler.texture {
        Some(texture) if texture.flaw.is_some() => {
            (sampler.texture_in_words() + ": see the warning", false)
        }
        texture => (sampler.texture_in_words(), texture.is_some()),
    };
    let (unit, texture_color) =
        (format!("unit {}", sampler.unit), if is_sound { color } else { RED });
    chain(ui, [(&sampler.name, PLAIN), (&unit, color), (&words, texture_color)]);
}

fn show_attribute(ui: &mut Ui, attribute: &Attribute) {
    let color = color_of(attribute.location);
    let name = attribute.name.as_deref().unwrap_or("(not read)");
    let source = match (attribute.is_enabled, attribute.buffer) {
        (false, 0) => PLAIN,
        (false, _) | (true, 0) => RED,
        _ => color,
    };
    let location = format!("location {}", attribute.location);
    chain(ui, [(name, PLAIN), (&location, color), (&attribute.source_in_words(), source)]);
}

fn show_target(ui: &mut Ui, target: &Target) {
    let [left, bottom, width, height] = target.viewport;
    let viewport = format!("viewport {width}x{height} at {left},{bottom}");
    let framebuffer = format!("framebuffer #{}", target.framebuffer);
    if target.attachments.is_empty() {
        chain(ui, [(&viewport, PLAIN), (&framebuffer, PLAIN), ("nothing attached", RED)]);
    }
    for attachment in &target.attachments {
        let image = attachment
            .texture
            .map_or("a renderbuffer".into(), |number| format!("texture #{number}"));
        let unused = if attachment.is_written { "" } else { ", not written" };
        let words = format!("{}: {image}, {}{unused}", attachment.name, attachment.format);
        let color = if attachment.size[0] == 0 { RED } else { PLAIN };
        chain(ui, [(&viewport, PLAIN), (&framebuffer, PLAIN), (&words, color)]);
    }
}

/// Adds a row of three boxes to the grid, with arrows between them.
fn chain(ui: &mut Ui, boxes: [(&str, Color32); 3]) {
    for (index, (words, color)) in boxes.into_iter().enumerate() {
        if index > 0 {
            let (room, _) = ui.allocate_exact_size(vec2(18.0, 16.0), Sense::hover());
            let stroke = Stroke::new(1.5, color);
            ui.painter().arrow(room.left_center(), vec2(room.width(), 0.0), stroke);
        }
        let frame = Frame::new()
            .stroke(Stroke::new(1.0, color))
            .corner_radius(3)
            .inner_margin(vec2(4.0, 0.0));
        frame.show(ui, |ui| ui.add(Label::new(words).extend()));
    }
    ui.end_row();
}

/// Draws the start of one buffer as a bar, with a lane for each of the attributes that read it.
fn show_buffer(ui: &mut Ui, attributes: &[&Attribute]) {
    const LANE: f32 = 5.0;
    let ends = attributes
        .iter()
        .map(|one| one.bytes.end.saturating_add((VERTICES_SHOWN - 1) * one.stride));
    let (Some(first), Some(length)) = (attributes.first(), ends.max()) else { return };
    ui.label(format!(
        "The first {length} of the {} bytes in buffer #{}. The second vertex is darker.",
        first.buffer_size, first.buffer
    ));
    let size = vec2(ui.available_width().min(600.0), LANE * attributes.len() as f32);
    let (bar, _) = ui.allocate_exact_size(size, Sense::hover());
    ui.painter().rect_filled(bar, 0.0, Color32::BLACK);
    for (lane, attribute) in attributes.iter().enumerate() {
        for vertex in 0..VERTICES_SHOWN {
            let [left, right] = [attribute.bytes.start, attribute.bytes.end].map(|byte| {
                let byte = byte as f32 + (vertex * attribute.stride) as f32;
                bar.left() + bar.width() * byte / length as f32
            });
            let top = bar.top() + LANE * lane as f32;
            let bytes = Rect::from_min_max(pos2(left, top), pos2(right - 1.0, top + LANE));
            let color =
                color_of(attribute.location).gamma_multiply(if vertex == 0 { 1.0 } else { 0.55 });
            ui.painter().rect_filled(bytes, 0.0, color);
        }
    }
}
