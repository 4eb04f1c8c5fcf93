//! Listing what a shader declares outside its functions. All of glapp asks here.

use std::ops::Range;
use std::sync::Arc;

use crate::text::is_in_name;
use crate::token::Code;
use crate::{Source, blank_comments, directive, token};

pub struct Declaration {
    pub name: String,
    /// The index of the line that has its name.
    pub line: usize,
    /// The tokens before its type, such as `uniform`.
    pub qualifiers: Arc<[String]>,
    /// Its type, such as `vec3` or `float[4]`. For a function, that of its result.
    pub kind: String,
    /// The index of its type's token.
    pub kind_token: usize,
    pub form: Form,
}

#[derive(PartialEq)]
pub enum Form {
    /// `value` is what stands after its `=`, with no blanks.
    Variable { value: Option<String> },
    /// A variable in a uniform block.
    Member,
    /// Each parameter is a list of tokens.
    Function { parameters: Vec<Vec<String>>, has_body: bool },
    /// A macro or a struct.
    Other,
}

impl Declaration {
    pub fn is(&self, qualifier: &str) -> bool {
        self.qualifiers.iter().any(|own| own == qualifier)
    }

    /// Returns the number in its `layout(location = n)`.
    pub fn location(&self) -> Option<u32> {
        let at = self.qualifiers.iter().position(|token| token == "location")?;
        self.qualifiers.get(at + 2)?.parse().ok()
    }

    /// Returns the GLSL for a variable, or for an array's first element, and the type of that.
    pub fn first_element(&self) -> (String, &str) {
        match self.kind.split_once('[') {
            Some((element, _)) => (format!("{}[0]", self.name), element),
            None => (self.name.clone(), &self.kind),
        }
    }

    /// Writes the line that declares a function, such as `float twice(float x);`.
    pub fn prototype(&self) -> Option<String> {
        let Form::Function { parameters, .. } = &self.form else { return None };
        let parameters: Vec<String> = parameters.iter().map(|tokens| tokens.join(" ")).collect();
        Some(format!("{} {}({});", self.kind, self.name, parameters.join(", ")))
    }
}

/// Outlines one file, without what it includes.
pub fn of_text(text: &str) -> Vec<Declaration> {
    of(&Source::generated(&blank_comments(text).unwrap_or_default()))
}

/// Outlines a source as it is written. So it has both sides of an `#if`, and no macro is expanded.
pub fn of(source: &Source) -> Vec<Declaration> {
    let mut code = Code { directives: Source::default(), tokens: Vec::new() };
    let mut macros = Vec::new();
    for (index, line) in source.lines.iter().enumerate() {
        match directive(&line.code) {
            None => code.tokens.extend(token::split(&line.code, index)),
            Some(("define", rest)) => macros.push(Declaration {
                name: rest.chars().take_while(|&letter| is_in_name(letter)).collect(),
                line: index,
                qualifiers: Arc::default(),
                kind: String::new(),
                kind_token: 0,
                form: Form::Other,
            }),
            Some(_) => {}
        }
    }
    let mut all = of_code(&code);
    all.extend(macros);
    all
}

/// Outlines tokens. They need not compile.
pub fn of_code(code: &Code) -> Vec<Declaration> {
    let mut all = Vec::new();
    let mut start = 0;
    while start < code.tokens.len() {
        let head = start..code.next_of(&[";", "{", "="], start);
        let has_braces = code.text(head.end) == "{";
        let is_function = !head.is_empty() && code.text(head.end - 1) == ")";
        if is_function {
            all.extend(function(code, head.clone(), has_braces));
            start = 1 + if has_braces { code.closing(head.end) } else { head.end };
            continue;
        }
        let end = code.next_of(&[";"], start);
        if has_braces {
            all.extend(block(code, head));
        } else {
            all.extend(variables(code, start..end));
        }
        start = end + 1;
    }
    all
}

fn function(code: &Code, head: Range<usize>, has_body: bool) -> Option<Declaration> {
    let open = top_level(code, head.clone()).into_iter().rfind(|&at| code.text(at) == "(")?;
    let lists = between_commas(code, open + 1..head.end - 1).into_iter();
    let parameters = lists.map(|list| texts(code, list)).collect();
    named_last(code, head.start..open, Form::Function { parameters, has_body })
}

/// Lists the members of a uniform block, or else the name before the braces.
fn block(code: &Code, head: Range<usize>) -> Vec<Declaration> {
    if !head.clone().any(|at| code.text(at) == "uniform") {
        return named_last(code, head, Form::Other).into_iter().collect();
    }
    let mut members = Vec::new();
    let (mut start, close) = (head.end + 1, code.closing(head.end));
    while start < close {
        let end = code.next_of(&[";"], start).min(close);
        for variable in variables(code, start..end) {
            members.push(Declaration { form: Form::Member, ..variable });
        }
        start = end + 1;
    }
    members
}

/// Reads a statement such as `uniform float a = 1.0, b[2]`.
fn variables(code: &Code, statement: Range<usize>) -> Vec<Declaration> {
    let mut all: Vec<Declaration> = Vec::new();
    for one in between_commas(code, statement) {
        let tokens = top_level(code, one.clone());
        let equals = tokens.into_iter().find(|&at| code.text(at) == "=");
        let value = equals.map(|at| texts(code, at + 1..one.end).concat());
        let head = one.start..equals.unwrap_or(one.end);
        let Some(mut variable) = named_last(code, head, Form::Variable { value }) else { break };
        // Only the first has the type before it.
        if let Some(first) = all.first() {
            let own_brackets = variable.kind;
            variable.kind = format!("{}{own_brackets}", code.text(first.kind_token));
            variable.kind_token = first.kind_token;
            variable.qualifiers = first.qualifiers.clone();
        }
        all.push(variable);
    }
    all
}

/// Reads qualifiers, a type and a name. The last two may each have square brackets after them.
fn named_last(code: &Code, head: Range<usize>, form: Form) -> Option<Declaration> {
    let mut words = top_level(code, head.clone());
    words.retain(|&at| code.text(at).starts_with(is_in_name));
    let name = words.pop()?;
    let kind_token = words.pop().unwrap_or(name);
    Some(Declaration {
        name: code.text(name).into(),
        line: code.tokens[name].line,
        qualifiers: texts(code, head.start..kind_token).into(),
        kind: texts(code, kind_token..name).concat() + &texts(code, name + 1..head.end).concat(),
        kind_token,
        form,
    })
}

/// Lists the tokens that are inside no brackets. A pair of brackets counts as its first.
fn top_level(code: &Code, range: Range<usize>) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut index = range.start;
    while index < range.end {
        indices.push(index);
        index = code.closing(index) + 1;
    }
    indices
}

fn between_commas(code: &Code, range: Range<usize>) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut start = range.start;
    for comma in top_level(code, range.clone()).into_iter().filter(|&at| code.text(at) == ",") {
        pieces.push(start..comma);
        start = comma + 1;
    }
    if start < range.end {
        pieces.push(start..range.end);
    }
    pieces
}

fn texts(code: &Code, range: Range<usize>) -> Vec<String> {
    range.map(|at| code.text(at).to_owned()).collect()
}

/// Finds a fragment stage's first output, which is its colour.
pub fn color_output(declarations: &[Declaration]) -> Option<&Declaration> {
    let outputs = declarations.iter().filter(|one| one.is("out"));
    outputs.min_by_key(|one| (one.location() != Some(0), one.name != "fragColor"))
}

/// Counts the locations that a fragment stage's outputs take.
pub fn output_count(declarations: &[Declaration]) -> u32 {
    let mut count: u32 = 0;
    let mut highest_end = 1;
    for output in declarations.iter().filter(|one| one.is("out")) {
        let length = output.kind.split(['[', ']']).nth(1).and_then(|text| text.parse().ok());
        let length: u32 = length.unwrap_or(1);
        count = count.saturating_add(length);
        highest_end = highest_end.max(output.location().unwrap_or(0).saturating_add(length));
    }
    count.max(highest_end)
}
