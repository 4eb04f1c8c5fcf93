//! The panel's main window: its controls in order, and the legend that says what the colours mean.

use egui::{Align2, Color32, Context, DragValue, Rect, Sense, Ui, vec2};
use glam::{Vec2, Vec3};
use glsl::Remap;
use project::Choice;

use super::parameters::slider;
use super::{State, parameters, style};
use crate::parameters::{Flag, Kind, Parameter, Section};
use crate::window::keyboard::Action;
use crate::window::wipe::Left;
use crate::{Legend, Preset, Ramp, Settings};

/// Shows the controls at the top left of `free`, and returns the room that they take.
pub fn show(context: &Context, free: Rect, state: &mut State<'_>) -> Rect {
    let window = egui::Window::new("Controls (Tab hides)")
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
    parameters::controls(ui, state, |one| one.section == Section::Main && is_choice(one));
    remap_and_legend(ui, state);
    time(ui, state);
    parameters::controls(ui, state, |one| one.flag == Flag::Set);
    parameters::controls(ui, state, |one| {
        one.flag == Flag::Own && one.section == Section::Main && !is_choice(one)
    });
    tools(ui, state);
    scenes(ui, state);
    if let Some(tasks) = state.tasks {
        tasks.show(ui);
    }
    ui.collapsing("more settings", |ui| {
        parameters::controls(ui, state, |one| one.section == Section::More);
        light(ui, state.settings);
    });
    let presets = &state.live.renderer.setup.presets;
    ui.collapsing("keys and mouse", |ui| help(ui, state.is_walking, presets));
    ui.horizontal(|ui| {
        let help = "Ctrl+C: copy a command that draws this very picture to a file.";
        if ui.button("copy render command").on_hover_text(help).clicked() {
            state.actions.push(Action::CopyCommand);
        }
        let milliseconds = state.live.drawn.time.as_secs_f32() * 1000.0;
        ui.label(format!("{milliseconds:.0} ms/frame"))
            .on_hover_text("How long the last frame took to draw.");
    });
}

fn tools(ui: &mut Ui, state: &mut State<'_>) {
    let is_held = matches!(state.wipe.left, Some(Left::Held(_)));
    let is_before_save = matches!(state.wipe.left, Some(Left::BeforeSave));
    let can_play = state.settings.is_playing || state.live.running.can_play();
    ui.separator();
    ui.horizontal_wrapped(|ui| {
        let mut tool = |label: &str, is_on: bool, action: Action, help: &str| {
            if ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help).clicked() {
                state.actions.push(action);
            }
        };
        let help = "The left half keeps the settings as they are now. Flip a switch, or move a slider, \
                    and the right half shows what that does.";
        tool("[F2] compare settings", is_held, Action::CompareWithHeld, help);
        let help = "Look at each texture that the shaders read.";
        tool("[F3] textures", false, Action::ToggleTextures, help);
        if can_play {
            let help = "Run shaders/play.glsl, a shader of your own, on every pixel of this scene.";
            tool("[F4] play.glsl", state.settings.is_playing, Action::TogglePlay, help);
        }
        let help = "See this frame's calls, and what each draw had bound.";
        tool("[F7] OpenGL calls", false, Action::ToggleCalls, help);
        if state.wipe.before_save.is_some() {
        let help = "The left half shows your shaders as they were before you last saved them.";
        tool("[Shift+F2] compare with older code", is_before_save, Action::CompareWithBeforeSave, help);
        }
    });
    if state.wipe.left.is_some() {
        ui.add(slider(&mut state.wipe.place, 0.0..=1.0, "divider"));
    }
}

fn remap_and_legend(ui: &mut Ui, state: &mut State<'_>) {
    if let Some(legend) = state.live.renderer.scene.legend(state.settings) {
        show_legend(ui, &legend);
    } else if state.live.running.calls_show() {
        // The remaps `range` and `threshold` each have a parameter of their own name.
        let remap = state.settings.text("remap");
        parameters::controls(ui, state, |one| {
            one.section == Section::Show && (one.name == "remap" || one.name == remap)
        });
        show_legend(ui, &legend_of_show(state.settings));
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
    if chosen != state.settings.scene
        && let Some(name) = names.into_iter().find(|name| *name == chosen)
    {
        state.actions.push(Action::OpenScene(name));
    }
}

fn light(ui: &mut Ui, settings: &mut Settings) {
    let light = settings.light.normalize();
    let (mut heading, mut height) =
        (light.truncate().to_angle().to_degrees(), light.z.asin().to_degrees());
    let turned = ui.add(slider(&mut heading, -180.0..=180.0, "light heading").max_decimals(0));
    let raised = ui.add(slider(&mut height, -10.0..=89.0, "light height").max_decimals(0));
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
        ("click, Enter", "see a pixel's values"),
        ("Shift+arrows", "choose the next pixel"),
        ("F6, then Tab", "use this panel by keys"),
        ("arrows", "move the light"),
        ("R", "reload the files"),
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

fn show_legend(ui: &mut Ui, legend: &Legend) {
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
fn legend_of_show(settings: &Settings) -> Legend {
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
