//! What the window does about keys, the mouse and saved files.

use std::path::PathBuf;

use glam::Vec2;
use glsl::MOUSE;
use project::notice;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::PhysicalKey;

use super::keyboard::Action;
use super::rebuild::Outcome;
use super::rebuild::resume::Resume;
use super::{Window, keyboard};

/// If the mouse strays fewer pixels than this while a button is down, that is a click and not a drag.
const SHORTEST_DRAG: f32 = 4.0;

/// A mouse button that went down on the picture, and is still down.
pub struct Press {
    button: MouseButton,
    /// Where it went down, or how far the drag has been followed.
    from: Vec2,
    is_drag: bool,
}

impl Window {
    pub fn on_event(&mut self, events: &ActiveEventLoop, event: &WindowEvent) {
        if self.panel.on_event(&self.surface.window, event) {
            self.redraw();
        }
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::DroppedFile(path) => {
                self.live.open_dropped(path, &mut self.settings);
                self.on_new_scene();
            }
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.redraw(),
            WindowEvent::Focused(false) => {
                // The releases of any keys and buttons will go to another window.
                self.motion.held.clear();
                self.press = None;
            }
            WindowEvent::MouseInput { state, button, .. } => {
                self.on_button(*button, state.is_pressed())
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.pointer = Vec2::new(position.x as f32, position.y as f32);
                self.follow_drag();
                self.feed_mouse_uniform();
            }
            WindowEvent::MouseWheel { delta, .. } if !self.panel.covers(self.pointer) => {
                let notches = match *delta {
                    MouseScrollDelta::LineDelta(_, notches) => notches,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
                };
                self.motion.scroll(notches, &mut self.settings, &self.live.renderer.setup);
                self.redraw();
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                self.on_key(events, event)
            }
            _ => {}
        }
    }

    /// Reads again any files that have been saved.
    pub fn on_wake(&mut self) {
        self.redraw();
        let saved = self.live.reload_saved(&mut self.settings);
        if saved.is_empty() {
            return;
        }
        self.on_files_changed();
        let last_save = saved.iter().filter_map(|file| file.metadata().ok()?.modified().ok()).max();
        if self.is_tracing
            && let Some(Ok(age)) = last_save.map(|time| time.elapsed())
        {
            notice!("trace: read {:.1} ms after the save", age.as_secs_f64() * 1e3);
        }
    }

    /// Moves any rebuild along. Once a new program is ready to take over, returns it with its arguments.
    pub fn follow_rust(&mut self) -> Option<(PathBuf, Vec<String>)> {
        let arguments = Resume::arguments(self, self.rebuild.as_ref()?.built);
        match self.rebuild.as_mut()?.advance(&arguments)? {
            Outcome::Restart(program) => Some((program, arguments)),
            Outcome::Stay(problems) => {
                self.live.rust_problems = problems;
                self.drawn = None;
                None
            }
        }
    }

    pub fn on_files_changed(&mut self) {
        self.drawn = None;
        if let Some(tasks) = &mut self.tasks {
            tasks.is_due = true;
        }
    }

    fn on_key(&mut self, events: &ActiveEventLoop, event: &KeyEvent) {
        let PhysicalKey::Code(key) = event.physical_key else { return };
        self.motion.advance(&mut self.settings, &self.live);
        let application = &self.live.renderer.application;
        match keyboard::action(key, &event.logical_key, self.modifiers, &self.settings, application)
        {
            _ if !event.state.is_pressed() => self.motion.release(key),
            _ if self.panel.takes(&event.logical_key) => {}
            Some(step @ Action::MoveReadout(_)) => self.act(events, step),
            _ if event.repeat => return,
            Some(held @ (Action::Move(_) | Action::MoveLight(_))) => self.motion.hold(key, held),
            Some(action) => self.act(events, action),
            None => {}
        }
        self.redraw();
    }

    fn on_button(&mut self, button: MouseButton, is_pressed: bool) {
        self.motion.nudged_at = None;
        if is_pressed {
            let press = Press { button, from: self.pointer, is_drag: false };
            self.press = if self.panel.covers(self.pointer) { None } else { Some(press) };
        } else if let Some(Press { button: MouseButton::Left, from, is_drag: false }) =
            self.press.take()
        {
            if self.panel.is_visible {
                self.read_out(self.in_picture(from).as_uvec2());
            }
            self.redraw();
        }
    }

    /// Moves the camera while the left button is down, and the light while any other is.
    fn follow_drag(&mut self) {
        let Some(press) = &mut self.press else { return };
        press.is_drag |= self.pointer.distance(press.from) >= SHORTEST_DRAG;
        if press.is_drag {
            let drag = (self.pointer - press.from) / self.surface.size().y as f32;
            press.from = self.pointer;
            match press.button {
                MouseButton::Left => self.motion.drag_camera(drag, &mut self.settings),
                _ => self.motion.drag_light(drag, &mut self.settings),
            }
            self.redraw();
        }
    }

    /// Updates the uniform `mouse` if the shaders declare it, unless the mouse is over the panel.
    fn feed_mouse_uniform(&mut self) {
        if self.live.running.asks_for(MOUSE) && !self.panel.covers(self.pointer) {
            self.settings.mouse = self.in_picture(self.pointer);
            self.motion.nudge();
            self.redraw();
        }
    }

    /// Returns the centre of the picture's pixel at a place in the window. The mouse counts from the
    /// top, and GL from the bottom.
    fn in_picture(&self, place: Vec2) -> Vec2 {
        let size = self.settings.size.as_vec2();
        let centre =
            ((place + 0.5) * size / self.surface.size().as_vec2().max(Vec2::ONE)).floor() + 0.5;
        Vec2::new(centre.x, size.y - centre.y)
    }
}
