//! The debugging tools, which any shader may call with no `#include`: `print()`, `traceAs()`, `show()`
//! and the remaps. A shader that has a function of its own by one of those names keeps it.

use std::sync::LazyLock;

use project::{Choice, choices};

use crate::outline::Declaration;
use crate::token::Code;
use crate::{Diagnostic, Source, Stage, blank_comments, outline};

pub const PRINT: &str = "print";
pub const TRACE: &str = "traceAs";
pub const SHOW: &str = "show";

/// In a picture these two do nothing. The compiler checks what is printed, but never works it out.
const PRINT_NOTHING: &str = "#define print(x) (false && (x) == (x))";
const TRACE_NOTHING: &str = "#define traceAs(name, x)";

/// GLSL 1.50 has `floatBitsToUint` only as an extension.
pub(crate) const BITS_OF_FLOATS: &str =
    "#if __VERSION__ < 330\n#extension GL_ARB_shader_bit_encoding : enable\n#endif";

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

/// Returns an error for a call of `show()` in a stage that has no pixels to paint.
pub fn misplaced_show(stage: Stage, code: &Code) -> Option<Diagnostic> {
    if stage == Stage::Fragment || outline::of_code(code).iter().any(|one| one.name == SHOW) {
        return None;
    }
    let is_call = |&index: &usize| code.text(index) == SHOW && code.text(index + 1) == "(";
    let (origin, column) = code.users_place((0..code.tokens.len()).find(is_call)?)?;
    let message = format!(
        "show() paints pixels, so it works only in the fragment stage. This line is part of the {} \
         stage. Use print() here.",
        stage.name()
    );
    Some(Diagnostic::error(message).at(origin, column))
}
