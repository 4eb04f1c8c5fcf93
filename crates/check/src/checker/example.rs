//! One case, set out for the student: its inputs, what was expected, and what came.

use std::fmt;

use super::cases::Value;
use super::property::Panel;
use crate::Cases;

/// The probe's label for one read of the height map: u, v and the height.
const READ: &str = "read";

#[derive(Clone)]
pub struct Example {
    /// `check --case` runs it again.
    pub number: usize,
    pub is_right: bool,
    /// What was measured.
    pub name: String,
    /// What the task was given and what it returned, each with its name, in the order of the calls.
    pub inputs: Vec<(String, Value)>,
    pub reads: Vec<Value>,
    pub expected: Value,
    pub got: Value,
    /// `None` if there is no number to put on it.
    error: Option<f32>,
    /// What else was seen, in whole sentences.
    remarks: Vec<String>,
}

impl Example {
    /// Takes the values that the probe has `shown` for this case.
    pub fn new(
        panel: &Panel<'_>,
        found: &Cases,
        case: usize,
        shown: Vec<(String, Value)>,
    ) -> Example {
        let (reads, mut inputs): (Vec<_>, Vec<_>) =
            shown.into_iter().partition(|(name, _)| name == READ);
        let mut remarks = Vec::new();
        let in_words = panel.expected.line(case).map(|line| line.inputs);
        if let Some(words) = in_words.or(panel.property.inputs.as_deref()) {
            inputs.push(("given".into(), Value::Text(words.into())));
        }
        let own_words = found.line(case).map(|line| line.remark).filter(|words| !words.is_empty());
        remarks.extend(own_words.map(super::rust::tidy));

        let wrong = panel.wrong_ones(found);
        if panel.cases.len() > 1 {
            remarks.push(format!("{} of {} such cases are wrong.", wrong.len(), panel.cases.len()));
        }
        let size = numbers_in_use(panel, found);
        if wrong.contains(&case) {
            remarks.extend(pattern(panel, found, &wrong, size));
        }
        let error = found.distance(panel.expected, case);
        Example {
            number: case,
            is_right: !wrong.contains(&case),
            name: panel.property.name.clone(),
            inputs,
            reads: reads.into_iter().map(|(_, read)| read).collect(),
            expected: panel.expected.value(case).cut_to(size),
            got: found.value(case).cut_to(size),
            error: (error < f32::MAX).then_some(error),
            remarks,
        }
    }
}

impl fmt::Display for Example {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Example { name, expected, got, .. } = self;
        if let (true, Some(expected), Some(got)) =
            (name.starts_with("whether "), yes_or_no(expected), yes_or_no(got))
        {
            write!(out, "For {name}: expected {expected}, got {got}.")?;
        } else if let Some(error) = self.error.filter(|&error| error > 0.0) {
            write!(out, "For {name}: expected {expected}, got {got}, off by {error:.3}.")?;
        } else {
            write!(out, "For {name}: expected {expected}, got {got}.")?;
        }
        for remark in &self.remarks {
            write!(out, " {remark}")?;
        }
        for (name, value) in &self.inputs {
            write!(out, "\n  {name} = {value}")?;
        }
        Ok(())
    }
}

/// A probe answers a question with all ones or all zeros.
fn yes_or_no(value: &Value) -> Option<&'static str> {
    match value {
        Value::Numbers(numbers) if numbers.iter().all(|&number| number == 1.0) => Some("yes"),
        Value::Numbers(numbers) if numbers.iter().all(|&number| number == 0.0) => Some("no"),
        _ => None,
    }
}

/// Counts how many of the three numbers a panel uses. A probe leaves the others 0.
fn numbers_in_use(panel: &Panel<'_>, found: &Cases) -> usize {
    let all =
        panel.cases.iter().flat_map(|&case| [panel.expected.numbers(case), found.numbers(case)]);
    let is_used = |axis: usize| all.clone().flatten().any(|numbers| numbers[axis] != 0.0);
    (1..3).rfind(|&axis| is_used(axis)).map_or(1, |axis| axis + 1)
}

/// Says what all the `wrong` cases have in common, if anything. Each case has `size` numbers.
fn pattern(panel: &Panel<'_>, found: &Cases, wrong: &[usize], size: usize) -> Option<String> {
    let mut pairs: Vec<(f32, f32)> = Vec::new();
    for &case in wrong {
        let (expected, got) = (panel.expected.numbers(case)?, found.numbers(case)?);
        pairs.extend((0..size).map(|axis| (expected[axis], got[axis])));
    }
    if pairs.iter().any(|(_, got)| !got.is_finite()) {
        let causes =
            "dividing by 0, normalising a zero vector, or a root or power of a negative number";
        return Some(format!("A number that is not finite comes from {causes}."));
    }
    if !panel.has_varied_errors(found) {
        return None;
    }
    let always = |relation: &dyn Fn(f32) -> f32| {
        let is_near = |&(expected, got): &(f32, f32)| {
            (relation(expected) - got).abs() < 0.004 * (1.0 + got.abs())
        };
        pairs.iter().all(is_near)
    };
    let &(largest, its_result) = pairs.iter().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
    let (factor, offset) = (its_result / largest, its_result - largest);
    if always(&|expected| -expected) {
        Some("Each has the opposite sign.".into())
    } else if always(&|expected| factor * expected) {
        Some(format!("Each is {factor:.3} times what it should be."))
    } else if always(&|expected| expected + offset) {
        Some(format!("Each is off by {offset:+.3}."))
    } else if always(&|expected| 1.0 - expected) {
        Some("Each is 1 minus what it should be.".into())
    } else {
        None
    }
}
