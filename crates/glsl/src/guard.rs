//! Making endless loops end.
//!
//! A GPU cannot be interrupted, so a half-typed loop would freeze the desktop. Each turn of a loop in
//! the user's files therefore first asks `glappTurn(n)`, which says no once there have been too many.
//! That pixel then gets a colour which encodes the loop's number. Any other pixel is left as it is.

use super::diagnostic::{Origin, Severity};
use super::token::{Code, Insertion};
use crate::{Diagnostic, Source, Stage, directive, outline};

/// For all loops together, in one pixel or one vertex. `#pragma glapp_turns N` allows more. Some
/// versions of Mesa stop a shader at 65,535 by themselves, and say nothing.
const MOST_TURNS: u32 = 50_000;

/// The blue and the alpha of a pixel in which a loop was stopped. Its red and green are the loop's number.
const STOPPED: [u8; 2] = [251, 3];

/// Stages with guarded loops.
pub struct Guarded {
    pub stages: Vec<(Stage, Source)>,
    pub loops: Loops,
}

/// The line and column of each guarded loop. The first is number 1.
#[derive(Default)]
pub struct Loops {
    places: Vec<(Origin, usize)>,
    most_turns: u32,
}

impl Loops {
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// Returns the error for a loop that was stopped in any of these RGBA pixels.
    pub fn stopped_in(&self, pixels: &[[u8; 4]]) -> Option<Diagnostic> {
        let (origin, column) = pixels.iter().find_map(|&[low, high, blue, alpha]| {
            if [blue, alpha] != STOPPED {
                return None;
            }
            let number = usize::from(u16::from_le_bytes([low, high]));
            self.places.get(number.checked_sub(1)?)
        })?;
        let turns = self.most_turns;
        Some(Diagnostic {
            severity: Severity::EndlessLoop,
            place: Some((origin.clone(), *column)),
            message: format!(
                "this loop, or one around it, was stopped after {turns} turns. If it never ends, check \
                 that something changes what its condition tests, and by more than 0: an int divided by \
                 a larger int is 0. If it needs more turns, write `#pragma glapp_turns {}`.",
                turns.saturating_mul(4)
            ),
        })
    }
}

/// Guards the user's loops in `stages`, which are in the pipeline's order.
pub fn guard(stages: &[(Stage, Code)]) -> Guarded {
    let asked_for = stages.iter().filter_map(|(_, code)| turns_asked_for(code)).max();
    let most_turns = asked_for.unwrap_or(MOST_TURNS);
    let mut guarded =
        Guarded { stages: Vec::new(), loops: Loops { places: Vec::new(), most_turns } };
    // Only the fragment stage can paint. So once a stage has a loop, it and each later one pass the number on.
    let mut previous = None;
    for (stage, code) in stages {
        let mut insertions = guard_loops(code, &mut guarded.loops);
        if guarded.loops.is_empty() {
            guarded.stages.push((*stage, code.written_with(insertions)));
            continue;
        }
        insertions.extend(guard_discards(code));
        let outgoing = reporting(*stage, code, &mut insertions);
        let mut source = code.written_with(insertions);
        add_counter(&mut source, most_turns, receiving(*stage, previous), outgoing);
        guarded.stages.push((*stage, source));
        previous = Some(*stage);
    }
    guarded
}

fn turns_asked_for(code: &Code) -> Option<u32> {
    code.directives.lines.iter().find_map(|line| {
        let ("pragma", rest) = directive(&line.code)? else { return None };
        let turns: i32 = rest.strip_prefix("glapp_turns")?.trim().parse().ok()?;
        Some(turns.max(1).cast_unsigned())
    })
}

/// Turns each loop's body `b` into `{ if (!glappTurn(n)) break; b }`.
fn guard_loops(code: &Code, loops: &mut Loops) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    for found in code.users_loops() {
        let Some((origin, column)) = code.users_place(found.keyword) else { continue };
        loops.places.push((origin.clone(), column));
        insertions
            .push((found.body.start, format!("{{ if (!glappTurn({})) break;", loops.places.len())));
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

/// The input or the output through which a stopped loop's number passes from one stage to the next.
struct Link {
    declaration: String,
    /// The GLSL that reads or writes it.
    code: String,
}

/// Adds `glappTurn`, and a `main` that runs the user's and then reports.
fn add_counter(source: &mut Source, most_turns: u32, incoming: Link, outgoing: Link) {
    let counter = format!(
        "int glappTurns = 0;
         int glappRunaway = 0;
         bool glappTurn(int number) {{
             if (++glappTurns == {most_turns}) glappRunaway = number;
             return glappTurns < {most_turns};
         }}"
    );
    source.insert(source.end_of_heading(), &counter);
    source
        .insert(source.lines.len(), &format!("{} {}", incoming.declaration, outgoing.declaration));
    source.wrap_main("glappMain", &format!("glappRunaway = {};", incoming.code), &outgoing.code);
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
fn reporting(stage: Stage, code: &Code, insertions: &mut Vec<Insertion>) -> Link {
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
        Stage::Fragment => return painting(code, insertions),
    };
    let (size, index) =
        if stage == Stage::TessControl { ("[]", "[gl_InvocationID]") } else { ("", "") };
    Link {
        declaration: format!("flat out int {name}{size};"),
        code: format!("{name}{index} = glappRunaway; if (glappRunaway != 0) {into_view}"),
    }
}

/// Writes how the fragment stage paints the number of a loop that was stopped.
fn painting(code: &Code, insertions: &mut Vec<Insertion>) -> Link {
    let [blue, alpha] = STOPPED;
    let spelt = format!("vec4(glappRunaway & 255, glappRunaway >> 8, {blue}, {alpha}) / 255.0");
    let paint = |color: &str| format!("if (glappRunaway != 0) {color} = {spelt};");
    let only = |code: String| Link { declaration: String::new(), code };

    let declared = outline::of_code(code);
    let Some(output) = outline::color_output(&declared) else {
        if code.tokens.iter().any(|token| token.text == "gl_FragColor") {
            return only(paint("gl_FragColor"));
        }
        return Link { declaration: "out vec4 glappColor;".into(), code: paint("glappColor") };
    };
    let (color, kind) = output.first_element();
    let rest = match output.kind.as_str() {
        "float" => "0.0, 0.0, 1.0",
        "vec2" => "0.0, 1.0",
        "vec3" => "1.0",
        _ if kind == "vec4" => return only(paint(&color)),
        // Whole numbers are no colour. The loop is still stopped, but cannot be named.
        _ => return only(String::new()),
    };
    // The number needs four channels. So `out vec3 color;` becomes `out vec4 glappColor; vec3 color;`.
    insertions.push((output.kind_token, "vec4 glappColor;".into()));
    only(format!("glappColor = vec4({color}, {rest}); {}", paint("glappColor")))
}
