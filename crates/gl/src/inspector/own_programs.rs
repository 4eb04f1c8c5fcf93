//! Guarding the loops of a program that raw calls build, as `build.rs` does for any other. The shaders
//! compile as they were written, so their logs are the driver's own. Guarded copies are what is linked.

use std::num::NonZeroU32;
use std::path::Path;

use glam::IVec2;
use glow::HasContext;
use glow::watch::{Call, Value};
use glsl::diagnostic::Origin;
use glsl::source::Line;
use glsl::token::Code;
use glsl::{Source, Stage, blank_comments, guard, preprocess};

use super::history::{History, Shader};
use super::{Kind, Place, Problem};
use crate::{Compiled, Draw, Gpu, Precision, Target};

/// Takes the place of a `link_program` of the application's, if its shaders have loops. Returns false if it
/// has not.
pub fn link_guarded(gpu: &Gpu, call: &Call<'_>, history: &mut History) -> bool {
    let is_link = call.name() == "link_program" && Place::of(call).is_users();
    is_link && try_to_link(gpu, call, history).is_some()
}

fn try_to_link(gpu: &Gpu, call: &Call<'_>, history: &mut History) -> Option<()> {
    let (gl, number) = (&gpu.gl, call.uint("program"));
    let program = glow::NativeProgram(NonZeroU32::new(number)?);
    let (mut originals, mut codes) = (Vec::new(), Vec::new());
    for &shader in &history.programs.get(&number)?.attached {
        let handle = glow::NativeShader(NonZeroU32::new(shader)?);
        // SAFETY: the shader is attached, and so alive.
        unsafe { gl.get_shader_compile_status(handle) }.then_some(())?;
        originals.push(handle);
        codes.push(code_of(gpu, history.shaders.get(&shader)?)?);
    }
    codes.sort_by_key(|&(stage, _)| stage);
    let guarded = Some(guard::guard(&codes)).filter(|guarded| !guarded.loops.is_empty())?;
    let mut copies = Vec::new();
    for (stage, source) in &guarded.stages {
        copies.push(Compiled::new(gpu, *stage, &source.text()).ok().filter(|copy| !copy.failed)?);
    }

    // SAFETY: the context is current, and all the handles are live.
    let is_linked = unsafe {
        // A shader that has been deleted lives only while it is attached, so another program holds them meanwhile.
        let holder = gl.create_program().ok()?;
        for &original in &originals {
            gl.attach_shader(holder, original);
            gl.detach_shader(program, original);
        }
        copies.iter().for_each(|copy| gl.attach_shader(program, copy.handle));
        gl.link_program(program);
        copies.iter().for_each(|copy| gl.detach_shader(program, copy.handle));
        originals.iter().for_each(|&original| gl.attach_shader(program, original));
        gl.delete_program(holder);
        gl.get_program_link_status(program)
    };
    is_linked.then_some(())?;
    history.remember(call, Value::Nothing);
    history.programs.get_mut(&number)?.loops = guarded.loops;
    Some(())
}

/// Reads a shader's tokens. Each line's "file" is the place in the Rust that gave the text.
fn code_of(gpu: &Gpu, shader: &Shader) -> Option<(Stage, Code)> {
    let stage = match shader.kind {
        glow::VERTEX_SHADER => Stage::Vertex,
        glow::TESS_CONTROL_SHADER => Stage::TessControl,
        glow::TESS_EVALUATION_SHADER => Stage::TessEvaluation,
        glow::FRAGMENT_SHADER => Stage::Fragment,
        _ => return None,
    };
    let given_at = shader.given_at.as_ref()?.to_string();
    let mut source = Source::default();
    for (number, code) in (1..).zip(blank_comments(&shader.text).ok()?.lines()) {
        let origin = Origin {
            file: Path::new(&given_at).into(),
            number,
            text: code.into(),
            is_framework: false,
        };
        // Text in Rust often starts with a blank line, and the guard expects `#version` first.
        if !source.lines.is_empty() || !code.trim().is_empty() {
            source.lines.push(Line { code: code.into(), origin: Some(origin) });
        }
    }
    Some((stage, preprocess::run(&source, &gpu.driver.extensions).ok()?))
}

/// Tries a draw on a tiny target, if its program is guarded here, and reports a loop that had to be stopped.
pub fn endless_loop(draw: &Draw<'_>, history: &History) -> Option<Problem> {
    let loops = &history.programs.get(&draw.program()?.0.get())?.loops;
    if loops.is_empty() {
        return None;
    }
    let stopped = draw.with_saved_state(|| {
        let trial = Target::new(draw.gpu, Draw::TRIAL_SIZE, Precision::Bytes).ok()?;
        trial.clear_to_zero(true);
        draw.run_on(&trial.framebuffer, IVec2::ZERO, Draw::TRIAL_SIZE);
        loops.stopped_in(&trial.bytes())
    })?;
    let (origin, _) = stopped.place?;
    let (file, line) = origin.file.to_str()?.rsplit_once(':')?;
    let message = format!(
        "At line {} of this shader, `{}`: {}",
        origin.number,
        origin.text.trim(),
        stopped.message
    );
    Some(Problem::new(
        Kind::Failure,
        &Place { file: file.into(), line: line.parse().ok()? },
        message,
    ))
}
