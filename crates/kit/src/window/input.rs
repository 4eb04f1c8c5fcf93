//! What the window does about keys, the mouse and saved files.

use std::path::Path;

use glam::Vec2;
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::PhysicalKey;

use super::drawing::Window;
use super::keyboard::{self, Action};
use super::mouse::Gesture;
use glsl::MOUSE;
use project::console::notice;

impl Window {
    pub fn on_event(&mut self, events: &ActiveEventLoop, event: &WindowEvent) {
        if self.panel.on_event(&self.surface.window, event) {
            self.redraw();
        }
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::DroppedFile(path) => self.on_drop(path),
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.redraw(),
            // The keys' releases will go to another window.
            WindowEvent::Focused(false) => self.motion.release_all(),
            WindowEvent::MouseInput { .. } => self.motion.end_nudge(),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                self.on_key(events, event)
            }
            _ => {}
        }
        if let Some(gesture) = self.mouse.gesture(event, self.panel.covers(self.mouse.place)) {
            self.on_gesture(gesture);
            self.redraw();
        }
        if matches!(event, WindowEvent::CursorMoved { .. }) {
            self.on_mouse_moved();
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

    pub fn on_timer(&self, events: &ActiveEventLoop) {
        events.set_control_flow(ControlFlow::Wait);
        self.redraw();
    }

    pub fn redraw(&self) {
        self.surface.window.request_redraw();
    }

    pub fn on_files_changed(&mut self) {
        self.drawn = None;
        if let Some(tasks) = &mut self.tasks {
            tasks.on_save();
        }
    }

    fn on_drop(&mut self, path: &Path) {
        self.live.open_dropped(path, &mut self.settings);
        self.on_new_scene();
    }

    fn on_key(&mut self, events: &ActiveEventLoop, event: &KeyEvent) {
        let PhysicalKey::Code(key) = event.physical_key else { return };
        self.motion.advance(&mut self.settings, &self.live);
        let action = keyboard::action(
            key,
            &event.logical_key,
            self.modifiers,
            &self.settings,
            &self.live.renderer.application,
        );
        match action {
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

    fn on_gesture(&mut self, gesture: Gesture) {
        let height = self.surface.size().y as f32;
        let (motion, settings) = (&mut self.motion, &mut self.settings);
        match gesture {
            Gesture::Click(place) if self.panel.is_visible => {
                self.read_out(self.in_picture(place).as_uvec2());
            }
            Gesture::Click(_) => {}
            Gesture::Drag(MouseButton::Left, drag) => motion.drag_camera(drag / height, settings),
            Gesture::Drag(_, drag) => motion.drag_light(drag / height, settings),
            Gesture::Scroll(notches) => motion.scroll(notches, settings, &self.live.renderer.setup),
        }
    }

    /// Follows the mouse for shaders that ask, unless it is at work on the panel.
    fn on_mouse_moved(&mut self) {
        if self.live.running.asks_for(MOUSE) && !self.panel.covers(self.mouse.place) {
            self.settings.mouse = self.in_picture(self.mouse.place);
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
