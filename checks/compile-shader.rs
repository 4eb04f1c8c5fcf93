//! The probe of task `compile-shader`. It hands over sound shaders, a broken one, and one with a warning.

#[allow(unused)]
#[path = "../src/assignment/compile_shader.rs"]
mod compile_shader;
#[allow(unused)]
mod probe;

use glow::*;
use probe::stage::{Stage, attempt};

const VERTEX: &str = "#version 330 core\nvoid main() { gl_Position = vec4(0.0); }";
const FRAGMENT: &str = "#version 330 core\nout vec4 color;\nvoid main() { color = gl_FragCoord; }";

fn main() {
    let (mut probe, stage) = (probe::Probe::start(), Stage::start());
    let compile = |kind: u32, text: &str| {
        attempt(|| unsafe { compile_shader::compile_shader(&stage.gl, kind, text) })
    };
    let sound = |kind: u32, text: &str| compile(kind, text).and_then(Result::ok);
    let ask = |shader: Option<Shader>, name: u32| {
        shader.map_or(0, |shader| stage.ask(c"glGetShaderiv", shader.0.get(), name))
    };
    let (vertex, fragment) = (sound(VERTEX_SHADER, VERTEX), sound(FRAGMENT_SHADER, FRAGMENT));
    let either = vertex.or(fragment);

    // Its log is longer than the 512 or 1,024 letters that tutorials keep.
    let first = probe.below(1000);
    let unknowns: Vec<String> =
        (first..first + 30).map(|number| format!("unknown{number}")).collect();
    let broken = VERTEX.replace("0.0", &unknowns.join(" + "));
    let log = unsafe { stage.gl.get_shader_info_log(stage.shader(VERTEX_SHADER, &broken)) };
    let refusal = compile(VERTEX_SHADER, &broken).and_then(Result::err);
    // A driver's cache forgets warnings, so this text must be new each time.
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let warned = VERTEX.replace("core", &format!("core\n#extension GL_none_{now} : warn"));

    stage.answers(&[
        either.is_some(),
        ask(either, SHADER_SOURCE_LENGTH) > 1,
        ask(either, COMPILE_STATUS) == 1,
        [vertex, fragment].map(|one| ask(one, SHADER_TYPE)) == [VERTEX_SHADER, FRAGMENT_SHADER],
        refusal.is_some(),
        refusal.is_some_and(|words| words.contains(log.trim())),
        sound(VERTEX_SHADER, &warned).is_some(),
    ]);
}
