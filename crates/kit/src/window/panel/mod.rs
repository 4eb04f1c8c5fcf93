//! Everything that is drawn over the scene: controls, errors, a pixel's readout, the textures and the calls.

mod bindings;
mod calls;
mod controls;
mod parameters;
mod problems;
pub mod readout;
pub mod style;
mod textures;

use std::mem::discriminant;
use std::time::Duration;

use anyhow::Result;
use egui::text_edit::TextEditState;
use egui::{Align2, Context, Id, Rect, ScrollArea, Vec2, ViewportId, vec2};
use gl::Gpu;
use glam::UVec2;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};
use winit::window::Window;

use super::keyboard::Action;
use super::live::Live;
use super::tasks::Tasks;
use super::wipe::Wipe;
use crate::Settings;
use readout::Clicked;
use style::Overlay;
use textures::Viewer;

/// Between the parts of the panel, and around them.
const MARGIN: f32 = 8.0;
/// The room that a popup's title bar and frame take.
const TRIM: Vec2 = vec2(16.0, 48.0);

/// What the panel shows and changes.
pub(super) struct State<'a> {
    pub settings: &'a mut Settings,
    pub live: &'a Live,
    pub wipe: &'a mut Wipe,
    pub tasks: Option<&'a Tasks>,
    pub is_walking: bool,
    pub is_building: bool,
    /// Whether the first control is to take the keyboard's focus.
    pub wants_focus: bool,
    /// What the panel's buttons ask for.
    pub actions: Vec<Action>,
}

/// The one window that opens beside the controls.
pub(super) enum Popup {
    Readout(Box<Clicked>),
    Textures(Box<Viewer>),
    Calls(Box<calls::Viewer>),
}

pub(super) struct Panel {
    pub is_visible: bool,
    pub wants_focus: bool,
    pub popup: Option<Popup>,
    context: Context,
    pub input: egui_winit::State,
    overlay: Overlay,
}

impl Panel {
    pub fn new(gpu: &Gpu, window: &Window, is_visible: bool) -> Result<Panel> {
        let context = style::context();
        let scale = Some(window.scale_factor() as f32);
        let max_side = Some(gpu.driver.max_side as usize);
        let input = egui_winit::State::new(
            context.clone(),
            ViewportId::ROOT,
            window,
            scale,
            None,
            max_side,
        );
        let overlay = Overlay::new(gpu)?;
        Ok(Panel { is_visible, wants_focus: false, popup: None, context, input, overlay })
    }

    /// Passes an event to egui. Returns whether the panel needs drawing again.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) -> bool {
        let concerns_panel = match event {
            // Only presses are filtered: egui must hear a release even if it has since lost the focus.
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

    /// Opens a popup, or closes it if one of its kind is showing.
    pub fn toggle(&mut self, popup: Popup) {
        let is_open =
            self.is_visible && self.popup.as_ref().map(discriminant) == Some(discriminant(&popup));
        self.popup = (!is_open).then_some(popup);
        self.is_visible = true;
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
            if let Some(taken) = problems::show(context, free, state.live, state.is_building) {
                free.max.y = taken.top() - MARGIN;
            }
            show_popup(context, free, &mut self.popup, state);
            state.wipe.show_line(context, state.live, state.settings);
        });
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        self.overlay.paint(&self.context, &mut output, size);
        Some(output.viewport_output.get(&ViewportId::ROOT)?.repaint_delay)
    }
}

/// Shows the popup within `free`, until the user closes it.
fn show_popup(context: &Context, free: Rect, popup: &mut Option<Popup>, state: &mut State<'_>) {
    let Some(open) = popup else { return };
    let (title, corner) = match open {
        // Keep clear of the pixel itself.
        Popup::Readout(clicked) if clicked.pixel.y >= state.settings.size.y / 2 => {
            ("The pixel that you clicked", Align2::RIGHT_BOTTOM)
        }
        Popup::Readout(_) => ("The pixel that you clicked", Align2::RIGHT_TOP),
        Popup::Textures(_) => ("Textures", Align2::RIGHT_TOP),
        Popup::Calls(_) => ("OpenGL calls", Align2::RIGHT_TOP),
    };
    let room = (free.size() - TRIM).max(Vec2::splat(50.0));
    let mut is_open = true;
    let window = egui::Window::new(title).id(Id::new(title)).open(&mut is_open).collapsible(false);
    window.auto_sized().constrain_to(free).anchor(corner, Vec2::ZERO).show(context, |ui| {
        let area = ScrollArea::both().max_width(room.x).max_height(room.y);
        area.min_scrolled_width(room.x).min_scrolled_height(room.y).show(ui, |ui| {
            match open {
                Popup::Readout(clicked) => clicked.show(ui, room, state),
                Popup::Textures(viewer) => viewer.show(ui, room, state),
                Popup::Calls(viewer) => viewer.show(ui, room, &state.live.renderer.calls),
            }
            style::scroll_by_keys(ui);
        });
    });
    if !is_open {
        *popup = None;
    }
}
