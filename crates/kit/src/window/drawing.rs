//! An open window, and its frames. input.rs has its other events.

use std::rc::Rc;
use std::time::Instant;

use anyhow::Result;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::ModifiersState;

use super::launch::Launch;
use super::live::Live;
use super::motion::Motion;
use super::mouse::Mouse;
use super::panel::Panel;
use super::quality::{Picture, Quality};
use super::reload::Files;
use super::tasks::Tasks;
use super::wipe::Wipe;
use crate::Settings;
use crate::renderer::{self, Renderer};
use gl::{Gpu, WindowSurface};
use project::console::print_notes;

pub(super) struct Window {
    pub surface: Rc<WindowSurface>,
    pub settings: Settings,
    /// What the picture shows. `None` once a file has changed.
    pub drawn: Option<Picture>,
    pub live: Live,
    pub quality: Quality,
    pub wipe: Wipe,
    pub panel: Panel,
    /// `None` unless the shaders are a project's own.
    pub tasks: Option<Tasks>,
    pub motion: Motion,
    pub mouse: Mouse,
    pub modifiers: ModifiersState,
    pub is_tracing: bool,
}

impl Window {
    pub fn open(events: &ActiveEventLoop, launch: Launch) -> Result<Window> {
        let (gpu, surface) = Gpu::with_window(events, launch.attributes(events))?;
        let Launch { application, request, options, waker } = launch;
        let (renderer, mut settings) = Renderer::open(&gpu, &application, &request)?;
        print_notes(&renderer.setup.notes);
        let files = Files::new(&renderer, &settings, waker.clone());
        let mut live = Live::new(renderer, files)?;
        live.update_parameters(&mut settings);
        if live.files.shaders.is_ok() {
            print_notes(&renderer::review_choices(&settings)?);
        }
        Ok(Window {
            tasks: Tasks::start(&settings, &mut live.files, waker),
            motion: Motion::new(&live.renderer.setup),
            live,
            quality: Quality::default(),
            wipe: Wipe::default(),
            panel: Panel::new(&gpu, &surface.window, options.has_panel)?,
            surface,
            settings,
            drawn: None,
            mouse: Mouse::default(),
            modifiers: ModifiersState::empty(),
            is_tracing: options.is_tracing,
        })
    }

    /// Puts one frame on the screen: the scene, and the panel over it.
    pub fn draw(&mut self, events: &ActiveEventLoop) -> Result<()> {
        events.set_control_flow(ControlFlow::Wait);
        let Some(size) = self.surface.follow_window() else { return Ok(()) };
        self.settings.size = self.live.renderer.gpu().driver.fitted(size);
        self.motion.advance(&mut self.settings, &self.live);

        // While things move, the picture may be a small one. At rest, each frame makes it smoother.
        let frame = self.quality.next_frame(&self.settings, &self.motion, &self.live);
        let is_new_picture = self.drawn.as_ref() != Some(&frame);
        if is_new_picture {
            self.live.draw(&frame.scaled(&frame.settings), frame.audit());
            self.wipe.draw(&mut self.live, &frame);
            self.on_new_picture(frame);
        } else {
            self.quality.refine(&mut self.live, &self.settings);
        }

        let start = Instant::now();
        self.live.renderer.gpu().reset();
        self.live.target.framebuffer.copy_to_window(size, size.x);
        self.wipe.copy_to_window(size);
        self.run_panel(events, size);
        self.surface.present()?;
        self.on_presented(is_new_picture, start.elapsed());
        Ok(())
    }
}
