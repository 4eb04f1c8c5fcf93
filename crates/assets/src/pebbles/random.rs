//! Random numbers in a range.

use std::ops::Range;

use fastrand::Rng;

pub fn between(random: &mut Rng, range: Range<f32>) -> f32 {
    range.start + random.f32() * (range.end - range.start)
}
