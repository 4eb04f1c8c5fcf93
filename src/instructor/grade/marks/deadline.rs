//! What the deadline and the closing date mean for one student.

use jiff::ZonedDateTime;

use super::Marker;
use crate::instructor::grade::class::Entry;
use crate::instructor::grade::exam::Findings;
use crate::instructor::grade::grades::Grade;

impl Marker<'_> {
    /// Chooses the tag's commit. If that came after closing, the last one before it counts.
    pub(super) fn commit_that_counts<'e>(&self, entry: &'e Entry) -> Option<&'e Findings> {
        let latest = entry.findings_of(entry.commit.as_ref()?)?;
        if self.history.pinned.is_some() || !self.is_after_closing(latest) {
            return Some(latest);
        }
        let mut all = self.history.commits().rev().filter_map(|commit| entry.findings_of(commit));
        all.find(|findings| !self.is_after_closing(findings)).or(Some(latest))
    }

    /// Adds the lateness, its penalty and a note on them. Returns how many days are charged for.
    pub(super) fn add_lateness(&self, grade: &mut Grade, findings: &Findings) -> u32 {
        let policy = &self.book.policy;
        let deadline = self.extended(policy.deadline.as_ref());
        grade.late = deadline
            .as_ref()
            .map(|due| self.history.lateness(&findings.commit, findings.date, due));
        if self.is_after_closing(findings) {
            self.close(grade);
            return 0;
        }
        let (Some(deadline), Some(late)) = (deadline, grade.late.clone()) else { return 0 };

        let beyond_free = late.days.saturating_sub(policy.free_late_days(self.id));
        let (charged, spending) = self.spend_on(beyond_free, grade);
        let (penalty, free) = (policy.penalty(charged), late.days - charged);
        let due = policy.local(deadline.timestamp());
        let mut note = match late.days {
            0 => format!("On time for {due}."),
            1 => format!("Late by 1 day ({free} free) for {due}, which costs {penalty}."),
            days => format!("Late by {days} days ({free} free) for {due}, which costs {penalty}."),
        };
        note += &spending;
        if !late.verified {
            let date = policy.local(findings.date);
            note += &format!(" That is unverified: it goes by the commit's own date, {date}.");
        }
        grade.notes.push(note);
        grade.penalty = penalty;
        charged
    }

    /// Spends the term's free lateness. Returns the days that are still charged for, and words on it.
    fn spend_on(&self, late_days: u32, grade: &mut Grade) -> (u32, String) {
        let ledger = &self.book.ledger;
        let (spent, left) = (ledger.spending(self.id, late_days), ledger.left(self.id));
        grade.spent = spent;
        let outcome = if spent.assignments > 0 {
            (0, format!(" It uses a free late assignment, which leaves {}.", left.assignments - 1))
        } else if spent.days > 0 {
            let (days, rest) = (spent.days, left.days - spent.days);
            (
                late_days - days,
                format!(" It uses {days} of the term's free days, which leaves {rest}."),
            )
        } else {
            return (late_days, String::new());
        };
        if let Some(earlier) = ledger.doubt(self.id) {
            grade.hold(format!("Their free lateness depends on {earlier}. Grade that first."));
        }
        outcome
    }

    fn is_after_closing(&self, findings: &Findings) -> bool {
        let closing = self.extended(self.book.policy.closing.as_ref());
        closing.is_some_and(|time| {
            self.history.lateness(&findings.commit, findings.date, &time).days > 0
        })
    }

    fn close(&self, grade: &mut Grade) {
        let policy = &self.book.policy;
        let time = self.extended(policy.closing.as_ref()).unwrap_or_default().timestamp();
        grade.closed = true;
        grade.notes.push(format!("It came after closing, {}, so it earns 0.", policy.local(time)));
        grade.flag("It came after closing.".into());
    }

    /// Moves a time on by the student's extension. Where both files give one, the longer counts.
    fn extended(&self, time: Option<&ZonedDateTime>) -> Option<ZonedDateTime> {
        let in_term = self.book.ledger.rules.extension_days(self.id, &self.book.rubric().name);
        let days = self.book.policy.extension_days(self.id).max(in_term);
        Some(time?.saturating_add(jiff::Span::new().try_days(days).ok()?))
    }
}
