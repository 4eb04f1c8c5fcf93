//! How small the window draws while things move.

use std::time::Duration;

use kit::pace::Pace;

/// Returns the scales of 20 frames that each take `milliseconds(frame, scale)`.
fn scales(milliseconds: impl Fn(usize, f32) -> f32) -> Vec<f32> {
    let mut pace = Pace::default();
    let mut draw = |frame| {
        let scale = pace.scale();
        pace.record(scale, Duration::from_secs_f32(milliseconds(frame, scale) / 1e3));
        scale
    };
    (0..20).map(&mut draw).collect()
}

#[test]
fn a_fast_gpu_keeps_its_resolution_through_a_slow_frame() {
    for usual in [0.0, 2.0, 12.0] {
        assert_eq!(scales(|frame, _| if frame == 7 { 300.0 } else { usual }), [1.0; 20]);
    }
}

#[test]
fn a_slow_driver_settles_on_the_largest_scale_within_the_budget() {
    // 4 + 80 s² is 11.8 ms at 5/16, and 15.25 ms at 6/16.
    let settled = scales(|_, scale| 4.0 + 80.0 * scale * scale);
    assert_eq!(settled[12..], [5.0 / 16.0; 8]);
    assert_eq!(scales(|_, _| 1000.0)[19], 1.0 / 8.0);
}
