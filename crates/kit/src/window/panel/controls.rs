//! The switches and sliders.

use egui::{Align2, Context, DragValue, Rect, Ui};
use glam::{Vec2, Vec3};

use super::parameters::{self, slider};
use super::state::State;
use super::{legend, style};
use crate::parameters::{Flag, Kind, Parameter, Section};
use crate::window::keyboard::Action;
use crate::window::wipe::Left;
use crate::{Preset, Settings};

/// Shows the controls at the top left of `free`, and returns the room that they take.
pub fn show(context: &Context, free: Rect, state: &mut State<'_>) -> Rect {
    let window = egui::Window::new("Tab hides this")
        .auto_sized()
        .anchor(Align2::LEFT_TOP, free.min.to_vec2());
    let shown = window.show(context, |ui| {
        ui.set_width(216.0);
        let room = free.height() - 44.0;
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            contents(ui, state);
            style::follow_focus(ui);
        });
    });
    shown.map_or(Rect::ZERO, |shown| shown.response.rect)
}

fn contents(ui: &mut Ui, state: &mut State<'_>) {
    let is_choice = |one: &Parameter| matches!(one.kind, Kind::Choice(_));
    parameters::switches(ui, state);
    ui.separator();
    parameters::controls(ui, state, |one| one.section == Section::Main && is_choice(one));
    show_and_legend(ui, state);
    time(ui, state);
    parameters::controls(ui, state, |one| one.flag == Flag::Set);
    parameters::controls(ui, state, |one| {
        one.flag == Flag::Own && one.section == Section::Main && !is_choice(one)
    });
    tools(ui, state);
    scenes(ui, state);
    ui.collapsing("more settings", |ui| {
        parameters::controls(ui, state, |one| one.section == Section::More);
        light(ui, state.settings);
    });
    let presets = &state.live.renderer.setup.presets;
    ui.collapsing("keys and mouse (F6 comes here)", |ui| help(ui, state.is_walking, presets));
    if let Some(tasks) = state.tasks {
        super::tasks::show(ui, tasks);
    }
    ui.separator();
    ui.horizontal(|ui| {
        if ui.button("copy render command").on_hover_text("Ctrl+C").clicked() {
            state.actions.push(Action::CopyCommand);
        }
        let milliseconds = state.live.drawn.time.as_secs_f32() * 1000.0;
        ui.label(format!("{milliseconds:.1} ms")).on_hover_text("to draw the last frame");
    });
}

fn tools(ui: &mut Ui, state: &mut State<'_>) {
    let left = &state.wipe.left;
    let tools = [
        (
            "hold",
            matches!(left, Some(Left::Held(_))),
            Action::CompareWithHeld,
            "F2: keep these settings on the left. Then flip a switch, or move a slider.",
        ),
        (
            "last save",
            matches!(left, Some(Left::BeforeSave)),
            Action::CompareWithBeforeSave,
            "Shift+F2: show the shaders from before the last save on the left.",
        ),
        ("textures", false, Action::ToggleTextures, "F3: look at the textures."),
        ("play", state.settings.is_playing, Action::TogglePlay, "F4: run your own play.glsl."),
    ];
    ui.horizontal(|ui| {
        for (label, is_on, action, help) in tools {
            if ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help).clicked() {
                state.actions.push(action);
            }
        }
    });
    if state.wipe.left.is_some() {
        ui.add(slider(&mut state.wipe.place, 0.0..=1.0, "wipe"));
    }
}

fn show_and_legend(ui: &mut Ui, state: &mut State<'_>) {
    if let Some(legend) = state.live.renderer.legend(state.settings) {
        legend::show(ui, &legend);
    } else if state.live.running.calls_show() {
        // The remaps `range` and `threshold` each have a parameter of their own name.
        let remap = state.settings.text("remap");
        parameters::controls(ui, state, |one| {
            one.section == Section::Show && [&*remap, "remap"].contains(&&*one.name)
        });
        legend::show(ui, &legend::of_show(state.settings));
    }
}

fn time(ui: &mut Ui, State { settings, live, .. }: &mut State<'_>) {
    if live.running.asks_for(glsl::TIME) || live.renderer.setup.is_animated {
        ui.horizontal(|ui| {
            ui.checkbox(&mut settings.is_time_fixed, "stop the time");
            if settings.is_time_fixed {
                ui.add(DragValue::new(&mut settings.time).speed(0.02).suffix(" s"));
            }
        });
    }
}

fn scenes(ui: &mut Ui, state: &mut State<'_>) {
    let names = state.live.renderer.application.scene_names();
    let choices: Vec<(&str, &str)> = names.iter().map(|&name| (name, "")).collect();
    let mut chosen = state.settings.scene.clone();
    parameters::menu(ui, "scene", &choices, &mut chosen);
    if let Some(name) =
        names.into_iter().find(|name| *name == chosen && chosen != state.settings.scene)
    {
        state.actions.push(Action::OpenScene(name));
    }
}

fn light(ui: &mut Ui, settings: &mut Settings) {
    let light = settings.light.normalize();
    let (mut heading, mut height) =
        (light.truncate().to_angle().to_degrees(), light.z.asin().to_degrees());
    let turned = ui.add(slider(&mut heading, -180.0..=180.0, "light turn").max_decimals(0));
    let raised = ui.add(slider(&mut height, -10.0..=89.0, "light rise").max_decimals(0));
    if turned.changed() || raised.changed() {
        let (up, out) = height.to_radians().sin_cos();
        settings.light = Vec3::from((Vec2::from_angle(heading.to_radians()) * out, up));
    }
}

fn help(ui: &mut Ui, is_walking: bool, presets: &[Preset]) {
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
        for (index, Preset { name, .. }) in presets.iter().enumerate() {
            row(&(index + 1).to_string(), name);
        }
    });
}
