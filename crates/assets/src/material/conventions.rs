//! Deciding which way green points and what white means, and telling the user what was assumed.

use std::path::Path;

use project::Choice;
use project::term::look::DEPTHS;

use super::choices::{Green, White};
use super::evidence::Evidence;
use crate::{Channel, Image, MapChoices, Recipe, pebbles};

/// How a material's maps are to be understood.
pub struct Conventions {
    pub green: Green,
    pub white: White,
    pub height_channel: Option<Channel>,
    /// What the data says, or else the names.
    pub known: Evidence,
    /// The depth that the normals were made for, if the data says and nobody has given one.
    pub implied_depth: Option<f32>,
    /// What glapp decided, in words, each with the flag that overrides it.
    findings: Vec<(String, String)>,
}

/// All that is known about one convention, the most trusted first.
struct Opinions<T> {
    from_user: Option<T>,
    from_data: Option<T>,
    from_names: Option<T>,
    usual: T,
    /// Whether there was any data to ask.
    has_data: bool,
}

impl Conventions {
    /// Weighs `normals` and `heights` against each other, and against what else is known. The course's
    /// `[look]` speaks only for maps that are the course's own.
    pub fn settle(
        normals: Option<&Image>,
        heights: Option<&Image>,
        recipe: &Recipe,
        choices: &MapChoices,
        is_courses: bool,
    ) -> Conventions {
        let evidence = match normals {
            Some(normals) => Evidence::of(normals, heights, choices.height_channel),
            None => Evidence::default(),
        };
        let green = Opinions {
            from_user: choices.green.or(choices.look.green.filter(|_| is_courses)),
            from_data: evidence.green,
            from_names: recipe.green,
            usual: Green::Up,
            has_data: normals.is_some(),
        };
        let white = Opinions {
            from_user: choices.white.or(choices.look.white.filter(|_| is_courses)),
            from_data: evidence.white,
            from_names: recipe.white,
            usual: White::High,
            has_data: normals.is_some() && heights.is_some(),
        };

        let mut findings = Vec::new();
        findings.extend(green.finding("green"));
        findings.extend(white.finding("white"));
        if let Some(channel) = evidence.channel {
            findings.push((format!("the height is in {channel:?}"), "--height-channel".into()));
        }
        let is_given = choices.has_depth || choices.look.depth.is_some();
        let mut implied_depth = evidence.depth.filter(|depth| !is_given && DEPTHS.contains(depth));
        // The measured depth is rough. If the course's maps give about the pebbles' depth, keep that one.
        implied_depth
            .take_if(|depth| is_courses && (0.8..1.25).contains(&(*depth / pebbles::DEPTH)));
        if let Some(depth) = implied_depth {
            findings.push((format!("the normals imply a depth of {depth}"), "--depth".into()));
        }
        Conventions {
            green: green.decision(),
            white: white.decision(),
            height_channel: choices.height_channel.or(evidence.channel),
            known: Evidence {
                green: evidence.green.or(recipe.green),
                white: evidence.white.or(recipe.white),
                ..evidence
            },
            implied_depth,
            findings,
        }
    }

    pub fn are_usual(&self) -> bool {
        self.green == Green::Up && self.white == White::High && self.implied_depth.is_none()
    }

    /// Says in one line what the user left to glapp, if anything.
    pub fn note(&self, normal_map: &Path) -> Option<String> {
        if self.findings.is_empty() {
            return None;
        }
        let (words, flags): (Vec<String>, Vec<String>) = self.findings.iter().cloned().unzip();
        let path = normal_map.display();
        Some(format!("{path}: {}. To override: {}.", words.join(", "), flags.join(", ")))
    }
}

impl<T: Choice> Opinions<T> {
    fn decision(&self) -> T {
        self.from_user.or(self.from_data).or(self.from_names).unwrap_or(self.usual)
    }

    /// Returns the decision in words, and the flag that overrides it. Returns `None` if the user made
    /// it, or if it is the usual one and there was no data.
    fn finding(&self, name: &str) -> Option<(String, String)> {
        let decision = self.decision();
        if self.from_user.is_some() || (!self.has_data && decision == self.usual) {
            return None;
        }
        let words = match self.from_data {
            Some(_) => format!("{name} is {}", decision.name()),
            None => format!("{name} is taken as {} (the data does not say)", decision.name()),
        };
        let other = T::ALL.iter().find(|&&other| other != decision)?;
        Some((words, format!("--{name} {}", other.name())))
    }
}
