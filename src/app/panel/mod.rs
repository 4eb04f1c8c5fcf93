//! Everything that is drawn over the scene: controls, errors and a pixel's readout.

mod controls;
pub mod diagram;
mod legend;
mod plot;
mod problems;
mod style;
pub(super) mod subject;
mod tasks;

use std::time::Duration;

use anyhow::Result;
use egui::text_edit::TextEditState;
use egui::{Align2, Color32, Context, Stroke, ViewportId};
use glam::UVec2;
use winit::event::WindowEvent;
use winit::window::Window;

use crate::gl::{Gpu, Overlay};
use crate::render::readout::Readout;
use subject::Subject;

/// The pixel that the user clicked, and what came of reading it out.
pub(super) struct Clicked {
    pub pixel: UVec2,
    pub readout: Result<Option<Readout>>,
}

pub(super) struct Panel {
    pub is_visible: bool,
    pub clicked: Option<Clicked>,
    context: Context,
    input: egui_winit::State,
    overlay: Overlay,
}

impl Panel {
    pub fn new(gpu: &Gpu, window: &Window, is_visible: bool) -> Result<Panel> {
        let context = style::context();
        let (scale, max_side) = (window.scale_factor() as f32, gpu.driver.max_side as usize);
        let input = egui_winit::State::new(
            context.clone(),
            ViewportId::ROOT,
            window,
            Some(scale),
            None,
            Some(max_side),
        );
        Ok(Panel { is_visible, clicked: None, context, input, overlay: Overlay::new(gpu)? })
    }

    /// Passes an event to egui. Returns whether the panel needs drawing again.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) -> bool {
        let concerns_panel = match event {
            WindowEvent::KeyboardInput { .. } => self.is_typing(),
            WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Focused(_) => true,
            _ => self.is_visible,
        };
        concerns_panel && self.input.on_window_event(window, event).repaint
    }

    /// Tells whether keys belong to a number that is being typed.
    pub fn is_typing(&self) -> bool {
        let focused = self.context.memory(|memory| memory.focused());
        self.is_visible
            && focused.is_some_and(|id| TextEditState::load(&self.context, id).is_some())
    }

    /// Tells whether a place in the window, in pixels from the top left, is on the panel.
    pub fn covers(&self, place: glam::Vec2) -> bool {
        let point = egui::pos2(place.x, place.y) / self.context.pixels_per_point();
        let layer = self.context.layer_id_at(point);
        self.is_visible && layer.is_some_and(|layer| layer.order != egui::Order::Background)
    }

    pub fn copy(&mut self, text: String) {
        self.input.set_clipboard_text(text);
    }

    /// Lays the panel out, which is also when it changes the subject, and paints it. Returns how
    /// soon it wants to be drawn again.
    pub fn draw(&mut self, window: &Window, subject: &mut Subject<'_>) -> Option<Duration> {
        let input = self.input.take_egui_input(window);
        if !self.is_visible {
            return None;
        }
        let size = subject.settings.size;
        let mut output = self.context.run(input, |context| {
            controls::show(context, subject);
            legend::show(context, subject);
            show_readout(context, &mut self.clicked, size);
            problems::show(context, subject.live);
        });
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        self.overlay.paint(&self.context, &mut output, size);
        Some(output.viewport_output.get(&ViewportId::ROOT)?.repaint_delay)
    }
}

/// Rings the clicked pixel, and shows its readout until the user closes that.
fn show_readout(context: &Context, clicked: &mut Option<Clicked>, size: UVec2) {
    let Some(Clicked { pixel, readout }) = clicked else { return };
    let from_top = egui::pos2(pixel.x as f32 + 0.5, size.y as f32 - pixel.y as f32 - 0.5);
    let centre = from_top / context.pixels_per_point();
    let painter = context.layer_painter(egui::LayerId::background());
    painter.circle_stroke(centre, 7.0, Stroke::new(4.0, Color32::BLACK));
    painter.circle_stroke(centre, 7.0, Stroke::new(2.0, Color32::WHITE));

    // Keep clear of the pixel itself.
    let (corner, margin) = if pixel.y < size.y / 2 {
        (Align2::RIGHT_TOP, [-8.0, 8.0])
    } else {
        (Align2::RIGHT_BOTTOM, [-8.0, -8.0])
    };
    let mut is_open = true;
    egui::Window::new(format!("pixel {},{}", pixel.x, pixel.y))
        .id(egui::Id::new("readout"))
        .open(&mut is_open)
        .auto_sized()
        .anchor(corner, margin)
        .show(context, |ui| match readout {
            Ok(Some(readout)) => diagram::show(ui, readout),
            Ok(None) => _ = ui.label("Nothing is drawn here."),
            Err(error) => _ = ui.label(format!("{error:#}")),
        });
    if !is_open {
        *clicked = None;
    }
}
