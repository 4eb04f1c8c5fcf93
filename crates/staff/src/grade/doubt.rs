//! Doubts. A total is final only when it has none, and every command reads the same list of them.

use project::{Choice, choices};
use serde::{Deserialize, Serialize};

/// Something that could change a total, and that only a person can settle.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Doubt {
    /// Its kind's name, and then a colon and its subject if it has one: `not-compiled:TASK`.
    pub id: String,
    /// What glapp saw.
    pub message: String,
    /// The most by which the total could change.
    pub points: f64,
}

choices! {
    /// Each kind has its name, and the words on the button that settles it. With no words, there is no such button.
    pub enum Kind {
        // About one mark.
        ByHand = "by-hand", "";
        NotJudged = "not-judged", "Take the suggested points";
        NotCompiled = "not-compiled", "Take the suggested points";
        Stalled = "stalled", "Take the suggested points";
        OldMark = "old-mark", "Keep that mark";
        Disagreement = "disagreement", "";
        // About the work that was examined.
        Given = "given", "The work is their own";
        Copies = "copies", "That copy counts";
        Shallow = "shallow", "Go on without the history";
        Lfs = "lfs", "Go on without that file";
        Changed = "changed", "Take the new score";
        // About lateness.
        NoDeadline = "no-deadline", "There is no deadline, for anyone";
        UnsureLateness = "unsure-lateness", "Take the lesser lateness";
        JoinedLate = "joined-late", "The lateness stands";
        FreeDays = "free-days", "They have those days";
        LostCommit = "lost-commit", "Go on without that commit";
        // About the student and their repository.
        UnknownId = "unknown-id", "That is not this student";
        UnknownSection = "unknown-section", "The roster has their section right";
        OtherTeam = "other-team", "This is their team";
        WrongRepository = "wrong-repository", "This is their work";
        StaleClone = "stale-clone", "This commit counts";
        Unreachable = "unreachable", "This commit counts";
        Outdated = "outdated", "This commit counts";
        Fault = "fault", "";
    }
}

/// What settling a doubt does.
#[derive(Clone, Copy, PartialEq)]
pub enum Cure {
    /// It records that the grade is right as it is shown, for this commit.
    Confirm,
    /// It gives the points that are shown as a person's own mark.
    TakePoints,
    /// It puts the new exam's marks in place of those that were final.
    TakeNewMarks,
    /// It writes `deadline = "none"` in the policy.
    DeclareNoDeadline,
    /// Nothing can be taken as it is. A person must type a mark, or correct a file.
    None,
}

impl Kind {
    /// Finds the kind that a doubt's id starts with.
    pub fn of(id: &str) -> Option<Kind> {
        Kind::ALL.iter().copied().find(|kind| Some(kind.name()) == id.split(':').next())
    }

    pub fn cure(self) -> Cure {
        match self {
            Kind::NotJudged | Kind::NotCompiled | Kind::Stalled | Kind::OldMark => Cure::TakePoints,
            Kind::Changed => Cure::TakeNewMarks,
            Kind::NoDeadline => Cure::DeclareNoDeadline,
            Kind::ByHand | Kind::Disagreement | Kind::Fault => Cure::None,
            _ => Cure::Confirm,
        }
    }

    /// Tells whether it is about the marks that are added up. A total that is set by hand ends
    /// such doubts, and so does the 0 for work that came after closing.
    pub fn is_about_marks(self) -> bool {
        use Kind::*;
        matches!(self, ByHand | NotJudged | NotCompiled | Stalled | OldMark | Disagreement)
            || matches!(self, Given | Copies | Shallow | Lfs | Changed)
    }

    /// Tells whether it is about the penalty. A total or a penalty that is set by hand ends such doubts.
    pub fn is_about_lateness(self) -> bool {
        matches!(self, Kind::NoDeadline | Kind::UnsureLateness | Kind::JoinedLate | Kind::FreeDays)
    }

    /// Tells whether each member of a team has it for themselves. Any other is settled for them all.
    pub fn is_personal(self) -> bool {
        use Kind::*;
        self.is_about_lateness() || matches!(self, Changed | UnknownId | UnknownSection | OtherTeam)
    }
}

impl Doubt {
    pub fn new(kind: Kind, message: String, points: f64) -> Doubt {
        Doubt { id: kind.name().into(), message, points }
    }

    /// Makes one about a single mark, or a single name.
    pub fn about(kind: Kind, subject: &str, message: String, points: f64) -> Doubt {
        Doubt { id: format!("{}:{subject}", kind.name()), message, points }
    }

    pub fn kind(&self) -> Kind {
        Kind::of(&self.id).unwrap_or(Kind::Fault)
    }

    /// Returns the mark or the name that it is about, which is empty if it has none.
    pub fn subject(&self) -> &str {
        self.id.split_once(':').map_or("", |(_, subject)| subject)
    }

    /// Returns the name under which a class's doubts are settled together. That is its id, except
    /// for `changed`, whose id holds each student's own new score.
    pub fn group(&self) -> &str {
        if self.kind() == Kind::Changed { Kind::Changed.name() } else { &self.id }
    }

    /// Tells whether `name` is its id, or its kind's name.
    pub fn is_named(&self, name: &str) -> bool {
        self.id == name || self.kind().name() == name
    }
}
