//! The probe of task `sky-pass`. Its draw() tries one square after another, with the settings that it finds.

#[allow(unused)]
mod probe;
#[allow(unused)]
#[path = "../src/assignment/sky_pass.rs"]
mod sky_pass;

use glow::*;
use probe::stage::{Stage, attempt};

fn main() {
    let stage = Stage::start();
    let (gl, target) = (&stage.gl, stage.target());
    let depth_settings = || unsafe {
        [DEPTH_TEST, DEPTH_FUNC, DEPTH_WRITEMASK].map(|name| gl.get_parameter_i32(name))
    };
    let cull_settings = || unsafe {
        [CULL_FACE, CULL_FACE_MODE, FRONT_FACE].map(|name| gl.get_parameter_i32(name))
    };
    [DEPTH_TEST, CULL_FACE].into_iter().for_each(|test| unsafe { gl.enable(test) });
    let before = (depth_settings(), cull_settings());

    // Tells whether a square at `depth` shows on pixels at `old_depth`.
    let shows = |old_depth: f32, depth: f32, flips: &[f32]| unsafe {
        let writes = gl.get_parameter_bool(DEPTH_WRITEMASK);
        gl.depth_mask(true);
        stage.fill(0.0, old_depth);
        gl.depth_mask(writes);
        flips.iter().for_each(|&flip| stage.paint(1.0, depth, flip));
        stage.is_all(target, 1.0)
    };
    let mut seen: Vec<[bool; 3]> = Vec::new();
    let mut draw = || {
        let is_inside_drawn = shows(1.0, 1.0, &[-1.0]) || shows(1.0, 0.5, &[-1.0]);
        seen.push([shows(1.0, 1.0, &[1.0, -1.0]), is_inside_drawn, !shows(0.5, 1.0, &[1.0, -1.0])]);
    };
    attempt(|| unsafe { sky_pass::sky_pass(gl, &mut draw) });

    let after = [depth_settings() == before.0, cull_settings() == before.1];
    stage.answers(
        &[&[seen.len() == 1][..], &seen.first().copied().unwrap_or_default(), &after].concat(),
    );
}
