//! Giving a value to what GLSL leaves undefined: a variable that is declared with none, and a function
//! that ends with no `return`. Most drivers happen to give 0, which hides the mistake until another
//! does not.

use std::ops::Range;

use super::token::{Code, Insertion};

/// Writes the insertions that give a value to each of those in the user's code. Global variables get
/// `constant`, and the rest get `value`. Both are GLSL for a float.
pub fn fill(code: &Code, value: &str, constant: &str) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    let mut start = 0;
    while start < code.tokens.len() {
        // Each turn takes one global declaration, or one function.
        let mut end = code.next_of(&[";", "{"], start);
        let is_function = code.text(end) == "{" && code.text(end.saturating_sub(1)) == ")";
        if is_function {
            let body = end + 1..code.closing(end);
            end = body.end;
            if code.users_place(start).is_some() {
                let has_basic_result =
                    is_basic_type(code.text(start)) && code.text(start + 2) == "(";
                if has_basic_result && !ends_with_return(code, &body) {
                    insertions.push((end, format!("return {}({value});", code.text(start))));
                }
                fill_variables(code, body, value, &mut insertions);
            }
        } else {
            end = code.next_of(&[";"], start);
            if code.users_place(start).is_some() && is_basic_type(code.text(start)) {
                // A global variable can be given only a constant.
                fill_variables(code, start..end, constant, &mut insertions);
            }
        }
        start = end + 1;
    }
    insertions
}

fn fill_variables(code: &Code, body: Range<usize>, value: &str, insertions: &mut Vec<Insertion>) {
    let mut index = body.start;
    while index < body.end {
        let kind = code.text(index);
        if kind == "struct" {
            index = code.next_of(&[";"], index);
        }
        // A type with a name after it starts a list such as `a, b = 1.0, c[2];`.
        let mut is_declaring = is_basic_type(kind) && code.text(index + 1).starts_with(is_initial);
        while is_declaring {
            let name = index + 1;
            index = code.next_of(&[",", ";", ")"], name);
            if index == name + 1 {
                insertions.push((index, format!("= {kind}({value})")));
            }
            is_declaring = code.text(index) == ",";
        }
        index += 1;
    }
}

fn ends_with_return(code: &Code, body: &Range<usize>) -> bool {
    let is_boundary = |&index: &usize| [";", "{", "}"].contains(&code.text(index));
    let before_last = (body.start - 1..body.end - 1).rfind(is_boundary);
    before_last.is_some_and(|index| code.text(index + 1) == "return")
}

fn is_initial(letter: char) -> bool {
    letter.is_alphabetic() || letter == '_'
}

fn is_basic_type(word: &str) -> bool {
    let vector_or_matrix = word.strip_suffix(['2', '3', '4']).unwrap_or_default();
    ["bool", "int", "uint", "float"].contains(&word)
        || ["vec", "bvec", "ivec", "uvec", "mat"].contains(&vector_or_matrix)
}
