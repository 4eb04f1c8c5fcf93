//! Warnings about code that one driver accepts, and a grader's or a classmate's may refuse.

use super::outline::{self, Form};
use super::token::Code;
use crate::{Diagnostic, Source};

/// The built-in functions of GLSL up to 4.20 whose names a helper is at all likely to have.
const BUILT_IN_FUNCTIONS: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh asinh \
    acosh atanh pow exp log exp2 log2 sqrt inversesqrt abs sign floor trunc round roundEven ceil fract \
    mod modf min max clamp mix step smoothstep isnan isinf fma frexp ldexp length distance dot cross \
    normalize faceforward reflect refract matrixCompMult outerProduct transpose determinant inverse \
    lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual any all not bitCount findLSB \
    findMSB texture textureSize textureLod textureGrad textureProj textureOffset textureGather \
    textureQueryLod texelFetch dFdx dFdy fwidth noise1 noise2 noise3 noise4 barrier";

/// Some drivers keep these for themselves in every version.
const LATER_KEYWORDS: [&str; 5] = ["sample", "patch", "subroutine", "buffer", "shared"];

/// Each with what takes its place.
const OUTDATED_NAMES: [(&str, &str); 9] = [
    ("texture2D", "texture()"),
    ("texture3D", "texture()"),
    ("textureCube", "texture()"),
    ("texture2DLod", "textureLod()"),
    ("texture2DProj", "textureProj()"),
    ("gl_FragColor", "`out vec4 fragColor`"),
    ("gl_FragData", "an `out vec4` for each target"),
    ("varying", "`in` or `out`"),
    ("attribute", "`in`"),
];

/// Gives all these warnings for one stage, whose tokens are `code`.
pub fn warnings(source: &Source, code: &Code) -> Vec<Diagnostic> {
    [outdated_names(source), built_in_names(code), later_keywords(code), length_methods(code)]
        .concat()
}

pub fn outdated_names(source: &Source) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (old, new) in OUTDATED_NAMES {
        for (origin, column) in source.uses_of(old) {
            let message =
                format!("{old} is not in core OpenGL, and many drivers refuse it. Use {new}.");
            warnings.push(Diagnostic::warning(message).at(origin, column));
        }
    }
    warnings
}

/// Warns of each function of the user's that has the name of one of GLSL's.
fn built_in_names(code: &Code) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for declared in outline::of_code(code) {
        let name = &declared.name;
        if matches!(declared.form, Form::Function { has_body: true, .. })
            && BUILT_IN_FUNCTIONS.split(' ').any(|built_in| built_in == name)
        {
            let message = format!(
                "{name}() is one of GLSL's own functions, and some drivers refuse a second. Give yours \
                 another name."
            );
            warnings.extend(warning_at(code, declared.kind_token + 1, message));
        }
    }
    warnings
}

/// Warns once of each of the [`LATER_KEYWORDS`] that is used as a name.
fn later_keywords(code: &Code) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for word in LATER_KEYWORDS {
        if let Some(index) = first_use_as_name(code, word) {
            let message = format!(
                "`{word}` is a keyword in GLSL 4, and some drivers refuse it in 3.30 too. Choose another name."
            );
            warnings.extend(warning_at(code, index, message));
        }
    }
    warnings
}

/// Finds where the user's code first has a keyword as the name of a variable or a function. The word
/// before it is then a type, and no word follows it.
pub fn first_use_as_name(code: &Code, keyword: &str) -> Option<usize> {
    let is_word = |index: usize| code.text(index).starts_with(char::is_alphabetic);
    (1..code.tokens.len()).find(|&index| {
        code.text(index) == keyword
            && code.users_place(index).is_some()
            && is_word(index - 1)
            && !is_word(index + 1)
    })
}

/// Warns of `v.length()`, unless `v` is an array.
pub fn length_methods(code: &Code) -> Vec<Diagnostic> {
    let is_word = |index: usize| code.text(index).starts_with(char::is_alphabetic);
    // An array is declared as `float v[3]`, or as `float[3] v`.
    let declares_array = |name: &str, index: usize| {
        let has_type_before = is_word(index - 1) && code.text(index - 1) != "return";
        code.text(index) == name
            && (has_type_before && code.text(index + 1) == "[" || code.text(index - 1) == "]")
    };
    let mut warnings = Vec::new();
    for dot in 1..code.tokens.len() {
        let name = code.text(dot - 1);
        if [code.text(dot), code.text(dot + 1), code.text(dot + 2)] == [".", "length", "("]
            && !name.starts_with("gl_")
            && !(is_word(dot - 1) && (1..dot).any(|index| declares_array(name, index)))
        {
            let message = "v.length() counts a vector's components, so it is always 3 for a vec3, and \
                           GLSL 3.30 has it only for arrays. length(v) measures the vector.";
            warnings.extend(warning_at(code, dot + 1, message));
        }
    }
    warnings
}

/// Returns `None` if the token is not the user's.
fn warning_at(code: &Code, index: usize, message: impl Into<String>) -> Option<Diagnostic> {
    let (origin, column) = code.users_place(index)?;
    Some(Diagnostic::warning(message).at(origin, column))
}
