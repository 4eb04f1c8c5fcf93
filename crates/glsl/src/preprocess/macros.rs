//! Defining and expanding macros, within a budget.

use std::collections::{HashMap, HashSet};

use crate::token::{self, Token};

/// The characters that all of a stage's macros may write. The framework's own take a thousandth.
const BUDGET: usize = 1 << 20;
/// How deep macros may stand in each other's bodies or arguments.
const MOST_NESTING: usize = 100;

const ALWAYS_DEFINED: [&str; 2] = ["GL_core_profile", "GL_FRAGMENT_PRECISION_HIGH"];

/// The use of a macro that went over the budget.
pub struct TooLarge(pub Token);

#[derive(Clone)]
struct Macro {
    /// `None` if it has no brackets.
    parameters: Option<Vec<String>>,
    body: Vec<Token>,
}

/// A token that is being expanded, with the numbers of the macros that made it. None of those may expand
/// it again, which is why `#define x x + 1` ends.
#[derive(Clone)]
struct Piece {
    token: Token,
    made_by: Vec<usize>,
}

pub struct Macros {
    /// Each has a number, which is its place in `all`.
    numbers: HashMap<String, usize>,
    all: Vec<Macro>,
    spent: usize,
}

impl Macros {
    pub fn predefined(extensions: &HashSet<String>) -> Macros {
        let mut macros = Macros { numbers: HashMap::new(), all: Vec::new(), spent: 0 };
        for name in extensions.iter().map(String::as_str).chain(ALWAYS_DEFINED) {
            macros.add(name, None, token::split("1", 0));
        }
        // These two stand for themselves, and so are left for the driver.
        for name in ["__LINE__", "__FILE__"] {
            macros.add(name, None, token::split(name, 0));
        }
        macros
    }

    fn add(&mut self, name: &str, parameters: Option<Vec<String>>, body: Vec<Token>) {
        self.numbers.insert(name.into(), self.all.len());
        self.all.push(Macro { parameters, body });
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// Takes what follows `#version`.
    pub fn set_version(&mut self, words: &[Token]) {
        self.add("__VERSION__", None, words.first().into_iter().cloned().collect());
    }

    /// Takes what follows `#define`.
    pub fn define(&mut self, words: &[Token]) {
        match words {
            // Only a bracket that touches the name starts a list of parameters.
            [name, open, rest @ ..]
                if open.text == "(" && open.column == name.column + name.text.len() =>
            {
                let Some(close) = rest.iter().position(|token| token.text == ")") else { return };
                let parameters = rest[..close].iter().step_by(2).map(|token| token.text.clone());
                self.add(&name.text, Some(parameters.collect()), rest[close + 1..].to_vec());
            }
            [name, body @ ..] => self.add(&name.text, None, body.to_vec()),
            [] => {}
        }
    }

    /// Takes what follows `#undef`.
    pub fn undefine(&mut self, words: &[Token]) {
        if let Some(name) = words.first() {
            self.numbers.remove(&name.text);
        }
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, TooLarge> {
        let pieces = tokens.into_iter().map(|token| Piece { token, made_by: Vec::new() });
        let expanded = self.expand_pieces(pieces.collect(), 0)?;
        Ok(expanded.into_iter().map(|piece| piece.token).collect())
    }

    /// Expands what follows `#if`, where `defined NAME` and `defined(NAME)` are 1 or 0.
    pub fn expand_condition(&mut self, words: &[Token]) -> Result<Vec<Token>, TooLarge> {
        let mut tokens = Vec::new();
        let mut is_asked = false;
        for mut token in words.iter().cloned() {
            if token.text == "defined" {
                is_asked = true;
                continue;
            }
            if is_asked && token.text != "(" {
                token.text = u8::from(self.has(&token.text)).to_string();
                is_asked = false;
            }
            tokens.push(token);
        }
        let mut expanded = self.expand(tokens)?;
        for token in expanded.iter_mut().filter(|token| token.text == "__LINE__") {
            token.text = (token.line + 1).to_string();
        }
        Ok(expanded)
    }

    fn expand_pieces(&mut self, pieces: Vec<Piece>, depth: usize) -> Result<Vec<Piece>, TooLarge> {
        // The next piece is the last. What a macro writes goes back on here, to be read again.
        let mut stack: Vec<Piece> = pieces.into_iter().rev().collect();
        let mut done = Vec::new();
        while let Some(mut name) = stack.pop() {
            let number = self.numbers.get(&name.token.text).copied();
            let Some(number) = number.filter(|number| !name.made_by.contains(number)) else {
                done.push(name);
                continue;
            };
            let mut arguments = Vec::new();
            if self.all[number].parameters.is_some() {
                if stack.last().is_none_or(|next| next.token.text != "(") {
                    done.push(name);
                    continue;
                }
                arguments = take_arguments(&mut stack, &mut name);
            }
            name.made_by.push(number);
            if depth + name.made_by.len() > MOST_NESTING {
                return Err(TooLarge(name.token));
            }
            let written = self.substitute(number, &name, &arguments, depth);
            stack.extend(written.ok_or(TooLarge(name.token))?.into_iter().rev());
        }
        Ok(done)
    }

    /// Writes a macro's body with the arguments in it. Returns `None` once the budget is spent.
    fn substitute(
        &mut self,
        number: usize,
        name: &Piece,
        arguments: &[Vec<Piece>],
        depth: usize,
    ) -> Option<Vec<Piece>> {
        let Macro { parameters, body } = self.all[number].clone();
        let parameters = parameters.unwrap_or_default();
        let is_paste = |index: usize| body.get(index).is_some_and(|token| token.text == "##");
        let mut written: Vec<Piece> = Vec::new();
        // Where the left side of a `##` would start. An empty argument leaves that side empty.
        let mut left = 0;
        for (index, token) in body.iter().enumerate().filter(|(index, _)| !is_paste(*index)) {
            let is_right_side = index > 0 && is_paste(index - 1);
            let parameter = parameters.iter().position(|parameter| *parameter == token.text);
            let mut pieces = match parameter.and_then(|parameter| arguments.get(parameter)) {
                Some(argument) => argument.clone(),
                None => vec![Piece { token: token.clone(), made_by: Vec::new() }],
            };
            self.spend(&pieces)?;
            if parameter.is_some() && !is_right_side && !is_paste(index + 1) {
                pieces = self.expand_pieces(pieces, depth + 1).ok()?;
                self.spend(&pieces)?;
            }

            if !is_right_side {
                left = written.len();
            } else if !pieces.is_empty()
                && let Some(last) = written[left..].last_mut()
            {
                last.token.text += &pieces.remove(0).token.text;
            }
            written.extend(pieces);
        }
        for piece in &mut written {
            (piece.token.line, piece.token.column) = (name.token.line, name.token.column);
            piece.made_by.retain(|number| !name.made_by.contains(number));
            piece.made_by.extend(&name.made_by);
        }
        Some(written)
    }

    fn spend(&mut self, pieces: &[Piece]) -> Option<()> {
        self.spent += 1 + pieces.iter().map(|piece| piece.token.text.len() + 3).sum::<usize>();
        (self.spent <= BUDGET).then_some(())
    }
}

/// Takes `(a, b)` off the stack. If that reaches out of a macro's body, the `name` before it no longer
/// counts as having come from that macro.
fn take_arguments(stack: &mut Vec<Piece>, name: &mut Piece) -> Vec<Vec<Piece>> {
    stack.pop();
    let (mut arguments, mut argument) = (Vec::new(), Vec::new());
    let mut depth = 0;
    while let Some(piece) = stack.pop() {
        match (&*piece.token.text, depth) {
            (")", 0) => {
                name.made_by.retain(|number| piece.made_by.contains(number));
                break;
            }
            (",", 0) => {
                arguments.push(std::mem::take(&mut argument));
                continue;
            }
            ("(", _) => depth += 1,
            (")", _) => depth -= 1,
            _ => {}
        }
        argument.push(piece);
    }
    arguments.push(argument);
    arguments
}
