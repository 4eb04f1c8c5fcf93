//! What the deadline and the closing date mean for one student.

use jiff::ZonedDateTime;

use super::Marker;
use super::allowance::Allowance;
use super::lateness::{Dates, Reading};
use crate::grade::class::Entry;
use crate::grade::{Doubt, Findings, Grade, Kind};

/// How a student's late days are paid for.
struct Charge {
    /// What they use of the term's free lateness.
    spent: Allowance,
    /// The days that are left over, which cost points.
    days: u32,
}

impl Marker<'_> {
    /// Chooses the tag's commit, or the one that a person has chosen. If the tag's came after
    /// closing, the last one before that counts.
    pub(super) fn commit_that_counts<'e>(&self, entry: &'e Entry) -> Option<&'e Findings> {
        let current = self.history.current().and_then(|commit| entry.findings_of(commit));
        let latest = current.or_else(|| entry.latest_findings())?;
        if self.history.pinned.is_some() || !self.is_after_closing(latest) {
            return Some(latest);
        }
        let mut all = self.history.commits().rev().filter_map(|commit| entry.findings_of(commit));
        all.find(|findings| !self.is_after_closing(findings)).or(Some(latest))
    }

    /// Adds the lateness, its penalty and a note on them. A person may have set the penalty `by_hand`.
    /// Tells whether the work is too late for extra credit.
    pub(super) fn add_lateness(
        &self,
        grade: &mut Grade,
        findings: &Findings,
        by_hand: Option<f64>,
    ) -> bool {
        let policy = &self.book.policy;
        let deadline = self.deadline();
        grade.late = deadline.as_ref().map(|due| self.reading(findings, due).least);
        if let Some(penalty) = by_hand {
            grade.penalty = penalty;
            grade.notes.push(match penalty {
                0.0 => "Any lateness is waived.".into(),
                _ => format!("The penalty for lateness was set by hand, to {penalty}."),
            });
            return penalty > 0.0;
        }

        grade.doubts.extend(self.doubt_on_lateness(findings));
        if let Some(closing) = self.closing().filter(|_| self.is_after_closing(findings)) {
            let time = policy.local(closing.timestamp());
            grade.closed = true;
            grade.notes.push(format!("It came after closing, {time}, so it earns 0."));
            grade.flag("It came after closing.".into());
            return false;
        }
        let (Some(deadline), Some(late)) = (deadline, grade.late.clone()) else { return false };

        let charge = self.charge_for(late.days);
        (grade.spent, grade.penalty) = (charge.spent, policy.penalty(charge.days));
        let (due, free, penalty) =
            (policy.local(deadline.timestamp()), late.days - charge.days, grade.penalty);
        let mut note = match late.days {
            0 => format!("On time for {due}."),
            1 => format!("Late by 1 day ({free} free) for {due}, which costs {penalty}."),
            days => format!("Late by {days} days ({free} free) for {due}, which costs {penalty}."),
        };
        let left = self.book.ledger.left(self.id);
        if charge.spent.assignments > 0 {
            note +=
                &format!(" It uses a free late assignment, which leaves {}.", left.assignments - 1);
        } else if charge.spent.days > 0 {
            let (days, rest) = (charge.spent.days, left.days - charge.spent.days);
            note += &format!(" It uses {days} of the term's free days, which leaves {rest}.");
        }
        if !late.verified {
            let date = policy.local(findings.date);
            note += &format!(" That is unverified: it goes by the commit's own date, {date}.");
        }
        grade.notes.push(note);

        if charge.spent != Allowance::default()
            && let Some(earlier) = self.book.ledger.unknown_for(self.id)
        {
            let message =
                format!("Their free lateness depends on {earlier}. Grade them there first.");
            grade.doubts.push(self.rubric().doubt(Kind::FreeDays, &message));
        }
        charge.days > 0
    }

    /// Raises a doubt if there is no telling when the work was due, or when it came.
    fn doubt_on_lateness(&self, findings: &Findings) -> Option<Doubt> {
        let policy = &self.book.policy;
        if policy.written_deadline.is_none() {
            let message = "policy.toml has no deadline. Give it one, or write deadline = \"none\".";
            return Some(self.rubric().doubt(Kind::NoDeadline, message));
        }
        if let Some(reading) = self.closing().map(|closing| self.reading(findings, &closing))
            && let (0, Some(cause)) = (reading.least.days, reading.cause)
        {
            let message = format!("It may have come after closing. {cause}");
            return Some(self.rubric().doubt(Kind::UnsureLateness, &message));
        }
        let Reading { least, most_days, cause } = self.reading(findings, &self.deadline()?);
        let (low, high) = (self.charge_for(least.days), self.charge_for(most_days));
        let mut points = policy.penalty(high.days) - policy.penalty(low.days);
        if low.days == 0 && high.days > 0 {
            // Extra credit is at stake too, since late work earns none.
            points +=
                findings.verdicts.iter().filter(|one| one.extra).map(|one| one.score).sum::<f64>();
        }
        if high.spent != low.spent {
            points += policy.penalty(most_days - least.days); // a later assignment may need those days
        }
        let message = format!("It is from {} to {most_days} days late. {}", least.days, cause?);
        Some(Doubt::new(Kind::UnsureLateness, message, points))
    }

    /// Raises a doubt if the student pays for a deadline that came before their starter, though a
    /// classmate's came in time. They have joined late, or the folder is last year's.
    pub(super) fn doubt_on_joining(&self, grade: &Grade, findings: &Findings) -> Option<Doubt> {
        let (start, due) = (findings.start?, self.deadline()?.timestamp());
        let pays = grade.penalty > 0.0 || grade.spent != Allowance::default();
        if !pays || start <= due || self.book.class.first_start()? > due {
            return None;
        }
        let message = format!(
            "They got their starter at {}, after the deadline. They may need an extension.",
            self.book.policy.local(start)
        );
        Some(self.rubric().doubt(Kind::JoinedLate, &message))
    }

    /// Spends this assignment's free days, and then the term's.
    fn charge_for(&self, late_days: u32) -> Charge {
        let days = late_days.saturating_sub(self.book.policy.free_late_days(self.id));
        let spent = self.book.ledger.spending(self.id, days);
        Charge { spent, days: if spent.assignments > 0 { 0 } else { days - spent.days } }
    }

    fn reading(&self, findings: &Findings, due: &ZonedDateTime) -> Reading {
        let dates = Dates { own: findings.date, of_parents: findings.date_of_parents };
        self.history.lateness(&findings.commit, dates, due)
    }

    fn is_after_closing(&self, findings: &Findings) -> bool {
        self.closing().is_some_and(|closing| self.reading(findings, &closing).least.days > 0)
    }

    fn deadline(&self) -> Option<ZonedDateTime> {
        self.extended(self.book.policy.deadline.as_ref())
    }

    fn closing(&self) -> Option<ZonedDateTime> {
        self.extended(self.book.policy.closing.as_ref())
    }

    /// Moves a time on by the student's extension. Where both files give one, the longer counts.
    fn extended(&self, time: Option<&ZonedDateTime>) -> Option<ZonedDateTime> {
        let in_term = self.book.ledger.rules.extension_days(self.id, &self.rubric().name);
        let days = self.book.policy.extension_days(self.id).max(in_term);
        Some(time?.saturating_add(jiff::Span::new().try_days(days).ok()?))
    }
}
