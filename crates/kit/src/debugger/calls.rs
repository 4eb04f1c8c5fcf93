//! What the inspector has found in an open scene, as warnings, as text and as JSON.

use std::fmt;
use std::path::Path;

use gl::inspector::bindings::Bindings;
use gl::inspector::recording::{RecordedCall, Recording};
use gl::inspector::{Kind, Problem, Report};
use glsl::Diagnostic;
use glsl::diagnostic::Origin;
use project::{FORMAT, text};
use serde_json::json;

#[derive(Default)]
pub struct Calls {
    /// Of the scene's `open`.
    pub opening: Report,
    /// Of the last frame that was audited.
    pub frame: Report,
    /// The problems of both.
    pub warnings: Vec<Diagnostic>,
    /// Counts those frames, so that a viewer can tell a new one.
    pub frames_audited: usize,
}

impl Calls {
    /// Once the user has moved the camera, a draw that shows nothing may well be right.
    pub(crate) fn set_frame(&mut self, mut frame: Report, has_camera_moved: bool) {
        frame.problems.retain(|problem| problem.kind != Kind::OutOfSight || !has_camera_moved);
        self.warnings =
            self.opening.problems.iter().chain(&frame.problems).map(as_warning).collect();
        self.frame = frame;
        self.frames_audited += 1;
    }

    /// Its problems are all the frame's `warnings`, those in the shaders too.
    pub fn to_json(&self, warnings: &[Diagnostic]) -> serde_json::Value {
        let mut problems = Vec::new();
        for Diagnostic { place, message, .. } in warnings {
            let origin = place.as_ref().map(|(origin, _)| origin);
            let (file, line) =
                origin.map(|one| (one.file.display().to_string(), one.number)).unzip();
            problems.push(json!({ "file": file, "line": line, "message": message }));
        }
        let mut all = json!(self.frame.recording);
        all["format"] = json!(FORMAT);
        all["opening_calls"] = json!(self.opening.recording.calls);
        all["problems"] = json!(problems);
        all
    }
}

fn as_warning(Problem { place, message, .. }: &Problem) -> Diagnostic {
    let source =
        project::built_in().read(&place.file).map(|file| text::decode(&file)).unwrap_or_default();
    let number = place.line as usize;
    let line = source.lines().nth(number.saturating_sub(1)).unwrap_or_default().trim();
    let origin = Origin {
        file: Path::new(&place.file).into(),
        number,
        text: line.into(),
        is_framework: false,
    };
    Diagnostic::warning(message).at(&origin, 1)
}

impl fmt::Display for Calls {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let recording = &self.frame.recording;
        write_calls(out, "as the scene opened", &self.opening.recording.calls)?;
        for (number, pass) in (1..).zip(&recording.passes) {
            let heading = format!("pass {number}, on {}", pass.target);
            write_calls(out, &heading, &recording.calls[pass.calls.clone()])?;
        }
        let Recording { calls, unlisted_calls, .. } = recording;
        write_calls(out, "after the last pass", &calls[recording.end_of_passes()..])?;
        write!(out, "{} calls in the frame", calls.len() + unlisted_calls)
    }
}

fn write_calls(out: &mut fmt::Formatter<'_>, heading: &str, calls: &[RecordedCall]) -> fmt::Result {
    if !calls.is_empty() {
        writeln!(out, "{heading}")?;
    }
    for call in calls {
        writeln!(out, "  {}: {}", call.place, call.signature())?;
        let Some(draw) = &call.draw else { continue };
        writeln!(out, "      It {}.", draw.outcome)?;
        let Bindings { samplers, vertices, uniforms, .. } = &draw.bindings;
        for sampler in samplers {
            let (name, unit) = (&sampler.name, sampler.unit);
            writeln!(out, "      {name} -> unit {unit} -> {}", sampler.texture_in_words())?;
        }
        for attribute in &vertices.attributes {
            let name = attribute.name.as_deref().unwrap_or("(not read)");
            let (location, source) = (attribute.location, attribute.source_in_words());
            writeln!(out, "      {name} -> location {location} -> {source}")?;
        }
        for uniform in uniforms {
            writeln!(out, "      {} = {}", uniform.name, uniform.value_in_words())?;
        }
    }
    Ok(())
}
