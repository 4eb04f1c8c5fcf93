//! Writing a call and its arguments as the Rust has them.

use glow::watch::{Call, Value};

/// Each line has a number in hex, and its name. scripts/glow-tables writes the file.
const CONSTANTS: &str = include_str!("constants.txt");

const MODES: [(u32, &str); 8] = [
    (glow::POINTS, "POINTS"),
    (glow::LINES, "LINES"),
    (glow::LINE_LOOP, "LINE_LOOP"),
    (glow::LINE_STRIP, "LINE_STRIP"),
    (glow::TRIANGLES, "TRIANGLES"),
    (glow::TRIANGLE_STRIP, "TRIANGLE_STRIP"),
    (glow::TRIANGLE_FAN, "TRIANGLE_FAN"),
    (glow::PATCHES, "PATCHES"),
];

const CLEAR_BITS: [(u32, &str); 3] = [
    (glow::COLOR_BUFFER_BIT, "COLOR_BUFFER_BIT"),
    (glow::DEPTH_BUFFER_BIT, "DEPTH_BUFFER_BIT"),
    (glow::STENCIL_BUFFER_BIT, "STENCIL_BUFFER_BIT"),
];

/// Returns the name of a constant, or else the number.
pub fn constant(number: u32) -> String {
    let start = format!("{number:04X} ");
    let name = CONSTANTS.lines().find_map(|line| line.strip_prefix(&start));
    name.map_or_else(|| number.to_string(), String::from)
}

/// Lists each argument's name and its value.
pub fn arguments(call: &Call<'_>) -> Vec<(String, String)> {
    let each = call.arguments.get().iter();
    each.map(|one| (one.name().into(), value(call.name(), one.name(), one.value))).collect()
}

/// Writes `name(argument: value, ...)`.
pub fn signature(name: &str, arguments: &[(String, String)]) -> String {
    let each: Vec<String> =
        arguments.iter().map(|(name, value)| format!("{name}: {value}")).collect();
    format!("{name}({})", each.join(", "))
}

fn value(call: &str, argument: &str, value: Value<'_>) -> String {
    match value {
        Value::Uint(mode) if argument == "mode" && mode <= glow::PATCHES => {
            let named = MODES.iter().find(|(known, _)| *known == mode);
            named.map_or_else(|| mode.to_string(), |(_, name)| (*name).into())
        }
        Value::Uint(mask) if argument == "mask" && !call.starts_with("stencil") => {
            let set = CLEAR_BITS.iter().filter(|(bit, _)| mask & bit != 0);
            set.map(|(_, name)| *name).collect::<Vec<&str>>().join(" | ")
        }
        Value::Uint(number) if argument.len() > 1 && argument != "mask" => constant(number),
        Value::Int(number @ 0..) if argument == "internal_format" || argument == "value" => {
            constant(number.cast_unsigned())
        }
        Value::Uints(constants) if argument != "v" => list(constants.get(), |&one| constant(one)),

        Value::Nothing => "None".into(),
        Value::Bool(is_so) => is_so.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Uint(number) => number.to_string(),
        Value::Float(number) => decimal(number as f32),
        Value::Object(number) => format!("#{number}"),
        Value::Text(text) if text.get().len() > 60 => {
            format!("{} lines", text.text().lines().count())
        }
        Value::Text(text) => format!("{:?}", text.text()),
        Value::Ints(numbers) => list(numbers.get(), i32::to_string),
        Value::Uints(numbers) => list(numbers.get(), u32::to_string),
        Value::Floats(numbers) => list(numbers.get(), |&one| decimal(one)),
        Value::Length(length) => format!("a slice of {length}"),
        Value::Offset(offset) => format!("BufferOffset({offset})"),
        Value::Other => "...".into(),
    }
}

/// Writes a number with at most three decimal places.
pub fn decimal(number: f32) -> String {
    format!("{}", (number * 1000.0).round() / 1000.0 + 0.0) // adding 0 turns -0 into 0
}

/// Writes as many items as a matrix has.
fn list<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    let first: Vec<String> = items.iter().take(16).map(write).collect();
    format!("[{}{}]", first.join(", "), if items.len() > 16 { ", ..." } else { "" })
}
