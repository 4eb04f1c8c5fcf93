//! Telling each call of `print()` where it is. framework/print.glsl has the rest.

use super::release_1;
use super::source::Source;
use super::text::find_word;

pub const NAME: &str = "print";

/// Turns the user's `print(x)` into `printAt(n, x)`, where n is the index of its line.
pub fn number_calls(source: &mut Source) {
    if release_1::is_defined_by_user(source, NAME) {
        return;
    }
    for (index, line) in source.lines.iter_mut().enumerate() {
        if line.users_origin().is_none() {
            continue;
        }
        let starts: Vec<usize> = find_word(&line.code, NAME).collect();
        for &start in starts.iter().rev() {
            if let Some(arguments) = line.code[start + NAME.len()..].trim_start().strip_prefix('(')
            {
                line.code = format!("{}printAt({index}, {arguments}", &line.code[..start]);
            }
        }
    }
}
