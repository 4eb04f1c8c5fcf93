//! What a student's overrides come to, for one mark.

use super::overrides::{AS_SUGGESTED, GIVEN, Override, is_stock};
use crate::grade::{Doubt, Kind};

/// A student's overrides that count, while one commit is the graded one.
#[derive(Clone)]
pub struct Standing {
    pub commit: Option<String>,
    pub all: Vec<Override>,
}

/// What people have decided about one mark, or about the total.
#[derive(Default)]
pub struct Ruling {
    pub points: Option<f64>,
    pub is_excused: bool,
    /// The overrides that count: the marks, and then the comments.
    pub overrides: Vec<Override>,
    /// Whether the mark was given for another commit than the graded one. It still applies.
    pub is_for_other_commit: bool,
    /// Whether there are different marks, and neither replaces the other. The last applies.
    pub is_disputed: bool,
}

impl Standing {
    pub fn of(&self, task: &str) -> impl Iterator<Item = &Override> {
        self.all.iter().filter(move |one| one.task.get_ref() == task)
    }

    /// Tells whether a person has settled the doubt, or dismissed the flag, that has this id.
    pub fn settles(&self, id: &str) -> bool {
        let is_about_it = |one: &&Override| {
            one.settles.as_deref() == Some(id)
                || (id == GIVEN && one.task.get_ref() == GIVEN && one.is_a_mark())
        };
        self.all.iter().filter(is_about_it).any(|one| one.is_for(self.commit.as_deref()))
    }
}

impl Ruling {
    pub fn on(task: &str, standing: &Standing) -> Ruling {
        let commit = standing.commit.as_deref();
        let (mut marks, mut comments): (Vec<&Override>, Vec<&Override>) =
            standing.of(task).partition(|one| one.is_a_mark());
        // An accepted suggestion counts only while its commit is the graded one.
        marks.retain(|one| one.reason != AS_SUGGESTED || (commit.is_some() && one.is_for(commit)));
        // A mark that `--accept` wrote gives way to a person's own.
        if marks.iter().any(|one| one.is_for(commit) && !one.is_auto_accepted()) {
            marks.retain(|one| !one.is_auto_accepted());
        }

        // Once this commit has a mark, the marks and comments on other commits no longer count.
        let has_own_mark = marks.iter().any(|one| one.is_for(commit));
        if has_own_mark {
            marks.retain(|one| one.is_for(commit));
            comments.retain(|one| one.is_for(commit) || one.commit.is_none());
        } else {
            marks = marks.last().copied().into_iter().collect();
        }
        let (points, is_excused) = marks.last().map_or((None, false), |last| last.mark());
        Ruling {
            points,
            is_excused,
            is_for_other_commit: !has_own_mark && !marks.is_empty(),
            is_disputed: marks.iter().any(|one| one.mark() != (points, is_excused)),
            overrides: marks.into_iter().chain(comments).cloned().collect(),
        }
    }

    pub fn marks(&self) -> impl Iterator<Item = &Override> {
        self.overrides.iter().filter(|one| one.is_a_mark())
    }

    /// Tells whether a person saw glapp's suggestion and took it, and gave no mark of their own.
    pub fn is_taken_suggestion(&self) -> bool {
        self.marks().all(|one| one.reason == AS_SUGGESTED && !one.is_auto_accepted())
    }

    /// Joins the words that people typed, less those that came with a mark that does not apply.
    pub fn typed_words(&self) -> String {
        let applies =
            |one: &&Override| !one.is_a_mark() || one.mark() == (self.points, self.is_excused);
        let mut all: Vec<&str> = Vec::new();
        for words in self.overrides.iter().filter(applies).filter_map(Override::typed_words) {
            if !all.contains(&words) {
                all.push(words);
            }
        }
        all.join("\n")
    }

    /// Returns the words as the reason for a mark, or else as a comment.
    pub fn reason_and_comment(&self) -> (Option<String>, Option<String>) {
        let words = Some(self.typed_words()).filter(|words| !is_stock(words));
        match self.marks().last() {
            Some(mark) => (words.or(Some(mark.reason.clone())), None),
            None => (None, words),
        }
    }

    /// Says why a person must look at the mark for `task` again, if one must. `now` tells what glapp
    /// makes of the graded commit, and `points` are at stake.
    pub fn doubt(&self, task: &str, now: &str, points: f64) -> Option<Doubt> {
        let each: Vec<String> = self.marks().map(in_words).collect();
        let each = each.join(" and ");
        if self.is_disputed {
            let message = format!("The marks for {task} disagree: {each}. Give one mark.");
            return Some(Doubt::about(Kind::Disagreement, task, message, points));
        }
        let mark = self.marks().next().filter(|_| self.is_for_other_commit)?;
        let cause = match &mark.commit {
            Some(commit) => format!("was made for {commit:.10}, and the commit has changed"),
            None => "names no commit, so it may be older than this one".into(),
        };
        let message = format!("The mark for {task}, {each}, {cause}. {now}");
        Some(Doubt::about(Kind::OldMark, task, message, points))
    }
}

/// Describes a mark, with any comment that came with it.
pub fn in_words(mark: &Override) -> String {
    let points = match mark.mark() {
        (Some(points), false) => points.to_string(),
        _ => "excused".into(),
    };
    match mark.typed_words() {
        Some(words) => format!("{points} (\"{words}\")"),
        None => points,
    }
}
