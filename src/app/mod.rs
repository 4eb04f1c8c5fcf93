//! The window. It sleeps until something changes, and then draws one frame.

mod display;
mod keyboard;
mod motion;
mod window;

use anyhow::Result;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use crate::asset::material::Material;
use crate::scene::Scene;
use crate::scene::settings::Settings;
pub use display::connect_to_display;
use window::Window;

/// Runs until the user quits.
pub fn run(events: EventLoop<()>, scene: Scene, settings: Settings) -> Result<()> {
    let material = Material::load(&settings.maps)?;
    let mut app = App { waiting: Some((scene, material, settings)), window: None, outcome: Ok(()) };
    events.run_app(&mut app)?;
    app.outcome
}

/// winit lets a window open only once its loop runs, and takes no errors back.
struct App {
    waiting: Option<(Scene, Material, Settings)>,
    window: Option<Window>,
    outcome: Result<()>,
}

impl App {
    fn stop_on_error(&mut self, events: &ActiveEventLoop, result: Result<()>) {
        if result.is_err() {
            self.outcome = result;
            events.exit();
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some((scene, material, settings)) = self.waiting.take() {
            let opened = Window::open(events, scene, material, settings);
            let result = opened.map(|window| self.window = Some(window));
            self.stop_on_error(events, result);
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(window) = &mut self.window {
            let result = window.handle(events, &event);
            self.stop_on_error(events, result);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // GL objects must go while the display is still connected.
        self.window = None;
    }
}
