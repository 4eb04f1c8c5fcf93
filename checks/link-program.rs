//! The probe of task `link-program`. It hands over two shaders, three, and two that do not fit together.

#[allow(unused)]
#[path = "../src/assignment/link_program.rs"]
mod link_program;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::{SQUARE, Stage, attempt};

const CALLER: &str = "out vec4 color; float grey(); void main() { color = vec4(grey()); }";
const CALLED: &str = "float grey() { return 0.5; }";

fn main() {
    let stage = Stage::start();
    let shaders = |fragments: &[&str]| {
        let mut all = vec![stage.shader(VERTEX_SHADER, SQUARE)];
        for text in fragments {
            all.push(stage.shader(FRAGMENT_SHADER, &format!("#version 330 core\n{text}")));
        }
        all
    };
    let link = |fragments: &[&str]| {
        attempt(|| unsafe { link_program::link_program(&stage.gl, &shaders(fragments)) })
    };
    let two = link(&[&format!("{CALLER}{CALLED}")]).and_then(Result::ok);
    let three = link(&[CALLER, CALLED]).and_then(Result::ok);
    // The log quotes this name, and so is longer than the 512 letters that tutorials keep.
    let missing = "grey".repeat(150);
    let refusal = link(&[&CALLER.replace("grey", &missing)]).and_then(Result::err);

    stage.answers(&[
        two.is_some(),
        two.is_some_and(|program| draws(&stage, program)),
        three.is_some_and(|program| draws(&stage, program)),
        refusal.is_some(),
        refusal.is_some_and(|words| words.contains(&missing)),
    ]);
}

fn draws(stage: &Stage, program: Program) -> bool {
    let target = stage.target();
    if stage.ask(c"glGetProgramiv", program.0.get(), LINK_STATUS) == 1 {
        unsafe {
            stage.gl.use_program(Some(program));
            stage.gl.bind_vertex_array(stage.no_attributes);
            stage.gl.draw_arrays(TRIANGLE_STRIP, 0, 4);
        }
    }
    stage.is_all(target, 0.5)
}
