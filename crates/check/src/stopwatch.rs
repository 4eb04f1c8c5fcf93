//! Telling when a child process has had its time. Students' code is timed by the processor's time,
//! so that a busy machine cannot make right code look endless.

use std::time::{Duration, Instant};

/// However little of the processor a child gets, it is stopped after this many times its allowance.
const LONGEST_WAIT: u32 = 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Clock {
    Wall,
    /// Only Linux has it here. Elsewhere, a child that is stopped counts as [`TimeUp::Stalled`].
    Processor,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TimeUp {
    /// It has used all of its processor time.
    Used,
    /// It has not ended, but it may only have been waiting.
    Stalled,
}

pub struct Stopwatch {
    process: u32,
    allowed: Duration,
    start: Instant,
    /// What it had used before the start, if its processor time counts.
    used_before: Option<Duration>,
    /// What it had used at the last look, and when that last grew.
    used: Duration,
    last_progress: Instant,
}

impl Stopwatch {
    pub fn start(process: u32, allowed: Duration, clock: Clock) -> Stopwatch {
        let used_before = if clock == Clock::Processor { processor_time(process) } else { None };
        let start = Instant::now();
        Stopwatch {
            process,
            allowed,
            start,
            used_before,
            used: Duration::ZERO,
            last_progress: start,
        }
    }

    /// Returns `None` while the child may go on. Call it often.
    pub fn time_up(&mut self) -> Option<TimeUp> {
        if self.start.elapsed() < self.allowed {
            return None;
        }
        if let (Some(before), Some(now)) = (self.used_before, processor_time(self.process))
            && now > before + self.used
        {
            self.used = now - before;
            self.last_progress = Instant::now();
        }
        if self.used >= self.allowed {
            return Some(TimeUp::Used);
        }
        let has_stalled = self.last_progress.elapsed() >= self.allowed
            || self.start.elapsed() >= LONGEST_WAIT * self.allowed;
        has_stalled.then_some(TimeUp::Stalled)
    }
}

/// Reads what a process has used, in all of its threads. Returns `None` where there is no /proc.
fn processor_time(process: u32) -> Option<Duration> {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    // The 12th and 13th numbers after its name are its own time and the kernel's, in hundredths of a second.
    let (_, numbers) = stat.rsplit_once(") ")?;
    let hundredths: u64 =
        numbers.split(' ').skip(11).take(2).filter_map(|one| one.parse::<u64>().ok()).sum();
    Some(Duration::from_millis(10 * hundredths))
}
