//! Giving a result to the calls that GLSL leaves undefined, such as `sqrt(-1.0)`. One driver makes that
//! NaN, and another makes it 0, or 1. So each such call in the user's code goes to a function of ours,
//! which tests the arguments first: `sqrt(x)` becomes `glapp_sqrt(3, x)`, if it is the third call.

use std::collections::BTreeSet;
use std::ops::Range;

use super::token::{Code, Insertion};
use crate::{Diagnostic, Source, Stage, outline};

/// A built-in function that is undefined for some arguments. The code in it is GLSL for floats.
struct Rule {
    name: &'static str,
    parameters: &'static [&'static str],
    /// An argument that is out of range by 1e-4 or less is taken for a rounding error, and is allowed.
    is_undefined: &'static str,
    /// The result for any arguments. Out of range, it is what the writer most likely meant.
    meant: &'static str,
    /// The arguments for which it is undefined, in words.
    fault: &'static str,
    cure: &'static str,
}

const LIMIT_IT: &str = "Limit the argument before the call, and not the result after it.";

/// The rule for a function of one number, which must not be negative.
const fn not_negative(name: &'static str, meant: &'static str) -> Rule {
    let (is_undefined, fault) = ("x < -1e-4", "a negative number");
    Rule { name, parameters: &["x"], is_undefined, meant, fault, cure: LIMIT_IT }
}

/// The rule for a function of one number, which must be from -1 to 1.
const fn within_one(name: &'static str, meant: &'static str) -> Rule {
    let (is_undefined, fault) = ("abs(x) > 1.0001", "a number outside -1..1");
    Rule { name, parameters: &["x"], is_undefined, meant, fault, cure: LIMIT_IT }
}

const RULES: [Rule; 12] = [
    not_negative("sqrt", "sqrt(max(x, 0.0))"),
    not_negative("inversesqrt", "inversesqrt(max(x, 1e-30))"),
    not_negative("log", "log(max(x, 1e-30))"),
    not_negative("log2", "log2(max(x, 1e-30))"),
    within_one("asin", "asin(clamp(x, -1.0, 1.0))"),
    within_one("acos", "acos(clamp(x, -1.0, 1.0))"),
    within_one("atanh", "atanh(clamp(x, -0.999999, 0.999999))"),
    Rule {
        name: "acosh",
        parameters: &["x"],
        is_undefined: "x < 0.9999",
        meant: "acosh(max(x, 1.0))",
        fault: "a number under 1",
        cure: LIMIT_IT,
    },
    Rule {
        name: "atan",
        parameters: &["y", "x"],
        is_undefined: "x == 0.0 && y == 0.0",
        meant: "x == 0.0 && y == 0.0 ? 0.0 : atan(y, x)",
        fault: "0 for both y and x",
        cure: "A zero vector has no angle, so test for it first.",
    },
    Rule {
        name: "pow",
        parameters: &["x", "y"],
        is_undefined: "x < -1e-4 || x == 0.0 && y <= 0.0",
        meant: "pow(abs(x), y)",
        fault: "a negative base, or 0 to a power of 0 or less",
        cure: "Limit the base before the call, and not the result after it. For a square, multiply.",
    },
    Rule {
        name: "clamp",
        parameters: &["x", "low", "high"],
        is_undefined: "low > high + 1e-4",
        meant: "clamp(x, min(low, high), max(low, high))",
        fault: "a lower limit that is over its upper one",
        cure: "The order is the value, the least, and the greatest.",
    },
    Rule {
        name: "smoothstep",
        parameters: &["low", "high", "x"],
        is_undefined: "low >= high",
        meant: "low == high ? step(low, x) : smoothstep(0.0, 1.0, (x - low) / (high - low))",
        fault: "a first edge that is not under its second",
        cure: "The order is the lower edge, the upper edge, and the value. For a curve that falls, \
               take the result from 1.",
    },
];

/// The variable that holds the number of the first call that was out of range, or else 0.
const FIRST: &str = "glappUndefined";

/// The user's calls that may be out of range. The first is number 1.
#[derive(Default)]
pub struct Calls {
    /// What to say about each, if it is.
    warnings: Vec<Diagnostic>,
}

impl Calls {
    /// Renames the calls in `code`, and returns the insertions that complete them. One that is out of
    /// range gives `value`, which is GLSL for a float. With no value, it gives what was most likely meant.
    pub fn redirect(&mut self, code: &mut Code, value: Option<&str>) -> Vec<Insertion> {
        let own: Vec<String> = outline::of_code(code).into_iter().map(|one| one.name).collect();
        let mut insertions = Vec::new();
        let mut declared = BTreeSet::new();
        for (function, index) in calls_at_run_time(code) {
            let rule = RULES.iter().find(|rule| rule.is_called_at(code, index));
            let rule = rule.filter(|rule| own.iter().all(|name| name != rule.name));
            let (Some(rule), Some((origin, column))) = (rule, code.users_place(index)) else {
                continue;
            };
            let Rule { name, fault, cure, .. } = rule;
            let message = format!("{name}() is undefined for what it gets here: {fault}. {cure}");
            self.warnings.push(Diagnostic::warning(message).at(origin, column));

            // Our functions stand just before the first of the user's that needs them.
            if declared.is_empty() {
                insertions.push((function, format!("int {FIRST} = 0;")));
            }
            if declared.insert(name) {
                insertions.push((function, rule.functions(value)));
            }
            code.tokens[index].text = format!("glapp_{name}");
            insertions.push((index + 2, format!("{},", self.warnings.len())));
        }
        insertions
    }

    /// Warns of each call that was out of range in any of these RGBA pixels. See [`report`].
    pub fn out_of_range_in(&self, pixels: &[[f32; 4]]) -> Vec<Diagnostic> {
        let numbers: BTreeSet<usize> =
            pixels.iter().map(|[.., alpha]| (alpha - 1.0).round() as usize).collect();
        let warning_of = |number: usize| self.warnings.get(number.checked_sub(1)?).cloned();
        numbers.into_iter().filter_map(warning_of).collect()
    }
}

/// Makes a program add, to the alpha of `fragColor`, the number of the first call that was out of range.
/// That alpha must be 1 otherwise. The calls must be in only one of the two stages.
pub fn report(stages: &mut [(Stage, Source)]) {
    let mut number = None;
    for (stage, source) in stages {
        let has_calls = source.mentions(FIRST);
        if *stage == Stage::Vertex && has_calls {
            source.insert(source.lines.len(), "flat out int glappPassedOn;");
            source.wrap_main("glappMainBeforeReport", "", &format!("glappPassedOn = {FIRST};"));
            number = Some("glappPassedOn");
        } else if let Some(number) = number.or(has_calls.then_some(FIRST)) {
            source.insert(source.lines.len(), "flat in int glappPassedOn;");
            source.wrap_main("glappMainBeforeReport", "", &format!("fragColor.a += {number};"));
        }
    }
}

impl Rule {
    fn is_called_at(&self, code: &Code, index: usize) -> bool {
        code.text(index) == self.name && argument_count(code, index + 1) == self.parameters.len()
    }

    /// Writes our function, in each form that the built-in one has.
    fn functions(&self, value: Option<&str>) -> String {
        let Rule { name, is_undefined, meant, .. } = self;
        let mut code = format!(
            "{} {{ bool isUndefined = {is_undefined}; if (isUndefined && {FIRST} == 0) {FIRST} = call; \
             return isUndefined ? ({}) : ({meant}); }}",
            self.head("float", "float"),
            value.unwrap_or(meant)
        );
        let mut families = vec![("float", "vec")];
        if *name == "clamp" {
            families.extend([("int", "ivec"), ("uint", "uvec")]);
            code += &self.by_parts("int", "int", 1);
            code += &self.by_parts("uint", "uint", 1);
        }
        for (scalar, vector) in families {
            for size in 2..=4 {
                let vector = format!("{vector}{size}");
                code += &self.by_parts(&vector, &vector, size);
                if self.parameters.contains(&"low") {
                    code += &self.by_parts(&vector, scalar, size);
                }
            }
        }
        code
    }

    /// Writes a form that calls the one for floats on each of its `size` components.
    fn by_parts(&self, kind: &str, kind_of_limits: &str, size: usize) -> String {
        let mut parts = Vec::new();
        for part in 0..size {
            let argument = |name: &&str| format!("vec{}({name})[{part}]", size.max(2));
            let arguments: Vec<String> = self.parameters.iter().map(argument).collect();
            parts.push(format!("glapp_{}(call, {})", self.name, arguments.join(", ")));
        }
        format!(" {} {{ return {kind}({}); }}", self.head(kind, kind_of_limits), parts.join(", "))
    }

    /// Writes a form's first line, such as `vec3 glapp_clamp(int call, vec3 x, float low, float high)`.
    fn head(&self, kind: &str, kind_of_limits: &str) -> String {
        let mut head = format!("{kind} glapp_{}(int call", self.name);
        for name in self.parameters {
            let is_limit = ["low", "high"].contains(name);
            head += &format!(", {} {name}", if is_limit { kind_of_limits } else { kind });
        }
        head + ")"
    }
}

fn argument_count(code: &Code, open: usize) -> usize {
    let mut count = 1;
    let mut end = code.next_of(&[",", ")"], open + 1);
    while code.text(end) == "," {
        count += 1;
        end = code.next_of(&[",", ")"], end + 1);
    }
    count
}

/// Lists the calls that are made while the shader runs. The others are in constants, which may call
/// only built-in functions. Each is the index of its function's first token, and that of its own name.
fn calls_at_run_time(code: &Code) -> Vec<(usize, usize)> {
    let mut calls = Vec::new();
    let mut constants = BTreeSet::new();
    let (mut function, mut body) = (0, 0..0);
    let mut index = 0;
    while index < code.tokens.len() {
        let is_inside = body.contains(&index);
        match code.text(index) {
            "{" if !is_inside => body = index..code.closing(index),
            ";" | "}" if !is_inside => function = index + 1,
            "(" if !is_inside => index = code.closing(index), // parameters may be `const` too
            "[" => index = code.closing(index),               // it may be an array's size
            "const" => {
                let end = code.next_of(&[";"], index);
                if add_constants(code, index + 2..end, &mut constants) {
                    index = end - 1;
                }
            }
            _ if is_inside && code.text(index + 1) == "(" => calls.push((function, index)),
            _ => {}
        }
        index += 1;
    }
    calls
}

/// Adds the names in a list such as `a = 1.0, b = sqrt(a)` to the `constants`, unless it reads a
/// variable, as GLSL 4.20 lets it. Tells whether it has added them.
fn add_constants<'a>(
    code: &'a Code,
    list: Range<usize>,
    constants: &mut BTreeSet<&'a str>,
) -> bool {
    let mut names = Vec::new();
    for index in list {
        let (name, next) = (code.text(index), code.text(index + 1));
        let is_variable =
            name.starts_with(char::is_alphabetic) && next != "(" && code.text(index - 1) != ".";
        if is_variable && ["=", "["].contains(&next) {
            names.push(name);
        } else if is_variable && !constants.contains(name) && !names.contains(&name) {
            return false;
        }
    }
    constants.extend(names);
    true
}
