//! Writing a GLSL probe, and the body of a GLSL stand-in.

use anyhow::{Context, Result, ensure};

use super::Recipe;
use super::inputs::{self, Random};
use super::signature::{Parameter, Signature};

/// What the stages that really read a task have around it.
pub struct Surroundings {
    /// Whether any includes a file of shaders/framework/.
    pub has_framework: bool,
    /// Whether all are tessellation stages.
    pub is_tessellation: bool,
}

/// A kind takes up to this many of the numbers that checks/kinds.glsl calls `which`.
const MOST_IN_A_KIND: usize = 9;

pub fn probe(recipe: &Recipe<'_>, around: Surroundings) -> Result<String> {
    let Signature { name, parameters, result } = &recipe.function;
    let mut lines = vec!["#version 330 core".to_owned()];
    let start = if around.has_framework { "probe.glsl" } else { "bare.glsl" };
    lines.push(format!("#include \"{start}\""));
    if around.is_tessellation {
        lines.push("#include \"tessellation.glsl\"".into());
    }
    lines.push("#include \"kinds.glsl\"".into());

    let declared = |one: &Parameter| format!("{} {}", one.kind, one.name);
    let (samplers, values): (Vec<&Parameter>, Vec<&Parameter>) =
        parameters.iter().partition(|one| one.kind == "sampler2D");
    lines.extend(samplers.into_iter().map(|one| format!("uniform {};", declared(one))));
    let list: Vec<String> = parameters.iter().map(declared).collect();
    lines.push(format!("{result} {name}({});", list.join(", ")));

    lines.push("vec3 probeMeasure() {".into());
    let mut coder = Coder { next: 1 };
    for parameter in &values {
        let usual = recipe.inputs.get(&parameter.name).context("a texture is for a sampler2D.")?;
        lines.push(format!("{} = {};", declared(parameter), coder.input(usual, parameter)?));
        for property in recipe.properties {
            if let Some(given) = property.given.get(&parameter.name) {
                let (panel, value) = (macro_of(&property.id), coder.input(given, parameter)?);
                lines.push(format!("if ({panel}) {} = {value};", parameter.name));
            }
        }
    }
    let names: Vec<&str> = parameters.iter().map(|one| one.name.as_str()).collect();
    lines.push(format!("{result} result = {name}({});", names.join(", ")));
    let shown = values.iter().map(|one| one.name.as_str()).chain(["result"]);
    let shown: String = shown.map(|name| format!("probeShow({name}); ")).collect();
    lines.push(format!("if (probeRound < 2) {{ {shown}}}"));
    for property in recipe.properties {
        if let Some(measure) = &property.measure {
            let (panel, measure) = (macro_of(&property.id), coder.expression(measure));
            lines.push(format!("if ({panel}) return probeCarried({measure});"));
        }
    }
    lines.push("return probeCarried(result);\n}".into());

    if around.has_framework {
        lines.push("#include \"main.glsl\"".into());
    }
    for file in recipe.callees.iter().chain([&recipe.file]) {
        lines.push(format!("#include \"../{}\"", file.path));
    }
    Ok(lines.join("\n") + "\n")
}

fn macro_of(property: &str) -> String {
    format!("PROBE_{}", property.to_uppercase().replace('-', "_"))
}

/// Writes the code of random values. It numbers them itself, since drivers may evaluate the parts of an
/// expression in any order.
struct Coder {
    next: usize,
}

impl Coder {
    /// A range that stands alone gives each of the parameter's numbers a value of its own.
    fn input(&mut self, input: &str, parameter: &Parameter) -> Result<String> {
        let kind = &parameter.kind;
        let size = size_of(kind)?;
        let arguments = match Random::alone(input) {
            Some(Random::Range(..)) if kind == "int" || kind == "bool" => format!("round({input})"),
            Some(Random::Range(..)) => vec![input; size].join(", "),
            _ => input.to_owned(),
        };
        Ok(format!("{kind}({})", self.expression(&arguments)))
    }

    fn expression(&mut self, expression: &str) -> String {
        inputs::with_code(expression, |random| {
            let which = self.next;
            match random {
                Random::Range(low, high) => {
                    self.next += 1;
                    format!("probeRange({which}, {low:?}, {high:?})")
                }
                Random::Kind(kind) => {
                    self.next += MOST_IN_A_KIND;
                    format!("probe{}{}({which})", &kind[..1], kind[1..].to_lowercase())
                }
            }
        })
    }
}

/// Counts the numbers in a type.
fn size_of(kind: &str) -> Result<usize> {
    const KINDS: [&str; 8] = ["bool", "int", "float", "vec2", "vec3", "vec4", "mat3", "mat4"];
    const SIZES: [usize; 8] = [1, 1, 1, 2, 3, 4, 9, 16];
    let found = KINDS.iter().position(|known| *known == kind).map(|place| SIZES[place]);
    found.with_context(|| format!("the type `{kind}` is none of {}.", KINDS.join(", ")))
}

/// Writes a body whose result means nothing, but changes smoothly with each number in the arguments.
pub fn scrambled(function: &Signature) -> Result<String> {
    let mut terms = vec!["0.0".to_owned()];
    for Parameter { name, kind } in &function.parameters {
        if kind.starts_with("sampler") {
            continue;
        }
        let size = size_of(kind)?;
        for place in 0..size {
            let number = match size {
                1 => format!("float({name})"),
                2..=4 => format!("{name}[{place}]"),
                _ => format!("{name}[{}][{}]", place / size.isqrt(), place % size.isqrt()),
            };
            terms.push(format!("{:.1} * {number}", 5.0 + 1.7 * terms.len() as f32));
        }
    }
    let kind = &function.result;
    ensure!(kind != "int" && kind != "bool", "its result is not made of floats.");
    let parts = (0..size_of(kind)?).map(|place| format!("0.5 + 0.4 * sin(mixed + {place}.0)"));
    let parts: Vec<String> = parts.collect();
    Ok(format!("float mixed = {};\nreturn {kind}({});", terms.join(" + "), parts.join(", ")))
}
