//! A control for each uniform that the user has marked, and for the time.

use egui::{DragValue, Ui};

use super::controls::slider;
use crate::scene::settings::Settings;
use crate::shader::own_uniform::{Mark, OwnUniform};
use crate::shader::{Shaders, TIME};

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
        let Some(before) = uniform.value(settings) else { continue };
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
        (Some(Mark::Checkbox), [number]) => {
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
                ui.add(if uniform.kind == "int" { slider.integer() } else { slider });
            }
        }
        _ => {}
    }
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
