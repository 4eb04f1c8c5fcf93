//! Small tools for GLSL text.

/// Puts a space for each character of each comment, so that lines and columns stay put.
/// Some drivers refuse comments that are not ASCII.
///
/// The error is the index of the line on which a `/*` opens and is never closed.
pub fn blank_comments(text: &str) -> Result<String, usize> {
    let mut code = String::with_capacity(text.len());
    let mut rest = text;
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
        code.extend(rest[..length].chars().map(|letter| if letter == '\n' { '\n' } else { ' ' }));
        rest = &rest[length..];
    }
    Ok(code + rest)
}

/// Strips the comments and blanks, for telling whether two pieces of code are the same.
pub fn bare_code(text: &str) -> String {
    blank_comments(text).unwrap_or_else(|_| text.into()).split_whitespace().collect()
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
