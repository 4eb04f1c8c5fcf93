//! What the probes gave for the solution and for each known mistake. Only the outputs are here.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::output::Output;
use crate::course::{Course, Part, parse_json};

/// The answers of every probe, by its path.
pub type Key = BTreeMap<String, Answers>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Answers {
    pub format: u32,
    /// A hash of all that they were worked out from.
    pub inputs: String,
    /// The task's file as the starter has it.
    pub stub: String,
    /// An output passes if it agrees with any one of these.
    pub references: Vec<Output>,
    pub mistakes: Vec<Mistake>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mistake {
    pub id: String,
    pub hint: String,
    pub output: Output,
}

pub struct Difference<'a> {
    /// The nearest reference.
    pub expected: &'a Output,
    pub words: String,
    pub mistake: Option<&'a Mistake>,
}

/// Where the answers of `part`'s probe are kept.
pub fn path(part: &Part) -> String {
    format!("checks/answers/{}.json", part.probe.rsplit('/').next().unwrap_or_default())
}

pub fn load(course: &Course) -> Result<Key> {
    let answers = |part: &Part| {
        let path = path(part);
        let missing = || {
            format!(
                "{path} is missing. Restore it from git; in the master, `glapp answers` makes it."
            )
        };
        let answers: Answers =
            parse_json(course.files.get(&path).with_context(missing)?, Path::new(&path))?;
        Ok((
            part.probe.clone(),
            Some(answers).filter(|all| !all.references.is_empty()).with_context(missing)?,
        ))
    };
    course.parts().map(answers).collect()
}

impl Answers {
    /// `None` if `output` passes.
    pub fn compare(&self, part: &Part, output: &Output) -> Option<Difference<'_>> {
        let wrong_count = |reference: &Output| output.wrong_cases(reference, part).count();
        let expected = self.references.iter().min_by_key(|reference| wrong_count(reference))?;
        let words = output.first_fault(expected, part)?;

        // A mistake's likeness is judged only where it or the output is wrong. It may rest on
        // another legal reference than the output does, so near is enough.
        let likeness = |mistake: &Mistake| {
            let (mut telling, mut alike, mut apart) = (0.0, 0.0, 0.0);
            for case in 0..expected.len() {
                let error = mistake.output.distance(expected, case);
                if error.max(output.distance(expected, case)) > part.tolerance {
                    let distance = output.distance(&mistake.output, case);
                    telling += 1.0;
                    alike += f32::from(
                        distance
                            <= (0.3 * error).clamp(part.tolerance, 0.25_f32.max(part.tolerance)),
                    );
                    apart += distance.min(1.0);
                }
            }
            (alike >= 0.8 * telling).then_some((alike - apart) / telling)
        };
        let alike =
            self.mistakes.iter().rev().filter_map(|mistake| Some((likeness(mistake)?, mistake)));
        let mistake = alike.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, mistake)| mistake);
        Some(Difference { expected, words, mistake })
    }
}
