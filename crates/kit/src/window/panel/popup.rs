//! The one window that opens beside the controls.

use egui::{Align2, Context, Id, Rect, ScrollArea, Vec2, vec2};

use super::readout::Clicked;
use super::state::State;
use super::style;
use super::textures::Viewer;

/// What the title bar and the frame take.
const TRIM: Vec2 = vec2(16.0, 48.0);

pub enum Popup {
    Readout(Box<Clicked>),
    Textures(Box<Viewer>),
}

/// Shows the popup within `free`, until the user closes it.
pub fn show(context: &Context, free: Rect, popup: &mut Option<Popup>, state: &mut State<'_>) {
    let Some(open) = popup else { return };
    let (title, corner) = match open {
        // Keep clear of the pixel itself.
        Popup::Readout(clicked) if clicked.pixel.y >= state.settings.size.y / 2 => {
            ("pixel", Align2::RIGHT_BOTTOM)
        }
        Popup::Readout(_) => ("pixel", Align2::RIGHT_TOP),
        Popup::Textures(_) => ("textures", Align2::RIGHT_TOP),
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
            }
            style::scroll_by_keys(ui);
        });
    });
    if !is_open {
        *popup = None;
    }
}
