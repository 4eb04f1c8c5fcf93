//! The markers `// BEGIN id` and `// END id`, between which a solution is cut out.

use anyhow::{Result, bail, ensure};

/// A file in pieces. Around each gap is text that stays, markers included.
pub struct Marked {
    around: Vec<String>,
    pub gaps: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Begin,
    End,
}

impl Marked {
    pub fn parse(text: &str, id: &str) -> Result<Marked> {
        let mut marked = Marked { around: Vec::new(), gaps: Vec::new() };
        let mut piece = String::new();
        let mut opened_at = None;
        for (number, line) in (1..).zip(text.lines()) {
            let line = format!("{line}\n");
            match (marker(&line), opened_at) {
                (None, _) => piece += &line,
                (Some((_, other)), _) if other != id => bail!(
                    "line {number} marks `{other}`, but this is the file of `{id}`. Give each task \
                     its own file."
                ),
                (Some((Marker::Begin, _)), None) => {
                    marked.around.push(piece + &line);
                    piece = String::new();
                    opened_at = Some(number);
                }
                (Some((Marker::End, _)), Some(_)) => {
                    marked.gaps.push(piece);
                    piece = line;
                    opened_at = None;
                }
                (Some((marker, _)), _) => {
                    let word = if marker == Marker::Begin { "BEGIN" } else { "END" };
                    bail!("the {word} on line {number} has no partner. Each BEGIN needs its END.")
                }
            }
        }
        if let Some(number) = opened_at {
            bail!("the BEGIN on line {number} has no END.");
        }
        ensure!(
            !marked.gaps.is_empty(),
            "it has no gap. Put `// BEGIN {id}` and `// END {id}` around the solution."
        );
        marked.around.push(piece);
        Ok(marked)
    }

    /// Writes the file with `fillings` in its gaps, indented like the markers.
    pub fn filled(&self, fillings: &[String]) -> Result<String> {
        let (gaps, stubs) = (self.gaps.len(), fillings.len());
        ensure!(
            gaps == stubs,
            "it has {gaps} gaps, and its task has {stubs} stubs. Give one for each."
        );
        let mut text = self.around[0].clone();
        for (filling, after) in fillings.iter().zip(&self.around[1..]) {
            let indent = &after[..after.len() - after.trim_start().len()];
            for line in filling.lines() {
                text += &format!("{indent}{line}\n");
            }
            text += after;
        }
        Ok(text)
    }
}

/// Returns the marker and its task's id, if the line is one.
pub fn marker(line: &str) -> Option<(Marker, &str)> {
    let words: Vec<&str> = line.trim().strip_prefix("//")?.split_whitespace().collect();
    match words[..] {
        ["BEGIN", id] => Some((Marker::Begin, id)),
        ["END", id] => Some((Marker::End, id)),
        _ => None,
    }
}
