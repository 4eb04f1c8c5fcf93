//! The probe of task `draw-indexed`. Its mesh has a small triangle in each of 25 cells, in a random order.

#[allow(unused)]
#[path = "../src/assignment/draw_indexed.rs"]
mod draw_indexed;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::Stage;

const VERTEX: &str = "#version 330 core
layout(location = 0) in vec2 corner;

void main() { gl_Position = vec4(corner, 0.0, 1.0); }";
const WHITE: &str = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1.0); }";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let (mut corners, mut indices) = (Vec::new(), Vec::new());
    for cell in 0..25 {
        // No edge goes through a pixel's centre, so every driver covers the same pixels.
        let (left, bottom) = (3.0 * (cell % 5) as f32, 3.0 * (cell / 5) as f32);
        let pixels = [[left, bottom], [left + 2.6, bottom], [left, bottom + 2.6]];
        corners.extend(pixels.map(|pixel| pixel.map(|place| place / 8.0 - 1.0)));
        indices.insert(probe.below(indices.len() + 1), [0, 1, 2].map(|corner| 3 * cell + corner));
    }
    let mesh = stage.triangles(&corners, indices.as_flattened());
    let other_mesh = stage.triangles(&corners, &[0, 1, 2].repeat(25));
    let program = stage.program_of(VERTEX, WHITE);
    let other_program = stage.program_of(VERTEX, &WHITE.replace("1.0", "0.5"));

    let draw_after = |used: Program, bound: VertexArray| unsafe {
        stage.gl.use_program(Some(used));
        stage.gl.bind_vertex_array(Some(bound));
        draw_indexed::draw_indexed(&stage.gl, program, mesh, 6);
    };
    stage.pass(1, |_| draw_after(program, mesh));
    let plain = stage.read(1);
    stage.answer(0, plain.contains(&[1.0; 3]));
    stage.answer(2, stage.pixels_after(|_| draw_after(other_program, mesh)) == plain);
    stage.answer(3, stage.pixels_after(|_| draw_after(program, other_mesh)) == plain);
}
