//! What the window does about keys, the mouse, the panel and saved files.

use std::path::Path;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2};
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::PhysicalKey;

use super::command::render_command;
use super::keyboard::{self, Action};
use super::motion::{CameraMode, Motion};
use super::mouse::Gesture;
use super::panel::Clicked;
use super::panel::subject::Subject;
use super::window::Window;
use crate::asset::formats;
use crate::console::{notice, say};
use crate::project::layout::OWN_LOOK_FILE;
use crate::project::{self, files};
use crate::render::readout;
use crate::scene::view::View;
use crate::term::own_look;
use crate::words::Choice;

impl Window {
    pub fn on_event(&mut self, events: &ActiveEventLoop, event: &WindowEvent) {
        let was_typing = self.panel.is_typing();
        if self.panel.on_event(&self.surface.window, event) {
            self.redraw();
        }
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::DroppedFile(path) => self.on_drop(path),
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.redraw(),
            // The keys' releases will go to another window.
            WindowEvent::Focused(false) => self.motion.release_all(),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let is_for_panel = was_typing && event.state.is_pressed();
                if !event.repeat && !is_for_panel {
                    self.on_key(events, event);
                }
            }
            _ => {}
        }
        if let Some(gesture) = self.mouse.gesture(event, self.panel.covers(self.mouse.place)) {
            self.on_gesture(gesture);
            self.redraw();
        }
    }

    /// Reads again any files that have been saved.
    pub fn on_wake(&mut self) {
        self.redraw();
        let saved = self.live.files.reload_saved(&mut self.live.gpu_scene, &self.settings);
        if saved.is_empty() {
            return;
        }
        self.on_files_changed();
        let last_save = saved.iter().filter_map(|file| file.metadata().ok()?.modified().ok()).max();
        if self.is_tracing
            && let Some(Ok(age)) = last_save.map(|time| time.elapsed())
        {
            notice!("trace: read {:.1} ms after the save", milliseconds(age));
        }
    }

    pub fn on_timer(&self, events: &ActiveEventLoop) {
        events.set_control_flow(ControlFlow::Wait);
        self.redraw();
    }

    fn redraw(&self) {
        self.surface.window.request_redraw();
    }

    fn on_files_changed(&mut self) {
        self.drawn = None;
        if let Some(tasks) = &mut self.tasks {
            tasks.on_save();
        }
    }

    fn on_drop(&mut self, path: &Path) {
        self.live.files.open(path, &mut self.live.gpu_scene, &mut self.settings);
        self.motion = Motion::new(&self.live.gpu_scene.scene);
        self.drawn = None;
        self.redraw();
    }

    fn on_key(&mut self, events: &ActiveEventLoop, event: &KeyEvent) {
        let PhysicalKey::Code(key) = event.physical_key else { return };
        self.motion.advance(&mut self.settings, &self.live.gpu_scene.scene);
        self.motion.release(key);
        if event.state.is_pressed() {
            match keyboard::action(key, &event.logical_key, self.modifiers, &self.settings.setup) {
                Some(held @ (Action::Move(_) | Action::MoveLight(_))) => {
                    self.motion.hold(key, held)
                }
                Some(action) => self.act(events, action),
                None => {}
            }
        }
        self.redraw();
    }

    fn act(&mut self, events: &ActiveEventLoop, action: Action) {
        let settings = &mut self.settings;
        match action {
            Action::Move(_) | Action::MoveLight(_) => {} // these act for as long as they are held
            Action::Toggle(slot) => {
                settings.features.set(slot, !settings.features.has(slot));
                if let Some(obstacle) = self.live.running.obstacle(slot, settings) {
                    notice!(
                        "note: {} does nothing: {obstacle}",
                        settings.setup.switches[slot.0].name
                    );
                }
            }
            Action::Preset(preset) => keyboard::apply_preset(&mut settings.features, preset),
            Action::StepView(step) => {
                let index = (settings.view as isize + step).rem_euclid(View::ALL.len() as isize);
                settings.view = View::ALL[index as usize];
            }
            Action::SwitchCamera => self.motion.switch_camera(settings, &self.live.gpu_scene.scene),
            Action::TogglePanel => self.panel.is_visible = !self.panel.is_visible,
            Action::Reload => {
                self.live.files.reload_all(&mut self.live.gpu_scene, settings);
                self.on_files_changed();
            }
            Action::CopyCommand => {
                let command = render_command(settings, &self.live.gpu_scene.scene);
                say!("{command}");
                self.panel.copy(command);
            }
            Action::KeepDepth => {
                match project::to_check().and_then(|top| own_look::keep_depth(&top, settings.depth))
                {
                    Ok(()) => say!("{OWN_LOOK_FILE} now has the depth {}.", settings.depth),
                    Err(error) => notice!("error: {error:#}"),
                }
            }
            Action::Screenshot => {
                let path = files::unused_picture_name();
                match formats::save(&self.live.target.image(), &path) {
                    Ok(()) => say!("{}", path.display()),
                    Err(error) => notice!("error: {error:#}"),
                }
            }
            Action::Quit => events.exit(),
        }
    }

    fn on_gesture(&mut self, gesture: Gesture) {
        let height = self.settings.size.y as f32;
        let settings = &mut self.settings;
        match gesture {
            Gesture::Click(place) if self.panel.is_visible => {
                // The mouse counts from the top, and GL from the bottom.
                self.read_out(Vec2::new(place.x, height - 1.0 - place.y.floor()).as_uvec2());
            }
            Gesture::Click(_) => {}
            Gesture::Drag(MouseButton::Left, drag) => {
                self.motion.drag_camera(drag / height, settings)
            }
            Gesture::Drag(_, drag) => self.motion.drag_light(drag / height, settings),
            Gesture::Scroll(notches) => {
                self.motion.scroll(notches, settings, &self.live.gpu_scene.scene)
            }
        }
    }

    /// Draws the panel, and does what its buttons ask.
    pub fn run_panel(&mut self, events: &ActiveEventLoop) {
        let mut subject = Subject {
            settings: &mut self.settings,
            live: &self.live,
            tasks: self.tasks.as_ref(),
            is_walking: self.motion.mode == CameraMode::Walk,
            actions: Vec::new(),
        };
        let delay = self.panel.draw(&self.surface.window, &mut subject);
        if let Some(time) = delay.and_then(|delay| Instant::now().checked_add(delay)) {
            events.set_control_flow(ControlFlow::WaitUntil(time));
        }
        for action in subject.actions {
            self.act(events, action);
        }
    }

    /// Reads the clicked pixel out again, unless the camera has moved it to some other stone.
    pub fn refresh_readout(&mut self) {
        let has_moved =
            self.drawn.as_ref().is_some_and(|drawn| drawn.camera != self.settings.camera);
        if let Some(Clicked { pixel, .. }) = self.panel.clicked.take()
            && !has_moved
        {
            self.read_out(pixel);
        }
    }

    fn read_out(&mut self, pixel: UVec2) {
        let pixel = pixel.min(self.settings.size - 1);
        let readout =
            readout::take(&mut self.live.gpu_scene, &self.live.running, &self.settings, pixel);
        if self.is_tracing
            && let Ok(Some(readout)) = &readout
        {
            notice!("trace: probed\n{readout}");
        }
        self.panel.clicked = Some(Clicked { pixel, readout });
    }

    pub fn trace_frame(&self, time_to_show: Duration) {
        if self.is_tracing {
            notice!(
                "trace: drawn in {:.1} ms, shown in {:.1} ms, {} GL objects",
                milliseconds(self.live.frame_time),
                milliseconds(time_to_show),
                self.live.gpu_scene.gpu.count_objects()
            );
        }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
