//! How the framework calls the Rust task of assn4.

use super::ground_height::ground_height;

/// Returns the z of a triangle at `place`. A camera could never come back from NaN, so that becomes
/// the z of a corner.
#[inline(never)] // so that an edit to the task recompiles only this folder
pub fn height_on(corners: [[f32; 3]; 3], place: [f32; 2]) -> f32 {
    let height = ground_height(corners, place);
    if height.abs() < 1e6 { height } else { corners[0][2] }
}
