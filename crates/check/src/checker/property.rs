//! The named facts of a task's contract. The probe measures each in a panel of cases.

use project::TaskFile;
use serde::{Deserialize, Serialize};

use crate::Cases;

/// A property holds if its cases come out as they do for a reference.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Property {
    /// The probe's name for it.
    pub id: String,
    /// What the probe measures, in words that can follow "For".
    pub name: String,
    /// What is said if this is the first to break, and no known mistake explains it.
    pub hint: String,
    /// The share of the points that breaking it takes, out of what is left. 1 takes them all.
    pub weight: f64,
    /// Whether it breaks whenever an earlier property does. Its weight then counts only if it is the
    /// first to break.
    pub follows: bool,
    /// These two take the place of the file's own: how far a case may be off, and what share of the
    /// cases may be wrong.
    pub tolerance: Option<f32>,
    pub slack: Option<f32>,
    /// Other values for `linearSteps` and `binarySteps`.
    pub steps: Option<[u32; 2]>,
    /// Its inputs in words, for a probe that cannot show them.
    pub inputs: Option<String>,
}

/// One property's cases, and what they should give.
pub struct Panel<'a> {
    pub property: Property,
    pub expected: &'a Cases,
    /// Their indices.
    pub cases: Vec<usize>,
    pub tolerance: f32,
    slack: f32,
}

impl<'a> Panel<'a> {
    pub fn all(file: &TaskFile, properties: &[Property], expected: &'a Cases) -> Vec<Panel<'a>> {
        let size = expected.len() / properties.len().max(1);
        let mut panels = Vec::new();
        for (index, property) in properties.iter().cloned().enumerate() {
            let is_in_panel = |&case: &usize| match expected.line(case) {
                Some(line) => line.property == property.id,
                None => case / size.max(1) == index,
            };
            panels.push(Panel {
                cases: (0..expected.len()).filter(is_in_panel).collect(),
                tolerance: property.tolerance.unwrap_or(file.tolerance),
                slack: property.slack.unwrap_or(file.slack),
                property,
                expected,
            });
        }
        panels
    }

    pub fn is_wrong(&self, found: &Cases, case: usize) -> bool {
        found.distance(self.expected, case) > self.tolerance
    }

    pub fn wrong_ones(&self, found: &Cases) -> Vec<usize> {
        self.cases.iter().copied().filter(|&case| self.is_wrong(found, case)).collect()
    }

    pub fn holds(&self, found: &Cases) -> bool {
        self.wrong_ones(found).len() as f32 <= self.slack * self.cases.len() as f32
    }

    /// Tells whether every case gives the same numbers.
    pub fn is_constant(&self, found: &Cases) -> bool {
        let first = self.cases.first().and_then(|&case| found.numbers(case));
        first.is_some() && self.cases.iter().all(|&case| found.numbers(case) == first)
    }

    /// Tells whether the wrong cases have several different values. Those can identify a mistake,
    /// while a wrong yes or no could come from any.
    pub fn has_varied_errors(&self, found: &Cases) -> bool {
        has_several_values(found, &self.wrong_ones(found))
    }

    /// Tells whether it measures a number, and does not only ask yes or no.
    pub fn is_varied(&self) -> bool {
        has_several_values(self.expected, &self.cases)
    }
}

fn has_several_values(all: &Cases, cases: &[usize]) -> bool {
    let mut values = Vec::new();
    for value in cases.iter().map(|&case| all.value(case)) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values.len() > 2
}
