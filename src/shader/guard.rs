//! Making endless loops end.
//!
//! A GPU cannot be interrupted, so a half-typed loop would freeze the desktop. Each loop in the
//! user's files therefore also asks `glappTurn(n)`, which says no after [`MOST_TURNS`]. The pixel
//! then gets an alpha of 0, and a colour that spells the loop's number.

use std::ops::Range;

use super::Stage;
use super::diagnostic::{Diagnostic, Origin};
use super::source::Source;
use super::text::find_word;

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

    /// The error for a loop that was stopped in any of these RGBA pixels.
    pub fn runaway(&self, pixels: &[[u8; 4]]) -> Option<Diagnostic> {
        let [low, high, ..] = *pixels.iter().find(|[.., alpha]| *alpha == 0)?;
        let (origin, column) =
            self.0.get(usize::from(u16::from_le_bytes([low, high])).checked_sub(1)?)?;
        let message = format!(
            "this loop, or one around it, never ends: it was stopped after {MOST_TURNS} turns. \
             Check that something changes what its condition tests."
        );
        Some(Diagnostic::error(message).at(origin, *column))
    }
}

/// `stages` are in the pipeline's order.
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

fn guard_loops(source: &mut Source, loops: &mut Loops) {
    let text = source.text();
    let mut insertions: Vec<(usize, String)> = Vec::new();
    for keyword in ["for", "while"] {
        for start in find_word(&text, keyword) {
            let (index, column) = line_and_column(&text, start);
            let line = &source.lines[index];
            let origin = line.origin.as_ref().filter(|_| !line.is_framework);
            let (Some(origin), Some(condition)) = (origin, condition(&text, start + keyword.len()))
            else {
                continue;
            };
            loops.0.push((origin.clone(), column + 1));
            let is_empty = text[condition.clone()].trim().is_empty();
            let always = if is_empty { "true" } else { "" };
            insertions
                .push((condition.start, format!("glappTurn({}) && ({always}", loops.0.len())));
            insertions.push((condition.end, ")".into()));
        }
    }
    // From the end, so that each insertion leaves the places of the rest as they were.
    insertions.sort_by_key(|(offset, _)| *offset);
    for (offset, insertion) in insertions.iter().rev() {
        let (index, column) = line_and_column(&text, *offset);
        source.lines[index].code.insert_str(column, insertion);
    }
}

/// Both from 0.
fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    (before.matches('\n').count(), offset - before.rfind('\n').map_or(0, |end| end + 1))
}

/// Where the condition is in the `(a; b; c)` or `(b)` that comes after `from`.
fn condition(text: &str, from: usize) -> Option<Range<usize>> {
    let open = text.len() - text[from..].trim_start().strip_prefix('(')?.len();
    let mut starts = vec![open];
    let mut nesting = 0;
    for (offset, byte) in (open..).zip(text[open..].bytes()) {
        match (byte, nesting, &starts[..]) {
            (b')', 0, [start]) | (b';', 0, [_, start]) => return Some(*start..offset),
            (b';', 0, _) => starts.push(offset + 1),
            (b'(', ..) => nesting += 1,
            (b')', ..) => nesting -= 1,
            _ => {}
        }
    }
    None
}

/// Adds `glappTurn`, and a `main` that runs the user's and then reports.
fn wrap_main(source: &mut Source, stage: Stage, previous: Option<Stage>) {
    let output = fragment_output(source);
    let is_heading = |code: &str| {
        let directive = code.trim_start().strip_prefix('#').unwrap_or_default().trim_start();
        directive.starts_with("version") || directive.starts_with("extension")
    };
    let heading = source.lines.iter().rposition(|line| is_heading(&line.code));
    source.insert(
        heading.map_or(0, |last| last + 1),
        &format!(
            "int glappTurns = 0;
             int glappRunaway = 0;
             bool glappTurn(int number) {{
                 if (++glappTurns == {MOST_TURNS}) glappRunaway = number;
                 return glappTurns < {MOST_TURNS};
             }}
             #define main glappMain"
        ),
    );

    let (input, receive) = match (previous.map(|stage| format!("glappFrom{stage:?}")), stage) {
        (None, _) => (String::new(), "0".into()),
        (Some(name), Stage::Fragment) => (format!("flat in int {name};"), name),
        (Some(name), _) => {
            (format!("flat in int {name}[];"), format!("max({name}[0], max({name}[1], {name}[2]))"))
        }
    };
    let name = format!("glappFrom{stage:?}");
    let (declaration, report) = match stage {
        Stage::TessControl => {
            (format!("flat out int {name}[];"), format!("{name}[gl_InvocationID] = number;"))
        }
        Stage::Vertex | Stage::TessEvaluation => {
            (format!("flat out int {name};"), format!("{name} = number;"))
        }
        Stage::Fragment => (
            String::new(),
            format!(
                "{output} = number == 0 ? vec4({output}.rgb, 1.0) : vec4(number & 255, number >> 8, 255, 0) / 255.0;"
            ),
        ),
    };
    let main = format!(
        "#undef main
         {input} {declaration}
         void main() {{
             glappMain();
             int number = max(glappRunaway, {receive});
             {report}
         }}"
    );
    source.insert(source.lines.len(), &main);
}

/// The name of the fragment stage's colour.
fn fragment_output(source: &Source) -> String {
    let text = source.text();
    let declared = find_word(&text, "out").find_map(|start| {
        let name = text[start + 3..].trim_start().strip_prefix("vec4")?.split(';').next()?.trim();
        name.chars().all(|letter| letter.is_alphanumeric() || letter == '_').then_some(name)
    });
    declared.unwrap_or("gl_FragColor").to_owned()
}
