//! The probe of task `instances`. Its mesh is one pixel, which each place moves and stretches.

#[allow(unused)]
#[path = "../src/assignment/instances.rs"]
mod instances;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::{Stage, attempt};

const VERTEX: &str = "#version 330 core
layout(location = 0) in vec2 corner;
layout(location = 2) in vec4 place;
void main() { gl_Position = vec4((place.xy + place.zw * corner) / 8.0 - 1.0, 0.0, 1.0); }";
const WHITE: &str = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1.0); }";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let gl = &stage.gl;
    let pixel =
        || stage.triangles(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]], &[0, 1, 3, 3, 2, 0]);
    let place = |copy: usize| [3 * copy, probe.below(10), 2, 2 + probe.below(4)].map(|x| x as f32);
    let places: Vec<[f32; 4]> = (0..5).map(place).collect();
    let (mesh, plain) = (pixel(), pixel());
    let other = stage.triangles(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], &[0, 1, 2, 0, 1, 2]);

    attempt(|| unsafe { instances::add_places(gl, mesh, &places) }.ok());
    unsafe { gl.bind_vertex_array(Some(mesh)) };
    let ask = |name: u32| stage.ask(c"glGetVertexAttribiv", 2, name);
    let is_described =
        ask(VERTEX_ATTRIB_ARRAY_ENABLED) * ask(VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) != 0;
    stage.answers(&[is_described, ask(VERTEX_ATTRIB_ARRAY_DIVISOR) == 1]);

    // This program places the copies itself, so that draw_copies() is judged alone.
    let draw = |mesh: VertexArray, bound: VertexArray| unsafe {
        gl.bind_vertex_array(Some(bound));
        instances::draw_copies(gl, mesh, 2, 5);
    };
    stage.program_of(&VERTEX.replace("place.xy + place.zw", "3.0 * gl_InstanceID + 3.0"), WHITE);
    let pixels = stage.pixels_after(|_| draw(plain, other));
    stage.answer(2, pixels.iter().filter(|pixel| pixel[0] == 1.0).count() == 5 * 9);
    if is_described {
        stage.program_of(VERTEX, WHITE);
        stage.pass(3, |_| draw(mesh, mesh));
    }
}
