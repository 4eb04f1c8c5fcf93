//! The code that a program gets for a pixel's readout. Each call of `print()` or `traceAs()` then takes a
//! note. The GLSL files beside this one say how the notes come back from the GPU.

use crate::diagnostic::Origin;
use crate::outline::Form;
use crate::text::find_word;
use crate::tools::{BITS_OF_FLOATS, PRINT, SHOW, TRACE};
use crate::{Shaders, Source, Stage, blank_comments, outline};

/// The array of outputs through which the fragment stage hands over its notes.
pub const PAGE: &str = "glappPage";
/// The outputs through which the earlier stages do.
pub const CAPTURED: [&str; 2] = ["glappPosition", "glappCaptured"];

/// OpenGL promises a fragment stage this many outputs.
const MOST_OUTPUTS: u32 = 8;

/// How many numbers are listed for one pixel, and for one vertex. A vertex gets fewer, because each page
/// of its notes runs every vertex of the draw again.
const MOST_FOR_PIXEL: u32 = 10_000;
const MOST_FOR_VERTEX: u32 = 200;

/// A place in the shaders that takes notes.
#[derive(Clone)]
pub enum Site {
    Print(Origin),
    /// `traceAs(name, x)`.
    Trace(String),
    /// What `show()` was last given.
    Shown,
    /// The count of the printed numbers that came too late to be listed.
    Unlisted,
    /// Where the pixel is on its triangle, in clip space.
    Position,
}

/// How a program hands over its notes.
#[derive(Clone)]
pub struct Notes {
    /// Each note names one by its index.
    pub sites: Vec<Site>,
    /// The location of [`PAGE`], after the shader's own outputs.
    pub first_output: u32,
    /// How many of a pixel's notes one draw gives.
    pub per_page: u32,
}

/// Makes `stages`, which are a copy of those of `shaders`, take notes.
pub fn take(stages: &mut Vec<(Stage, Source)>, shaders: &Shaders) -> Notes {
    // A pass that draws only depths needs no fragment stage, but finding a pixel's triangle does.
    let (_, mut fragment) = stages
        .pop_if(|(stage, _)| *stage == Stage::Fragment)
        .unwrap_or((Stage::Fragment, Source::generated("#version 330 core\nvoid main() {}")));
    let mut sites = vec![Site::Shown, Site::Unlisted, Site::Position];

    let mut before_main = "";
    if !shaders.early_printers.is_empty() {
        let count = stages.len();
        for (index, (stage, source)) in stages.iter_mut().enumerate() {
            if shaders.early_printers.contains(stage) {
                number_calls(source, PRINT, &mut sites);
            }
            add_to_early_stage(*stage, source, index + 1 == count);
        }
        fragment.insert(fragment.lines.len(), "in vec4 glappPosition;");
        before_main = "glappNote(2, false, glappPosition);";
    }

    let first_output = outline::output_count(&outline::of(&fragment)).min(MOST_OUTPUTS - 2);
    let per_page = (MOST_OUTPUTS - first_output - 1).min(3);
    for tool in [PRINT, TRACE].into_iter().filter(|tool| shaders.tools.contains(tool)) {
        number_calls(&mut fragment, tool, &mut sites);
    }
    let code = format!(
        "{}\n#define GLAPP_PER_PAGE {per_page}\n#define GLAPP_AFTER_NOTE\n{}\n{}",
        BITS_OF_FLOATS,
        taking(MOST_FOR_PIXEL),
        code_of(include_str!("fragment.glsl"))
    );
    fragment.insert(fragment.end_of_heading(), &code);
    let shown =
        if shaders.tools.contains(&SHOW) { "glappShown, glappShownSize" } else { "vec4(0.0), 0" };
    fragment.wrap_main("glappMainBeforeNotes", before_main, &format!("glappHandOver({shown});"));
    stages.push((Stage::Fragment, fragment));
    Notes { sites, first_output, per_page }
}

/// Turns each call of a tool into one of `glappNote`, with the number of a new site.
fn number_calls(source: &mut Source, tool: &str, sites: &mut Vec<Site>) {
    for line in &mut source.lines {
        let Some(origin) = &line.origin else { continue };
        let starts: Vec<usize> = find_word(&line.code, tool).collect();
        for &start in starts.iter().rev() {
            let (before, call) = line.code.split_at(start);
            let Some(arguments) = call[tool.len()..].trim_start().strip_prefix('(') else {
                continue;
            };
            let (site, is_print, rest) = match arguments.split_once(',') {
                Some((name, rest)) if tool == TRACE => {
                    (Site::Trace(name.trim().into()), "false", rest)
                }
                _ => (Site::Print(origin.clone()), "glappBeginPrint()", arguments),
            };
            line.code = format!("{before}glappNote({}, {is_print}, {rest}", sites.len());
            sites.push(site);
        }
    }
}

/// Makes a stage that comes before the fragment stage hand over its notes, or an earlier stage's.
fn add_to_early_stage(stage: Stage, source: &mut Source, is_last: bool) {
    // Only main() may call barrier(), so the control stage's must keep its name. It hands over as it
    // begins, and again after each note.
    let mut after_note = "";
    if stage == Stage::TessControl {
        begin_main_with(source, "glappHandOver();");
        after_note = "glappHandOver();";
    }
    let start = format!(
        "{BITS_OF_FLOATS}\nvoid glappHandOver();\n#define GLAPP_AFTER_NOTE {after_note}\n{}",
        taking(MOST_FOR_VERTEX)
    );
    source.insert(source.end_of_heading(), &start);
    let end = format!(
        "#define GLAPP_STAGE {}\n#define GLAPP_IS_LAST {}\n{}",
        stage as u32,
        u32::from(is_last),
        code_of(include_str!("vertex.glsl"))
    );
    source.insert(source.lines.len(), &end);
    if stage != Stage::TessControl {
        let position = if is_last { "glappPosition = gl_Position;" } else { "" };
        source.wrap_main("glappMainBeforeNotes", "", &format!("glappHandOver(); {position}"));
    }
}

/// Puts `code` just after the brace that opens `main`.
fn begin_main_with(source: &mut Source, code: &str) {
    for found in outline::of(source) {
        if found.name != "main" || !matches!(found.form, Form::Function { has_body: true, .. }) {
            continue;
        }
        // Search from the name on, since its line may hold other functions.
        let mut from = find_word(&source.lines[found.line].code, "main").next().unwrap_or(0);
        for line in &mut source.lines[found.line..] {
            if let Some(brace) = line.code[from..].find('{') {
                line.code.insert_str(from + brace + 1, code);
                break;
            }
            from = 0;
        }
    }
}

/// Returns the code that takes notes, until `most` numbers have been printed.
fn taking(most: u32) -> String {
    format!("const int glappMostPrinted = {most};\n{}", code_of(include_str!("taking.glsl")))
}

fn code_of(file: &str) -> String {
    blank_comments(file).unwrap_or_default().replace("\\\n", " ")
}
