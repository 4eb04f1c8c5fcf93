//! The probe of task `two-passes`. It runs the screen pass with everything set up, and then with one thing
//! at a time left as an earlier pass might leave it.

#[allow(unused)]
mod probe;
#[allow(unused)]
#[path = "../src/assignment/two_passes.rs"]
mod two_passes;

use glam::IVec2;
use glow::*;
use probe::stage::{SIDE, Stage, attempt};
use two_passes::{begin_scene_pass, screen_pass};

/// Only the first three of its vertices cover the picture.
const VERTEX: &str = "#version 330 core
void main() { gl_Position = vec4(9.0 * cos(2.1 * gl_VertexID - vec2(0.0, 1.6)) * float(gl_VertexID < 3), 0.0, 1.0); }";
const COPY: &str = "#version 330 core
uniform sampler2D source;
out vec4 color;
void main() { color = texelFetch(source, ivec2(0), 0); }";

fn main() {
    let stage = Stage::start();
    let (gl, size) = (&stage.gl, IVec2::new(SIDE, SIDE - 4));
    let [target, other] = [0; 2].map(|_| stage.target_of_height(size.y));
    let (program, source) = (stage.program_of(VERTEX, COPY), stage.texture(&[255; 4]));

    let count = size.element_product() as usize;
    let has_grey =
        |grey: f32| stage.pixels(target)[..count].iter().all(|pixel| *pixel == [grey; 3]);
    let set_up = |depth: f32| unsafe {
        gl.bind_framebuffer(FRAMEBUFFER, Some(target));
        gl.viewport(0, 0, size.x, size.y);
        gl.disable(DEPTH_TEST);
        gl.clear_color(0.5, 0.5, 0.5, 1.0);
        stage.fill(0.5, depth);
    };
    let bind_other = || unsafe { gl.bind_framebuffer(FRAMEBUFFER, Some(other)) };
    let shrink = || unsafe { gl.viewport(1, 1, 4, 4) };

    set_up(0.3);
    bind_other();
    shrink();
    attempt(|| unsafe { begin_scene_pass(gl, target, size) });
    let mut answers = vec![
        stage.bound() == Some(target),
        stage.viewport() == [0, 0, size.x, size.y],
        has_grey(0.0) && stage.depths(target)[..count].iter().all(|&depth| depth > 0.99),
        unsafe { gl.is_enabled(DEPTH_TEST) },
    ];

    let copies_after = |disturb: &dyn Fn()| unsafe {
        set_up(0.0);
        gl.use_program(Some(program));
        gl.bind_vertex_array(stage.no_attributes);
        gl.active_texture(TEXTURE0);
        gl.bind_texture(TEXTURE_2D, Some(stage.texture(&[0; 4])));
        disturb();
        attempt(|| screen_pass(gl, source, target, size));
        has_grey(1.0)
    };
    let plain = copies_after(&|| {});
    let test_depths = || unsafe { gl.enable(DEPTH_TEST) };
    let change_unit = || unsafe { gl.active_texture(TEXTURE3) };
    let disturbances: [&dyn Fn(); 4] = [&bind_other, &shrink, &test_depths, &change_unit];
    answers.push(plain);
    answers.extend(disturbances.map(|disturb| copies_after(disturb) == plain));
    stage.answers(&answers);
}
