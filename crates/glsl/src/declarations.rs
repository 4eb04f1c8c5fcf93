//! Keeping the framework's declarations of tasks in step with students' definitions.
//!
//! Unlike C, GLSL refuses a definition whose parameters are `const` where its declaration's are not.

use crate::outline::{self, Declaration, Form};
use crate::source::Source;

/// What may stand before a parameter's type.
const QUALIFIERS: [&str; 6] = ["const", "in", "inout", "highp", "mediump", "lowp"];

/// Gives each declaration in the framework the parameters that the user's definition has.
pub fn match_definitions(source: &mut Source) {
    let (users, frameworks): (Vec<Declaration>, Vec<Declaration>) = outline::of(source)
        .into_iter()
        .partition(|one| source.lines[one.line].users_origin().is_some());
    for declared in frameworks {
        let Form::Function { has_body: false, .. } = declared.form else { continue };
        let is_same = |own: &&Declaration| {
            own.name == declared.name && parameter_types(own) == parameter_types(&declared)
        };
        let Some(own) = users.iter().find(is_same) else { continue };
        // The result's type stays, so that a wrong one is still an error.
        let with_own_parameters =
            own.prototype().unwrap_or_default().replacen(&own.kind, &declared.kind, 1);
        source.lines[declared.line].code = with_own_parameters;
    }
}

fn parameter_types(function: &Declaration) -> Option<Vec<Option<&String>>> {
    let Form::Function { parameters, .. } = &function.form else { return None };
    let mut types = Vec::new();
    for tokens in parameters {
        types.push(tokens.iter().find(|token| !QUALIFIERS.contains(&token.as_str())));
    }
    Some(types)
}
