//! Writing out `#include`s, which GLSL itself does not have.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::diagnostic::{Diagnostic, Diagnostics, Origin};
use super::source::{CONSTANTS, Line, Source};
use super::text::{blank_comments, first_column};
use super::{declarations, release_1};
use crate::assignment::assn5::PACKED_SHADER;
use crate::project::folder::Folder;
use crate::project::{layout, text};

/// Far more than any honest shader needs.
pub const MAX_FILE_BYTES: usize = 1 << 20;
const MAX_NESTING: usize = 32;

/// Reads `name` and all that it includes. A file is included only the first time that it is named,
/// and no include can leave `folder`. Each file that is wanted, found or not, joins `wanted`.
pub fn flatten(
    folder: &Folder,
    name: &str,
    wanted: &mut Vec<PathBuf>,
) -> Result<Source, Diagnostics> {
    let mut loader = Loader::new(folder, wanted);
    loader.include(name)?;
    if release_1::expects_packed(&loader.done) {
        loader = Loader { adds_packed: true, ..Loader::new(folder, wanted) };
        loader.include(name)?;
    }
    if let Some(tasks) = release_1::missing_tasks(name, &loader.done) {
        loader.include(&tasks)?;
    }
    release_1::give_up_names(&mut loader.source, &loader.done, loader.called_tasks);
    declarations::match_definitions(&mut loader.source);
    Ok(loader.source)
}

struct Loader<'a> {
    folder: &'a Folder,
    wanted: &'a mut Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<String>,
    done: Vec<String>,
    source: Source,
    /// The lines that came in through the list of the tasks that the framework calls.
    called_tasks: Range<usize>,
    /// Whether to include the packed map's shader where release 1's framework did.
    adds_packed: bool,
}

impl<'a> Loader<'a> {
    fn new(folder: &'a Folder, wanted: &'a mut Vec<PathBuf>) -> Loader<'a> {
        let source = Source::default();
        Loader {
            folder,
            wanted,
            open: vec![],
            done: vec![],
            source,
            called_tasks: 0..0,
            adds_packed: false,
        }
    }

    fn include(&mut self, name: &str) -> Result<(), Diagnostic> {
        if self.open.iter().any(|open| open == name) {
            let chain = self.open.join(" includes ");
            return Err(Diagnostic::error(format!(
                "include cycle: {chain} includes {name} again. Move what they share to a third file."
            )));
        }
        if self.done.iter().any(|done| done == name) {
            return Ok(());
        }
        if self.open.len() >= MAX_NESTING {
            return Err(Diagnostic::error(format!("includes nest over {MAX_NESTING} deep")));
        }

        let first_line = self.source.lines.len();
        self.open.push(name.to_owned());
        self.wanted.extend(self.folder.on_disk(name));
        for (code, origin) in self.read(name)? {
            match include_argument(&code) {
                // A probe includes the whole of terrain.frag, which has a #version of its own.
                None if self.open.len() > 1 && code.trim_start().starts_with("#version") => {}
                None => self.source.lines.push(Line { code, origin: Some(origin) }),
                Some("<constants>") if self.source.uses_constants() => {}
                Some("<constants>") => self.source.lines.push(Line::generated(CONSTANTS)),
                Some(argument) => {
                    let included = resolve(name, argument).and_then(|inner| self.include(&inner));
                    included.map_err(|fault| fault.or_at(&origin, first_column(&code)))?;
                }
            }
        }
        self.done.extend(self.open.pop());
        if name.ends_with(release_1::CALLED_TASKS) {
            self.called_tasks = first_line..self.source.lines.len();
        }
        if self.adds_packed && name.ends_with(release_1::DECLARATIONS) {
            self.include(&resolve(name, &format!("\"../{PACKED_SHADER}\""))?)?;
        }
        Ok(())
    }

    /// Reads a file's lines, with comments blanked.
    fn read(&self, name: &str) -> Result<Vec<(String, Origin)>, Diagnostic> {
        let file: Arc<Path> = self.folder.path(name).into();
        let bytes =
            self.folder.read(name).map_err(|error| Diagnostic::error(format!("{error:#}")))?;
        if bytes.len() > MAX_FILE_BYTES {
            let file = file.display();
            return Err(Diagnostic::error(format!("{file} is over 1 MB, too large for a shader")));
        }

        let text = text::decode(&bytes);
        let is_framework = is_framework(name);
        let mut origins = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            origins.push(Origin {
                file: file.clone(),
                number,
                text: line.to_owned(),
                is_framework,
            });
        }
        let code = blank_comments(&text)
            .map_err(|index| Diagnostic::error("this /* is never closed").at(&origins[index], 1))?;

        let mut lines = Vec::new();
        for (code, origin) in code.lines().zip(origins) {
            if include_argument(code).is_none() {
                refuse_stray_characters(code, &origin)?;
            }
            lines.push((code.to_owned(), origin));
        }
        Ok(lines)
    }
}

/// Tells whether a file is glapp's own. A probe's files are named from the top of the project, and
/// all others from the folder of shaders.
fn is_framework(name: &str) -> bool {
    layout::is_under_any(name, &[layout::CHECKS, layout::SHADER_FRAMEWORK])
        || layout::is_in_framework_folder(&layout::join(layout::SHADERS, name))
}

/// Returns what follows `#include`, if the line is one.
fn include_argument(code: &str) -> Option<&str> {
    let directive = code.trim().strip_prefix('#')?.trim_start();
    Some(directive.strip_prefix("include")?.trim_start())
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
