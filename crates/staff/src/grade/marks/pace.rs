//! How a student's work grew, by the dates of their own commits.

use jiff::SignedDuration;

use crate::grade::exam::timeline::Commit;

/// A longer pause starts a new sitting.
const LONGEST_PAUSE: SignedDuration = SignedDuration::from_hours(2);
/// A sitting counts only if it adds this share of the work.
const LEAST_OF_A_SITTING: f64 = 0.05;

/// Commits that are this close hold work that was already done.
const RUSH: SignedDuration = SignedDuration::from_mins(20);
/// A rush costs nothing up to this share of the work.
const MOST_AT_ONCE: f64 = 0.6;

/// The parts of the suggested mark.
const FOR_COMMITTING: f64 = 0.2;
const FOR_A_SECOND_SITTING: f64 = 0.3;
const FOR_NO_RUSH: f64 = 0.5;

pub struct Pace {
    pub commits: usize,
    pub sittings: usize,
    /// The largest share of the work that came in one rush.
    pub at_once: f64,
}

impl Pace {
    pub fn of(timeline: &[Commit]) -> Pace {
        let mut steps: Vec<&Commit> =
            timeline.iter().filter(|commit| commit.growth > 0.0).collect();
        steps.sort_by_key(|commit| commit.date);
        let growth = |commits: &[&Commit]| -> f64 { commits.iter().map(|one| one.growth).sum() };

        let sittings = steps.chunk_by(|a, b| b.date.duration_since(a.date) <= LONGEST_PAUSE);
        let mut at_once: f64 = 0.0;
        for (index, first) in steps.iter().enumerate() {
            let end = steps.partition_point(|one| one.date.duration_since(first.date) <= RUSH);
            at_once = at_once.max(growth(&steps[index..end]));
        }
        Pace {
            commits: steps.len(),
            sittings: sittings.filter(|sitting| growth(sitting) >= LEAST_OF_A_SITTING).count(),
            at_once,
        }
    }

    /// Returns the share of the mark to suggest.
    pub fn share(&self) -> f64 {
        if self.commits == 0 {
            return 0.0;
        }
        let calm = ((1.0 - self.at_once) / (1.0 - MOST_AT_ONCE)).clamp(0.0, 1.0);
        FOR_COMMITTING + FOR_A_SECOND_SITTING * f64::from(self.sittings > 1) + FOR_NO_RUSH * calm
    }

    pub fn in_words(&self) -> String {
        if self.commits == 0 {
            return "None of your commits adds code to a task.".into();
        }
        let (minutes, most) = (RUSH.as_mins(), 100.0 * MOST_AT_ONCE);
        format!(
            "Commits that add code: {}. Sittings: {}. The most in {minutes} minutes: {:.0}% of the \
             work.\nThe full mark is for 2 or more sittings, with no more than {most:.0}% at once.",
            self.commits,
            self.sittings,
            100.0 * self.at_once
        )
    }
}
