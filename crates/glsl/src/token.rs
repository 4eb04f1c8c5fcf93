//! GLSL as a list of tokens, for the passes that must understand it and not only search it.

use std::ops::Range;

use super::diagnostic::Origin;
use super::text::{find_word, is_in_name};
use crate::Source;

/// A name, a number or an operator.
#[derive(Clone)]
pub struct Token {
    pub text: String,
    /// The index of its line. One that a macro made is where the macro was used.
    pub line: usize,
    /// From 1.
    pub column: usize,
}

/// Those of more than one character, the longest first.
const OPERATORS: [&str; 22] = [
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "+=", "-=", "*=", "/=", "%=", "&=", "|=",
    "^=", "++", "--", "&&", "||", "^^", "##",
];

/// Cuts one line of code into tokens.
pub fn split(code: &str, line: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = code.trim_start();
    while !rest.is_empty() {
        let (text, after) = rest.split_at(first_length(rest));
        tokens.push(Token { text: text.into(), line, column: code.len() - rest.len() + 1 });
        rest = after.trim_start();
    }
    tokens
}

/// Measures the token that `code` starts with.
fn first_length(code: &str) -> usize {
    if code.strip_prefix('.').unwrap_or(code).starts_with(|first: char| first.is_ascii_digit()) {
        let is_hexadecimal = code.starts_with("0x") || code.starts_with("0X");
        let is_in_number = |&(at, letter): &(usize, char)| match letter {
            '+' | '-' => !is_hexadecimal && code[..at].ends_with(['e', 'E']),
            _ => letter == '.' || is_in_name(letter),
        };
        code.char_indices().find(|one| !is_in_number(one)).map_or(code.len(), |(at, _)| at)
    } else if code.starts_with(is_in_name) {
        code.find(|letter| !is_in_name(letter)).unwrap_or(code.len())
    } else if code.starts_with(['(', ')', '{', '}', ',', ';', '.']) {
        1 // most tokens are these, so spare them the search
    } else {
        let operator = OPERATORS.iter().find(|operator| code.starts_with(**operator));
        operator.map_or(code.ceil_char_boundary(1), |operator| operator.len())
    }
}

/// A stage after the preprocessor.
pub struct Code {
    /// All of its lines, with their origins. Each is empty, unless it is a directive such as `#version`.
    pub directives: Source,
    pub tokens: Vec<Token>,
}

/// Text to put before the token that has an index.
pub type Insertion = (usize, String);

/// A `for`, a `while` or a `do`, by the indices of its tokens.
pub struct Loop {
    /// Its `for` or its `while`.
    pub keyword: usize,
    /// What stands in its round brackets.
    pub header: Range<usize>,
    pub body: Range<usize>,
}

impl Code {
    /// Returns a token's text, or nothing past the end.
    pub fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &token.text)
    }

    /// Returns a token's line and column, if the line is the user's to change.
    pub fn users_place(&self, index: usize) -> Option<(&Origin, usize)> {
        let token = self.tokens.get(index)?;
        Some((self.directives.lines[token.line].users_origin()?, token.column))
    }

    /// Tells whether a token is `name`, or comes from a macro of that name in the user's code.
    pub fn is_written_as(&self, index: usize, name: &str) -> bool {
        let is_there = |(origin, column): (&Origin, usize)| {
            find_word(&origin.text, name).any(|start| start + 1 == column)
        };
        self.text(index) == name || self.users_place(index).is_some_and(is_there)
    }

    /// Finds the partner of the bracket at `open`. With none, that is the end.
    pub fn closing(&self, open: usize) -> usize {
        let mut depth = 0;
        for index in open..self.tokens.len() {
            match self.text(index) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return index;
            }
        }
        self.tokens.len()
    }

    /// Finds the first of the `wanted` tokens from `start` on, passing over any inside brackets.
    pub fn next_of(&self, wanted: &[&str], start: usize) -> usize {
        let mut index = start;
        while index < self.tokens.len() && !wanted.contains(&self.text(index)) {
            index = self.closing(index) + 1;
        }
        index.min(self.tokens.len())
    }

    /// Lists the user's loops. The code must be such as compiles.
    pub fn users_loops(&self) -> Vec<Loop> {
        let mut loops: Vec<Loop> = Vec::new();
        let mut ends_of_dos = Vec::new();
        for keyword in 0..self.tokens.len() {
            if self.users_place(keyword).is_none() || ends_of_dos.contains(&keyword) {
                continue;
            }
            if self.text(keyword) == "do" {
                let end = self.end_of_statement(keyword + 1);
                ends_of_dos.push(end);
                let header = end + 2..self.closing(end + 1);
                loops.push(Loop { keyword: end, header, body: keyword + 1..end });
            } else if matches!(self.text(keyword), "for" | "while") {
                let close = self.closing(keyword + 1);
                let body = close + 1..self.end_of_statement(close + 1);
                loops.push(Loop { keyword, header: keyword + 2..close, body });
            }
        }
        loops
    }

    /// Returns the index just after the statement that begins at `start`.
    fn end_of_statement(&self, start: usize) -> usize {
        // Each `if` that is still open may have an `else`, and each `do` has a `while`.
        let mut open = Vec::new();
        let mut index = start;
        loop {
            match self.text(index) {
                word @ ("if" | "for" | "while" | "switch") => {
                    open.push(word);
                    index = self.closing(index + 1) + 1;
                    continue;
                }
                "do" => {
                    open.push("do");
                    index += 1;
                    continue;
                }
                "{" => index = self.closing(index) + 1,
                _ => index = self.next_of(&[";"], index) + 1,
            }
            loop {
                match open.pop() {
                    None => return index,
                    Some("do") => index = self.next_of(&[";"], index) + 1,
                    Some("if") if self.text(index) == "else" => break,
                    Some(_) => {}
                }
            }
            index += 1;
        }
    }

    /// Writes the tokens back on their lines, with the insertions among them.
    pub fn written_with(&self, mut insertions: Vec<Insertion>) -> Source {
        insertions.sort_by_key(|(index, _)| *index);
        let mut insertions = insertions.into_iter().peekable();
        let mut source = self.directives.clone();
        for (index, token) in self.tokens.iter().enumerate() {
            let code = &mut source.lines[token.line].code;
            while let Some((_, text)) = insertions.next_if(|(before, _)| *before == index) {
                *code += &format!("{text} ");
            }
            // Keep the token's column if there is room, since a later message may name it.
            *code += &" ".repeat(token.column.saturating_sub(code.len() + 1));
            *code += &format!("{} ", token.text);
        }
        source
    }
}
