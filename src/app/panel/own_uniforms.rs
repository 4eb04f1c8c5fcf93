//! A control for each uniform that the user has declared, and for the time.

use egui::{DragValue, Ui};

use super::controls::slider;
use crate::scene::settings::Settings;
use crate::shader::own_uniform::{Mark, OwnUniform};
use crate::shader::{MOUSE, RESOLUTION, Shaders, TIME};

pub fn show(ui: &mut Ui, shaders: &Shaders, settings: &mut Settings) {
    if shaders.ask_for(TIME) {
        ui.horizontal(|ui| {
            ui.checkbox(&mut settings.is_time_fixed, "stop the time");
            if settings.is_time_fixed {
                ui.add(DragValue::new(&mut settings.time).speed(0.02).suffix(" s"));
            }
        });
    }
    for uniform in &shaders.uniforms {
        let is_fed = [TIME, RESOLUTION, MOUSE].contains(&&*uniform.name);
        if uniform.size() == 0 || uniform.mark.is_none() && (is_fed || !uniform.is_read) {
            continue;
        }
        let before = uniform.value(settings).unwrap_or_else(|| uniform.initial());
        let mut value = before.clone();
        control(ui, uniform, &mut value);
        if value != before {
            settings.uniforms.insert(uniform.name.clone(), value);
        }
    }
}

fn control(ui: &mut Ui, uniform: &OwnUniform, value: &mut [f32]) {
    let name = &uniform.name;
    match (&uniform.mark, value) {
        (_, [number]) if uniform.kind == "bool" => {
            let mut is_on = *number != 0.0;
            if ui.checkbox(&mut is_on, name).changed() {
                *number = is_on.into();
            }
        }
        (Some(Mark::Color), value) => _ = ui.horizontal(|ui| color(ui, name, value)),
        (&Some(Mark::Slider { low, high }), value) => {
            let suffixes: &[&str] =
                if value.len() == 1 { &[""] } else { &[".x", ".y", ".z", ".w"] };
            for (number, suffix) in value.iter_mut().zip(suffixes) {
                let slider = slider(number, low..=high, &format!("{name}{suffix}"));
                ui.add(if uniform.is_whole() { slider.integer() } else { slider });
            }
        }
        (_, value) => _ = ui.horizontal(|ui| fields(ui, uniform, value)),
    }
}

/// With no mark there is no range, so each number gets a field to type or drag in.
fn fields(ui: &mut Ui, uniform: &OwnUniform, value: &mut [f32]) {
    for number in value {
        let field = DragValue::new(number);
        ui.add(if uniform.is_whole() {
            field.speed(0.1).max_decimals(0)
        } else {
            field.speed(0.01)
        });
    }
    ui.label(&uniform.name);
}

/// The numbers are linear light. The picker shows them as the screen would.
fn color(ui: &mut Ui, name: &str, value: &mut [f32]) {
    let Some((rgb, alpha)) = value.split_first_chunk_mut() else { return };
    let mut picked = *rgb;
    // Merely showing a colour rounds it.
    if ui.color_edit_button_rgb(&mut picked).changed() {
        *rgb = picked;
    }
    if let [alpha] = alpha {
        ui.add(DragValue::new(alpha).speed(0.01).range(0.0..=1.0).prefix("a "));
    }
    ui.label(name);
}
