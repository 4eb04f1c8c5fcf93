//! What the colours mean, when the picture is not the lit one. The shaders' side is views.glsl and
//! show.glsl.

use egui::{Color32, Rect, Sense, Ui, vec2};
use glam::Vec3;

use crate::scene::settings::Settings;
use crate::scene::view::{Remap, Show, View};
use crate::words::Choice;

pub fn show(ui: &mut Ui, settings: &Settings) {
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
        View::Normal | View::Tangent | View::Bitangent => channels(ui, ["x", "y", "z"], "-1", "1"),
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
    ui.separator();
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
        Remap::Diverging => ramp(ui, "-huge", "huge", |at| {
            let hue = if at < 0.5 { Vec3::new(0.2, 0.55, 1.0) } else { Vec3::new(1.0, 0.65, 0.0) };
            hue * (0.35 + 0.65 * (2.0 * at - 1.0).abs())
        }),
    }
    ui.label(if matches!(show.remap, Remap::Sign | Remap::Diverging) {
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
    ui.horizontal_wrapped(|ui| {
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
