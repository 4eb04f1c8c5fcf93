//! The probe of task `vertex-layout`. It draws vertices whose twelve numbers all differ.

extern crate self as glow;

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod random;
#[allow(unused)]
mod recorder;

use recorder::*;

const SHADER: &str = "
layout(location = 0) in vec3 vPosition;
layout(location = 1) in vec3 vNormal;
layout(location = 2) in vec2 vUV;
layout(location = 3) in vec4 vTangent;

vec3 probe(int panel, vec2 place) {
    if (panel == 0) return vPosition;
    if (panel == 1) return vNormal;
    if (panel == 2) return vec3(vUV, 0.0);
    return panel == 3 ? vTangent.xyz : vec3(vTangent.w, 0.0, 0.0);
}";

fn main() {
    let mut random = random::Random::from_input();
    let numbers = (0..12 * VERTICES).map(|_| random.between(-1.0, 1.0));
    probe_vertices(&numbers.flat_map(f32::to_ne_bytes).collect::<Vec<u8>>());
    // SAFETY: these calls are only recorded.
    unsafe { assignment::vertex_layout::describe_vertex(&Context) };
    probe_program(SHADER, 0);
    (0..5).for_each(probe_draw);
}
