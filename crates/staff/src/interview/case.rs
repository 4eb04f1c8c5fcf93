//! Choosing a case of a task's probe whose result a student can work out at a table.

use anyhow::Result;
use check::checker::example::Example;
use check::{Checker, Work};
use fastrand::Rng;
use project::TaskFile;

/// The names under which a probe shows what a function gave back.
const RESULTS: [&str; 2] = ["result", "returned"];
/// A case with longer inputs is too much for a minute.
const MOST_LETTERS: usize = 200;

pub struct Case {
    /// Such as `angle = 0.5`.
    pub inputs: Vec<String>,
    pub question: String,
    /// What the student's own code gives.
    pub answer: String,
    /// Whether that is also right.
    pub is_right: bool,
}

impl Case {
    /// Returns `None` if every case of the file depends on something that a sheet cannot show.
    pub fn choose(
        checker: &Checker,
        file: &TaskFile,
        work: &Work,
        rng: &mut Rng,
    ) -> Result<Option<Case>> {
        let answers = &checker.key[&file.probe];
        let has_stand_ins = answers.files.keys().any(|path| *path != file.probe);
        if file.calls_gl || has_stand_ins || !answers.textures.is_empty() {
            return Ok(None);
        }
        let mut cases = Vec::new();
        for panel in answers.nearest_panels(file, &answers.references[0]) {
            let Some(&number) = rng.choice(&panel.cases) else { continue };
            cases.extend(checker.example(file, work, number)?.and_then(Case::of));
        }
        // An answer that is all zeros is the first that anyone would guess.
        let has_a_number = |case: &Case| case.answer.contains(|digit| ('1'..='9').contains(&digit));
        cases.retain(|case| has_a_number(case) && case.inputs.concat().len() <= MOST_LETTERS);
        Ok(rng.choice(cases))
    }

    fn of(example: Example) -> Option<Case> {
        let Example { name, inputs, got, is_right, .. } = example;
        // A probe may call the function twice. The first call will do.
        let first_result = inputs.iter().position(|(name, _)| RESULTS.contains(&name.as_str()));
        let (question, answer) = match first_result {
            Some(index) => ("What does it return?".into(), inputs[index].1.to_string()),
            None if name.starts_with("whether") => return None,
            None => (format!("This case is about {name}. What comes out?"), got.to_string()),
        };
        let mut lines = Vec::new();
        for (name, value) in &inputs[..first_result.unwrap_or(inputs.len())] {
            lines.push(if name == "given" {
                value.to_string()
            } else {
                format!("{name} = {value}")
            });
        }
        (!lines.is_empty()).then_some(Case { inputs: lines, question, answer, is_right })
    }
}
