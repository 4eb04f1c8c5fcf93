//! Doing what a key or a button of the panel asks.

use glam::{IVec2, UVec2};
use winit::event_loop::ActiveEventLoop;

use super::command::render_command;
use super::keyboard::{self, Action};
use super::window::Window;
use super::wipe::Left;
use crate::asset::formats;
use crate::console::{notice, say};
use crate::project::layout::OWN_LOOK_FILE;
use crate::project::{self, files};
use crate::render::{Audit, readout};
use crate::scene::view::View;
use crate::term::own_look;
use crate::term::switch::Slot;
use crate::words::Choice;

/// How many pixels a key moves the readout.
const READOUT_STEP: i32 = 8;

impl Window {
    pub fn act(&mut self, events: &ActiveEventLoop, action: Action) {
        let settings = &mut self.settings;
        match action {
            Action::Move(_) | Action::MoveLight(_) => {} // these act for as long as they are held
            Action::Toggle(slot) => self.toggle(slot),
            Action::Preset(preset) => keyboard::apply_preset(&mut settings.features, preset),
            Action::StepView(step) => {
                let index = (settings.view as isize + step).rem_euclid(View::ALL.len() as isize);
                settings.view = View::ALL[index as usize];
            }
            Action::SwitchCamera => self.motion.switch_camera(settings, &self.live.gpu_scene.scene),
            Action::TogglePanel => self.panel.is_visible = !self.panel.is_visible,
            Action::FocusPanel => self.panel.focus(),
            Action::ToggleTextures => self.panel.toggle_textures(),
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
                self.reload();
            }
            Action::Reload => self.reload(),
            Action::CopyCommand => {
                let command = render_command(settings, &self.live.gpu_scene.scene);
                say!("{command}");
                self.panel.copy(command);
            }
            Action::KeepDepth => self.keep_depth(),
            Action::Screenshot => self.save_screenshot(),
            Action::Close => self.close_topmost(events),
        }
    }

    fn toggle(&mut self, slot: Slot) {
        let settings = &mut self.settings;
        settings.features.set(slot, !settings.features.has(slot));
        if let Some(obstacle) = self.live.running.obstacle(slot, settings) {
            notice!("note: {} does nothing: {obstacle}", settings.setup.switches[slot.0].name);
        }
    }

    fn compare(&mut self, left: Option<Left>) {
        self.wipe.left = left;
        self.drawn = None;
    }

    fn reload(&mut self) {
        self.live.files.reload_all(&mut self.live.gpu_scene, &self.settings);
        self.on_files_changed();
    }

    fn keep_depth(&self) {
        let depth = self.settings.depth;
        match project::to_check().and_then(|top| own_look::keep_depth(&top, depth)) {
            Ok(()) => say!("{OWN_LOOK_FILE} now has the depth {depth}."),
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
        let pixel = self.panel.clicked_pixel().unwrap_or(self.settings.size / 2);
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
        let readout = readout::take(&mut self.live.gpu_scene, &version, &settings, pixel);
        if self.is_tracing
            && let Ok(Some(readout)) = &readout
        {
            notice!("trace: probed\n{readout}");
        }
        self.panel.open_readout(pixel, readout);
    }
}
