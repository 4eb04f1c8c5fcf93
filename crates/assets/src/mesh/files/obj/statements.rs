//! The lines of OBJ and MTL, which both have the form `keyword arguments`.

pub struct Statement<'a> {
    /// The number of its first line, from 1.
    pub line: usize,
    /// In lower case.
    pub keyword: String,
    pub arguments: &'a str,
}

/// Joins each line that ends in a backslash to the next. A carriage return marks the place, so that
/// lines can still be counted.
pub fn with_lines_joined(text: &str) -> String {
    text.replace("\\\n", " \r")
}

/// Lists the statements of a text from [`with_lines_joined`], without comments and empty lines.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut next_line = 1;
    text.split('\n').filter_map(move |whole| {
        let line = next_line;
        next_line += 1 + whole.matches('\r').count();
        let whole = whole.trim_matches(|letter: char| letter.is_whitespace() || letter == '\0');
        let (keyword, arguments) = whole.split_once(char::is_whitespace).unwrap_or((whole, ""));
        let is_statement = !keyword.is_empty() && !keyword.starts_with('#');
        is_statement.then(|| Statement {
            line,
            keyword: keyword.to_lowercase(),
            arguments: arguments.trim(),
        })
    })
}

impl<'a> Statement<'a> {
    /// Lists the arguments, as far as a comment.
    pub fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.arguments.split_whitespace().take_while(|word| !word.starts_with('#'))
    }

    /// Returns `None` unless every argument is a number.
    pub fn numbers(&self) -> Option<Vec<f32>> {
        self.words().map(|word| word.parse().ok()).collect()
    }
}
