//! The debugging tools, which any shader may call with no `#include`: `print()`, `traceAs()`, `show()`
//! and the remaps. A shader that has a function of its own by one of those names keeps it.

use std::sync::LazyLock;

use project::{Choice, choices};

use crate::diagnostic::Origin;
use crate::outline::Declaration;
use crate::text::find_word;
use crate::{Source, Stage, blank_comments, outline};

pub const PRINT: &str = "print";
pub const TRACE: &str = "traceAs";
pub const SHOW: &str = "show";

/// In a picture these two do nothing. The compiler checks what is printed, but never works it out.
const PRINT_NOTHING: &str = "#define print(x) (false && (x) == (x))";
const TRACE_NOTHING: &str = "#define traceAs(name, x)";

/// GLSL 1.50 has `floatBitsToUint` only as an extension.
const BITS_OF_FLOATS: &str =
    "#if __VERSION__ < 330\n#extension GL_ARB_shader_bit_encoding : enable\n#endif";

/// OpenGL promises a fragment stage this many outputs.
const MOST_OUTPUTS: u32 = 8;
/// The array of outputs through which a readout gets its notes.
pub const PAGE: &str = "glappPage";

choices! {
    /// How the numbers given to `show()` become colours.
    pub enum Remap {
        Unit = "unit", "0..1 as it is";
        Signed = "signed", "-1..1";
        Range = "range", "a..b";
        Positive = "positive", "x/(1+x), for 0 to infinity";
        Any = "any", "x/(1+|x|), for any number";
        Threshold = "threshold", "White from a threshold up";
        Sign = "sign", "Red negative, green positive, blue magnitude";
        Diverging = "diverging", "Blue negative, orange positive, black at 0";
    }
}

static SHOW_CODE: LazyLock<String> = LazyLock::new(|| {
    let mut code = blank_comments(include_str!("show.glsl")).unwrap_or_default();
    for (index, remap) in Remap::ALL.iter().enumerate() {
        code =
            code.replace(&format!("REMAP_{})", remap.name().to_uppercase()), &format!("{index})"));
    }
    code
});

/// The functions in show.glsl that are there for shaders to call.
static SHOW_NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut names: Vec<String> =
        outline::of_text(&SHOW_CODE).into_iter().map(|function| function.name).collect();
    names.retain(|name| !name.starts_with("glapp"));
    names.sort();
    names.dedup();
    names
});

/// Returns all the tools, for an editor's compiler.
pub fn for_editors() -> String {
    format!("{PRINT_NOTHING}\n{TRACE_NOTHING}\n#ifdef GL_FRAGMENT_SHADER\n{}#endif\n", *SHOW_CODE)
}

/// Adds the tools that a stage calls. Returns which of [`PRINT`], [`TRACE`] and [`SHOW`] it calls.
pub fn add_to(stage: Stage, source: &mut Source, declared: &[Declaration]) -> Vec<&'static str> {
    let is_own = |name: &str| declared.iter().any(|one| one.name == name);
    let is_wanted = |name: &str| source.mentions(name) && !is_own(name);

    let (mut called, mut code) = (Vec::new(), String::new());
    if stage == Stage::Fragment && SHOW_NAMES.iter().any(|name| is_wanted(name)) {
        code = format!("{BITS_OF_FLOATS}\n{}", *SHOW_CODE);
        for name in SHOW_NAMES.iter().filter(|name| is_own(name)) {
            code = code.replace(&format!("{name}("), &format!("glapp_{name}("));
        }
        if is_wanted(SHOW) {
            called.push(SHOW);
        }
    }
    for (name, definition) in [(PRINT, PRINT_NOTHING), (TRACE, TRACE_NOTHING)] {
        if is_wanted(name) {
            called.push(name);
            code += &format!("{definition}\n");
        }
    }
    source.insert(source.end_of_heading(), &code);
    called
}

/// Makes a fragment stage paint what it gives to `show()`, in place of its own colour.
pub fn paint_shown(source: &mut Source) {
    let declared = outline::of(source);
    let (color, kind) = match outline::color_output(&declared) {
        Some(output) => output.first_element(),
        None if source.mentions("gl_FragColor") => ("gl_FragColor".into(), "vec4"),
        None => {
            source.insert(source.lines.len(), "out vec4 glappColor;");
            ("glappColor".into(), "vec4")
        }
    };
    let paint =
        format!("if (glappShowing > 0 && glappShownSize > 0) {color} = {kind}(glappShownColor());");
    source.wrap_main("glappMainBeforeShow", "", &paint);
}

/// A place in the shaders that takes notes for a readout.
#[derive(Clone)]
pub enum Site {
    Print(Origin),
    /// `traceAs(name, x)`.
    Trace(String),
    /// What `show()` was last given.
    Shown,
    /// The count of the printed numbers that came too late to be listed.
    Unlisted,
}

/// How a fragment stage hands over its notes. readout.glsl explains it.
#[derive(Clone)]
pub struct Notes {
    /// Each note names one by its index.
    pub sites: Vec<Site>,
    /// The location of [`PAGE`], after the shader's own outputs.
    pub first_output: u32,
    /// How many notes one draw gives.
    pub per_page: u32,
}

/// Makes a fragment stage take notes of its calls of these `tools`.
pub fn take_notes(source: &mut Source, tools: &[&str]) -> Notes {
    let first_output = outline::output_count(&outline::of(source)).min(MOST_OUTPUTS - 2);
    let per_page = (MOST_OUTPUTS - first_output - 1).min(3);
    let mut sites = vec![Site::Shown, Site::Unlisted];
    for line in &mut source.lines {
        let Some(origin) = line.origin.clone() else { continue };
        for tool in [PRINT, TRACE].into_iter().filter(|tool| tools.contains(tool)) {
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

    let mut code = format!("{BITS_OF_FLOATS}\n#define GLAPP_PER_PAGE {per_page}\n");
    code += &blank_comments(include_str!("readout.glsl")).unwrap_or_default().replace("\\\n", " ");
    // An output of the old kind cannot stand beside ours.
    code += "vec4 glappOldColor;\n#define gl_FragColor glappOldColor";
    source.insert(source.end_of_heading(), &code);
    let shown = if tools.contains(&SHOW) { "glappShown, glappShownSize" } else { "vec4(0.0), 0" };
    source.wrap_main("glappMainBeforeNotes", "", &format!("glappHandOver({shown});"));
    Notes { sites, first_output, per_page }
}
