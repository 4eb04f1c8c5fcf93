//! The probe of task `upload-mesh`. It asks what the vertex array remembers, and draws what a shader reads.

#[allow(unused)]
mod probe;
#[allow(unused)]
#[path = "../src/assignment/upload_mesh.rs"]
mod upload_mesh;

use glow::*;
use probe::stage::{PIXELS, Stage, attempt};
use upload_mesh::{Vertex, upload_mesh};

const READER: &str = "layout(location = 0) in vec3 position; layout(location = 1) in vec2 along;
    vec3 probe(int panel, vec2 place) { return panel == 2 ? position : vec3(along, 0.0); }";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let gl = &stage.gl;
    // There are more vertices than are drawn, so that a wrong stride still reads inside the buffer.
    let vertex = |_| Vertex { position: probe.near([0.0; 3], 1.0), along: probe.between(0.0, 1.0) };
    let vertices: Vec<Vertex> = (0..4 * PIXELS).map(vertex).collect();
    let indices: Vec<u32> = (0..30).map(|_| probe.below(PIXELS) as u32).collect();
    let made = attempt(|| unsafe { upload_mesh(gl, &vertices, &indices) });
    let Some(Ok(array)) = made else { return };

    unsafe {
        gl.bind_vertex_array(Some(array));
        let has = |location: u32, name: u32| stage.ask(c"glGetVertexAttribiv", location, name) != 0;
        let described = [0, 1].map(|location| has(location, VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
        let enabled = [0, 1].map(|location| has(location, VERTEX_ATTRIB_ARRAY_ENABLED));
        stage.answers(&[described == [true; 2], enabled == [true; 2]]);

        if gl.get_parameter_i32(ELEMENT_ARRAY_BUFFER_BINDING) != 0 {
            let size = gl.get_buffer_parameter_i32(ELEMENT_ARRAY_BUFFER, BUFFER_SIZE);
            let mut found = vec![0; size as usize];
            gl.get_buffer_sub_data(ELEMENT_ARRAY_BUFFER, 0, &mut found);
            stage.answer(4, true);
            stage.answer(5, found.into_iter().eq(indices.iter().flat_map(|one| one.to_ne_bytes())));
        }
        // Enable what the task has described, so that forgetting to costs only once.
        for location in (0..2).filter(|&location| described[location as usize]) {
            gl.enable_vertex_attrib_array(location);
        }
        if described.contains(&true) {
            let program = stage.program(READER);
            (2..4).for_each(|panel| stage.draw(panel, program, Some(array)));
        }
    }
}
