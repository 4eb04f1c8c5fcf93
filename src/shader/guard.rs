//! Making endless loops end.
//!
//! A GPU cannot be interrupted, so a half-typed loop would freeze the desktop. Each turn of a loop in
//! the user's files therefore first asks `glappTurn(n)`, which says no after [`MOST_TURNS`]. The pixel
//! then gets an alpha of 0, and a colour that spells the loop's number.

use super::diagnostic::{Diagnostic, Origin, Severity};
use super::source::Source;
use super::stage::Stage;
use super::token::{Code, Insertion};

/// For all loops together, in one pixel or one vertex.
const MOST_TURNS: u32 = 10_000;

/// Stages with guarded loops.
pub struct Guarded {
    pub stages: Vec<(Stage, Source)>,
    pub loops: Loops,
}

/// The line and column of each guarded loop. The first is number 1.
#[derive(Default)]
pub struct Loops(Vec<(Origin, usize)>);

impl Loops {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the error for a loop that was stopped in any of these RGBA pixels.
    pub fn endless_one(&self, pixels: &[[u8; 4]]) -> Option<Diagnostic> {
        let [low, high, ..] = *pixels.iter().find(|[.., alpha]| *alpha == 0)?;
        let number = usize::from(u16::from_le_bytes([low, high]));
        let (origin, column) = self.0.get(number.checked_sub(1)?)?;
        Some(Diagnostic {
            severity: Severity::EndlessLoop,
            place: Some((origin.clone(), *column)),
            message: format!(
                "this loop, or one around it, never ends: it was stopped after {MOST_TURNS} turns. \
                 Check that something changes what its condition tests, and by more than 0: an int \
                 divided by a larger int is 0."
            ),
        })
    }
}

/// Guards the user's loops in `stages`, which are in the pipeline's order.
pub fn guard(stages: &[(Stage, Code)]) -> Guarded {
    let mut guarded = Guarded { stages: Vec::new(), loops: Loops::default() };
    // Only the last stage can paint, so each from the first loop on hands the number along.
    let mut previous = None;
    for (stage, code) in stages {
        let mut insertions = guard_loops(code, &mut guarded.loops);
        if guarded.loops.is_empty() {
            guarded.stages.push((*stage, code.written_with(insertions)));
            continue;
        }
        insertions.extend(guard_discards(code));
        let mut source = code.written_with(insertions);
        wrap_main(&mut source, receiving(*stage, previous), reporting(*stage, code));
        guarded.stages.push((*stage, source));
        previous = Some(*stage);
    }
    guarded
}

/// Turns each loop's body `b` into `{ if (!glappTurn(n)) break; b }`.
fn guard_loops(code: &Code, loops: &mut Loops) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    for found in code.users_loops() {
        let Some((origin, column)) = code.users_place(found.keyword) else { continue };
        loops.0.push((origin.clone(), column));
        insertions
            .push((found.body.start, format!("{{ if (!glappTurn({})) break;", loops.0.len())));
        insertions.push((found.body.end, "}".into()));
    }
    insertions
}

/// Keeps a pixel that has a loop to report from being discarded.
fn guard_discards(code: &Code) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    for index in (0..code.tokens.len()).filter(|&index| code.text(index) == "discard") {
        insertions.push((index, "{ if (glappRunaway == 0)".into()));
        insertions.push((index + 2, "}".into()));
    }
    insertions
}

/// One end of the way by which a loop's number goes from stage to stage.
struct Link {
    declaration: String,
    /// The GLSL that reads or writes it.
    code: String,
}

/// Adds `glappTurn`, and a `main` that runs the user's and then reports.
fn wrap_main(source: &mut Source, incoming: Link, outgoing: Link) {
    let Link { declaration: input, code: received } = incoming;
    let Link { declaration: output, code: report } = outgoing;
    let before = format!(
        "int glappTurns = 0;
         int glappRunaway = 0;
         bool glappTurn(int number) {{
             if (++glappTurns == {MOST_TURNS}) glappRunaway = number;
             return glappTurns < {MOST_TURNS};
         }}
         #define main glappMain"
    );
    let after = format!(
        "#undef main
         {input} {output}
         void main() {{
             glappRunaway = {received};
             glappMain();
             {report}
         }}"
    );
    let heading = source.lines.iter().rposition(|line| must_come_first(&line.code));
    source.insert(heading.map_or(0, |last| last + 1), &before);
    source.insert(source.lines.len(), &after);
}

fn must_come_first(code: &str) -> bool {
    let directive = code.trim_start().strip_prefix('#').unwrap_or_default().trim_start();
    directive.starts_with("version") || directive.starts_with("extension")
}

/// Writes how a stage gets the previous stage's number.
fn receiving(stage: Stage, previous: Option<Stage>) -> Link {
    let Some(previous) = previous else {
        return Link { declaration: String::new(), code: "0".into() };
    };
    let name = format!("glappFrom{previous:?}");
    if stage == Stage::Fragment {
        Link { declaration: format!("flat in int {name};"), code: name }
    } else {
        let code = format!("max({name}[0], max({name}[1], {name}[2]))");
        Link { declaration: format!("flat in int {name}[];"), code }
    }
}

/// Writes how a stage hands its number on, or paints it.
fn reporting(stage: Stage, code: &Code) -> Link {
    let name = format!("glappFrom{stage:?}");
    // A loop that was stopped may leave its triangles out of sight, where no pixel would report it.
    let into_view = match stage {
        // Any three points on a circle make a triangle.
        Stage::Vertex => {
            "gl_Position = vec4(cos(float(gl_VertexID)), sin(float(gl_VertexID)), -0.999, 1.0);"
        }
        Stage::TessControl => {
            "gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = gl_TessLevelOuter[2] = gl_TessLevelInner[0] = 1.0;"
        }
        Stage::TessEvaluation => "gl_Position = vec4(0.2 * gl_TessCoord.xy, -0.999, 1.0);",
        Stage::Fragment => {
            let color = color_output(code);
            let spelt = "vec4(glappRunaway & 255, glappRunaway >> 8, 255, 0) / 255.0";
            let paint = format!("{color} = glappRunaway == 0 ? vec4({color}.rgb, 1.0) : {spelt};");
            return Link { declaration: String::new(), code: paint };
        }
    };
    let (size, index) =
        if stage == Stage::TessControl { ("[]", "[gl_InvocationID]") } else { ("", "") };
    Link {
        declaration: format!("flat out int {name}{size};"),
        code: format!("{name}{index} = glappRunaway; if (glappRunaway != 0) {into_view}"),
    }
}

/// Finds the name in the fragment stage's `out vec4 name;`.
fn color_output(code: &Code) -> &str {
    for index in (0..code.tokens.len()).filter(|&index| code.text(index) == "out") {
        let end = code.next_of(&[";", ",", ")"], index);
        if code.text(end) == ";" && code.text(end - 2) == "vec4" {
            return code.text(end - 1);
        }
    }
    "gl_FragColor"
}
