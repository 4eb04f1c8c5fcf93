//! The probe of task `set-uniforms`. It reads the uniforms back.

#[allow(unused)]
mod probe;
#[allow(unused)]
#[path = "../src/assignment/set_uniforms.rs"]
mod set_uniforms;

use glam::{Mat4, Vec3};
use glow::*;
use probe::stage::{Stage, attempt};

const NAMES: [&str; 3] = ["clipFromModel", "phases", "time"];
const USES: [&str; 3] = ["(clipFromModel * place.xyxy).xyz", "phases", "vec3(time)"];

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let matrix = Mat4::from_cols_array(&probe.near([2.0; 16], 1.0));
    let (phases, time) = (Vec3::from(probe.near([0.2, 0.5, 0.8], 0.1)), probe.between(1.0, 9.0));
    let other = program_without(&stage, None);
    let after_task = |lacking: Option<usize>, is_other_in_use: bool| unsafe {
        let program = program_without(&stage, lacking);
        stage.gl.use_program(Some(if is_other_in_use { other } else { program }));
        attempt(|| set_uniforms::set_uniforms(&stage.gl, program, matrix, phases, time));
        NAMES.map(|name| value_of(&stage.gl, program, name))
    };

    let plain = after_task(None, false);
    let sets_the_rest = |lacking: usize| {
        let found = after_task(Some(lacking), false);
        (0..3).all(|which| which == lacking || found[which] == plain[which])
    };
    stage.answers(&[
        [matrix, matrix.transpose()].contains(&Mat4::from_cols_array(&plain[0])),
        Mat4::from_cols_array(&plain[0]) == matrix,
        Vec3::from_slice(&plain[1]) == phases,
        plain[2][0] == time,
        after_task(None, true) == plain,
        (0..3).all(sets_the_rest),
    ]);
}

fn program_without(stage: &Stage, lacking: Option<usize>) -> Program {
    let used: Vec<&str> = (0..3).filter(|&one| Some(one) != lacking).map(|one| USES[one]).collect();
    stage.program(&format!(
        "uniform mat4 clipFromModel; uniform vec3 phases; uniform float time;
         vec3 probe(int panel, vec2 place) {{ return {}; }}",
        used.join(" + ")
    ))
}

fn value_of(gl: &Context, program: Program, name: &str) -> [f32; 16] {
    let mut numbers = [0.0; 16];
    if let Some(location) = unsafe { gl.get_uniform_location(program, name) } {
        unsafe { gl.get_uniform_f32(program, &location, &mut numbers) };
    }
    numbers
}
