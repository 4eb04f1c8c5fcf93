//! The probe of task `depth-pass`. Its draw() draws nothing, and looks at how things are set up.

#[allow(unused)]
#[path = "../src/assignment/depth_pass.rs"]
mod depth_pass;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::{SIDE, Stage, attempt};

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let gl = &stage.gl;
    let [map, picture] = [0.3, 0.6].map(|depth| {
        let target = stage.target();
        stage.fill(0.0, depth);
        target
    });
    let viewport = [1, 2, 5 + probe.below(4) as i32, 11];
    unsafe { gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]) };

    let mut seen: Vec<[bool; 4]> = Vec::new();
    let mut draw = || {
        let is_tested = unsafe { gl.is_enabled(DEPTH_TEST) };
        let is_whole = stage.viewport() == [0, 0, SIDE, SIDE];
        seen.push([stage.bound() == Some(map), is_whole, stage.has_depth(map, 1.0), is_tested]);
    };
    attempt(|| unsafe { depth_pass::depth_pass(gl, map, SIDE, &mut draw) });

    let after = [
        stage.has_depth(picture, 0.6),
        stage.bound() == Some(picture),
        stage.viewport() == viewport,
    ];
    let during = seen.first().copied().unwrap_or_default();
    stage.answers(&[&[seen.len() == 1][..], &during, &after].concat());
}
