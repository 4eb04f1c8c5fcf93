//! Telling clicks from drags.

use glam::Vec2;
use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};

/// A press that strays fewer pixels than this is a click.
const SLOP: f32 = 4.0;

/// Places and distances are in pixels, to the right and down.
pub enum Gesture {
    Click(Vec2),
    Drag(MouseButton, Vec2),
    /// In notches, away from the user.
    Scroll(f32),
}

#[derive(Default)]
pub struct Mouse {
    pub place: Vec2,
    press: Option<Press>,
}

struct Press {
    button: MouseButton,
    /// Where it began, or where the last drag ended.
    from: Vec2,
    is_drag: bool,
}

impl Mouse {
    /// Returns the gesture that an event makes, if any. None begins while the mouse `is_on_panel`.
    pub fn gesture(&mut self, event: &WindowEvent, is_on_panel: bool) -> Option<Gesture> {
        match *event {
            WindowEvent::MouseInput { state, button, .. } if state.is_pressed() => {
                self.press =
                    (!is_on_panel).then_some(Press { button, from: self.place, is_drag: false });
                None
            }
            WindowEvent::MouseInput { .. } => {
                let press = self.press.take()?;
                (press.button == MouseButton::Left && !press.is_drag)
                    .then_some(Gesture::Click(press.from))
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.place = Vec2::new(position.x as f32, position.y as f32);
                let press = self.press.as_mut()?;
                press.is_drag |= self.place.distance(press.from) >= SLOP;
                if !press.is_drag {
                    return None;
                }
                let drag = self.place - press.from;
                press.from = self.place;
                Some(Gesture::Drag(press.button, drag))
            }
            WindowEvent::MouseWheel { delta, .. } if !is_on_panel => {
                Some(Gesture::Scroll(match delta {
                    MouseScrollDelta::LineDelta(_, notches) => notches,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
                }))
            }
            WindowEvent::Focused(false) => {
                self.press = None;
                None
            }
            _ => None,
        }
    }
}
