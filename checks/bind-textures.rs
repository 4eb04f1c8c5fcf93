//! The probe of task `bind-textures`. It asks where each texture and each sampler has got to, and draws what
//! the samplers read.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::CubeTextures;
use assignment::bind_textures::bind_textures;
use glow::*;
use probe::stage::{Stage, attempt};

const SAMPLERS: [&str; 2] = ["colorTexture", "normalTexture"];

/// A unit with nothing on it. It starts as the active one, and the samplers start out there.
const EMPTY_UNIT: u32 = 13;

/// The panels. Each is the colour's, and the normal map's follows it.
const BOUND: i32 = 0;
const SET: i32 = 2;
const READ: i32 = 4;
const ALONE: i32 = 6;

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let textures =
        [probe.bytes(4 * 4 * 4), probe.bytes(4 * 4 * 4)].map(|bytes| stage.texture(&bytes));

    let program = run_task(&stage, SAMPLERS, textures);
    let mut are_right = Vec::new();
    for (which, (sampler, texture)) in (0..).zip(SAMPLERS.into_iter().zip(textures)) {
        let unit = unit_of(&stage.gl, program, sampler);
        let mut units = (0..16).filter(|&unit| unit != EMPTY_UNIT);
        stage.answer(BOUND + which, units.any(|unit| texture_on(&stage.gl, unit) == Some(texture)));
        stage.answer(SET + which, unit != EMPTY_UNIT);
        stage.draw(READ + which, program, None);
        are_right.push(texture_on(&stage.gl, unit) == Some(texture));
    }

    // A sampler that is wrong already does not lose again for being alone.
    for (which, sampler) in SAMPLERS.into_iter().enumerate() {
        let program = run_task(&stage, [sampler; 2], textures);
        let read = texture_on(&stage.gl, unit_of(&stage.gl, program, sampler));
        stage.answer(
            ALONE + which as i32,
            are_right.contains(&false) || read == Some(textures[which]),
        );
    }
}

/// Gives the task a program that declares both samplers, but reads only those named.
fn run_task(stage: &Stage, [first, second]: [&str; 2], [color, normal]: [Texture; 2]) -> Program {
    let program = stage.program(&format!(
        "uniform sampler2D colorTexture, normalTexture;
         vec3 probe(int panel, vec2 place) {{
             ivec2 texel = ivec2(4.0 * place); // so that no filter makes a difference
             return (panel == {READ} ? texelFetch({first}, texel, 0) : texelFetch({second}, texel, 0)).rgb;
         }}"
    ));
    let gl = &stage.gl;
    unsafe {
        for sampler in SAMPLERS {
            gl.uniform_1_i32(gl.get_uniform_location(program, sampler).as_ref(), EMPTY_UNIT as i32);
        }
        gl.active_texture(TEXTURE0 + EMPTY_UNIT);
        attempt(|| bind_textures(gl, program, CubeTextures { color, normal }));
    }
    program
}

fn unit_of(gl: &Context, program: Program, sampler: &str) -> u32 {
    let mut unit = [0];
    unsafe {
        gl.get_uniform_i32(program, &gl.get_uniform_location(program, sampler).unwrap(), &mut unit)
    };
    unit[0] as u32
}

fn texture_on(gl: &Context, unit: u32) -> Option<Texture> {
    unsafe {
        gl.active_texture(TEXTURE0 + unit.min(47));
        gl.get_parameter_texture(TEXTURE_BINDING_2D)
    }
}
