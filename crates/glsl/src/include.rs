//! Writing out `#include`s, which GLSL itself does not have.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use project::{Folder, layout, text};

use super::diagnostic::Origin;
use super::outline::{Declaration, Form};
use super::source::{CONSTANTS, Line};
use super::text::first_column;
use super::{heading, outline};
use crate::{Diagnostic, Diagnostics, Source, blank_comments, directive};

/// Far more than any honest shader needs.
pub const MAX_FILE_BYTES: usize = 1 << 20;
const MAX_NESTING: usize = 32;
/// Of all the files together, each as often as it is written out.
const MAX_BYTES: usize = 8 << 20;
const MAX_LINES: usize = 200_000;

/// What may stand before a parameter's type.
const QUALIFIERS: [&str; 6] = ["const", "in", "inout", "highp", "mediump", "lowp"];

/// Reads the files one after another, with all that they include. A file is included only the first time
/// that it is named, and no include can leave `folder`. The path of each file that is looked for, found or
/// not, is added to `wanted`.
pub fn flatten(
    folder: &Folder,
    names: &[&str],
    wanted: &mut Vec<PathBuf>,
) -> Result<Source, Diagnostics> {
    let mut loader = Loader {
        folder,
        wanted,
        open: Vec::new(),
        seen: Vec::new(),
        sure: Vec::new(),
        conditions: 0,
        bytes_read: 0,
        source: Source::default(),
    };
    for name in names {
        loader.include(name)?;
    }
    match_definitions(&mut loader.source);
    Ok(loader.source)
}

struct Loader<'a> {
    folder: &'a Folder,
    wanted: &'a mut Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<String>,
    /// Every file that has been written out.
    seen: Vec<String>,
    /// Those of them that were under no `#if`, and so are sure to be compiled.
    sure: Vec<String>,
    /// How many `#if`s are open.
    conditions: usize,
    bytes_read: usize,
    source: Source,
}

impl Loader<'_> {
    fn include(&mut self, name: &str) -> Result<(), Diagnostic> {
        let is_open = self.open.iter().any(|open| open == name);
        if is_open && self.conditions == 0 {
            let chain = self.open.join(" includes ");
            return Err(Diagnostic::error(format!(
                "include cycle: {chain} includes {name} again. Move what they share to a third file."
            )));
        }
        if is_open || self.sure.iter().any(|sure| sure == name) {
            return Ok(());
        }
        if self.open.len() >= MAX_NESTING || self.is_full() {
            return Err(Diagnostic::error(format!(
                "includes nest over {MAX_NESTING} deep, or come to over 8 MB or {MAX_LINES} lines"
            )));
        }
        let lines =
            if name == CONSTANTS { vec![Line::generated(CONSTANTS)] } else { self.read(name)? };

        // Only the compiler knows whether an `#if` is true. So a file under one is written out each
        // time that it is named, with a guard that lets the first live copy through.
        let earlier = self.seen.iter().position(|seen| seen == name);
        let needs_guard = self.conditions > 0 || earlier.is_some();
        let guard = format!("GLAPP_HAS_FILE_{}", earlier.unwrap_or(self.seen.len()));
        if earlier.is_none() {
            self.seen.push(name.to_owned());
        }
        if self.conditions == 0 {
            self.sure.push(name.to_owned());
        }

        if needs_guard {
            let opening = format!("#ifndef {guard}\n#define {guard}");
            self.source.insert(self.source.lines.len(), &opening);
        }
        self.open.push(name.to_owned());
        let written = lines.into_iter().try_for_each(|line| self.write(name, line));
        self.open.pop();
        if needs_guard {
            self.source.lines.push(Line::generated("#endif"));
        }
        written
    }

    fn is_full(&self) -> bool {
        self.bytes_read > MAX_BYTES || self.source.lines.len() > MAX_LINES
    }

    /// Writes out one line of the file `name`, or else what it includes.
    fn write(&mut self, name: &str, line: Line) -> Result<(), Diagnostic> {
        let Some(origin) = line.origin.clone() else {
            self.source.lines.push(line);
            return Ok(());
        };
        let written = match directive(&line.code) {
            Some(("include", "<constants>")) => self.include(CONSTANTS),
            Some(("include", argument)) => {
                resolve(name, argument).and_then(|inner| self.include(&inner))
            }
            // The table of lines would no longer match the driver's numbers.
            Some(("line", _)) => Ok(()),
            // A task's heading has a #version of its own, and so has a whole stage that a probe includes.
            Some(("version", _)) if self.seen[0] != name => Ok(()),
            other => {
                match other {
                    Some(("if" | "ifdef" | "ifndef", _)) => self.conditions += 1,
                    Some(("endif", _)) => self.conditions = self.conditions.saturating_sub(1),
                    _ => {}
                }
                refuse_stray_characters(&line.code, &origin)
                    .map(|()| self.source.lines.push(line.clone()))
            }
        };
        match written {
            // This line may be under a false `#if`, where a fault does no harm. So let the compiler report it.
            Err(fault) if self.conditions > 0 && !self.is_full() => {
                let upsets_driver = |letter: char| !letter.is_ascii() || "\"'\\*".contains(letter);
                let code = format!("#error {}", fault.message.replace(upsets_driver, " "));
                self.source.lines.push(Line { code, origin: Some(origin) });
                Ok(())
            }
            Err(fault) if fault.place.is_none() => Err(fault.at(&origin, first_column(&line.code))),
            _ => written,
        }
    }

    /// Reads a file's lines, with comments blanked. A line that ends in a backslash takes in the next.
    fn read(&mut self, name: &str) -> Result<Vec<Line>, Diagnostic> {
        self.wanted.extend(self.folder.on_disk(name));
        let file: Arc<Path> = self.folder.path(name).into();
        let bytes = self.folder.read(name).map_err(|error| {
            Diagnostic::error(match self.folder.other_spelling(name) {
                Some(own) => format!(
                    "there is no {name}, but there is {own}. Spell it so: letter case counts when grading."
                ),
                None => format!("{error:#}"),
            })
        })?;
        self.bytes_read += bytes.len();
        if bytes.len() > MAX_FILE_BYTES {
            let file = file.display();
            return Err(Diagnostic::error(format!("{file} is over 1 MB, too large for a shader")));
        }

        let text = text::decode(&bytes);
        let is_framework = is_framework(name);
        let mut origins = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            origins.push(Origin { file: file.clone(), number, text: line.into(), is_framework });
        }
        let code = blank_comments(&text)
            .map_err(|index| Diagnostic::error("this /* is never closed").at(&origins[index], 1))?;

        let mut lines: Vec<Line> = Vec::new();
        for (code, origin) in heading::passed_over(&code).lines().zip(origins) {
            match lines.last_mut().filter(|last| last.code.ends_with('\\')) {
                Some(last) => last.code.replace_range(last.code.len() - 1.., code),
                None => lines.push(Line { code: code.to_owned(), origin: Some(origin) }),
            }
        }
        Ok(lines)
    }
}

/// Tells whether a file is glapp's own. A probe's files are named from the top of the project, and
/// all others from the folder of shaders.
fn is_framework(name: &str) -> bool {
    layout::is_under_any(name, &[layout::CHECKS, layout::SHADER_FRAMEWORK])
        || layout::is_under(&layout::join(layout::SHADERS, name), layout::SHADER_FRAMEWORK)
}

/// Returns the name, from the top of the folder, of what `includer` calls `argument`.
fn resolve(includer: &str, argument: &str) -> Result<String, Diagnostic> {
    let Some(path) = argument.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return Err(Diagnostic::error("write it as #include \"file.glsl\""));
    };
    layout::path_beside(includer, path).ok_or_else(|| {
        Diagnostic::error(format!("{path} is outside the shaders folder. Move it in."))
    })
}

/// Names a character that GLSL does not have. Most come from pasting out of a PDF or a web page,
/// and drivers say only "unexpected end of file".
fn refuse_stray_characters(code: &str, origin: &Origin) -> Result<(), Diagnostic> {
    for (column, letter) in (1..).zip(code.chars()) {
        let (what, cure) = match letter {
            _ if letter.is_ascii_graphic() || letter.is_ascii_whitespace() => continue,
            '\u{2212}' => ("a Unicode minus", "Type - in its place"),
            '\u{2010}'..='\u{2015}' => ("a Unicode dash", "Type - in its place"),
            '\u{d7}' | '\u{b7}' | '\u{2217}' => ("a Unicode times sign", "Type * in its place"),
            '\u{2018}'..='\u{201f}' => ("a curly quote", "Type a straight one"),
            '\u{a0}' => ("a no-break space", "Type a plain space in its place"),
            '\u{200b}'..='\u{200f}' | '\u{feff}' => ("an invisible character", "Retype the line"),
            _ if letter.is_control() => ("a control character", "Retype the line"),
            _ if letter.is_whitespace() => ("a Unicode space", "Type a plain space in its place"),
            _ => ("a character that is not ASCII", "Only comments may have such characters"),
        };
        let message = format!("{what} (U+{:04X}) is not GLSL. {cure}.", u32::from(letter));
        return Err(Diagnostic::error(message).at(origin, column));
    }
    Ok(())
}

/// Gives each declaration in the framework the parameters that the user's definition has. Unlike C, GLSL
/// refuses a definition whose parameters are `const` where its declaration's are not.
fn match_definitions(source: &mut Source) {
    let (users, frameworks): (Vec<Declaration>, Vec<Declaration>) = outline::of(source)
        .into_iter()
        .partition(|one| source.lines[one.line].users_origin().is_some());
    for declared in frameworks {
        let Form::Function { has_body: false, .. } = declared.form else { continue };
        let is_same = |own: &&Declaration| {
            own.name == declared.name && parameter_types(own) == parameter_types(&declared)
        };
        let Some(own) = users.iter().find(is_same) else { continue };
        // The result's type stays, so that a wrong one is still an error.
        let with_own_parameters =
            own.prototype().unwrap_or_default().replacen(&own.kind, &declared.kind, 1);
        source.lines[declared.line].code = with_own_parameters;
    }
}

fn parameter_types(function: &Declaration) -> Option<Vec<Option<&String>>> {
    let Form::Function { parameters, .. } = &function.form else { return None };
    let mut types = Vec::new();
    for tokens in parameters {
        types.push(tokens.iter().find(|token| !QUALIFIERS.contains(&token.as_str())));
    }
    Some(types)
}
