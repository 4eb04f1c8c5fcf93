//! The switches and sliders.

use std::ops::RangeInclusive;

use egui::{Align2, Context, DragValue, Rect, Slider, SliderClamping, Ui};
use glam::{Vec2, Vec3};

use super::subject::Subject;
use super::{legend, own_uniforms, style};
use crate::app::keyboard::{Action, PRESETS};
use crate::app::wipe::Left;
use crate::project::layout::OWN_LOOK_FILE;
use crate::scene::settings::Settings;
use crate::scene::tess::Tess;
use crate::scene::view::{Remap, Show};
use crate::words::Choice;

/// Shows the controls at the top left of `free`, and returns the room that they take.
pub fn show(context: &Context, free: Rect, subject: &mut Subject<'_>) -> Rect {
    let window = egui::Window::new("Tab hides this")
        .auto_sized()
        .anchor(Align2::LEFT_TOP, free.min.to_vec2());
    let shown = window.show(context, |ui| {
        ui.set_width(216.0);
        let room = free.height() - 44.0;
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            contents(ui, subject);
            style::follow_focus(ui);
        });
    });
    shown.map_or(Rect::ZERO, |shown| shown.response.rect)
}

fn contents(ui: &mut Ui, subject: &mut Subject<'_>) {
    let shaders = &subject.live.running.shaders;
    switches(ui, subject);
    ui.separator();
    choice(ui, "V  view", &mut subject.settings.view);
    if shaders.shows_a_value() {
        remap(ui, &mut subject.settings.show);
    }
    if shaders.draw_values(subject.settings) {
        legend::show(ui, subject.settings);
    }
    own_uniforms::show(ui, shaders, subject.settings);
    depth(ui, subject);
    ui.add(slider(&mut subject.settings.tile, 0.25..=200.0, "tiling").logarithmic(true));
    tools(ui, subject);
    ui.collapsing("steps, light, tessellation", |ui| details(ui, subject.settings));
    ui.collapsing("keys and mouse (F6 comes here)", |ui| help(ui, subject.is_walking));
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
}

fn tools(ui: &mut Ui, subject: &mut Subject<'_>) {
    let left = &subject.wipe.left;
    let tools = [
        (
            "hold",
            matches!(left, Some(Left::Held(_))),
            Action::CompareWithHeld,
            "F2: keep these settings on the left. Then press T or X, or move a slider.",
        ),
        (
            "last save",
            matches!(left, Some(Left::BeforeSave)),
            Action::CompareWithBeforeSave,
            "Shift+F2: show the shaders from before the last save on the left.",
        ),
        ("textures", false, Action::ToggleTextures, "F3: look at the textures."),
        ("play", subject.settings.is_playing, Action::TogglePlay, "F4: run your own play.glsl."),
    ];
    ui.horizontal(|ui| {
        for (label, is_on, action, help) in tools {
            if ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help).clicked() {
                subject.actions.push(action);
            }
        }
    });
    if subject.wipe.left.is_some() {
        ui.add(slider(&mut subject.wipe.place, 0.0..=1.0, "wipe"));
    }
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
            if obstacle.is_none() && std::mem::take(&mut subject.wants_focus) {
                checkbox.request_focus();
            }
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
pub fn slider<'a, T: egui::emath::Numeric>(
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
            let entry = ui.selectable_value(chosen, value, value.name());
            if entry.on_hover_text(value.help()).clicked() {
                ui.close(); // a key's click does not do this by itself
            }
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
        ("click, Enter", "read out a pixel"),
        ("Shift+arrows", "move the readout"),
        ("F6, then Tab", "work this panel"),
        ("arrows", "move the light"),
        ("R", "reload"),
        ("F12", "screenshot"),
        ("Esc", "close, or quit"),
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
