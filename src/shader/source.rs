//! A shader with its `#include`s written out, and a record of where each line came from.
//!
//! `#line` cannot keep that record: Mesa drops its file number, and GLSL 150 and 330 count from it
//! differently.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::diagnostic::{Diagnostic, Diagnostics, Origin};
use super::text::{blank_comments, find_word, first_column};
use crate::asset::folder::Folder;
use crate::asset::text;

/// Including this brings in the constants of a [`super::variant::Variant`].
const CONSTANTS: &str = "#include <constants>";

/// Far more than any honest shader needs.
pub const MAX_FILE_BYTES: usize = 1 << 20;
const MAX_NESTING: usize = 32;

#[derive(Clone, Debug)]
pub struct Line {
    /// What the driver gets: ASCII, with comments blanked.
    pub code: String,
    /// `None` for a line that glapp wrote.
    pub origin: Option<Origin>,
    /// Whether it is glapp's, and not the user's to change.
    pub is_framework: bool,
}

impl Line {
    fn generated(code: &str) -> Line {
        Line { code: code.to_owned(), origin: None, is_framework: true }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub lines: Vec<Line>,
}

impl Source {
    /// Reads `name` and all that it includes. A file is included only the first time that it is
    /// named, and no include can leave `folder`. Each file wanted, found or not, joins `wanted`.
    pub fn load(
        folder: &Folder,
        name: &str,
        wanted: &mut Vec<PathBuf>,
    ) -> Result<Source, Diagnostics> {
        let mut loader = Loader { folder, wanted, open: vec![], done: vec![], lines: vec![] };
        loader.include(name)?;
        Ok(Source { lines: loader.lines })
    }

    /// The line and column of each use of a name in the user's own code.
    pub fn uses_of<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (&'a Origin, usize)> {
        self.lines.iter().filter(|line| !line.is_framework).flat_map(move |line| {
            find_word(&line.code, name).filter_map(|start| Some((line.origin.as_ref()?, start + 1)))
        })
    }

    pub fn uses_constants(&self) -> bool {
        self.lines.iter().any(|line| line.code == CONSTANTS)
    }

    #[must_use]
    pub fn with_constants(&self, constants: &str) -> Source {
        let mut source = self.clone();
        if let Some(index) = self.lines.iter().position(|line| line.code == CONSTANTS) {
            source.lines.remove(index);
            source.insert(index, constants);
        }
        source
    }

    /// Adds glapp's own `text` before the line at `index`.
    pub fn insert(&mut self, index: usize, text: &str) {
        self.lines.splice(index..index, text.lines().map(Line::generated));
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&line.code, "\n"]).collect()
    }
}

struct Loader<'a> {
    folder: &'a Folder,
    wanted: &'a mut Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<String>,
    done: Vec<String>,
    lines: Vec<Line>,
}

impl Loader<'_> {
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

        self.open.push(name.to_owned());
        self.wanted.extend(self.folder.on_disk(name));
        let is_framework =
            ["framework/", "shaders/framework/", "checks/"].iter().any(|top| name.starts_with(top));
        for (code, origin) in self.read(name)? {
            let here = |problem: Diagnostic| match problem.place {
                Some(_) => problem,
                None => problem.at(&origin, first_column(&code)),
            };
            match include_argument(&code) {
                // A probe includes the whole of terrain.frag.
                None if self.open.len() > 1 && code.trim_start().starts_with("#version") => {}
                None => self.lines.push(Line { code, origin: Some(origin), is_framework }),
                Some("<constants>") if self.lines.iter().any(|line| line.code == CONSTANTS) => {}
                Some("<constants>") => self.lines.push(Line::generated(CONSTANTS)),
                Some(argument) => {
                    resolve(name, argument).and_then(|name| self.include(&name)).map_err(here)?;
                }
            }
        }
        self.done.extend(self.open.pop());
        Ok(())
    }

    /// A file's lines, with comments blanked.
    fn read(&self, name: &str) -> Result<Vec<(String, Origin)>, Diagnostic> {
        let file: Arc<Path> = self.folder.path(name).into();
        let bytes =
            self.folder.read(name).map_err(|error| Diagnostic::error(format!("{error:#}")))?;
        if bytes.len() > MAX_FILE_BYTES {
            let file = file.display();
            return Err(Diagnostic::error(format!("{file} is over 1 MB, too large for a shader")));
        }
        let text = text::decode(&bytes);
        let origin = |(index, text): (usize, &str)| Origin {
            file: file.clone(),
            number: index + 1,
            text: text.to_owned(),
        };
        let origins: Vec<Origin> = text.lines().enumerate().map(origin).collect();
        let code = blank_comments(&text)
            .map_err(|index| Diagnostic::error("this /* is never closed").at(&origins[index], 1))?;

        let lines: Vec<(String, Origin)> = code.lines().map(str::to_owned).zip(origins).collect();
        for (code, origin) in lines.iter().filter(|(code, _)| include_argument(code).is_none()) {
            let is_stray =
                |letter: char| !letter.is_ascii_graphic() && !letter.is_ascii_whitespace();
            if let Some((index, stray)) =
                code.chars().enumerate().find(|&(_, letter)| is_stray(letter))
            {
                return Err(Diagnostic::error(describe_stray(stray)).at(origin, index + 1));
            }
        }
        Ok(lines)
    }
}

/// What follows `#include`, if the line is one.
fn include_argument(code: &str) -> Option<&str> {
    Some(code.trim().strip_prefix('#')?.trim_start().strip_prefix("include")?.trim_start())
}

/// The name, from the top of the folder, of what `includer` calls `argument`.
fn resolve(includer: &str, argument: &str) -> Result<String, Diagnostic> {
    let path = argument.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let path = path.ok_or_else(|| Diagnostic::error("write it as #include \"file.glsl\""))?;
    path_beside(includer, path).ok_or_else(|| {
        Diagnostic::error(format!("{path} is outside the shaders folder. Move it in."))
    })
}

/// Where `path` leads from the folder of `file`, unless that is outside the top folder.
pub fn path_beside(file: &str, path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut parts: Vec<&str> = file.split('/').collect();
    parts.pop();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// Names a character that GLSL does not have. Most come from pasting out of a PDF or a web page,
/// and drivers say only "unexpected end of file".
fn describe_stray(stray: char) -> String {
    let (what, cure) = match stray {
        '\u{2212}' => ("a Unicode minus", "Type - in its place"),
        '\u{2010}'..='\u{2015}' => ("a Unicode dash", "Type - in its place"),
        '\u{d7}' | '\u{b7}' | '\u{2217}' => ("a Unicode times sign", "Type * in its place"),
        '\u{2018}'..='\u{201f}' => ("a curly quote", "Type a straight one"),
        '\u{a0}' => ("a no-break space", "Type a plain space in its place"),
        '\u{200b}'..='\u{200f}' | '\u{feff}' => ("an invisible character", "Retype the line"),
        _ if stray.is_control() => ("a control character", "Retype the line"),
        _ if stray.is_whitespace() => ("a Unicode space", "Type a plain space in its place"),
        _ => ("a character that is not ASCII", "Only comments may have such characters"),
    };
    format!("{what} (U+{:04X}) is not GLSL. {cure}.", u32::from(stray))
}
