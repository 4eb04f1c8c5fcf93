//! The window. It sleeps until something changes, and then draws one frame.

mod actions;
mod command;
mod drawing;
mod input;
mod keyboard;
mod live;
mod motion;
pub mod panel;
mod rebuild;
mod tasks;
mod watch;
mod wipe;

use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use gl::{Events, Gpu, WindowSurface};
use glam::Vec2;
use project::print_notes;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::window::{WindowAttributes, WindowId};

use crate::pace::Pace;
use crate::renderer::{Renderer, Request};
use crate::samples::Samples;
use crate::{Application, Settings, renderer};
use drawing::Picture;
use input::Press;
use live::Live;
use motion::Motion;
use panel::Panel;
use rebuild::Rebuild;
pub use rebuild::restart::use_stand_ins;
use rebuild::resume::Resume;
use tasks::Tasks;
use wipe::Wipe;

/// The rest of the screen is left for the window's frame and the desktop's bars.
const SHARE_OF_SCREEN: f32 = 0.9;

#[derive(clap::Args)]
pub struct Options {
    /// Start with the panel hidden. Tab shows it
    #[arg(long, help_heading = "Window options")]
    no_panel: bool,
    /// Print how long each reload and frame took, and how many GL objects exist
    #[arg(long, help_heading = "Window options")]
    trace: bool,
    /// Take over from the window of the program that this one replaces
    #[arg(long, hide = true, value_parser = Resume::parse)]
    pub resume: Option<Resume>,
    /// Only find out whether the scene opens
    #[arg(long, hide = true)]
    pub try_scene: bool,
}

/// Opens the scene with no window. Where a driver needs a window, the scene is taken on trust.
pub fn try_scene(application: &Application, request: &Request) -> Result<()> {
    let Ok(gpu) = Gpu::without_window() else { return Ok(()) };
    Renderer::open(&gpu, application, request).map(drop)
}

/// Runs the event loop until the user quits, or a new build takes over.
pub fn run(
    events: Events,
    application: &Application,
    request: &Request,
    options: Options,
) -> Result<()> {
    let waker = events.create_proxy();
    let mut app = App { application, request, options, waker, window: None, result: Ok(None) };
    events.run_app(&mut app)?;
    match app.result? {
        Some((program, arguments)) => rebuild::restart::restart(&program, &arguments),
        None => Ok(()),
    }
}

/// winit lets a window open only once its loop runs, and its callbacks cannot return an error.
struct App<'a> {
    application: &'a Application,
    request: &'a Request,
    options: Options,
    /// Lets other threads wake the event loop.
    waker: EventLoopProxy<()>,
    window: Option<Window>,
    /// The program that is to take over, if any, and its arguments.
    result: Result<Option<(PathBuf, Vec<String>)>>,
}

impl App<'_> {
    fn stop(&mut self, events: &ActiveEventLoop, error: anyhow::Error) {
        self.result = Err(error);
        events.exit();
    }
}

impl ApplicationHandler for App<'_> {
    /// Opens the window, once the loop runs.
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.window.is_some() {
            return;
        }
        match Window::open(events, self) {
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

    /// Wakes up for another thread, which has seen a file saved, a check end or a build end.
    fn user_event(&mut self, events: &ActiveEventLoop, (): ()) {
        let Some(window) = &mut self.window else { return };
        window.on_wake();
        if let Some(next) = window.follow_rust() {
            self.result = Ok(Some(next));
            events.exit();
        }
    }

    /// Wakes up at a time that the panel asked for, such as to show a tooltip.
    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(window)) = (cause, &self.window) {
            events.set_control_flow(ControlFlow::Wait);
            window.redraw();
        }
    }

    /// Frees the GL objects while the display is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.window = None;
    }
}

/// An open window. drawing.rs draws its frames, and input.rs and actions.rs handle its other events.
struct Window {
    surface: Rc<WindowSurface>,
    settings: Settings,
    /// What the picture shows. `None` once a file has changed.
    drawn: Option<Picture>,
    live: Live,
    pace: Pace,
    /// Whether the picture is still to be made smooth, and the samples that it has so far.
    is_refining: bool,
    samples: Option<Samples>,
    wipe: Wipe,
    panel: Panel,
    /// `None` unless the shaders are a project's own.
    tasks: Option<Tasks>,
    /// `None` outside a project.
    rebuild: Option<Rebuild>,
    motion: Motion,
    /// Where the mouse is, in pixels from the top left.
    pointer: Vec2,
    press: Option<Press>,
    modifiers: ModifiersState,
    is_tracing: bool,
}

impl Window {
    fn open(events: &ActiveEventLoop, app: &App<'_>) -> Result<Window> {
        let App { application, request, options, waker, .. } = app;
        let mut attributes = attributes(events, request);
        if let Some(resume) = &options.resume {
            attributes = resume.restore_place(attributes);
        }
        let (gpu, surface) = Gpu::with_window(events, attributes)?;
        let (renderer, mut settings) = Renderer::open(&gpu, application, request)?;
        print_notes(&renderer.setup.notes);
        let mut live = Live::new(renderer, &mut settings, waker.clone())?;
        if live.newest.is_ok() && options.resume.is_none() {
            print_notes(&renderer::review_choices(&settings)?);
        }
        rebuild::restart::collect_old_children();
        let built = options.resume.as_ref().map(|resume| resume.built);
        let mut window = Window {
            tasks: Tasks::start(&settings, &mut live.watcher, waker.clone()),
            rebuild: Rebuild::watch(application.built_with, built, waker.clone()),
            motion: Motion::new(&live.renderer.setup),
            live,
            pace: Pace::default(),
            is_refining: false,
            samples: None,
            wipe: Wipe::default(),
            panel: Panel::new(&gpu, &surface.window, !options.no_panel)?,
            surface,
            settings,
            drawn: None,
            pointer: Vec2::ZERO,
            press: None,
            modifiers: ModifiersState::empty(),
            is_tracing: options.trace,
        };
        if let Some(resume) = &options.resume {
            resume.restore_tools(&mut window);
        }
        Ok(window)
    }

    fn is_building(&self) -> bool {
        self.rebuild.as_ref().is_some_and(Rebuild::is_busy)
    }

    fn redraw(&self) {
        self.surface.window.request_redraw();
    }
}

fn attributes(events: &ActiveEventLoop, request: &Request) -> WindowAttributes {
    let mut size = request.settings.size.as_vec2();
    if let Some(screen) = screen_size(events).filter(|_| !request.is_size_chosen) {
        size = size.min(SHARE_OF_SCREEN * screen).round();
    }
    let size = LogicalSize::new(size.x, size.y);
    WindowAttributes::default().with_title("glapp").with_inner_size(size)
}

/// Measures the screen in logical pixels. Wayland has no primary monitor, and a virtual one may have no size.
fn screen_size(events: &ActiveEventLoop) -> Option<Vec2> {
    let monitor = events.primary_monitor().or_else(|| events.available_monitors().next())?;
    let size: LogicalSize<f32> = monitor.size().to_logical(monitor.scale_factor());
    Some(Vec2::new(size.width, size.height)).filter(|size| size.min_element() > 100.0)
}
