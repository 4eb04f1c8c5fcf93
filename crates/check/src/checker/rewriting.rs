//! The changes that a check makes to a student's GLSL. What GLSL leaves undefined gets a value, so that
//! every driver gives the same verdict, and loops count their turns for the probe.

use glsl::token::{Code, Insertion};
use glsl::undefined::{self, Calls};
use glsl::{Source, Stage, unset};

use super::mangling::Mangler;
use super::trial::{UNSET_VALUES, UndefinedResult};
use crate::Trial;

/// If a probe has an int of this name, each turn of the task's loops adds 1 to it.
const TURNS: &str = "probeTurns";

#[derive(Default)]
pub struct Rewritten {
    pub stages: Vec<(Stage, Source)>,
    /// Whether the code has a variable or a result that may be left without a value.
    pub has_unset: bool,
    pub calls: Calls,
}

impl Rewritten {
    /// Takes the tokens of the probe's stages, which must compile.
    pub fn of(codes: Vec<(Stage, Code)>, trial: &Trial, mangler: &Mangler<'_>) -> Rewritten {
        // This is GLSL for one value in the even cases, and another in the odd ones.
        let by_case = |[even, odd]: [f32; 2]| {
            if trial.can_show_a_case() {
                mangler.with_endings(&format!("probeCase() % 2 == 0 ? {even:?} : {odd:?}"))
            } else {
                format!("{odd:?}")
            }
        };
        let unset_values = trial.unset_value.map_or(UNSET_VALUES, |value| [value; 2]);
        let unset_constant = format!("{:?}", unset_values[1]);
        let undefined_result = match trial.undefined_result {
            UndefinedResult::Mixed => Some(by_case(UNSET_VALUES)),
            UndefinedResult::Zero => Some("0.0".into()),
            UndefinedResult::Meant => None,
        };

        let mut rewritten = Rewritten::default();
        for (stage, mut code) in codes {
            let mut insertions = count_turns(&code, &mangler.with_endings(TURNS));
            let fillings = unset::fill(&code, &by_case(unset_values), &unset_constant);
            rewritten.has_unset |= !fillings.is_empty();
            insertions.extend(fillings);
            insertions.extend(rewritten.calls.redirect(&mut code, undefined_result.as_deref()));
            rewritten.stages.push((stage, code.written_with(insertions)));
        }
        undefined::report(&mut rewritten.stages);
        rewritten
    }
}

/// Turns each loop's body `b` into `{ counter++; b }`, if the code has that counter.
fn count_turns(code: &Code, counter: &str) -> Vec<Insertion> {
    let mut insertions = Vec::new();
    if code.tokens.iter().any(|token| token.text == counter) {
        for found in code.users_loops() {
            insertions.push((found.body.start, format!("{{ {counter}++;")));
            insertions.push((found.body.end, "}".into()));
        }
    }
    insertions
}
