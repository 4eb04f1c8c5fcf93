//! How the panel looks.

use egui::{Color32, Context, Theme};

pub const RED: Color32 = Color32::from_rgb(255, 105, 97);
pub const AMBER: Color32 = Color32::from_rgb(255, 196, 80);

/// Makes an egui context with glapp's style.
pub fn context() -> Context {
    let context = Context::default();
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        style.animation_time = 0.0; // every frame of a fade would be a frame drawn
        style.spacing.slider_width = 84.0;
        style.spacing.item_spacing = egui::vec2(6.0, 2.0);
        style.interaction.selectable_labels = false;
        style.visuals.window_shadow = egui::Shadow::NONE;
        style.visuals.override_text_color = Some(Color32::from_gray(220));
    });
    context
}
