//! policy.toml: the deadline, the closing date, what lateness costs, and partial points.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use check::Verdict;
use glsl::regex;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime, civil};
use project::stored::line_of;
use project::term::task::MOST_POINTS;
use project::{files, parse_toml};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::Master;
use crate::grade::rubric::known_mistakes;
use crate::grade::{Class, GradesFolder, id_key, record};

pub const FILE: &str = "policy.toml";
const NO_DEADLINE: &str = "none";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Policy {
    #[serde(rename = "format")]
    _format: u32,
    /// `None` if it neither gives a deadline nor says that there is none.
    #[serde(rename = "deadline")]
    pub written_deadline: Option<Spanned<toml::Value>>,
    closes: Option<Spanned<toml::Value>>,
    time_zone: Option<Spanned<String>>,
    penalty_per_day: Points,
    penalty_limit: Option<Points>,
    free_late_days: u32,
    /// Whether a failed task earns the share that `check` gives it.
    partial_credit: Option<bool>,
    students: BTreeMap<Spanned<String>, Exception>,
    /// By task, then by mistake.
    partial: BTreeMap<Spanned<String>, BTreeMap<Spanned<String>, Points>>,
    #[serde(skip)]
    pub deadline: Option<ZonedDateTime>,
    #[serde(skip)]
    pub closing: Option<ZonedDateTime>,
    #[serde(skip)]
    zone: Option<TimeZone>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Exception {
    extension_days: u16,
    free_late_days: Option<u32>,
}

/// A number that is finite and not negative.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct Points(pub f64);

impl TryFrom<f64> for Points {
    type Error = &'static str;

    fn try_from(points: f64) -> Result<Points, Self::Error> {
        let is_valid = (0.0..=MOST_POINTS).contains(&points);
        if is_valid {
            Ok(Points(points))
        } else {
            Err("points must be 0 or more, and at most a million")
        }
    }
}

impl Policy {
    /// Writes a policy with every setting to be filled in, unless there is one.
    pub fn write_template(folder: &GradesFolder, master: &Master) -> Result<()> {
        if folder.path(FILE).exists() {
            return Ok(());
        }
        let mut text = include_str!("policy.toml").to_owned();
        for task in master.course.assigned() {
            text += &format!("\n[partial.{}] # of {}\n", task.id, task.points);
            text.extend(known_mistakes(master, task)?.iter().map(|id| format!("# {id} = 0\n")));
        }
        folder.write(FILE, text.as_bytes())
    }

    /// Writes `deadline = "none"` at the top of the file, unless it says something of a deadline.
    pub fn declare_no_deadline(folder: &GradesFolder) -> Result<()> {
        let text = folder.read_text(FILE)?;
        let policy: Policy = parse_toml(text.as_bytes(), &folder.path(FILE))?;
        if policy.written_deadline.is_some() {
            return Ok(());
        }
        folder.write(FILE, format!("deadline = \"{NO_DEADLINE}\"\n{text}").as_bytes())
    }

    pub fn load(folder: &GradesFolder, class: &Class) -> Result<Policy> {
        let path = folder.path(FILE);
        let file = files::read(&path)?;
        let mut policy: Policy = parse_toml(&file, &path)?;
        let place = |span: std::ops::Range<usize>| {
            format!("{}:{}", path.display(), line_of(&file, span.start))
        };

        if let Some(name) = &policy.time_zone {
            let place = place(name.span());
            ensure!(
                !["EST", "MST"].contains(&name.get_ref().to_uppercase().as_str()),
                "{place}: {name} has no summer time, so it is an hour off for much of the year. \
                 Write a place, such as America/New_York or America/Phoenix."
            );
            let Ok(found) = TimeZone::get(name.get_ref()) else {
                bail!("{place}: there is no time zone {name}. Write one such as America/New_York.");
            };
            policy.zone = Some(found);
        }
        let says_none = |text: &str| text.trim().eq_ignore_ascii_case(NO_DEADLINE);
        if let Some(written) = &policy.written_deadline
            && !written.get_ref().as_str().is_some_and(says_none)
        {
            let deadline = parse_time(written.get_ref(), policy.zone.clone());
            policy.deadline = Some(deadline.with_context(|| place(written.span()))?);
        }
        if let Some(written) = &policy.closes {
            let place = place(written.span());
            let closing =
                parse_time(written.get_ref(), policy.zone.clone()).context(place.clone())?;
            let is_after = policy.deadline.as_ref().is_none_or(|deadline| closing >= *deadline);
            ensure!(is_after, "{place}: it closes before its deadline. Change one.");
            policy.closing = Some(closing);
        }
        let known: BTreeSet<String> =
            class.students.keys().chain(&record::ids_in(folder)).map(|id| id_key(id)).collect();
        let mut named = BTreeSet::new();
        for id in policy.students.keys() {
            let (place, key) = (place(id.span()), id_key(id.get_ref()));
            let is_known = known.contains(&key);
            ensure!(is_known, "{place}: the class has no student {id}. Check the spelling.");
            let is_first = named.insert(key);
            ensure!(is_first, "{place}: {id} is there twice, in other capitals. Keep one.");
        }
        for (id, partial) in &policy.partial {
            let task = class.rubric.mistakes.get(id.get_ref());
            let (most, known) =
                task.with_context(|| format!("{}: there is no task {id}.", place(id.span())))?;
            for (mistake, Points(points)) in partial {
                let place = place(mistake.span());
                let is_known = known.contains(mistake.get_ref());
                ensure!(is_known, "{place}: the mistakes of {id} are {}.", known.join(", "));
                ensure!(points <= most, "{place}: {id} is worth only {most}.");
            }
        }
        Ok(policy)
    }

    pub fn extension_days(&self, id: &str) -> u16 {
        self.exception(id).map_or(0, |student| student.extension_days)
    }

    /// Counts the days that are free in this assignment alone.
    pub fn free_late_days(&self, id: &str) -> u32 {
        let own = self.exception(id).and_then(|student| student.free_late_days);
        own.unwrap_or(self.free_late_days)
    }

    fn exception(&self, id: &str) -> Option<&Exception> {
        let is_theirs = |(name, _): &(&Spanned<String>, _)| id_key(name.get_ref()) == id_key(id);
        self.students.iter().find(is_theirs).map(|(_, exception)| exception)
    }

    pub fn penalty(&self, charged_days: u32) -> f64 {
        let limit = self.penalty_limit.map_or(f64::MAX, |Points(limit)| limit);
        (f64::from(charged_days) * self.penalty_per_day.0).min(limit)
    }

    pub fn points_for_failing(&self, verdict: &Verdict) -> f64 {
        let of_mistake = |mistake: &String| self.partial.get(&*verdict.id)?.get(&**mistake);
        match verdict.mistake.as_ref().and_then(of_mistake) {
            Some(Points(points)) => *points,
            None if self.partial_credit.unwrap_or(true) => verdict.score,
            None => 0.0,
        }
    }

    /// Writes a time as the class's own clocks showed it.
    pub fn local(&self, time: Timestamp) -> String {
        let zone = self.zone.clone().unwrap_or(TimeZone::UTC);
        time.to_zoned_datetime(zone).strftime("%Y-%m-%d %H:%M %Z").to_string()
    }
}

/// Reads a deadline as people write it.
pub fn parse_time(written: &toml::Value, zone: Option<TimeZone>) -> Result<ZonedDateTime> {
    let text = written.as_str().map_or_else(|| written.to_string(), Into::into);
    let text = text.trim();
    let time = if text.contains('[') {
        text.parse().context("the zone in brackets is not known, or does not fit the offset")?
    } else if let Ok(instant) = text.parse::<Timestamp>() {
        instant.to_zoned_datetime(zone.unwrap_or(TimeZone::UTC))
    } else {
        let clock: Option<civil::DateTime> = text.parse().ok().filter(|_| text.contains(':'));
        let clock = clock.context("write the date with its time, as \"2026-10-14 23:59\"")?;
        let zone = zone.context("the date needs a time-zone, such as \"America/New_York\"")?;
        clock.to_zoned_datetime(zone)?
    };
    // People who write 23:59 mean all of that minute.
    let has_seconds = regex(r"[Tt ]\d\d:?\d\d:?\d\d").is_match(text);
    Ok(if has_seconds { time } else { time.with().second(59).build()? })
}
