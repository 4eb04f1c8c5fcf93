//! Small tools for GLSL text.

use super::heading;

/// Puts a space for each character of each comment, so that lines and columns stay put.
/// Some drivers refuse comments that are not ASCII. A directive goes on past a line end inside a
/// comment, so that one gets a backslash.
///
/// The error is the index of the line on which a `/*` opens and is never closed.
pub fn blank_comments(text: &str) -> Result<String, usize> {
    let mut code = String::with_capacity(text.len());
    let mut rest = text;
    let (mut line_start, mut searched) = (0, 0);
    while let Some(slash) = rest.find('/') {
        code += &rest[..slash];
        rest = &rest[slash..];
        let length = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(inside) = rest.strip_prefix("/*") {
            inside.find("*/").ok_or_else(|| code.matches('\n').count())? + 4
        } else {
            code.push('/');
            rest = &rest[1..];
            continue;
        };
        let comment = &rest[..length];
        line_start = last_line_start(&code, searched).unwrap_or(line_start);
        searched = code.len();
        let is_in_directive =
            comment.contains('\n') && code[line_start..].trim_start().starts_with('#');
        for letter in comment.chars() {
            match letter {
                '\n' if is_in_directive => code += "\\\n",
                '\n' => code.push('\n'),
                _ => code.push(' '),
            }
        }
        rest = &rest[length..];
    }
    Ok(code + rest)
}

/// Finds the start of the last line, which a backslash does not end. Looks no further back than `from`.
fn last_line_start(code: &str, from: usize) -> Option<usize> {
    let mut ends = code[from..].rmatch_indices('\n').map(|(end, _)| from + end);
    ends.find(|&end| !code[..end].ends_with('\\')).map(|end| end + 1)
}

/// Strips the comments, the blanks and the heading, for telling whether two pieces of code are the same.
pub fn bare_code(text: &str) -> String {
    let code = heading::passed_over(&blank_comments(text).unwrap_or_else(|_| text.into()));
    let lines = code.lines().filter(|line| !matches!(directive(line), Some(("version", _))));
    lines.flat_map(str::split_whitespace).collect()
}

/// Splits a line that starts with `#` into its first word and the rest.
pub fn directive(code: &str) -> Option<(&str, &str)> {
    let words = code.trim().strip_prefix('#')?.trim_start();
    let (first, rest) =
        words.split_at(words.find(|letter| !is_in_name(letter)).unwrap_or(words.len()));
    Some((first, rest.trim_start()))
}

/// Finds where `word` stands in `code` as a whole name, and not as part of a longer one.
pub fn find_word<'a>(code: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let starts = code.match_indices(word).map(|(start, _)| start);
    starts.filter(move |&start| {
        !code[..start].ends_with(is_in_name) && !code[start + word.len()..].starts_with(is_in_name)
    })
}

pub fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Returns the first name that a compiler's message puts in quotes.
pub fn quoted_name(message: &str) -> Option<&str> {
    message.split(['`', '\'', '"']).nth(1).filter(|name| !name.is_empty())
}

/// Returns the column, from 1, of the first character that is not a blank.
pub fn first_column(code: &str) -> usize {
    code.chars().take_while(|letter| letter.is_whitespace()).count() + 1
}

pub fn regex(pattern: &'static str) -> regex_lite::Regex {
    regex_lite::Regex::new(pattern).expect("the pattern is a valid constant")
}
