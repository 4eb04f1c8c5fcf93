//! All that a window starts from.

use glam::Vec2;
use winit::dpi::LogicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::WindowAttributes;

use crate::Application;
use crate::renderer::Request;

/// The rest of the screen is left for the window's frame and the desktop's bars.
const SHARE_OF_SCREEN: f32 = 0.9;

#[derive(Clone, Copy)]
pub struct WindowOptions {
    pub has_panel: bool,
    pub is_tracing: bool,
    /// Whether the user asked for the size. Otherwise it shrinks to fit the screen.
    pub is_size_chosen: bool,
}

pub(super) struct Launch {
    pub application: Application,
    pub request: Request,
    pub options: WindowOptions,
    /// Lets other threads wake the event loop.
    pub waker: EventLoopProxy<()>,
}

impl Launch {
    pub fn attributes(&self, events: &ActiveEventLoop) -> WindowAttributes {
        let mut size = self.request.settings.size.as_vec2();
        if let Some(screen) = screen_size(events).filter(|_| !self.options.is_size_chosen) {
            size = size.min(SHARE_OF_SCREEN * screen).round();
        }
        let size = LogicalSize::new(size.x, size.y);
        WindowAttributes::default().with_title("glapp").with_inner_size(size)
    }
}

/// Returns it in logical pixels. Wayland has no primary monitor, and a virtual one may have no size.
fn screen_size(events: &ActiveEventLoop) -> Option<Vec2> {
    let monitor = events.primary_monitor().or_else(|| events.available_monitors().next())?;
    let size: LogicalSize<f32> = monitor.size().to_logical(monitor.scale_factor());
    Some(Vec2::new(size.width, size.height)).filter(|size| size.min_element() > 100.0)
}
