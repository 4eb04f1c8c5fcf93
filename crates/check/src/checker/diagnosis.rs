//! From a probe's cases to what is wrong with them: the broken properties, the known mistake that
//! explains them, and the share of the points that is left.

use project::TaskFile;

use super::answers::{Mistake, NO_EFFECT};
use super::property::Panel;
use crate::{Answers, Cases};

/// A broken panel matches a known mistake if they agree on this share of the cases that either gets wrong.
const ENOUGH_ALIKE: f32 = 0.8;

/// A task may earn this much more than the share of the total weight that its unbroken properties have.
const GRACE: f64 = 0.15;

/// What is left of the share, if a known mistake explains only the first of the wrong results.
const SECOND_SLIP: f64 = 0.7;

pub struct Diagnosis<'a> {
    /// The panels whose properties do not hold, the most basic first. There is at least one.
    pub broken: Vec<Panel<'a>>,
    /// The known mistake that explains the first of them.
    pub mistake: Option<&'a Mistake>,
    /// Whether that mistake breaks all the others too, so that there is no sign of a second one.
    pub explains_all: bool,
    /// Whether the cases are the stub's.
    pub is_like_stub: bool,
    /// The share of the points that the code earns.
    pub share: f64,
}

impl<'a> Diagnosis<'a> {
    /// Returns `None` if every property holds.
    pub fn of(found: &Cases, answers: &'a Answers, file: &TaskFile) -> Option<Diagnosis<'a>> {
        let panels = answers.nearest_panels(file, found);
        if panels.iter().all(|panel| panel.holds(found)) {
            return None;
        }
        // A mistake is built on one of the references, and the student's code may be nearer another.
        let leeway = if answers.references.len() > 1 { 0.3 } else { 0.0 };
        let compare = |mistake| Comparison::new(mistake, found, &panels, leeway);
        let (stubs, known): (Vec<_>, Vec<_>) =
            answers.mistakes.iter().map(compare).partition(|one| one.mistake.id == NO_EFFECT);
        let is_like_stub = stubs.iter().any(Comparison::matches_all);
        let mistake = best_match(&known, found, &panels);

        // A constant earns nothing. Most tasks have a property of weight 1 that catches one. For the
        // others, see whether each panel's results are all the same. In OpenGL, one slip can do that.
        let is_constant = mistake.is_none()
            && !file.calls_gl
            && panels.iter().all(|panel| panel.property.weight < 1.0 && panel.is_constant(found));

        let total_weight: f64 = panels.iter().map(|panel| panel.property.weight).sum();
        let broken: Vec<Panel<'a>> = panels.into_iter().filter(|one| !one.holds(found)).collect();
        let mut share =
            if is_like_stub || is_constant { 0.0 } else { share(&broken, total_weight, mistake) };
        let explains_all =
            mistake.is_some_and(|one| broken.iter().all(|panel| !panel.holds(&one.cases)));
        // A second slip may break no further property, and show only in other wrong values.
        if explains_all && !known.iter().any(Comparison::matches_all) {
            share *= SECOND_SLIP;
        }
        Some(Diagnosis { broken, mistake, explains_all, is_like_stub, share })
    }

    pub fn hint(&self) -> &str {
        self.mistake.map_or(&self.broken[0].property.hint, |mistake| &mistake.hint)
    }

    /// Chooses a wrong case to show. It is from the first broken panel whose results are more than
    /// a yes or a no, or else from the last.
    pub fn case_to_show(&self, found: &Cases) -> usize {
        let is_text = matches!(found, Cases::Lines(_));
        let is_informative =
            |panel: &&Panel<'_>| is_text || panel.has_varied_errors(found) || panel.is_varied();
        let panel = self.broken.iter().find(is_informative).or(self.broken.last());
        let wrong = panel.map(|panel| panel.wrong_ones(found)).unwrap_or_default();
        wrong.get(wrong.len() / 2).copied().unwrap_or_default()
    }
}

/// How a known mistake's results compare with the student's.
struct Comparison<'a> {
    mistake: &'a Mistake,
    /// For each panel, whether it holds for both, or is broken in the same way for both.
    matches: Vec<bool>,
    /// The sum of the differences between their cases.
    distance: f32,
}

impl<'a> Comparison<'a> {
    /// A case may differ from the mistake's by the share `leeway` of the mistake's own error.
    fn new(mistake: &'a Mistake, found: &Cases, panels: &[Panel<'_>], leeway: f32) -> Self {
        let mistaken = &mistake.cases;
        let mut comparison = Comparison { mistake, matches: Vec::new(), distance: 0.0 };
        for panel in panels {
            let (mut compared, mut alike) = (0.0, 0.0);
            for &case in &panel.cases {
                // A case that both get right is no evidence.
                if !panel.is_wrong(mistaken, case) && !panel.is_wrong(found, case) {
                    continue;
                }
                let allowed = (leeway * mistaken.distance(panel.expected, case)).min(0.25);
                let distance = found.distance(mistaken, case);
                comparison.distance += distance.min(1.0);
                compared += 1.0;
                alike += f32::from(distance <= allowed.max(2.0 * panel.tolerance));
            }
            comparison.matches.push(match (panel.holds(found), panel.holds(mistaken)) {
                (true, true) => true,
                (false, false) => alike >= ENOUGH_ALIKE * compared,
                _ => false,
            });
        }
        comparison
    }

    fn matches_all(&self) -> bool {
        !self.matches.contains(&false)
    }
}

/// Picks the nearest of the known mistakes that match the student's results in every panel.
///
/// If the student has made two mistakes, none will. The most basic panels come first, so they show the
/// first mistake. A known one is then picked if it alone matches them, up to and including the first
/// broken panel whose wrong values vary.
fn best_match<'a>(
    known: &[Comparison<'a>],
    found: &Cases,
    panels: &[Panel<'_>],
) -> Option<&'a Mistake> {
    let complete = known.iter().filter(|one| one.matches_all());
    if let Some(nearest) = complete.min_by(|a, b| a.distance.total_cmp(&b.distance)) {
        return Some(nearest.mistake);
    }
    let last = panels.iter().position(|one| !one.holds(found) && one.has_varied_errors(found))?;
    let mut partial = known.iter().filter(|one| !one.matches[..=last].contains(&false));
    let only = partial.next()?.mistake;
    partial.all(|other| other.mistake.id == only.id).then_some(only)
}

/// Returns the share of the points that the `broken` properties leave. If the known mistake has a share
/// of its own, that counts in place of the weights of all the properties that the mistake breaks.
fn share(broken: &[Panel<'_>], total_weight: f64, mistake: Option<&Mistake>) -> f64 {
    if let Some(Mistake { share: Some(share), cases, .. }) = mistake {
        return less_weights(*share, broken.iter().filter(|panel| panel.holds(cases)));
    }
    // One mistake may break many properties, but code that breaks nearly all of them has more than one.
    let lost: f64 = broken.iter().map(|panel| panel.property.weight).sum();
    let most = 1.0 - lost / total_weight.max(f64::EPSILON) + GRACE;
    less_weights(1.0, broken.iter()).min(most)
}

/// Takes each property's weight out of what is left of `share`: weights of 0.5 and 0.2 leave 0.4 of it.
///
/// One mistake explains the first property and all that are marked `follows`, so only the heaviest of those
/// counts. If the first alone counted, code that broke a light property as well would earn more.
fn less_weights<'a>(mut share: f64, broken: impl Iterator<Item = &'a Panel<'a>>) -> f64 {
    let mut heaviest = 0.0;
    for (index, panel) in broken.enumerate() {
        if index == 0 || panel.property.follows {
            heaviest = panel.property.weight.max(heaviest);
        } else {
            share *= 1.0 - panel.property.weight;
        }
    }
    share * (1.0 - heaviest)
}
