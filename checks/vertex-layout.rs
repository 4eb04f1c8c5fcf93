//! The probe of task `vertex-layout`. It draws vertices whose twelve numbers all differ.

extern crate self as glow;

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use probe::recorder::*;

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
    let mut probe = probe::Probe::start();
    let numbers = (0..12 * VERTICES).map(|_| probe.between(-1.0, 1.0));
    let bytes: Vec<u8> = numbers.flat_map(f32::to_ne_bytes).collect();
    probe.vertices(&bytes);
    // SAFETY: these calls are only recorded.
    unsafe { assignment::vertex_layout::describe_vertex(&Context) };
    probe.program(SHADER, 0);
    (0..5).for_each(|panel| probe.draw(panel));
}
