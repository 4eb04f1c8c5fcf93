//! Noticing a GLSL task that reads the scene's variables in place of its own parameters. Such code may
//! draw rightly in the window, where the two agree. In a probe they do not.

use std::collections::BTreeSet;

use glsl::outline::{self, Declaration, Form};
use glsl::text::find_word;
use glsl::{bare_code, blank_comments};

/// The inputs that a stage has with no declaration.
const BUILT_IN: [&str; 4] = ["gl_FragCoord", "gl_FrontFacing", "gl_Position", "gl_VertexID"];

/// Says what the `task` reads in place of a parameter, if anything. It is given the text of the task's
/// file, of its `stub`, and of the files of the `framework`.
pub fn remark(task: &str, stub: &str, framework: &[String]) -> Option<String> {
    let code = blank_comments(task).ok()?;
    let count = |name: &str| find_word(&code, name).count();
    let parameters = parameter_names(task, stub);
    let unused = parameters.iter().find(|name| count(name) == 1);

    let mut outside: Vec<String> = BUILT_IN.map(String::from).into();
    // Without an unused parameter, a task may well have a reason to read a uniform.
    if unused.is_some() {
        let declared = framework.iter().flat_map(|text| outline::of_text(text));
        outside.extend(declared.filter(is_input).map(|one| one.name));
    }
    let read = outside.iter().find(|name| count(name) > 0 && !is_declared_in(&code, name))?;
    if parameters.is_empty() || bare_code(stub).contains(read) {
        return None;
    }
    let instead =
        unused.map(|name| format!(", and never the parameter {name}")).unwrap_or_default();
    Some(format!(
        "You read {read}{instead}. That may look right in the window, but a check gives a task its \
         inputs only through its parameters."
    ))
}

/// Names the parameters that the student has in the functions of the stub.
fn parameter_names(task: &str, stub: &str) -> BTreeSet<String> {
    let asked_for: Vec<String> = outline::of_text(stub).into_iter().map(|one| one.name).collect();
    let mut names = BTreeSet::new();
    for declared in outline::of_text(task) {
        if let Form::Function { parameters, .. } = declared.form
            && asked_for.contains(&declared.name)
        {
            names.extend(parameters.into_iter().filter_map(|mut tokens| tokens.pop()));
        }
    }
    names
}

fn is_input(declared: &Declaration) -> bool {
    let is_variable = matches!(declared.form, Form::Variable { .. } | Form::Member);
    is_variable && !declared.is("const") && !declared.kind.starts_with("sampler")
}

/// Tells whether the name has a type before it, anywhere in the code.
fn is_declared_in(code: &str, name: &str) -> bool {
    find_word(code, name).any(|start| {
        let before = code[..start].trim_end();
        before.ends_with(char::is_alphanumeric) && !before.ends_with("return")
    })
}
