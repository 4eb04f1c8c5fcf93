//! The lines that a starter adds to a task's file, so that an editor can compile that file alone.
//! glapp itself passes over them.

use crate::directive;

/// Asks the editor's compiler, glslang, to follow includes.
pub const EXTENSION: &str = "#extension GL_GOOGLE_include_directive : require";
/// Declares all that a task may use, and has a `main`.
pub const INCLUDE: &str = "#include \"../editor/framework.glsl\"";
/// Hides a whole stage's own includes from the editor, up to the next `#endif`.
pub const HIDE: &str = "#ifndef IN_EDITOR";

/// Empties those lines, in code whose comments are blanked. The others keep their numbers.
pub fn passed_over(code: &str) -> String {
    let mut kept = String::with_capacity(code.len());
    // For each `#if` that is open, whether it is ours.
    let mut conditions = Vec::new();
    for line in code.lines() {
        let is = |ours: &str| line.split_whitespace().eq(ours.split(' '));
        let is_ours = match directive(line) {
            Some(("if" | "ifdef" | "ifndef", _)) => {
                conditions.push(is(HIDE));
                is(HIDE)
            }
            Some(("endif", _)) => conditions.pop() == Some(true),
            Some(_) => is(EXTENSION) || is(INCLUDE),
            None => false,
        };
        kept += if is_ours { "" } else { line };
        kept.push('\n');
    }
    kept
}
