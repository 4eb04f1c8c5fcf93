//! Something that stands between a student and a complete hand-in.

pub struct Problem {
    pub what: String,
    /// Commands for the project's folder, or else a sentence.
    pub cure: Vec<String>,
}

impl Problem {
    pub fn new(what: impl Into<String>, cure: &[&str]) -> Problem {
        Problem { what: what.into(), cure: cure.iter().map(|&line| line.into()).collect() }
    }
}
