//! A control for each row of the table of parameters.

use std::ops::RangeInclusive;

use egui::{ComboBox, DragValue, SliderClamping, Ui};
use project::layout::OWN_LOOK_FILE;

use super::State;
use crate::parameters::{Flag, Kind, Parameter, Scale, Slider, Value};
use crate::window::keyboard::Action;

/// Shows any switches, in two columns and with a line under them.
pub fn switches(ui: &mut Ui, state: &mut State<'_>) {
    let table = state.settings.parameters.clone();
    if table.iter().all(|one| one.flag != Flag::OnOff) {
        return;
    }
    egui::Grid::new("switches").show(ui, |ui| {
        let switches = table.iter().enumerate().filter(|(_, one)| one.flag == Flag::OnOff);
        for (place, (row, switch)) in switches.enumerate() {
            let can_work = switch.obstacle.is_none();
            let mut is_on = state.settings.is_on(&switch.name);
            let checkbox =
                ui.add_enabled(can_work, egui::Checkbox::new(&mut is_on, label_of(switch)));
            if can_work && std::mem::take(&mut state.wants_focus) {
                checkbox.request_focus();
            }
            let obstacle = switch.obstacle.clone().unwrap_or_default();
            if checkbox.on_disabled_hover_text(obstacle).changed() {
                state.actions.push(Action::Step { row, by: 1 });
            }
            if place % 2 == 1 {
                ui.end_row();
            }
        }
    });
    ui.separator();
}

/// Shows a control for each row that `is_wanted`, apart from the switches.
pub fn controls(ui: &mut Ui, state: &mut State<'_>, is_wanted: impl Fn(&Parameter) -> bool) {
    let table = state.settings.parameters.clone();
    for (row, parameter) in table.iter().enumerate() {
        // A uniform with no mark needs a control only if it is read, and the scene leaves it alone.
        let has_effect =
            parameter.is_always_fed || state.live.drawn.left_to_user.contains(&parameter.name);
        if parameter.flag == Flag::OnOff || !has_effect || !is_wanted(parameter) {
            continue;
        }
        let before = state.settings.value(parameter);
        let mut value = before.clone();
        control(ui, parameter, &mut value);
        if parameter.keep.is_some() && state.tasks.is_some() && before != parameter.usual {
            let label = format!("start with this {} from now on", parameter.name);
            let help = format!("This saves it in {OWN_LOOK_FILE}.");
            if ui.small_button(label).on_hover_text(help).clicked() {
                state.actions.push(Action::Keep(row));
            }
        }
        if value != before && (parameter.allows)(value.numbers()) {
            state.settings.choose(parameter.flag, &parameter.name, value);
        }
    }
}

fn label_of(parameter: &Parameter) -> String {
    match parameter.key {
        Some(key) => format!("[{}] {}", key.to_ascii_uppercase(), parameter.label),
        None => parameter.label.clone(),
    }
}

fn control(ui: &mut Ui, parameter: &Parameter, value: &mut Value) {
    let label = &label_of(parameter);
    match (&parameter.kind, value) {
        (Kind::Checkbox, value) => {
            let mut is_on = *value != Value::of_bool(false);
            if ui.checkbox(&mut is_on, label).changed() {
                *value = Value::of_bool(is_on);
            }
        }
        (Kind::Sliders(sliders), Value::Numbers(numbers)) => {
            for (Slider { label, range, scale }, number) in sliders.iter().zip(numbers) {
                let slider =
                    slider(number, range.clone(), label).logarithmic(*scale == Scale::Logarithmic);
                ui.add(if *scale == Scale::WholeNumbers { slider.integer() } else { slider });
            }
        }
        (Kind::Fields { are_whole }, Value::Numbers(numbers)) => {
            ui.horizontal(|ui| fields(ui, label, numbers, *are_whole));
        }
        (Kind::Color, Value::Numbers(numbers)) => _ = ui.horizontal(|ui| color(ui, label, numbers)),
        (Kind::Choice(choices), Value::Text(chosen)) => menu(ui, label, choices, chosen),
        _ => {}
    }
}

/// Makes a slider that leaves alone a value from outside its range, such as one given by a flag.
pub fn slider<'a>(value: &'a mut f32, range: RangeInclusive<f32>, label: &str) -> egui::Slider<'a> {
    egui::Slider::new(value, range).clamping(SliderClamping::Edits).text(label)
}

/// `choices` are names, each with what it means.
pub fn menu(ui: &mut Ui, label: &str, choices: &[(&str, &str)], chosen: &mut String) {
    let menu = ComboBox::from_label(label).height(400.0).selected_text(chosen.as_str());
    menu.show_ui(ui, |ui| {
        for &(name, help) in choices {
            let mut entry = ui.selectable_value(chosen, name.to_owned(), name);
            if !help.is_empty() {
                entry = entry.on_hover_text(help);
            }
            if entry.clicked() {
                ui.close(); // a key's click does not do this by itself
            }
        }
    });
}

/// With no range, each number gets a field to type or drag in.
fn fields(ui: &mut Ui, label: &str, numbers: &mut [f32], are_whole: bool) {
    for number in numbers {
        let field = DragValue::new(number).range(-1e30..=1e30);
        ui.add(if are_whole { field.speed(0.1).max_decimals(0) } else { field.speed(0.01) });
    }
    ui.label(label);
}

/// The numbers are linear light. The picker shows them as the screen would.
fn color(ui: &mut Ui, label: &str, numbers: &mut [f32]) {
    let Some((rgb, alpha)) = numbers.split_first_chunk_mut() else { return };
    let mut picked = *rgb;
    // Merely showing a colour rounds it.
    if ui.color_edit_button_rgb(&mut picked).changed() {
        *rgb = picked;
    }
    if let [alpha] = alpha {
        ui.add(DragValue::new(alpha).speed(0.01).range(0.0..=1.0).prefix("a "));
    }
    ui.label(label);
}
