//! Making endless loops end.
//!
//! A GPU cannot be interrupted, so a half-typed loop would freeze the desktop. Each loop in the
//! user's files therefore also asks `glappTurn(n)`, which says no after [`MOST_TURNS`]. The pixel
//! then gets an alpha of 0, and a colour that spells the loop's number.

use std::ops::Range;

use super::diagnostic::{Diagnostic, Origin, Severity};
use super::source::Source;
use super::stage::Stage;
use super::text::{find_word, is_in_name};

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
                 Check that something changes what its condition tests."
            ),
        })
    }
}

/// Guards the user's loops in `stages`, which are in the pipeline's order.
pub fn guard(stages: &[(Stage, Source)]) -> Guarded {
    let mut guarded = Guarded { stages: stages.to_vec(), loops: Loops::default() };
    // Only the last stage can paint, so each from the first loop on hands the number along.
    let mut previous = None;
    for (stage, source) in &mut guarded.stages {
        guard_loops(source, &mut guarded.loops);
        if !guarded.loops.is_empty() {
            wrap_main(source, *stage, previous);
            previous = Some(*stage);
        }
    }
    guarded
}

/// Turns each loop's condition `c` into `glappTurn(n) && (c)`.
fn guard_loops(source: &mut Source, loops: &mut Loops) {
    let text = source.text();
    let mut insertions: Vec<(usize, String)> = Vec::new();
    for keyword in ["for", "while"] {
        for start in find_word(&text, keyword) {
            let (index, column) = line_and_column(&text, start);
            let Some(origin) = source.lines[index].users_origin() else { continue };
            let Some(condition) = condition(&text, start + keyword.len()) else { continue };
            loops.0.push((origin.clone(), column + 1));
            let is_empty = text[condition.clone()].trim().is_empty();
            let always = if is_empty { "true" } else { "" };
            insertions
                .push((condition.start, format!("glappTurn({}) && ({always}", loops.0.len())));
            insertions.push((condition.end, ")".into()));
        }
    }
    // Insert from the end, so that each insertion leaves the places of the rest as they were.
    insertions.sort_by_key(|(offset, _)| *offset);
    for (offset, insertion) in insertions.iter().rev() {
        let (index, column) = line_and_column(&text, *offset);
        source.lines[index].code.insert_str(column, insertion);
    }
}

/// Returns the line and the column of an offset, both from 0.
fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let line_start = before.rfind('\n').map_or(0, |end| end + 1);
    (before.matches('\n').count(), offset - line_start)
}

/// Finds the condition `b` in the `(a; b; c)` or `(b)` that comes after the offset `from`.
fn condition(text: &str, from: usize) -> Option<Range<usize>> {
    let inside = text[from..].trim_start().strip_prefix('(')?;
    let mut start = text.len() - inside.len();
    let (mut nesting, mut semicolons) = (0, 0);
    for (offset, byte) in (start..).zip(inside.bytes()) {
        match (byte, nesting, semicolons) {
            (b')', 0, 0) | (b';', 0, 1) => return Some(start..offset),
            (b';', 0, _) => {
                start = offset + 1;
                semicolons += 1;
            }
            (b'(', ..) => nesting += 1,
            (b')', ..) => nesting -= 1,
            _ => {}
        }
    }
    None
}

/// Adds `glappTurn`, and a `main` that runs the user's and then reports.
fn wrap_main(source: &mut Source, stage: Stage, previous: Option<Stage>) {
    let (input, received) = receiving(stage, previous);
    let (output, report) = reporting(stage, source);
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
             glappMain();
             int number = max(glappRunaway, {received});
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

/// Writes the declaration and the expression by which a stage gets the previous stage's number.
fn receiving(stage: Stage, previous: Option<Stage>) -> (String, String) {
    let Some(previous) = previous else { return (String::new(), "0".into()) };
    let name = format!("glappFrom{previous:?}");
    if stage == Stage::Fragment {
        (format!("flat in int {name};"), name)
    } else {
        (format!("flat in int {name}[];"), format!("max({name}[0], max({name}[1], {name}[2]))"))
    }
}

/// Writes the declaration and the statement by which a stage hands its number on, or paints it.
fn reporting(stage: Stage, source: &Source) -> (String, String) {
    let name = format!("glappFrom{stage:?}");
    match stage {
        Stage::TessControl => {
            (format!("flat out int {name}[];"), format!("{name}[gl_InvocationID] = number;"))
        }
        Stage::Vertex | Stage::TessEvaluation => {
            (format!("flat out int {name};"), format!("{name} = number;"))
        }
        Stage::Fragment => {
            let color = color_output(&source.text());
            let spelt = "vec4(number & 255, number >> 8, 255, 0) / 255.0";
            (String::new(), format!("{color} = number == 0 ? vec4({color}.rgb, 1.0) : {spelt};"))
        }
    }
}

/// Finds the name in the fragment stage's `out vec4 name;`.
fn color_output(text: &str) -> String {
    for start in find_word(text, "out") {
        let Some(rest) = text[start + "out".len()..].trim_start().strip_prefix("vec4") else {
            continue;
        };
        let name = rest.split(';').next().unwrap_or_default().trim();
        if name.chars().all(is_in_name) {
            return name.to_owned();
        }
    }
    "gl_FragColor".to_owned()
}
