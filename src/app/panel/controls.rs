//! The switches and sliders.

use std::ops::RangeInclusive;

use egui::{Context, DragValue, Slider, SliderClamping, Ui};
use glam::{Vec2, Vec3};

use super::subject::Subject;
use crate::app::keyboard::{Action, PRESETS};
use crate::project::layout::OWN_LOOK_FILE;
use crate::scene::settings::Settings;
use crate::scene::tess::Tess;
use crate::scene::view::{Remap, Show};
use crate::words::Choice;

pub fn show(context: &Context, subject: &mut Subject<'_>) {
    let room = context.content_rect().height() - 60.0;
    egui::Window::new("Tab hides this").default_pos([8.0, 8.0]).auto_sized().show(context, |ui| {
        ui.set_width(216.0);
        egui::ScrollArea::vertical().max_height(room).show(ui, |ui| {
            switches(ui, subject);
            ui.separator();
            choice(ui, "V  view", &mut subject.settings.view);
            if subject.live.running.shaders.shows_a_value() {
                remap(ui, &mut subject.settings.show);
            }
            own_sliders(ui, subject);
            depth(ui, subject);
            ui.add(slider(&mut subject.settings.tile, 0.25..=200.0, "tiling").logarithmic(true));
            ui.collapsing("steps, light, tessellation", |ui| details(ui, subject.settings));
            ui.collapsing("keys and mouse", |ui| help(ui, subject.is_walking));
            if let Some(tasks) = subject.tasks {
                super::tasks::show(ui, tasks);
            }
            ui.separator();
            ui.horizontal(|ui| {
                if ui.button("copy render command").on_hover_text("Ctrl+C").clicked() {
                    subject.actions.push(Action::CopyCommand);
                }
                let milliseconds = subject.live.frame_time.as_secs_f32() * 1000.0;
                ui.label(format!("{milliseconds:.1} ms")).on_hover_text("to draw the last frame");
            });
        });
    });
}

fn switches(ui: &mut Ui, subject: &mut Subject<'_>) {
    let setup = subject.settings.setup.clone();
    egui::Grid::new("switches").show(ui, |ui| {
        for (slot, switch) in setup.slots() {
            // A switch that is still to come shows its assignment in place of its key.
            let key = switch.key.map_or('?', |key| key.to_ascii_uppercase());
            let label = match setup.awaited_by(slot) {
                Some(assignment) => format!("{} ({assignment})", switch.name),
                None => format!("{key}  {}", switch.label),
            };
            let obstacle = subject.live.running.obstacle(slot, subject.settings);
            let mut is_on = subject.settings.features.has(slot) && obstacle.is_none();
            let checkbox =
                ui.add_enabled(obstacle.is_none(), egui::Checkbox::new(&mut is_on, label));
            if checkbox.on_disabled_hover_text(obstacle.unwrap_or_default()).changed() {
                subject.actions.push(Action::Toggle(slot));
            }
            if slot.0 % 2 == 1 {
                ui.end_row();
            }
        }
    });
}

fn depth(ui: &mut Ui, subject: &mut Subject<'_>) {
    ui.horizontal(|ui| {
        ui.add(slider(&mut subject.settings.depth, 0.0..=0.2, "depth"));
        let advice = format!("Start with this depth from now on. It goes in {OWN_LOOK_FILE}.");
        if subject.tasks.is_some() && ui.small_button("keep").on_hover_text(advice).clicked() {
            subject.actions.push(Action::KeepDepth);
        }
    });
}

/// Makes a slider that leaves alone a value from outside its range, such as one given by a flag.
fn slider<'a, T: egui::emath::Numeric>(
    value: &'a mut T,
    range: RangeInclusive<T>,
    label: &str,
) -> Slider<'a> {
    Slider::new(value, range).clamping(SliderClamping::Edits).text(label)
}

fn choice<T: Choice>(ui: &mut Ui, label: &str, chosen: &mut T) {
    let menu = egui::ComboBox::from_label(label).height(400.0).selected_text(chosen.name());
    menu.show_ui(ui, |ui| {
        for &value in T::ALL {
            ui.selectable_value(chosen, value, value.name()).on_hover_text(value.help());
        }
    });
}

fn remap(ui: &mut Ui, show: &mut Show) {
    choice(ui, "show() remap", &mut show.remap);
    let numbers: &mut [f32] = match show.remap {
        Remap::Range => &mut show.range,
        Remap::Threshold => std::slice::from_mut(&mut show.threshold),
        _ => return,
    };
    ui.horizontal(|ui| {
        for number in numbers {
            ui.add(DragValue::new(number).speed(0.01).range(-1e30..=1e30));
        }
    });
}

fn own_sliders(ui: &mut Ui, subject: &mut Subject<'_>) {
    for own in &subject.live.running.shaders.sliders {
        let mut value = own.value(subject.settings).to_vec();
        let suffixes: &[&str] = if value.len() == 1 { &[""] } else { &[".x", ".y", ".z", ".w"] };
        for (number, suffix) in value.iter_mut().zip(suffixes) {
            let slider = slider(number, own.low..=own.high, &format!("{}{suffix}", own.name));
            ui.add(if own.is_whole { slider.integer() } else { slider });
        }
        if value != own.value(subject.settings) {
            subject.settings.sliders.insert(own.name.clone(), value);
        }
    }
}

fn details(ui: &mut Ui, settings: &mut Settings) {
    ui.add(slider(&mut settings.steps.linear, 1..=64, "linear"));
    ui.add(slider(&mut settings.steps.binary, 0..=10, "binary"));

    let light = settings.light.normalize();
    let (mut heading, mut height) =
        (light.truncate().to_angle().to_degrees(), light.z.asin().to_degrees());
    let turned = ui.add(slider(&mut heading, -180.0..=180.0, "light turn").max_decimals(0));
    let raised = ui.add(slider(&mut height, -10.0..=89.0, "light rise").max_decimals(0));
    if turned.changed() || raised.changed() {
        let (up, out) = height.to_radians().sin_cos();
        settings.light = Vec3::from((Vec2::from_angle(heading.to_radians()) * out, up));
    }

    let tess = &mut settings.tess;
    ui.add(slider(&mut tess.min, 1.0..=Tess::HIGHEST, "tess min"));
    ui.add(slider(&mut tess.max, 1.0..=Tess::HIGHEST, "tess max"));
    ui.add(slider(&mut tess.near, 0.0..=200.0, "tess near"));
    ui.add(slider(&mut tess.far, 0.0..=200.0, "tess far"));
    tess.min = tess.min.min(tess.max);
    tess.near = tess.near.min(tess.far);
}

fn help(ui: &mut Ui, is_walking: bool) {
    let (moves, drags) =
        if is_walking { ("walk", "look around") } else { ("zoom and circle", "orbit") };
    let keys = [
        ("W A S D", moves),
        ("drag", drags),
        ("C", "walk or orbit"),
        ("click", "read out a pixel"),
        ("arrows", "move the light"),
        ("R", "reload"),
        ("F12", "screenshot"),
        ("Esc", "quit"),
    ];
    egui::Grid::new("help").show(ui, |ui| {
        let mut row = |key: &str, effect: &str| {
            ui.strong(key);
            ui.label(effect);
            ui.end_row();
        };
        for (key, effect) in keys {
            row(key, effect);
        }
        for (index, (name, _)) in PRESETS.iter().enumerate() {
            row(&(index + 1).to_string(), name);
        }
    });
}
