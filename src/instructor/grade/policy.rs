//! policy.toml: the deadline, what lateness costs, and partial points.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime, civil};
use serde::Deserialize;
use toml::Spanned;

use super::folder::GradesFolder;
use super::sheet::roster::Student;
use crate::instructor::master::Master;
use crate::instructor::variations::Variations;
use crate::project::files;
use crate::project::stored::{line_of, parse_toml};
use crate::term::task::{MOST_POINTS, Task};

const FILE: &str = "policy.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Policy {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(rename = "deadline")]
    written_deadline: Option<Spanned<toml::Value>>,
    time_zone: Option<Spanned<String>>,
    penalty_per_day: Points,
    penalty_limit: Option<Points>,
    free_late_days: u32,
    students: BTreeMap<Spanned<String>, Exception>,
    /// By task, then by mistake.
    partial: BTreeMap<Spanned<String>, BTreeMap<Spanned<String>, Points>>,
    #[serde(skip)]
    deadline: Option<ZonedDateTime>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Exception {
    extension_days: u16,
    free_late_days: Option<u32>,
}

/// A number that is finite and not negative.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64")]
pub struct Points(pub f64);

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Points, Self::Error> {
        (0.0..=MOST_POINTS)
            .contains(&points)
            .then_some(Points(points))
            .ok_or("points must be 0 or more")
    }
}

impl Policy {
    /// Writes a policy of no deadline and no partial points, with every setting to be filled in.
    pub fn write_template(folder: &GradesFolder, master: &Master) -> Result<()> {
        let mut text = include_str!("policy.toml").to_owned();
        for task in master.course.assigned() {
            text += &format!("\n[partial.{}] # of {}\n", task.id, task.points);
            text.extend(mistakes(master, task)?.iter().map(|id| format!("# {id} = 0\n")));
        }
        folder.write_once(FILE, text.as_bytes())
    }

    pub fn load(folder: &GradesFolder, master: &Master, class: &[Student]) -> Result<Policy> {
        let path = folder.path(FILE);
        let file = files::read(&path)?;
        let mut policy: Policy = parse_toml(&file, &path)?;
        let place = |span: std::ops::Range<usize>| {
            format!("{}:{}", path.display(), line_of(&file, span.start))
        };

        let mut zone = None;
        if let Some(name) = &policy.time_zone {
            let Ok(found) = TimeZone::get(name.get_ref()) else {
                bail!(
                    "{}: there is no time zone {name}. Write one such as America/New_York.",
                    place(name.span())
                );
            };
            zone = Some(found);
        }
        if let Some(written) = &policy.written_deadline {
            let deadline = parse_deadline(written.get_ref(), zone);
            policy.deadline = Some(deadline.with_context(|| place(written.span()))?);
        }
        for id in policy.students.keys() {
            ensure!(
                class.iter().any(|student| student.id == *id.get_ref()),
                "{}: the class has no student {id}. Check the spelling.",
                place(id.span())
            );
        }
        for (id, partial) in &policy.partial {
            let task = master.course.term.tasks().find(|task| task.id == *id.get_ref());
            let task =
                task.with_context(|| format!("{}: there is no task {id}.", place(id.span())))?;
            let known = mistakes(master, task)?;
            for (mistake, Points(points)) in partial {
                let place = place(mistake.span());
                ensure!(
                    known.contains(mistake.get_ref()),
                    "{place}: the mistakes of {id} are {}.",
                    known.join(", ")
                );
                ensure!(*points <= task.points, "{place}: {id} is worth only {}.", task.points);
            }
        }
        Ok(policy)
    }

    /// Returns the deadline, with the student's extension if they have one.
    pub fn deadline(&self, id: &str) -> Option<ZonedDateTime> {
        let days = self.students.get(id).map_or(0, |student| student.extension_days);
        Some(self.deadline.as_ref()?.saturating_add(jiff::Span::new().days(days)))
    }

    /// Counts how many of the student's `late` days are not free.
    pub fn charged_days(&self, id: &str, late: u32) -> u32 {
        let own = self.students.get(id).and_then(|student| student.free_late_days);
        late.saturating_sub(own.unwrap_or(self.free_late_days))
    }

    pub fn penalty(&self, charged_days: u32) -> f64 {
        let limit = self.penalty_limit.map_or(f64::MAX, |Points(limit)| limit);
        (f64::from(charged_days) * self.penalty_per_day.0).min(limit)
    }

    pub fn partial_points(&self, task: &str, mistake: &str) -> f64 {
        self.partial.get(task).and_then(|task| task.get(mistake)).map_or(0.0, |points| points.0)
    }

    /// Writes a time as the class's own clocks showed it.
    pub fn local(&self, time: Timestamp) -> String {
        let zone =
            self.deadline.as_ref().map_or(TimeZone::UTC, |deadline| deadline.time_zone().clone());
        time.to_zoned_datetime(zone).strftime("%Y-%m-%d %H:%M %Z").to_string()
    }
}

fn mistakes(master: &Master, task: &Task) -> Result<Vec<String>> {
    let mut ids = Vec::new();
    for file in task.files() {
        for mistake in Variations::load(master, task, file)?.mistakes {
            ids.push(mistake.id);
        }
    }
    ids.dedup();
    Ok(ids)
}

fn parse_deadline(written: &toml::Value, zone: Option<TimeZone>) -> Result<ZonedDateTime> {
    let text = written.as_str().map_or_else(|| written.to_string(), Into::into);
    let text = text.trim();
    if let Ok(instant) = text.parse::<Timestamp>() {
        return Ok(instant.to_zoned_datetime(zone.unwrap_or(TimeZone::UTC)));
    }
    let clock: Option<civil::DateTime> = text.parse().ok().filter(|_| text.contains(':'));
    let clock = clock.context("write the deadline with its time, as \"2026-10-14 23:59\"")?;
    // People who write 23:59 mean all of that minute.
    let clock =
        if text.matches(':').count() == 1 { clock.with().second(59).build()? } else { clock };
    let zone = zone.context("the deadline needs a time-zone, such as \"America/New_York\"")?;
    Ok(clock.to_zoned_datetime(zone)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deadline_includes_its_last_minute_and_keeps_its_zone() {
        for (written, instant) in [
            ("2026-10-14 23:59", "2026-10-15T03:59:59Z"),
            ("2026-12-14 23:59:00", "2026-12-15T04:59:00Z"),
            ("2026-10-14T12:00:00+02:00", "2026-10-14T10:00:00Z"),
        ] {
            let deadline = parse_deadline(&written.into(), TimeZone::get("America/New_York").ok());
            assert_eq!(deadline.unwrap().timestamp().to_string(), instant);
        }
    }
}
