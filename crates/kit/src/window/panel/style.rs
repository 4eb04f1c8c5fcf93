//! How the panel looks and scrolls, and what paints it.

use anyhow::{Result, anyhow};
use egui::{Color32, Context, Key, Modifiers, Stroke, Theme, Ui};
use gl::Gpu;
use glam::UVec2;

pub const RED: Color32 = Color32::from_rgb(255, 105, 97);
pub const AMBER: Color32 = Color32::from_rgb(255, 196, 80);

/// Makes an egui context with glapp's style.
pub fn context() -> Context {
    let context = Context::default();
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        style.animation_time = 0.0; // every frame of a fade would be a frame drawn
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.visuals.text_cursor.blink = false;
        style.visuals.widgets.active.bg_stroke = Stroke::new(2.0, AMBER); // this shows the focus
        style.spacing.slider_width = 84.0;
        style.spacing.item_spacing = egui::vec2(6.0, 2.0);
        style.interaction.selectable_labels = false;
        style.visuals.window_shadow = egui::Shadow::NONE;
        style.visuals.override_text_color = Some(Color32::from_gray(220));
    });
    context
}

/// Lets the keyboard reach all of a scrolling area: by pages, and wherever the focus goes. Call it
/// last inside the area.
pub fn scroll_by_keys(ui: &Ui) {
    let count =
        |key: Key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as f32;
    let pages = count(Key::PageUp) - count(Key::PageDown);
    ui.scroll_with_delta(egui::vec2(0.0, 0.9 * pages * ui.clip_rect().height()));
    follow_focus(ui);
}

pub fn follow_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    if let Some(control) = focused.filter(|one| one.gained_focus() && one.layer_id == ui.layer_id())
    {
        ui.scroll_to_rect(control.rect, None);
    }
}

/// Paints egui's shapes over whatever is being drawn on.
pub struct Overlay {
    painter: egui_glow::Painter,
    /// It keeps the context alive for the painter.
    _gpu: Gpu,
}

impl Overlay {
    pub fn new(gpu: &Gpu) -> Result<Overlay> {
        let painter = egui_glow::Painter::new(gpu.gl.real.clone(), "", None, false);
        let painter = painter.map_err(|error| anyhow!("cannot draw the panel: {error}"))?;
        Ok(Overlay { painter, _gpu: gpu.clone() })
    }

    pub fn paint(&mut self, context: &egui::Context, output: &mut egui::FullOutput, size: UVec2) {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        self.painter.paint_and_update_textures(size.into(), scale, &meshes, &output.textures_delta);
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
