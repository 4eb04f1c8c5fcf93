//! Task `reach`: where an arm's elbow must be, for its hand to be on a target.

use glam::Vec3;

/// Returns the elbow: the point that is `upper` from the `shoulder`, and `lower` from the `target`.
///
/// Such points form a circle. Choose the one that lies farthest in the direction `bend`, which has any length
/// and never lies along the line to the target. If the target is out of reach, the arm points straight at
/// it. The target is never too near to be reached.
pub fn elbow(shoulder: Vec3, target: Vec3, upper: f32, lower: f32, bend: Vec3) -> Vec3 {
    // BEGIN reach
    let toward = (target - shoulder).normalize();
    let sideways = (bend - bend.dot(toward) * toward).normalize();

    // The law of cosines gives the angle at the shoulder.
    let apart = shoulder.distance(target).min(upper + lower);
    let cosine = (upper * upper + apart * apart - lower * lower) / (2.0 * upper * apart);
    let sine = (1.0 - cosine * cosine).max(0.0).sqrt();
    shoulder + upper * (cosine * toward + sine * sideways)
    // END reach
}
