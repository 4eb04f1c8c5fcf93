//! Doing what a key or a button of the panel asks.

use assets::formats;
use glam::{IVec2, UVec2};
use project::layout::OWN_LOOK_FILE;
use project::{files, notice, say};
use winit::event_loop::ActiveEventLoop;

use super::Window;
use super::command::render_command;
use super::keyboard::Action;
use super::motion::Motion;
use super::panel::Popup;
use super::panel::readout::Clicked;
use super::wipe::{Left, Wipe};
use crate::debugger::Audit;
use crate::parameters::{Flag, Kind, Value};

/// How many pixels a key moves the readout.
const READOUT_STEP: i32 = 8;

impl Window {
    pub fn act(&mut self, events: &ActiveEventLoop, action: Action) {
        let settings = &mut self.settings;
        match action {
            Action::Move(_) | Action::MoveLight(_) => {} // these act for as long as they are held
            Action::Step { row, by } => self.step(row, by),
            Action::Preset(index) => {
                let preset = self.live.renderer.setup.presets.get(index);
                for &(switch, is_on) in preset.iter().flat_map(|preset| &preset.switches) {
                    settings.choose(Flag::OnOff, switch, Value::of_bool(is_on));
                }
            }
            Action::OpenScene(name) => {
                self.live.switch_scene(name, None, settings);
                self.on_new_scene();
            }
            Action::SwitchCamera => self.motion.switch_camera(settings, &self.live.renderer.setup),
            Action::TogglePanel => self.panel.is_visible = !self.panel.is_visible,
            Action::FocusPanel => {
                self.panel.is_visible = true;
                self.panel.wants_focus = true;
            }
            Action::ToggleTextures => self.panel.toggle(Popup::Textures(Box::default())),
            Action::ToggleCalls => {
                self.panel.toggle(Popup::Calls(Box::default()));
                self.drawn = None; // a frame is recorded only while that is open
            }
            Action::ReadOut(pixel) => self.read_out(pixel),
            Action::MoveReadout(direction) => self.move_readout(direction),
            Action::CompareWithHeld => {
                let is_on = matches!(self.wipe.left, Some(Left::Held(_)));
                self.compare((!is_on).then(|| Left::Held(self.settings.clone().into())));
            }
            Action::CompareWithBeforeSave => {
                let is_on = matches!(self.wipe.left, Some(Left::BeforeSave));
                self.compare((!is_on).then_some(Left::BeforeSave));
            }
            Action::TogglePlay => {
                settings.is_playing = !settings.is_playing;
                self.live.reload_shaders(settings);
                self.on_files_changed();
            }
            Action::Reload => {
                self.live.reopen(settings);
                self.live.reload_shaders(settings);
                self.on_files_changed();
            }
            Action::CopyCommand => {
                let command = render_command(settings, &self.live.renderer);
                say!("{command}");
                self.panel.input.set_clipboard_text(command);
            }
            Action::Keep(row) => self.keep(row),
            Action::Screenshot => self.save_screenshot(),
            Action::Close => self.close_topmost(events),
        }
    }

    /// Flips a switch, or steps through a choice.
    fn step(&mut self, row: usize, by: isize) {
        let Some(parameter) = self.settings.parameters.get(row).cloned() else { return };
        if let Some(obstacle) = &parameter.obstacle {
            notice!("note: {} does nothing: {obstacle}", parameter.name);
            return;
        }
        let now = self.settings.value(&parameter);
        let next = match &parameter.kind {
            Kind::Choice(choices) => {
                let index = choices.iter().position(|(name, _)| *name == now.text()).unwrap_or(0);
                let next = (index as isize + by).rem_euclid(choices.len() as isize);
                Value::Text(choices[next as usize].0.into())
            }
            _ => Value::of_bool(now == Value::of_bool(false)),
        };
        self.settings.choose(parameter.flag, &parameter.name, next);
    }

    pub fn on_new_scene(&mut self) {
        self.motion = Motion::new(&self.live.renderer.setup);
        self.wipe = Wipe::default();
        self.drawn = None;
        self.redraw();
    }

    fn compare(&mut self, left: Option<Left>) {
        self.wipe.left = left;
        self.drawn = None;
    }

    fn keep(&self, row: usize) {
        let Some(parameter) = self.settings.parameters.get(row) else { return };
        let (Some(keep), name) = (parameter.keep, &parameter.name) else { return };
        let number = self.settings.number(name);
        match project::to_check().and_then(|top| keep(&top, number)) {
            Ok(()) => say!("{OWN_LOOK_FILE} now has the {name} {number}."),
            Err(error) => notice!("error: {error:#}"),
        }
    }

    fn save_screenshot(&mut self) {
        if self.live.target.size() != self.settings.size {
            self.live.draw(&self.settings, Audit::Skip);
        }
        let path = files::unused_picture_name();
        match formats::save(&self.live.target.image(), &path) {
            Ok(()) => say!("{}", path.display()),
            Err(error) => notice!("error: {error:#}"),
        }
    }

    /// Closes the popup, or else the comparison, or else the window.
    fn close_topmost(&mut self, events: &ActiveEventLoop) {
        if self.panel.is_visible && self.panel.popup.is_some() {
            self.panel.popup = None;
        } else if self.wipe.left.is_some() {
            self.compare(None);
        } else {
            events.exit();
        }
    }

    /// With no readout yet, it starts in the middle of the picture.
    fn move_readout(&mut self, direction: IVec2) {
        let pixel = match &self.panel.popup {
            Some(Popup::Readout(clicked)) => clicked.pixel,
            _ => self.settings.size / 2,
        };
        self.panel.is_visible = true;
        self.read_out(pixel.saturating_add_signed(direction * READOUT_STEP));
    }

    pub fn read_out(&mut self, pixel: UVec2) {
        let pixel = pixel.min(self.settings.size - 1);
        let is_on_left = (pixel.x as f32) < self.wipe.place * self.settings.size.x as f32;
        let (version, settings) = match self.wipe.left_side(&self.live, &self.settings) {
            Some(left) if is_on_left => left,
            _ => (self.live.running.clone(), self.settings.clone()),
        };
        let readout = self.live.renderer.read_out(&version, &settings, pixel);
        if self.is_tracing
            && let Ok(Some(readout)) = &readout
        {
            notice!("trace: probed\n{readout}");
        }
        self.panel.popup = Some(Popup::Readout(Box::new(Clicked { pixel, readout })));
    }
}
