//! The window. It sleeps until something changes, and then draws one frame.

mod keyboard;
mod live;
mod motion;
mod mouse;
mod panel;
mod tasks;
mod window;

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};

use anyhow::Result;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use crate::asset::folder;
use crate::asset::material::Material;
use crate::gl::Events;
use crate::scene::Scene;
use crate::scene::settings::Settings;
use crate::shader::watch::Watcher;
pub use panel::diagram::image as probe_diagram;
use tasks::Tasks;
use window::Window;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Window options")]
pub struct WindowOptions {
    /// Start with the panel hidden. Tab shows it
    #[arg(long)]
    no_panel: bool,
    /// Print how long each reload and frame took, and how many GL objects exist
    #[arg(long)]
    trace: bool,
}

/// All that a window starts from.
struct Launch {
    scene: Scene,
    materials: Vec<Material>,
    settings: Settings,
    options: WindowOptions,
    watcher: Watcher,
    /// `None` unless the shaders are the project's own.
    tasks: Option<Tasks>,
}

/// Runs until the user quits.
pub fn run(events: Events, scene: Scene, settings: Settings, options: WindowOptions) -> Result<()> {
    let (sender, saves) = channel();
    let waker = events.create_proxy();
    let mut watcher = Watcher::new(move |saved| {
        // Either fails only once the window has closed.
        let _ = sender.send(saved);
        let _ = waker.send_event(());
    });
    let tasks = folder::checkout().filter(|_| settings.shaders.is_none()).map(|project| {
        let waker = events.create_proxy();
        let (tasks, files) = Tasks::new(project, move || _ = waker.send_event(()));
        watcher.watch(files);
        tasks
    });
    let materials = scene.materials(&settings.maps)?;
    let launch = Some(Launch { scene, materials, settings, options, watcher, tasks });
    let mut app = App { launch, window: None, saves, outcome: Ok(()) };
    events.run_app(&mut app)?;
    app.outcome
}

/// winit lets a window open only once its loop runs, and takes no errors back.
struct App {
    launch: Option<Launch>,
    window: Option<Window>,
    saves: Receiver<Vec<PathBuf>>,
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
        if let Some(launch) = self.launch.take() {
            let result = Window::open(events, launch).map(|window| self.window = Some(window));
            self.stop_on_error(events, result);
        }
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(window)) = (cause, &self.window) {
            events.set_control_flow(ControlFlow::Wait);
            window.redraw();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Some(window) = &mut self.window {
            window.on_wake(&self.saves.try_iter().flatten().collect::<Vec<_>>());
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(window) = &mut self.window {
            let result = window.on_event(events, &event);
            self.stop_on_error(events, result);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // GL objects must go while the display is still connected.
        self.window = None;
    }
}
