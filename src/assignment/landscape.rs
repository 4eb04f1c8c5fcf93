//! Task `landscape`: shape endless hills into an island.

use glam::Vec2;

/// Returns the height over the sea at a `place`. The map goes from -1 to 1.
///
/// The land's height is 0.2 + 0.4 * `hills(3 * place)`. The sea bed's is -0.1. Within 0.3 of the origin, return
/// the land's, and beyond 1 the sea bed's. Between those two distances, blend from one to the other along the
/// curve 3t² - 2t³, where t goes evenly from 0 to 1.
pub fn island_height(place: Vec2, hills: &dyn Fn(Vec2) -> f32) -> f32 {
    // BEGIN landscape
    let (land, sea_bed) = (0.2 + 0.4 * hills(3.0 * place), -0.1);
    let outward = ((place.length() - 0.3) / (1.0 - 0.3)).clamp(0.0, 1.0);
    let share_of_sea = outward * outward * (3.0 - 2.0 * outward);
    land + share_of_sea * (sea_bed - land)
    // END landscape
}
