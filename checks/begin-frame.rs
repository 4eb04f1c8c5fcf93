//! The probe of task `begin-frame`. It starts with an old picture, and then draws squares of its own.

#[allow(unused)]
#[path = "../src/assignment/begin_frame.rs"]
mod begin_frame;
#[allow(unused)]
mod probe;

use glam::Vec3;
use probe::stage::{Stage, attempt};

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let background = Vec3::from(probe.near([0.2, 0.5, 0.8], 0.1));
    let target = stage.target();
    stage.fill(1.0, 0.3);
    attempt(|| unsafe { begin_frame::begin_frame(&stage.gl, background) });
    let is_background = |pixel: &[f32; 3]| background.abs_diff_eq((*pixel).into(), 0.01);
    let is_cleared = [stage.pixels(target).iter().all(is_background), stage.has_depth(target, 1.0)];

    // Each square has its depth for its grey. This tells whether the `expected` one is left.
    let shows = |depths: &[f32], flips: &[f32], expected: f32| {
        stage.fill(0.0, 1.0);
        for &depth in depths {
            flips.iter().for_each(|&flip| stage.paint(depth, depth, flip));
        }
        stage.is_all(target, expected)
    };
    stage.answers(&[
        is_cleared[0],
        is_cleared[1],
        shows(&[0.7, 0.2, 0.5], &[1.0, -1.0], 0.2),
        shows(&[0.5], &[-1.0], 0.0),
        shows(&[0.5], &[1.0], 0.5),
    ]);
}
