//! From a probe's cases to what is wrong with them: the broken properties, the known mistake that
//! explains them, and the share of the points that is left.

use super::answers::{Answers, Mistake, NO_EFFECT};
use super::cases::Cases;
use super::property::Panel;
use project::term::task::TaskFile;

/// The share of a panel's telling cases that must be like a mistake's.
const ENOUGH_ALIKE: f32 = 0.8;

/// How much more a task may earn than the share of the weights that hold.
const GRACE: f64 = 0.15;

pub struct Diagnosis<'a> {
    /// In the order in which a TA would ask them. There is at least one.
    pub broken: Vec<Panel<'a>>,
    /// The known mistake that explains the first of them.
    pub mistake: Option<&'a Mistake>,
    /// Whether it breaks all the others too, so that there is no sign of a second slip.
    pub is_whole: bool,
    /// Whether the cases are the stub's.
    pub is_like_stub: bool,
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
        let suspects: Vec<Suspect<'a>> = answers
            .mistakes
            .iter()
            .map(|mistake| Suspect::new(mistake, found, &panels, leeway))
            .collect();
        let is_like_stub = suspects.iter().any(|one| one.mistake.id == NO_EFFECT && one.is_whole());
        let first_telling =
            panels.iter().position(|one| !one.holds(found) && one.is_telling(found));
        let mistake = culprit(&suspects, first_telling);

        // A constant earns nothing. Most tasks have a property of weight 1 that catches one. For the
        // others, see whether each panel's results are all the same.
        let has_no_gate = panels.iter().all(|panel| panel.property.weight < 1.0);
        let is_constant =
            has_no_gate && mistake.is_none() && panels.iter().all(|one| one.is_constant(found));

        let total_weight: f64 = panels.iter().map(|panel| panel.property.weight).sum();
        let broken: Vec<Panel<'a>> = panels.into_iter().filter(|one| !one.holds(found)).collect();
        let share =
            if is_like_stub || is_constant { 0.0 } else { share(&broken, total_weight, mistake) };
        let is_whole =
            mistake.is_some_and(|one| broken.iter().all(|panel| !panel.holds(&one.cases)));
        Some(Diagnosis { broken, mistake, is_whole, is_like_stub, share })
    }

    pub fn hint(&self) -> &str {
        self.mistake.map_or(&self.broken[0].property.hint, |mistake| &mistake.hint)
    }

    /// Chooses a wrong case to show. It is from the first panel that has more to say than yes or no,
    /// or else from the last.
    pub fn case_to_show(&self, found: &Cases) -> usize {
        let is_text = matches!(found, Cases::Lines(_));
        let telling = self
            .broken
            .iter()
            .find(|panel| is_text || panel.is_telling(found) || panel.is_varied());
        let wrong = telling.or(self.broken.last()).map(|panel| panel.wrong_ones(found));
        let wrong = wrong.unwrap_or_default();
        wrong.get(wrong.len() / 2).copied().unwrap_or_default()
    }
}

/// A known mistake, set beside a student's cases.
struct Suspect<'a> {
    mistake: &'a Mistake,
    /// For each panel, whether the two come out alike.
    alike: Vec<bool>,
    /// How far apart they are in all.
    distance: f32,
}

impl<'a> Suspect<'a> {
    fn new(mistake: &'a Mistake, found: &Cases, panels: &[Panel<'_>], leeway: f32) -> Suspect<'a> {
        let mistaken = &mistake.cases;
        let mut suspect = Suspect { mistake, alike: Vec::new(), distance: 0.0 };
        for panel in panels {
            let (mut telling, mut alike) = (0.0, 0.0);
            for &case in &panel.cases {
                // A case that both get right is no evidence.
                if !panel.is_wrong(mistaken, case) && !panel.is_wrong(found, case) {
                    continue;
                }
                let allowed = (leeway * mistaken.distance(panel.expected, case)).min(0.25);
                let distance = found.distance(mistaken, case);
                suspect.distance += distance.min(1.0);
                telling += 1.0;
                alike += f32::from(distance <= allowed.max(2.0 * panel.tolerance));
            }
            suspect.alike.push(match (panel.holds(found), panel.holds(mistaken)) {
                (false, false) => alike >= ENOUGH_ALIKE * telling,
                (is_right, is_its_right) => is_right == is_its_right,
            });
        }
        suspect
    }

    fn is_whole(&self) -> bool {
        self.alike.iter().all(|&is_alike| is_alike)
    }
}

/// Picks the known mistake that gives the same results as the student's code in every panel.
///
/// If the student has made two slips, none will. The panels are in the order in which a TA would ask, so
/// the early ones show the first slip. A mistake is then picked if it alone matches them, up to and
/// including `first_telling`: the first broken panel whose wrong values vary, and are not a mere yes or no.
fn culprit<'a>(suspects: &[Suspect<'a>], first_telling: Option<usize>) -> Option<&'a Mistake> {
    let known = || suspects.iter().filter(|one| one.mistake.id != NO_EFFECT);
    let wholes = known().filter(|one| one.is_whole());
    if let Some(nearest) = wholes.min_by(|a, b| a.distance.total_cmp(&b.distance)) {
        return Some(nearest.mistake);
    }
    let last = first_telling?;
    let mut partial = known().filter(|one| !one.alike[..=last].contains(&false));
    let only = partial.next()?.mistake;
    partial.all(|other| other.mistake.id == only.id).then_some(only)
}

/// Takes each broken property's weight out of what is left. A mistake's own share stands for all those
/// that it breaks itself.
fn share(broken: &[Panel<'_>], total_weight: f64, mistake: Option<&Mistake>) -> f64 {
    let priced = mistake.and_then(|mistake| Some((mistake.share?, &mistake.cases)));
    let mut share = priced.map_or(1.0, |(share, _)| share);
    let is_unpaid = |panel: &&Panel<'_>| priced.is_none_or(|(_, mistaken)| panel.holds(mistaken));
    for (index, panel) in broken.iter().filter(is_unpaid).enumerate() {
        if index == 0 || !panel.property.follows {
            share *= 1.0 - panel.property.weight;
        }
    }
    // One slip may break many properties, but code that breaks nearly all of them has more than one.
    let lost: f64 = broken.iter().map(|panel| panel.property.weight).sum();
    if priced.is_some() {
        share
    } else {
        share.min(1.0 - lost / total_weight.max(f64::EPSILON) + GRACE)
    }
}
