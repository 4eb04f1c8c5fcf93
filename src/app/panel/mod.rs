//! Everything that is drawn over the scene: controls, errors and the pixel probe.

mod controls;
pub mod diagram;
mod legend;
mod problems;
mod tasks;

use std::time::Duration;

use anyhow::Result;
use egui::{Align2, Color32, Context, Stroke, Theme, ViewportId};
use glam::UVec2;
use winit::event::WindowEvent;
use winit::window::Window;

use super::keyboard::Action;
use super::live::Live;
use super::tasks::Tasks;
use crate::gl::{Gpu, Overlay};
use crate::render::probe::Probe;
use crate::scene::settings::Settings;

/// The pixel that the user clicked, and what became of probing it.
pub struct Probed {
    pub pixel: UVec2,
    pub outcome: Result<Option<Probe>>,
}

/// What the panel shows and changes.
pub struct Subject<'a> {
    pub settings: &'a mut Settings,
    pub live: &'a Live,
    pub tasks: Option<&'a Tasks>,
    pub probed: &'a mut Option<Probed>,
    pub is_walking: bool,
    /// What the panel's buttons ask for.
    pub actions: Vec<Action>,
}

pub struct Panel {
    pub is_visible: bool,
    context: Context,
    input: egui_winit::State,
    overlay: Overlay,
}

impl Panel {
    pub fn new(gpu: &Gpu, window: &Window, is_visible: bool) -> Result<Panel> {
        let context = styled_context();
        let (scale, max_side) = (window.scale_factor() as f32, gpu.driver.max_side as usize);
        let input = egui_winit::State::new(
            context.clone(),
            ViewportId::ROOT,
            window,
            Some(scale),
            None,
            Some(max_side),
        );
        Ok(Panel { is_visible, context, input, overlay: Overlay::new(gpu)? })
    }

    /// Returns whether the panel needs drawing again.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) -> bool {
        let concerns_panel = match event {
            WindowEvent::RedrawRequested => false,
            WindowEvent::KeyboardInput { .. } => self.is_typing(),
            WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Focused(_) => true,
            _ => self.is_visible,
        };
        concerns_panel && self.input.on_window_event(window, event).repaint
    }

    /// Whether keys belong to a number that is being typed.
    pub fn is_typing(&self) -> bool {
        self.is_visible && self.context.text_edit_focused()
    }

    /// Whether a place in the window, in pixels from the top left, is on the panel.
    pub fn covers(&self, place: glam::Vec2) -> bool {
        let point = egui::pos2(place.x, place.y) / self.context.pixels_per_point();
        let layer = self.context.layer_id_at(point);
        self.is_visible && layer.is_some_and(|layer| layer.order != egui::Order::Background)
    }

    pub fn copy(&mut self, text: String) {
        self.input.set_clipboard_text(text);
    }

    /// Lays the panel out, which is also when it changes the subject.
    pub fn run(&mut self, window: &Window, subject: &mut Subject<'_>) -> Option<egui::FullOutput> {
        let input = self.input.take_egui_input(window);
        if !self.is_visible {
            return None;
        }
        let mut output = self.context.run_ui(input, |ui| {
            controls::show(ui.ctx(), subject);
            legend::show(ui.ctx(), subject);
            show_probe(ui.ctx(), subject);
            problems::show(ui.ctx(), subject.live);
        });
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        Some(output)
    }

    /// Returns how soon the panel wants to be drawn again.
    pub fn paint(&mut self, mut output: egui::FullOutput, size: UVec2) -> Duration {
        self.overlay.paint(&self.context, &mut output, size);
        output
            .viewport_output
            .get(&ViewportId::ROOT)
            .map_or(Duration::MAX, |root| root.repaint_delay)
    }
}

fn styled_context() -> Context {
    let context = Context::default();
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        style.animation_time = 0.0; // every frame of a fade would be a frame drawn
        style.spacing.slider_width = 84.0;
        style.spacing.item_spacing = egui::vec2(6.0, 2.0);
        style.interaction.selectable_labels = false;
        style.visuals.window_shadow = egui::Shadow::NONE;
        style.visuals.override_text_color = Some(Color32::from_gray(220));
    });
    context
}

fn show_probe(context: &Context, subject: &mut Subject<'_>) {
    let Some(Probed { pixel, outcome }) = subject.probed else { return };
    let from_top =
        egui::pos2(pixel.x as f32 + 0.5, subject.settings.size.y as f32 - pixel.y as f32 - 0.5);
    let painter = context.layer_painter(egui::LayerId::background());
    for (width, color) in [(4.0, Color32::BLACK), (2.0, Color32::WHITE)] {
        painter.circle_stroke(
            from_top / context.pixels_per_point(),
            7.0,
            Stroke::new(width, color),
        );
    }

    // Keep clear of the pixel itself.
    let is_low = pixel.y < subject.settings.size.y / 2;
    let (corner, margin) = if is_low {
        (Align2::RIGHT_TOP, [-8.0, 8.0])
    } else {
        (Align2::RIGHT_BOTTOM, [-8.0, -8.0])
    };
    let mut is_open = true;
    egui::Window::new(format!("pixel {},{}", pixel.x, pixel.y))
        .id(egui::Id::unique("probe"))
        .open(&mut is_open)
        .auto_sized()
        .anchor(corner, margin)
        .show(context, |ui| match outcome {
            Ok(Some(probe)) => diagram::show(ui, probe),
            Ok(None) => drop(ui.label("Nothing is drawn here.")),
            Err(error) => drop(ui.label(format!("{error:#}"))),
        });
    if !is_open {
        *subject.probed = None;
    }
}
