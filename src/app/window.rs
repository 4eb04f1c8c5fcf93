//! An open window: its events, and its frames.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Instant, SystemTime};

use anyhow::Result;
use clap::ValueEnum;
use glam::{UVec2, Vec2};
use winit::dpi::LogicalSize;
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::{ModifiersState, PhysicalKey};

use super::Launch;
use super::keyboard::{self, Action};
use super::live::Live;
use super::motion::{CameraMode, Motion};
use super::mouse::{Gesture, Mouse};
use super::panel::{Panel, Probed, Subject};
use super::tasks::Tasks;
use crate::asset::{files, formats};
use crate::console::{notice, say};
use crate::gl::{Gpu, WindowSurface};
use crate::render::{Audit, Renderer};
use crate::scene::command::render_command;
use crate::scene::settings::{Settings, View};

pub struct Window {
    surface: Rc<WindowSurface>,
    settings: Settings,
    live: Live,
    panel: Panel,
    tasks: Option<Tasks>,
    /// The settings that the picture shows. `None` once a file has changed.
    drawn: Option<Settings>,
    probed: Option<Probed>,
    motion: Motion,
    mouse: Mouse,
    modifiers: ModifiersState,
    is_tracing: bool,
}

impl Window {
    pub fn open(events: &ActiveEventLoop, launch: Launch) -> Result<Window> {
        let Launch { scene, materials, settings, options, watcher, tasks } = launch;
        let size = LogicalSize::new(settings.size.x, settings.size.y);
        let attributes =
            winit::window::Window::default_attributes().with_title("glapp").with_inner_size(size);
        let (gpu, surface) = Gpu::with_window(events, attributes)?;
        Ok(Window {
            motion: Motion::new(&scene),
            live: Live::new(
                Renderer::with_materials(&gpu, scene, materials, &settings)?,
                &settings,
                watcher,
            )?,
            panel: Panel::new(&gpu, &surface.window, !options.no_panel)?,
            surface,
            settings,
            tasks,
            drawn: None,
            probed: None,
            mouse: Mouse::default(),
            modifiers: ModifiersState::empty(),
            is_tracing: options.trace,
        })
    }

    pub fn redraw(&self) {
        self.surface.window.request_redraw();
    }

    /// Another thread has seen files saved, or else has finished checking the tasks.
    pub fn on_wake(&mut self, saved: &[PathBuf]) {
        self.redraw();
        if saved.is_empty() {
            return;
        }
        self.tasks.iter_mut().for_each(Tasks::on_save);
        self.live.reload(&self.settings, saved);
        self.drawn = None;
        let saved_at = saved.iter().filter_map(|file| file.metadata().ok()?.modified().ok()).max();
        if let Some(age) = saved_at.and_then(|time| SystemTime::now().duration_since(time).ok()) {
            self.trace(|| format!("read {:.1} ms after the save", age.as_secs_f64() * 1e3));
        }
    }

    pub fn on_event(&mut self, events: &ActiveEventLoop, event: &WindowEvent) -> Result<()> {
        let is_typing = self.panel.is_typing();
        if self.panel.on_event(&self.surface.window, event) {
            self.redraw();
        }
        match event {
            WindowEvent::RedrawRequested => return self.draw(events),
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::DroppedFile(path) => self.on_drop(path),
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.redraw(),
            // The key's release will go to another window.
            WindowEvent::Focused(false) => self.motion.release_all(),
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if !(event.repeat || is_typing && event.state.is_pressed()) =>
            {
                self.on_key(events, event);
            }
            _ => {}
        }
        if let Some(gesture) = self.mouse.gesture(event, self.panel.covers(self.mouse.place)) {
            self.on_gesture(gesture);
            self.redraw();
        }
        Ok(())
    }

    fn on_drop(&mut self, path: &Path) {
        self.live.open(&mut self.settings, path).unwrap_or_else(|error| self.live.report(&error));
        self.motion = Motion::new(&self.live.renderer.scene);
        self.drawn = None;
        self.redraw();
    }

    fn on_key(&mut self, events: &ActiveEventLoop, event: &KeyEvent) {
        let PhysicalKey::Code(key) = event.physical_key else { return };
        self.motion.advance(&mut self.settings, &self.live.renderer.scene);
        self.motion.release(key);
        match keyboard::action(key, &event.logical_key, self.modifiers)
            .filter(|_| event.state.is_pressed())
        {
            Some(action @ (Action::Move(_) | Action::MoveLight(_))) => {
                self.motion.hold(key, action)
            }
            Some(action) => self.act(events, action),
            None => {}
        }
        self.redraw();
    }

    fn act(&mut self, events: &ActiveEventLoop, action: Action) {
        let settings = &mut self.settings;
        match action {
            Action::Move(_) | Action::MoveLight(_) => {} // these act for as long as they are held
            Action::Toggle(feature) => {
                settings.features =
                    settings.features.with(feature, !settings.features.has(feature));
                if let Some(obstacle) = self.live.running.obstacle(feature) {
                    notice!("note: {} does nothing: {obstacle}", feature.name());
                }
            }
            Action::Preset(preset) => {
                settings.features = keyboard::with_preset(settings.features, preset)
            }
            Action::StepView(step) => {
                let views = View::value_variants();
                settings.view = views
                    [(settings.view as isize + step).rem_euclid(views.len() as isize) as usize];
            }
            Action::SwitchCamera => self.motion.switch_camera(settings, &self.live.renderer.scene),
            Action::TogglePanel => self.panel.is_visible ^= true,
            Action::Reload => {
                self.live.reload_shaders(settings);
                self.live.reload_maps(settings);
                self.tasks.iter_mut().for_each(Tasks::on_save);
                self.drawn = None;
            }
            Action::CopyCommand => {
                let command = render_command(settings, &self.live.renderer.scene);
                say!("{command}");
                self.panel.copy(command);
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
        let size = self.settings.size.as_vec2();
        match gesture {
            Gesture::Click(place) if self.panel.is_visible => {
                let pixel = Vec2::new(place.x, size.y - 1.0 - place.y.floor());
                self.probe(pixel.as_uvec2());
            }
            Gesture::Click(_) => {}
            Gesture::Drag(MouseButton::Left, drag) => {
                self.motion.drag_camera(drag / size.y, &mut self.settings)
            }
            Gesture::Drag(_, drag) => self.motion.drag_light(drag / size.y, &mut self.settings),
            Gesture::Scroll(notches) => {
                self.motion.scroll(notches, &mut self.settings, &self.live.renderer.scene)
            }
        }
    }

    fn probe(&mut self, pixel: UVec2) {
        let pixel = pixel.min(self.settings.size - 1);
        let outcome = self.live.renderer.probe(&self.live.running, &self.settings, pixel);
        if let Ok(Some(probe)) = &outcome {
            self.trace(|| format!("probed\n{probe}"));
        }
        self.probed = Some(Probed { pixel, outcome });
    }

    fn draw(&mut self, events: &ActiveEventLoop) -> Result<()> {
        events.set_control_flow(ControlFlow::Wait);
        let size = self.surface.window.inner_size();
        if size.width == 0 || size.height == 0 {
            return Ok(()); // minimised
        }
        self.settings.size = UVec2::new(size.width, size.height);
        self.surface.resize(self.settings.size);
        self.motion.advance(&mut self.settings, &self.live.renderer.scene);
        let is_new_picture = self.drawn.as_ref() != Some(&self.settings);
        if is_new_picture {
            self.draw_scene()?;
        }

        let start = Instant::now();
        self.live.target.copy_to_window();
        self.draw_panel(events);
        self.surface.present()?;
        if is_new_picture {
            let [drawn, shown] =
                [self.live.frame_time, start.elapsed()].map(|time| time.as_secs_f64() * 1e3);
            let gpu = &self.live.renderer.gpu;
            self.trace(|| {
                format!(
                    "drawn in {drawn:.1} ms, shown in {shown:.1} ms, {} GL objects",
                    gpu.count_objects()
                )
            });
        }
        // A check starts only now, so that it never holds up the picture of the same save.
        let has_new_list = self.panel.is_visible && self.tasks.as_mut().is_some_and(Tasks::advance);
        if has_new_list || self.motion.is_moving() || self.drawn.as_ref() != Some(&self.settings) {
            self.redraw();
        }
        Ok(())
    }

    fn draw_scene(&mut self) -> Result<()> {
        let is_moving = self.motion.is_moving() || self.mouse.is_dragging();
        let was_stale = self.live.is_stale();
        self.live.draw(&self.settings, if is_moving { Audit::Skip } else { Audit::Now })?;
        if was_stale != self.live.is_stale() {
            // With the panel hidden, the title is the one sign.
            self.surface.window.set_title(if was_stale {
                "glapp"
            } else {
                "glapp (stale: see the terminal)"
            });
        }

        // A probe follows edits, but not the camera: its pixel would be some other stone.
        let has_moved =
            self.drawn.as_ref().is_some_and(|drawn| drawn.camera != self.settings.camera);
        if let Some(Probed { pixel, .. }) = self.probed.take().filter(|_| !has_moved) {
            self.probe(pixel);
        }
        self.drawn = Some(self.settings.clone());
        Ok(())
    }

    fn draw_panel(&mut self, events: &ActiveEventLoop) {
        let mut subject = Subject {
            settings: &mut self.settings,
            live: &self.live,
            tasks: self.tasks.as_ref(),
            probed: &mut self.probed,
            is_walking: self.motion.mode == CameraMode::Walk,
            actions: Vec::new(),
        };
        let Some(output) = self.panel.run(&self.surface.window, &mut subject) else { return };
        let actions = subject.actions;
        let delay = self.panel.paint(output, self.settings.size);
        if let Some(time) = Instant::now().checked_add(delay) {
            events.set_control_flow(ControlFlow::WaitUntil(time));
        }
        actions.into_iter().for_each(|action| self.act(events, action));
    }

    fn trace(&self, message: impl FnOnce() -> String) {
        if self.is_tracing {
            notice!("trace: {}", message());
        }
    }
}
