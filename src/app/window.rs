//! An open window, and its frames. input.rs has its other events.

use std::rc::Rc;
use std::time::Instant;

use anyhow::Result;
use glam::UVec2;
use winit::dpi::LogicalSize;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::window::WindowAttributes;

use super::live::Live;
use super::motion::Motion;
use super::mouse::Mouse;
use super::panel::Panel;
use super::reload::Files;
use super::tasks::Tasks;
use crate::gl::{Gpu, WindowSurface};
use crate::render::Audit;
use crate::render::gpu_scene::GpuScene;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;

#[derive(Clone, Copy)]
pub struct WindowOptions {
    pub has_panel: bool,
    pub is_tracing: bool,
}

/// All that a window starts from.
pub(super) struct Launch {
    pub shot: Shot,
    pub options: WindowOptions,
    /// Lets other threads wake the event loop.
    pub waker: EventLoopProxy<()>,
}

pub(super) struct Window {
    pub surface: Rc<WindowSurface>,
    pub settings: Settings,
    /// The settings that the picture shows. `None` once a file has changed.
    pub drawn: Option<Settings>,
    pub live: Live,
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
        let Launch { shot: Shot { scene, materials, settings }, options, waker } = launch;
        let size = LogicalSize::new(settings.size.x, settings.size.y);
        let attributes = WindowAttributes::default().with_title("glapp").with_inner_size(size);
        let (gpu, surface) = Gpu::with_window(events, attributes)?;

        let gpu_scene = GpuScene::new(&gpu, scene, materials, settings.tile)?;
        let mut files = Files::new(&gpu_scene, &settings, waker.clone());
        Ok(Window {
            tasks: Tasks::start(&settings, &mut files, waker),
            motion: Motion::new(&gpu_scene.scene),
            live: Live::new(gpu_scene, files, settings.size)?,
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
        let size = self.surface.window.inner_size();
        if size.width == 0 || size.height == 0 {
            return Ok(()); // minimised
        }
        self.settings.size = UVec2::new(size.width, size.height);
        self.surface.resize(self.settings.size);
        self.motion.advance(&mut self.settings, &self.live.gpu_scene.scene);

        let is_new_picture = self.is_out_of_date();
        if is_new_picture {
            self.draw_scene()?;
        }
        let start = Instant::now();
        self.live.target.framebuffer.copy_to_window();
        self.run_panel(events);
        self.surface.present()?;
        if is_new_picture {
            self.trace_frame(start.elapsed());
        }

        // Start any check only now, so that it never holds up the picture of the same save.
        let has_new_list = match &mut self.tasks {
            Some(tasks) if self.panel.is_visible => tasks.advance(),
            _ => false,
        };
        if has_new_list || self.motion.is_moving() || self.is_out_of_date() {
            self.surface.window.request_redraw();
        }
        Ok(())
    }

    fn is_out_of_date(&self) -> bool {
        self.drawn.as_ref() != Some(&self.settings)
    }

    fn draw_scene(&mut self) -> Result<()> {
        let is_moving = self.motion.is_moving() || self.mouse.is_dragging();
        let was_stale = self.live.is_stale();
        self.live.draw(&self.settings, if is_moving { Audit::Skip } else { Audit::Now })?;
        if was_stale != self.live.is_stale() {
            // Say so in the title, in case the panel is hidden.
            let title = if was_stale { "glapp" } else { "glapp (stale: see the terminal)" };
            self.surface.window.set_title(title);
        }
        self.refresh_readout();
        self.drawn = Some(self.settings.clone());
        Ok(())
    }
}
