//! Getting an OpenGL context, with a window or without one.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_void;
use std::mem::transmute;
use std::num::NonZeroU32;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};
use glam::UVec2;
use glow::HasContext;
use glutin::config::{Api, Config, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext,
    Version,
};
use glutin::display::{Display, GetGlDisplay};
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Window, WindowAttributes, WindowId};

use super::display::{Events, connect_to_display};
use super::driver::{Driver, DriverError};
use crate::watching;

const NO_DRIVER: &str = if cfg!(target_os = "linux") {
    "Install Mesa, which needs no graphics card. On Debian or Ubuntu: \
     sudo apt install libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri"
} else {
    "Install the newest driver from the maker of your graphics card. Remote desktops and virtual \
     machines often need 3D acceleration switched on."
};

type GetTexLevelParameter = unsafe extern "system" fn(u32, i32, u32, *mut i32);
type GetVertexAttribPointer = unsafe extern "system" fn(u32, u32, *mut *const c_void);

/// A current OpenGL context. Clones share it.
#[derive(Clone)]
pub struct Gpu {
    pub gl: Rc<glow::Context>,
    /// glow lacks these two functions.
    pub(crate) get_tex_level_parameter: GetTexLevelParameter,
    pub(crate) get_vertex_attrib_pointer: GetVertexAttribPointer,
    pub(crate) display: Display,
    pub driver: Rc<Driver>,
    /// Whatever must live for the context to stay current.
    _owner: Rc<dyn Any>,
}

impl Gpu {
    /// Makes a context for drawing to files. It needs no window where there is EGL, or on macOS.
    pub fn without_window() -> Result<Gpu> {
        #[cfg(target_os = "linux")]
        if let Some(gpu) = Gpu::on_egl_device(false) {
            return Ok(gpu);
        }
        #[cfg(target_os = "macos")]
        if let Some(gpu) = Gpu::on_cgl() {
            return Ok(gpu);
        }
        // Windows gives a context only to a window, and so does GLX.
        Gpu::with_hidden_window(
            connect_to_display().map_err(|_| no_driver("no device and no display"))?,
        )
    }

    /// Makes a context that needs no graphics card, and so can go on working inside a sandbox.
    #[cfg(target_os = "linux")]
    pub fn in_software() -> Result<Gpu> {
        Gpu::on_egl_device(true).ok_or_else(|| no_driver("Mesa's software driver is missing"))
    }

    /// A window may be made only while its event loop runs, so this runs the loop for that long.
    pub fn with_hidden_window(mut events: Events) -> Result<Gpu> {
        let mut opener = HiddenWindowOpener(None);
        events.run_app_on_demand(&mut opener).map_err(no_driver)?;
        let gpu = opener.0.context("the system made no window")??;
        Ok(Gpu { _owner: Rc::new((gpu._owner.clone(), events)), ..gpu })
    }

    #[cfg(target_os = "macos")]
    fn on_cgl() -> Option<Gpu> {
        use glutin::display::DisplayApiPreference;
        use winit::raw_window_handle::AppKitDisplayHandle;

        let template = ConfigTemplateBuilder::new().with_api(Api::OPENGL).build();
        // SAFETY: AppKit's display handle is empty, and no window is passed, so nothing can dangle.
        let config = unsafe {
            let display =
                Display::new(AppKitDisplayHandle::new().into(), DisplayApiPreference::Cgl);
            display.ok()?.find_configs(template).ok()?.next()?
        };
        let NotCurrentContext::Cgl(context) = core_context(&config, None).ok()?;
        Gpu::load(&config, Rc::new(context.make_current_surfaceless().ok()?)).ok()
    }

    #[cfg(target_os = "linux")]
    fn on_egl_device(in_software: bool) -> Option<Gpu> {
        use glutin::api::egl::{device::Device, display::Display};
        use glutin::config::ConfigSurfaceTypes;

        Device::query_devices().ok()?.find_map(|device| {
            if in_software && !device.extensions().contains("EGL_MESA_device_software") {
                return None;
            }
            let template = ConfigTemplateBuilder::new()
                .with_api(Api::OPENGL)
                .with_surface_type(ConfigSurfaceTypes::empty());
            // SAFETY: no native display or window is passed, so there is no handle to dangle.
            let config = unsafe {
                let display = Display::with_device(&device, None).ok()?;
                Config::Egl(display.find_configs(template.build()).ok()?.next()?)
            };
            let NotCurrentContext::Egl(context) = core_context(&config, None).ok()? else {
                return None;
            };
            let context = context.make_current_surfaceless().ok()?;
            Gpu::load(&config, Rc::new(context)).ok()
        })
    }

    pub fn with_window(
        events: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<(Gpu, Rc<WindowSurface>)> {
        let template = ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_alpha_size(0);
        let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
        let built = catch_unwind(AssertUnwindSafe(|| builder.build(events, template, plainest)));
        let (window, config) =
            built.map_err(|_| no_driver("no pixel format"))?.map_err(no_driver)?;
        let window = window.context("the system made no window")?;

        let context = core_context(&config, Some(window.window_handle()?.as_raw()))?;
        let attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: `WindowSurface` keeps the window for as long as the surface.
        let surface = unsafe { config.display().create_window_surface(&config, &attributes) };
        let surface = surface.map_err(no_driver)?;
        let context = context.make_current(&surface).map_err(no_driver)?;
        // Ask for vsync. Without it, walking merely draws more frames than the screen shows.
        let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));

        let owner = Rc::new(WindowSurface { context, surface, window, title: Cell::default() });
        Ok((Gpu::load(&config, owner.clone())?, owner))
    }

    /// Loads OpenGL's functions. `owner` holds a context of `config` that is current on this thread.
    fn load(config: &Config, owner: Rc<dyn Any>) -> Result<Gpu> {
        let display = config.display();
        // SAFETY: the context is current.
        let gl = unsafe {
            glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name))
        };
        // With no driver, Windows gives its own OpenGL 1.1, whatever version was asked for.
        let glow::Version { major, minor, .. } = *gl.version();
        if (major, minor) < (3, 3) {
            return Err(no_driver(format!("this one offers {major}.{minor}")));
        }
        let [level, pointer] = [c"glGetTexLevelParameteriv", c"glGetVertexAttribPointerv"]
            .map(|name| display.get_proc_address(name));
        // SAFETY: OpenGL gives the functions these signatures, and a null address becomes `None`.
        let functions = unsafe {
            (
                transmute::<*const c_void, Option<GetTexLevelParameter>>(level),
                transmute::<*const c_void, Option<GetVertexAttribPointer>>(pointer),
            )
        };
        let (Some(get_tex_level_parameter), Some(get_vertex_attrib_pointer)) = functions else {
            return Err(no_driver("a function is missing"));
        };
        let gpu = Gpu {
            driver: Rc::new(Driver::of(&gl)),
            gl: Rc::new(gl),
            get_tex_level_parameter,
            get_vertex_attrib_pointer,
            display,
            _owner: owner,
        };
        watching::start(&gpu);
        Ok(gpu)
    }

    /// Counts the GL objects that exist, by asking about each name. It is slow, and for finding leaks.
    pub fn count_objects(&self) -> usize {
        let gl = &self.gl;
        let mut count = 0;
        for name in (1..20_000).filter_map(NonZeroU32::new) {
            // SAFETY: GL may be asked about any name.
            let answers = unsafe {
                [
                    gl.is_program(glow::NativeProgram(name)),
                    gl.is_shader(glow::NativeShader(name)),
                    gl.is_texture(glow::NativeTexture(name)),
                    gl.is_buffer(glow::NativeBuffer(name)),
                    gl.is_framebuffer(glow::NativeFramebuffer(name)),
                    gl.is_renderbuffer(glow::NativeRenderbuffer(name)),
                ]
            };
            count += answers.into_iter().filter(|&exists| exists).count();
        }
        count
    }

    /// Fails if any GL call has failed since the last check, unless the inspector has that as a problem.
    pub fn check(&self) -> Result<(), DriverError> {
        // SAFETY: the context is current.
        match watching::take_error().unwrap_or_else(|| unsafe { self.gl.driver_error() }) {
            glow::NO_ERROR => Ok(()),
            glow::OUT_OF_MEMORY => Err(DriverError::OutOfMemory),
            code => Err(DriverError::Other(code)),
        }
    }
}

struct HiddenWindowOpener(Option<Result<Gpu>>);

impl ApplicationHandler for HiddenWindowOpener {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let opened = Gpu::with_window(events, Window::default_attributes().with_visible(false));
        self.0 = Some(opened.map(|(gpu, _)| gpu));
        events.exit();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

/// Chooses the pixel format with the fewest extras. Frames arrive finished, so the window needs no
/// multisampling and no alpha. Windows also lists its own OpenGL 1.1, which is not accelerated.
fn plainest(configs: Box<dyn Iterator<Item = Config> + '_>) -> Config {
    let extras = |config: &Config| {
        (!config.hardware_accelerated(), config.num_samples(), config.alpha_size())
    };
    // Unwinding is the only way to tell glutin that there was nothing to choose from.
    configs.min_by_key(extras).unwrap_or_else(|| resume_unwind(Box::new(())))
}

/// Makes a core-profile context: 4.1, or failing that 3.3.
fn core_context(config: &Config, window: Option<RawWindowHandle>) -> Result<NotCurrentContext> {
    let create = |major: u8, minor: u8| {
        let attributes = ContextAttributesBuilder::new()
            .with_profile(GlProfile::Core)
            .with_context_api(ContextApi::OpenGl(Some(Version::new(major, minor))))
            .build(window);
        // SAFETY: callers keep the window, if there is one, for as long as the context.
        unsafe { config.display().create_context(config, &attributes) }
    };
    create(4, 1).or_else(|_| create(3, 3)).map_err(no_driver)
}

fn no_driver(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("no driver offers OpenGL 3.3 or later ({cause}). {NO_DRIVER}")
}

/// A window, and the surface through which GL draws on it. Fields drop in this order.
pub struct WindowSurface {
    context: PossiblyCurrentContext,
    surface: Surface<glutin::surface::WindowSurface>,
    pub window: Window,
    title: Cell<&'static str>,
}

impl WindowSurface {
    /// Spares the desktop a title that it has already.
    pub fn set_title(&self, title: &'static str) {
        if self.title.replace(title) != title {
            self.window.set_title(title);
        }
    }

    pub fn size(&self) -> UVec2 {
        UVec2::from_array(self.window.inner_size().into())
    }

    /// Tells the surface the window's size, which Wayland and macOS need before drawing. Returns
    /// that size, unless the window is minimised.
    pub fn follow_window(&self) -> Option<UVec2> {
        let size = self.size();
        self.surface.resize(&self.context, NonZeroU32::new(size.x)?, NonZeroU32::new(size.y)?);
        Some(size)
    }

    /// Swaps the buffers, which puts the finished frame on the screen.
    pub fn present(&self) -> Result<()> {
        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context).context("cannot show the frame")
    }
}
