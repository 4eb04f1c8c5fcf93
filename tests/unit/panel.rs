//! What the window's panel is told of a frame.

use gl::Precision;

use crate::camera::terrain;

#[test]
fn the_panel_offers_only_the_uniforms_that_are_read_and_that_the_scene_leaves_alone() {
    let offered =
        terrain("--scene lanterns --size 8x8").draw(Precision::Floats).unwrap().1.left_to_user;
    // With occlusion off, nothing reads `resolution`.
    assert_eq!(
        ["exposure", "paint", "resolution"].map(|name| offered.contains(name)),
        [true, false, false]
    );
}
