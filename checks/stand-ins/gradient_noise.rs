//! Stands in for `gradient-noise`. Like noise, it is smooth, and is as often negative as positive.

use glam::Vec2;

pub fn noise(place: Vec2) -> f32 {
    0.6 * (1.0 + 2.3 * place.x + 3.1 * place.y).sin()
}
