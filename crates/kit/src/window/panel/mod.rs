//! Everything that is drawn over the scene: controls, errors, a pixel's readout and the textures.

mod controls;
mod divider;
mod legend;
mod parameters;
mod popup;
mod problems;
pub mod readout;
pub(super) mod state;
mod style;
mod tasks;
mod textures;

use std::time::Duration;

use anyhow::Result;
use egui::text_edit::TextEditState;
use egui::{Context, ViewportId};
use glam::UVec2;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::Window;

use gl::Gpu;

use super::overlay::Overlay;
use crate::debugger::Readout;
use popup::Popup;
use readout::Clicked;
use state::State;

/// Between the parts of the panel, and around them.
const MARGIN: f32 = 8.0;

pub(super) struct Panel {
    pub is_visible: bool,
    pub wants_focus: bool,
    pub popup: Option<Popup>,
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
        Ok(Panel {
            is_visible,
            wants_focus: false,
            popup: None,
            context,
            input,
            overlay: Overlay::new(gpu)?,
        })
    }

    /// Passes an event to egui. Returns whether the panel needs drawing again.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) -> bool {
        let concerns_panel = match event {
            // A release may come after the press has taken the focus away.
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                self.takes(&event.logical_key)
            }
            WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Focused(_) => true,
            _ => self.is_visible,
        };
        concerns_panel && self.input.on_window_event(window, event).repaint
    }

    /// Tells whether a key is the panel's: any while a number is being typed, and those that work a
    /// control while one has the focus or a menu is open.
    pub fn takes(&self, key: &Key) -> bool {
        use NamedKey::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Escape, Space, Tab};
        let focused = self.context.memory(|memory| memory.focused());
        let is_typing = focused.is_some_and(|id| TextEditState::load(&self.context, id).is_some());
        let is_taken = match key {
            Key::Named(NamedKey::PageUp | NamedKey::PageDown) => true,
            Key::Named(
                Tab | Space | Enter | Escape | ArrowDown | ArrowLeft | ArrowRight | ArrowUp,
            ) => focused.is_some() || egui::Popup::is_any_open(&self.context),
            _ => is_typing,
        };
        self.is_visible && is_taken
    }

    pub fn focus(&mut self) {
        self.is_visible = true;
        self.wants_focus = true;
    }

    /// Tells whether a control is being dragged, or moved by a key that is held.
    pub fn is_sliding(&self) -> bool {
        self.context.input(|input| input.pointer.any_down() || !input.keys_down.is_empty())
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

    pub fn clicked_pixel(&self) -> Option<UVec2> {
        match &self.popup {
            Some(Popup::Readout(clicked)) => Some(clicked.pixel),
            _ => None,
        }
    }

    pub fn open_readout(&mut self, pixel: UVec2, readout: Result<Option<Readout>>) {
        self.popup = Some(Popup::Readout(Clicked { pixel, readout }.into()));
    }

    pub fn close_readout(&mut self) {
        self.popup.take_if(|popup| matches!(popup, Popup::Readout(_)));
    }

    pub fn toggle_textures(&mut self) {
        let is_open = self.is_visible && matches!(self.popup, Some(Popup::Textures(_)));
        self.popup = (!is_open).then(|| Popup::Textures(Box::default()));
        self.is_visible = true;
    }

    pub fn on_still_picture(&mut self) {
        if let Some(Popup::Textures(viewer)) = &mut self.popup {
            viewer.forget_texels();
        }
    }

    /// Lays the panel out, which is also when it changes the state, and paints it. Returns how
    /// soon it wants to be drawn again.
    pub fn draw(
        &mut self,
        window: &Window,
        size: UVec2,
        state: &mut State<'_>,
    ) -> Option<Duration> {
        let input = self.input.take_egui_input(window);
        if !self.is_visible {
            return None;
        }
        let mut output = self.context.run(input, |context| {
            // Each part takes its room from what the earlier ones have left.
            let mut free = context.content_rect().shrink(MARGIN);
            free.min.x = controls::show(context, free, state).right() + MARGIN;
            if let Some(taken) = problems::show(context, free, state.live) {
                free.max.y = taken.top() - MARGIN;
            }
            popup::show(context, free, &mut self.popup, state);
            divider::show(context, state);
        });
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        self.overlay.paint(&self.context, &mut output, size);
        Some(output.viewport_output.get(&ViewportId::ROOT)?.repaint_delay)
    }
}
