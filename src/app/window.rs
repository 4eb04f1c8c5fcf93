//! An open window: its events, and its frames.

use std::rc::Rc;

use anyhow::Result;
use glam::{UVec2, Vec2};
use winit::dpi::LogicalSize;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::PhysicalKey;

use super::keyboard::{self, Action};
use super::motion::Motion;
use crate::asset::material::Material;
use crate::asset::{files, formats};
use crate::assignment::Feature;
use crate::console::{notice, say};
use crate::gl::{Gpu, Precision, Target, WindowSurface};
use crate::render::{Pipeline, Renderer};
use crate::scene::Scene;
use crate::scene::settings::{Features, Settings};

pub struct Window {
    surface: Rc<WindowSurface>,
    settings: Settings,
    renderer: Renderer,
    pipeline: Pipeline,
    target: Target,
    /// The settings that `target` shows.
    drawn: Option<Settings>,
    motion: Motion,
    cursor: Vec2,
    dragging: Option<MouseButton>,
}

impl Window {
    pub fn open(
        events: &ActiveEventLoop,
        scene: Scene,
        material: Material,
        settings: Settings,
    ) -> Result<Window> {
        let size = LogicalSize::new(settings.size.x, settings.size.y);
        let attributes =
            winit::window::Window::default_attributes().with_title("glapp").with_inner_size(size);
        let (gpu, surface) = Gpu::with_window(events, attributes)?;
        let pipeline = Pipeline::load(&gpu, &settings)?;
        if let Some(shortfall) = pipeline.shortfall(settings.features.with(Feature::Displace, true))
        {
            notice!("note: {shortfall}");
        }
        Ok(Window {
            surface,
            motion: Motion::new(&scene),
            renderer: Renderer::new(&gpu, scene, material, &settings)?,
            target: Target::new(&gpu, settings.size, Precision::Bytes)?,
            pipeline,
            settings,
            drawn: None,
            cursor: Vec2::ZERO,
            dragging: None,
        })
    }

    pub fn handle(&mut self, events: &ActiveEventLoop, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => self.draw()?,
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::Resized(_) => self.surface.window.request_redraw(),
            WindowEvent::Focused(false) => self.motion.release_all(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if !event.repeat => {
                self.on_key(events, event)?;
            }
            WindowEvent::MouseInput { state, button, .. } => {
                self.dragging = state.is_pressed().then_some(*button);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let cursor = Vec2::new(position.x as f32, position.y as f32);
                let drag = (cursor - std::mem::replace(&mut self.cursor, cursor))
                    / self.settings.size.y as f32;
                match self.dragging {
                    Some(MouseButton::Left) => self.motion.drag_camera(drag, &mut self.settings),
                    Some(MouseButton::Right) => self.motion.drag_light(drag, &mut self.settings),
                    _ => {}
                }
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                self.motion.scroll(*notches, &mut self.settings, &self.renderer.scene);
            }
            _ => {}
        }
        if self.motion.is_moving() || self.drawn.as_ref() != Some(&self.settings) {
            self.surface.window.request_redraw();
        }
        Ok(())
    }

    fn on_key(&mut self, events: &ActiveEventLoop, event: &KeyEvent) -> Result<()> {
        let PhysicalKey::Code(key) = event.physical_key else { return Ok(()) };
        self.motion.advance(&mut self.settings, &self.renderer.scene);
        self.motion.release(key);
        let features: &mut Features = &mut self.settings.features;
        match keyboard::action(key, &event.logical_key).filter(|_| event.state.is_pressed()) {
            Some(action @ (Action::Move(_) | Action::MoveLight(_))) => {
                self.motion.hold(key, action)
            }
            Some(Action::Toggle(feature)) => {
                *features = features.with(feature, !features.has(feature))
            }
            Some(Action::Preset(preset)) => *features = keyboard::with_preset(*features, preset),
            Some(Action::SwitchCamera) => {
                self.motion.switch_camera(&mut self.settings, &self.renderer.scene)
            }
            Some(Action::Reload) => self.reload().unwrap_or_else(|error| notice!("{error:#}")),
            Some(Action::Screenshot) => {
                let path = files::unused_picture_name();
                formats::save(&self.target.image(), &path)?;
                say!("{}", path.display());
            }
            Some(Action::Quit) => events.exit(),
            None => {}
        }
        Ok(())
    }

    fn reload(&mut self) -> Result<()> {
        let mut pipeline = Pipeline::load(&self.renderer.gpu, &self.settings)?;
        self.renderer.draw(&mut pipeline, &self.settings, &self.target)?;
        self.pipeline = pipeline;
        self.drawn = None;
        Ok(())
    }

    fn draw(&mut self) -> Result<()> {
        let size = self.surface.window.inner_size();
        self.settings.size = UVec2::new(size.width, size.height).max(UVec2::ONE);
        self.motion.advance(&mut self.settings, &self.renderer.scene);
        if self.target.size != self.settings.size {
            self.surface.resize(self.settings.size);
            self.target = Target::new(&self.renderer.gpu, self.settings.size, Precision::Bytes)?;
        }
        if self.drawn.as_ref() != Some(&self.settings) {
            self.renderer.draw(&mut self.pipeline, &self.settings, &self.target)?;
            self.drawn = Some(self.settings.clone());
        }
        self.target.copy_to_window();
        self.surface.present()
    }
}
