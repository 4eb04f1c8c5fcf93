//! GLSL's preprocessor: `#if` and `#define`.
//!
//! The driver has one too, and still gives all the errors. glapp runs its own to see the code as the
//! compiler will, and to stop a macro that would take all the memory. So it forgives every other fault.

mod condition;
mod macros;

use std::collections::HashSet;

use super::token::{self, Code, Token};
use crate::{Diagnostic, Source};
use macros::{Macros, TooLarge};

/// Drops the code under false conditions, and expands the macros. The driver defines a macro for
/// each of its `extensions`.
pub fn run(source: &Source, extensions: &HashSet<String>) -> Result<Code, Diagnostic> {
    let mut preprocessor = Preprocessor {
        macros: Macros::predefined(extensions),
        branches: Vec::new(),
        waiting: Vec::new(),
        code: Code { directives: source.clone(), tokens: Vec::new() },
    };
    match preprocessor.read(source) {
        Ok(()) => Ok(preprocessor.code),
        Err(TooLarge(Token { line, column, .. })) => {
            let error = Diagnostic::error(
                "this macro expands to far too much code. Write a function or a loop in its place.",
            );
            Err(match &source.lines[line].origin {
                Some(origin) => error.at(origin, column),
                None => error,
            })
        }
    }
}

/// The state of one `#if`, with its `#elif`s and its `#else`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Live,
    /// No branch has been true yet.
    Seeking,
    /// An earlier branch was taken, or the whole `#if` is in dead code.
    Over,
}

struct Preprocessor {
    macros: Macros,
    /// The innermost last.
    branches: Vec<Branch>,
    /// Live tokens that are not expanded yet. A macro's arguments may go on for several lines.
    waiting: Vec<Token>,
    code: Code,
}

impl Preprocessor {
    fn read(&mut self, source: &Source) -> Result<(), TooLarge> {
        for (index, line) in source.lines.iter().enumerate() {
            let tokens = token::split(&line.code, index);
            let mut is_for_the_compiler = false;
            match &tokens[..] {
                [hash, name, rest @ ..] if hash.text == "#" => {
                    is_for_the_compiler = self.is_live()
                        && ["version", "extension", "pragma", "error"].contains(&&*name.text);
                    self.obey(&name.text, rest)?;
                }
                [hash] if hash.text == "#" => {}
                _ if self.is_live() => self.waiting.extend(tokens),
                _ => {}
            }
            if !is_for_the_compiler {
                self.code.directives.lines[index].code.clear();
            }
        }
        self.expand_waiting()
    }

    fn is_live(&self) -> bool {
        self.branches.last().is_none_or(|branch| *branch == Branch::Live)
    }

    fn obey(&mut self, directive: &str, rest: &[Token]) -> Result<(), TooLarge> {
        match directive {
            "if" | "ifdef" | "ifndef" => {
                let branch =
                    if self.is_live() { self.test(directive, rest)? } else { Branch::Over };
                self.branches.push(branch);
            }
            "elif" | "else" => {
                let branch = match self.branches.pop() {
                    Some(Branch::Seeking) => self.test(directive, rest)?,
                    _ => Branch::Over,
                };
                self.branches.push(branch);
            }
            "endif" => _ = self.branches.pop(),
            "define" if self.is_live() => {
                self.expand_waiting()?;
                self.macros.define(rest);
            }
            "undef" if self.is_live() => {
                self.expand_waiting()?;
                self.macros.undefine(rest);
            }
            "version" => self.macros.set_version(rest),
            _ => {}
        }
        Ok(())
    }

    fn test(&mut self, directive: &str, rest: &[Token]) -> Result<Branch, TooLarge> {
        let is_defined = rest.first().is_some_and(|name| self.macros.has(&name.text));
        let is_true = match directive {
            "ifdef" => is_defined,
            "ifndef" => !is_defined,
            "else" => true,
            _ => condition::value(&self.macros.expand_condition(rest)?) != 0,
        };
        Ok(if is_true { Branch::Live } else { Branch::Seeking })
    }

    fn expand_waiting(&mut self) -> Result<(), TooLarge> {
        let expanded = self.macros.expand(std::mem::take(&mut self.waiting))?;
        self.code.tokens.extend(expanded);
        Ok(())
    }
}
