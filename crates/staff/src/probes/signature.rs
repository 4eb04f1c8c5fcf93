//! Reading the name, the parameters and the result of the function that has a gap.

use anyhow::{Context, Result};
use check::gaps::{self, Marker};
use glsl::blank_comments;
use glsl::outline::{self, Form};
use project::Language;

pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The type that it returns.
    pub result: String,
}

pub struct Parameter {
    pub name: String,
    /// Its type, as the source writes it.
    pub kind: String,
}

impl Signature {
    /// Returns, for each gap of a stub, the last function that begins before it.
    pub fn of_gaps(stub: &str, language: Language) -> Result<Vec<Signature>> {
        let mut signatures = Vec::new();
        let mut before = String::new();
        for line in stub.lines() {
            if let Some((Marker::Begin, _)) = gaps::marker(line) {
                let found = match language {
                    Language::Glsl => last_in_glsl(&before),
                    Language::Rust => last_in_rust(&blank_comments(&before).unwrap_or_default()),
                };
                signatures
                    .push(found.context("its gap is not in a function that returns a value.")?);
            }
            before += &format!("{line}\n");
        }
        Ok(signatures)
    }
}

fn last_in_glsl(text: &str) -> Option<Signature> {
    let function = outline::of_text(text).into_iter().rfind(|one| one.prototype().is_some())?;
    let Form::Function { parameters: lists, .. } = function.form else { return None };
    let mut parameters = Vec::new();
    for mut tokens in lists {
        tokens.retain(|token| token != "const" && token != "in");
        parameters.push(Parameter { name: tokens.pop()?, kind: tokens.join(" ") });
    }
    let signature = Signature { name: function.name, parameters, result: function.kind };
    (signature.result != "void").then_some(signature)
}

fn last_in_rust(code: &str) -> Option<Signature> {
    let (_, heading) = code.rsplit_once("pub fn ")?;
    let (name, rest) = heading.split_once('(')?;
    let (mut pieces, mut piece, mut depth) = (Vec::new(), String::new(), 0);
    let mut letters = rest.chars();
    while depth >= 0 {
        let letter = letters.next()?;
        match letter {
            '(' | '[' | '<' => depth += 1,
            '>' if piece.ends_with('-') => {}
            ')' | ']' | '>' => depth -= 1,
            _ => {}
        }
        if depth < 0 || (depth == 0 && letter == ',') {
            pieces.push(std::mem::take(&mut piece));
        } else {
            piece.push(letter);
        }
    }

    let mut parameters = Vec::new();
    for (name, kind) in pieces.iter().filter_map(|piece| piece.split_once(':')) {
        let name = name.trim().trim_start_matches("mut ");
        parameters.push(Parameter { name: name.into(), kind: kind.trim().into() });
    }
    let (result, _) = letters.as_str().trim().strip_prefix("->")?.split_once('{')?;
    Some(Signature { name: name.trim().into(), parameters, result: result.trim().into() })
}
