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
use super::quality::{Frame, Quality};
use super::reload::Files;
use super::tasks::Tasks;
use super::wipe::Wipe;
use crate::gl::{Gpu, WindowSurface};
use crate::render::gpu_scene::GpuScene;
use crate::scene::settings::Settings;
use crate::scene::shot::Shot;

pub(super) struct Window {
    pub surface: Rc<WindowSurface>,
    pub settings: Settings,
    /// What the picture shows. `None` once a file has changed.
    pub drawn: Option<Frame>,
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
        let Launch { shot: Shot { scene, materials, settings }, options, waker } = launch;
        let gpu_scene = GpuScene::new(&gpu, scene, materials, settings.tile)?;
        let mut files = Files::new(&gpu_scene, &settings, waker.clone());
        Ok(Window {
            tasks: Tasks::start(&settings, &mut files, waker),
            motion: Motion::new(&gpu_scene.scene),
            live: Live::new(gpu_scene, files)?,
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
        self.settings.size = self.live.gpu_scene.gpu.driver.fitted(size);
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
        self.live.target.framebuffer.copy_to_window(size, size.x);
        self.wipe.copy_to_window(size);
        self.run_panel(events, size);
        self.surface.present()?;
        self.on_presented(is_new_picture, start.elapsed());
        Ok(())
    }
}
