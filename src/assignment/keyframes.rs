//! Task `keyframes`: a joint's angle at any time, from its angles at a few.

/// A joint's angle at one time.
#[derive(Debug)]
#[allow(dead_code)] // a stub does not read `time`
pub struct Key {
    /// From 0 up to just under 1, which is the length of the whole loop.
    pub time: f32,
    pub angle: f32,
}

/// Returns the angle at `time`, by blending linearly between the key before it and the key after it.
///
/// There is at least one key. They are in order, the first is at time 0, and they need not be evenly spaced.
/// The motion is a loop: after the last key it blends to the first, which comes again at time 1. `time`
/// may be any number, even a negative one.
pub fn angle_at(keys: &[Key], time: f32) -> f32 {
    // BEGIN keyframes
    let in_loop = time - time.floor();
    let index = keys.iter().rposition(|key| key.time <= in_loop).unwrap_or(0);
    let first_again = Key { time: 1.0, angle: keys[0].angle };
    let (before, after) = (&keys[index], keys.get(index + 1).unwrap_or(&first_again));

    let share = (in_loop - before.time) / (after.time - before.time);
    before.angle + share * (after.angle - before.angle)
    // END keyframes
}
