//! The arithmetic of `#if`.

use crate::token::Token;

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// A longer condition is cut off here, so that its brackets cannot use up the stack.
const MOST_TOKENS: usize = 500;

/// Works out a condition whose macros are expanded. What makes no sense counts as 0.
pub fn value(tokens: &[Token]) -> i64 {
    let words: Vec<&str> = tokens.iter().take(MOST_TOKENS).map(|token| &*token.text).collect();
    expression(&mut &words[..], 0)
}

/// Takes operands off the front of `words`, for as long as operators of the `loosest` rank or
/// tighter join them.
fn expression(words: &mut &[&str], loosest: usize) -> i64 {
    let mut left = operand(words);
    while let Some(&operator) = words.first()
        && let Some(rank) = OPERATORS.iter().position(|group| group.contains(&operator))
        && rank >= loosest
    {
        words.split_off_first();
        left = apply(operator, left, expression(words, rank + 1));
    }
    left
}

fn operand(words: &mut &[&str]) -> i64 {
    match words.split_off_first().copied().unwrap_or_default() {
        "(" => {
            let inside = expression(words, 0);
            words.split_off_first();
            inside
        }
        "+" => operand(words),
        "-" => operand(words).wrapping_neg(),
        "~" => !operand(words),
        "!" => (operand(words) == 0).into(),
        word => number(&word.to_lowercase()),
    }
}

fn number(word: &str) -> i64 {
    let word = word.trim_end_matches('u');
    let (digits, base) = match word.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None if word.starts_with('0') => (word, 8),
        None => (word, 10),
    };
    i64::from_str_radix(digits, base).unwrap_or(0)
}

fn apply(operator: &str, a: i64, b: i64) -> i64 {
    match operator {
        "||" => (a != 0 || b != 0).into(),
        "&&" => (a != 0 && b != 0).into(),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        ">" => (a > b).into(),
        "<=" => (a <= b).into(),
        ">=" => (a >= b).into(),
        "<<" => a.wrapping_shl(b as u32),
        ">>" => a.wrapping_shr(b as u32),
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b).unwrap_or(0),
        _ => a.checked_rem(b).unwrap_or(0),
    }
}
