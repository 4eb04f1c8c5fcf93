//! What the colours mean, when the pixels stand for numbers.

use egui::{Color32, Rect, Sense, Ui, vec2};
use glam::Vec3;
use glsl::tools::Remap;
use project::words::Choice;

use crate::{Legend, Ramp, Settings};

pub fn show(ui: &mut Ui, legend: &Legend) {
    ui.strong(&legend.title);
    for ramp in &legend.ramps {
        strip(ui, ramp);
    }
    if !legend.remark.is_empty() {
        ui.label(legend.remark);
    }
    ui.horizontal(|ui| {
        ui.colored_label(Color32::MAGENTA, "NaN");
        ui.colored_label(Color32::YELLOW, "infinity");
    });
    ui.separator();
}

/// Makes the legend of `show()`. The shaders' side is show.glsl.
pub fn of_show(settings: &Settings) -> Legend {
    let remap = Remap::ALL.iter().find(|remap| remap.name() == settings.text("remap"));
    let remap = remap.copied().unwrap_or(Remap::Unit);
    let [low, high] = settings.numbers("range").map(|end: f32| end.to_string());
    let ramp = match remap {
        Remap::Unit => Ramp::new("0", "1", Vec3::splat),
        Remap::Signed => Ramp::new("-1", "1", Vec3::splat),
        Remap::Range => Ramp::new(&low, &high, Vec3::splat),
        Remap::Positive => Ramp::new("0", "huge (grey is 1)", Vec3::splat),
        Remap::Any => Ramp::new("-huge", "huge (grey is 0)", Vec3::splat),
        Remap::Threshold => {
            let high = format!("{} or more", settings.number("threshold"));
            Ramp::new("under", &high, |at| Vec3::splat(at.round()))
        }
        Remap::Sign => Ramp::new("-huge", "huge", |at| {
            Vec3::new(0.7 * (1.0 - at.round()), 0.7 * at.round(), (2.0 * at - 1.0).abs())
        }),
        Remap::Diverging => Ramp::new("-huge", "huge", |at| {
            let hue = if at < 0.5 { Vec3::new(0.2, 0.55, 1.0) } else { Vec3::new(1.0, 0.65, 0.0) };
            hue * (0.35 + 0.65 * (2.0 * at - 1.0).abs())
        }),
    };
    let remark = match remap {
        Remap::Sign | Remap::Diverging => "Of a vector, x alone.",
        _ => "x, y, z are red, green, blue.",
    };
    Legend { title: format!("show(): {}", remap.help()), ramps: vec![ramp], remark }
}

fn strip(ui: &mut Ui, Ramp { low, high, color }: &Ramp) {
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
