//! What the colours mean, when the picture is not the lit one. The shaders' side is views.glsl and
//! show.glsl.

use egui::{Align2, Color32, Context, Rect, Sense, Ui, vec2};
use glam::Vec3;

use super::subject::Subject;
use crate::scene::view::{Remap, Show, View};
use crate::words::Choice;

pub fn show(context: &Context, subject: &Subject<'_>) {
    let (settings, shaders) = (&subject.settings, &subject.live.running.shaders);
    if shaders.is_plain || (settings.view == View::Color && !shaders.shows_a_value()) {
        return;
    }
    let window = egui::Window::new("legend").title_bar(false).auto_sized();
    window.anchor(Align2::LEFT_BOTTOM, [8.0, -8.0]).show(context, |ui| {
        ui.set_width(216.0);
        if settings.view == View::Color {
            ui.strong(format!("show(): {}", settings.show.remap.help()));
        } else {
            ui.strong(settings.view.help());
        }
        match settings.view {
            View::Color => shown(ui, settings.show),
            View::Position => channels(ui, ["x", "y", "z"], "least", "most"),
            View::Uv => channels(ui, ["u", "v"], "0", "1, repeating"),
            View::Hit => channels(ui, ["u", "v", "depth"], "0", "1"),
            View::Normal | View::Tangent | View::Bitangent => {
                channels(ui, ["x", "y", "z"], "-1", "1")
            }
            View::Error => {
                ramp(ui, "1", "16 texels", |miss| Vec3::new(1.0, 0.6 - 0.6 * miss, 0.0));
                ui.label("Grey is within one texel.");
            }
            View::Shadow => ramp(ui, "0", "1", Vec3::splat),
            View::Steps => ramp(ui, "0", &settings.most_reads().to_string(), |heat| {
                3.0 * heat - Vec3::new(0.0, 1.0, 2.0)
            }),
        }
        ui.horizontal(|ui| {
            ui.colored_label(Color32::MAGENTA, "NaN");
            ui.colored_label(Color32::YELLOW, "infinity");
        });
    });
}

fn shown(ui: &mut Ui, show: Show) {
    let [low, high] = show.range.map(|end| end.to_string());
    match show.remap {
        Remap::Unit => ramp(ui, "0", "1", Vec3::splat),
        Remap::Signed => ramp(ui, "-1", "1", Vec3::splat),
        Remap::Range => ramp(ui, &low, &high, Vec3::splat),
        Remap::Positive => ramp(ui, "0", "huge (grey is 1)", Vec3::splat),
        Remap::Any => ramp(ui, "-huge", "huge (grey is 0)", Vec3::splat),
        Remap::Threshold => {
            ramp(ui, "under", &format!("{} or more", show.threshold), |at| Vec3::splat(at.round()))
        }
        Remap::Sign => ramp(ui, "-huge", "huge", |at| {
            Vec3::new(0.7 * (1.0 - at.round()), 0.7 * at.round(), (2.0 * at - 1.0).abs())
        }),
    }
    ui.label(if show.remap == Remap::Sign {
        "Of a vector, x alone."
    } else {
        "x, y, z are red, green, blue."
    });
}

fn channels<const N: usize>(ui: &mut Ui, names: [&str; N], low: &str, high: &str) {
    for (name, axis) in names.iter().zip(Vec3::AXES) {
        ramp(ui, low, &format!("{high}  {name}"), |at| at * axis);
    }
}

/// Draws a strip of the colours for 0..1, between two labels.
fn ramp(ui: &mut Ui, low: &str, high: &str, color: impl Fn(f32) -> Vec3) {
    const SLICES: u8 = 32;
    ui.horizontal(|ui| {
        ui.label(low);
        let (strip, _) =
            ui.allocate_exact_size(vec2(3.0 * f32::from(SLICES), 12.0), Sense::hover());
        for slice in (0..SLICES).map(f32::from) {
            let [r, g, b] =
                (color(slice / f32::from(SLICES - 1)) * 255.0).to_array().map(|level| level as u8);
            let area = Rect::from_min_size(strip.min + vec2(3.0 * slice, 0.0), vec2(3.5, 12.0));
            ui.painter().rect_filled(area, 0.0, Color32::from_rgb(r, g, b));
        }
        ui.label(high);
    });
}
