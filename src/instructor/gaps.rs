//! The markers `// BEGIN id` and `// END id`, between which a solution is cut out.

use anyhow::{Result, bail, ensure};

/// A file in pieces. Around each gap is text that stays, markers included.
pub struct Marked {
    around: Vec<String>,
    pub gaps: Vec<String>,
}

impl Marked {
    pub fn parse(text: &str, id: &str) -> Result<Marked> {
        let mut marked = Marked { around: Vec::new(), gaps: Vec::new() };
        let (mut piece, mut opened_at) = (String::new(), None);
        for (number, line) in (1..).zip(text.lines()) {
            match (marker(line), opened_at) {
                (None, _) => piece += &format!("{line}\n"),
                (Some((_, other)), _) if other != id => {
                    bail!(
                        "line {number} marks `{other}`, but this is the file of `{id}`. Give each task its own file."
                    )
                }
                (Some(("BEGIN", _)), None) => {
                    marked.around.push(std::mem::take(&mut piece) + line + "\n");
                    opened_at = Some(number);
                }
                (Some(("END", _)), Some(_)) => {
                    marked.gaps.push(std::mem::replace(&mut piece, format!("{line}\n")));
                    opened_at = None;
                }
                (Some((word, _)), _) => {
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

    /// The file with `fillings` in its gaps, indented like the markers.
    pub fn filled(&self, fillings: &[String]) -> Result<String> {
        let (gaps, stubs) = (self.gaps.len(), fillings.len());
        ensure!(
            gaps == stubs,
            "it has {gaps} gaps, and course.toml has {stubs} stubs. Give one for each."
        );
        let mut text = self.around[0].clone();
        for (filling, after) in fillings.iter().zip(&self.around[1..]) {
            let indent = &after[..after.len() - after.trim_start().len()];
            text.extend(filling.lines().map(|line| format!("{indent}{line}\n")));
            text += after;
        }
        Ok(text)
    }
}

/// The word and the id, if the line is a marker.
pub fn marker(line: &str) -> Option<(&str, &str)> {
    match line.trim().strip_prefix("//")?.split_whitespace().collect::<Vec<_>>()[..] {
        [word @ ("BEGIN" | "END"), id] => Some((word, id)),
        _ => None,
    }
}
