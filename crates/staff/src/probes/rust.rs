//! Writing a Rust probe, and the body of a Rust stand-in.

use anyhow::{Result, ensure};
use glsl::regex;
use project::layout::RUST_TASKS;
use project::{Language, layout};

use super::Recipe;
use super::inputs::{self, Random};
use super::signature::{Parameter, Signature};
use crate::Master;

pub fn probe(recipe: &Recipe<'_>, master: &Master) -> Result<String> {
    let Signature { name, parameters, .. } = &recipe.function;
    let mut lines = modules(recipe, master);
    lines.push("mod probe;\nuse glam::*;\nuse probe::kinds;".into());

    let ids: Vec<&str> = recipe.properties.iter().map(|one| one.id.as_str()).collect();
    lines.push(format!("fn main() {{ kinds::run(&{ids:?}, probe_case) }}"));
    lines.push(
        "fn probe_case(probe_id: &'static str, probe_random: &mut kinds::Random) -> kinds::Case {"
            .into(),
    );
    let (mut in_words, mut arguments) = (Vec::new(), Vec::new());
    for parameter @ Parameter { name, kind } in parameters {
        ensure!(!kind.starts_with("&mut"), "`{name}` is changed, so the function is not pure.");
        lines.push(format!("let {name}: {kind} = match probe_id {{"));
        for property in recipe.properties {
            if let Some(given) = property.given.get(name) {
                lines.push(format!("{:?} => {},", property.id, input(given, parameter)));
            }
        }
        lines.push(format!("_ => {},\n}};", input(&recipe.inputs[name], parameter)));
        if !is_function(parameter) {
            in_words.push(format!("format!(\"{name} = {{}}\", kinds::words(&{name}, 2))"));
        }
        arguments.push(if kind.starts_with('&') {
            name.clone()
        } else {
            format!("{name}.clone()")
        });
    }
    lines.push(format!("let probe_inputs: Vec<String> = vec![{}];", in_words.join(", ")));

    lines.push("(probe_inputs.join(\", \"), Box::new(move || {".into());
    lines.push(format!("let result = {name}({});", arguments.join(", ")));
    lines.push("match probe_id {".into());
    for property in recipe.properties {
        if let Some(measure) = &property.measure {
            lines.push(format!("{:?} => kinds::words(&{{ {measure} }}, 4),", property.id));
        }
    }
    lines.push("_ => kinds::words(&result, 4),\n}}))\n}".into());
    Ok(lines.join("\n") + "\n")
}

/// Declares the task's module as the application does, and brings in what its stub makes public.
fn modules(recipe: &Recipe<'_>, master: &Master) -> Vec<String> {
    let own = recipe.file.module();
    let list = layout::join(RUST_TASKS, "mod.rs");
    let mut lines = Vec::new();
    let mut path = own.clone();
    if master.solution.text(&list).contains(&format!("pub mod {own};")) {
        lines.push(format!("#[path = \"../{list}\"]\nmod assignment;\nuse assignment::*;"));
        path = format!("assignment::{own}");
    } else {
        // A student may call any other Rust task of the same assignment.
        let assignment = master
            .course
            .term
            .all()
            .find(|one| one.task_files().any(|file| file.path == recipe.file.path));
        let mut files = recipe.callees.clone();
        files.extend(assignment.into_iter().flat_map(|one| one.task_files()));
        for file in files.into_iter().filter(|file| file.language() == Language::Rust) {
            let line = format!("#[path = \"../{}\"]\nmod {};", file.path, file.module());
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    for item in regex(r"(?m)^pub (?:fn|struct|enum|const|type) (\w+)").captures_iter(recipe.stub) {
        lines.push(format!("use {path}::{};", &item[1]));
    }
    lines
}

/// A range that stands alone gives each of the parameter's numbers a value of its own.
fn input(input: &str, parameter: &Parameter) -> String {
    let kind = if Random::alone(input).is_some() { "_" } else { "f32" };
    let code = inputs::with_code(input, |random| match random {
        Random::Range(low, high) => format!("probe_random.range::<{kind}>({low:?}, {high:?})"),
        Random::Kind(kind) => format!("probe_random.{}()", kind.to_lowercase()),
    });
    if parameter.kind.starts_with('&') { format!("kinds::kept({code})") } else { code }
}

fn is_function(parameter: &Parameter) -> bool {
    parameter.kind.to_lowercase().contains("fn(")
}

pub fn scrambled(function: &Signature) -> String {
    let values = function.parameters.iter().filter(|one| !is_function(one));
    let names: String = values.map(|one| format!("&{}, ", one.name)).collect();
    format!("crate::probe::kinds::scrambled(&({names}))")
}
