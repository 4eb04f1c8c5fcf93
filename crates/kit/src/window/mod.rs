//! The window. It sleeps until something changes, and then draws one frame.

mod actions;
mod after_frame;
mod command;
mod drawing;
mod input;
mod keyboard;
pub mod launch;
mod live;
mod motion;
mod mouse;
mod overlay;
pub mod panel;
mod quality;
mod reload;
mod tasks;
mod watch;
mod wipe;

use anyhow::Result;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowId;

use crate::Application;
use crate::renderer::Request;
use drawing::Window;
use gl::Events;
use launch::{Launch, WindowOptions};

/// Runs the event loop until the user quits.
pub fn run(
    events: Events,
    application: Application,
    request: Request,
    options: WindowOptions,
) -> Result<()> {
    let launch = Launch { application, request, options, waker: events.create_proxy() };
    let mut app = App { launch: Some(launch), window: None, result: Ok(()) };
    events.run_app(&mut app)?;
    app.result
}

/// winit lets a window open only once its loop runs, and takes no errors back.
struct App {
    launch: Option<Launch>,
    window: Option<Window>,
    result: Result<()>,
}

impl App {
    fn stop(&mut self, events: &ActiveEventLoop, error: anyhow::Error) {
        self.result = Err(error);
        events.exit();
    }
}

impl ApplicationHandler for App {
    /// Opens the window, once the loop runs.
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let Some(launch) = self.launch.take() else { return };
        match Window::open(events, launch) {
            Ok(window) => self.window = Some(window),
            Err(error) => self.stop(events, error),
        }
    }

    /// Draws a frame, or takes a key or the mouse.
    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(window) = &mut self.window else { return };
        if event != WindowEvent::RedrawRequested {
            window.on_event(events, &event);
        } else if let Err(error) = window.draw(events) {
            self.stop(events, error);
        }
    }

    /// Wakes up for another thread, which has seen a file saved or has checked the tasks.
    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Some(window) = &mut self.window {
            window.on_wake();
        }
    }

    /// Wakes up at a time that the panel asked for, such as to show a tooltip.
    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(window)) = (cause, &self.window) {
            window.on_timer(events);
        }
    }

    /// Frees the GL objects while the display is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.window = None;
    }
}
