//! Running other programs, which may hang or flood their output. Students' code is timed by the
//! processor's time, so that a busy machine cannot make right code look endless.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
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

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    pub clock: Clock,
    /// Bytes of memory. Only Linux enforces this.
    pub memory: Option<u64>,
    /// Bytes on each of standard output and standard error. After that, the pipe closes.
    pub output: u64,
}

pub struct Finished {
    pub status: Result<ExitStatus, TimeUp>,
    pub out: Vec<u8>,
    pub err: String,
}

impl Finished {
    pub fn code(&self) -> Option<i32> {
        self.status.ok()?.code()
    }

    pub fn succeeded(&self) -> bool {
        self.status.is_ok_and(|status| status.success())
    }
}

/// A child that ends when this is dropped.
pub struct Running(pub Child);

impl Running {
    /// Starts `command`, with pipes for its input and both outputs. If its `memory` is limited,
    /// [`restrict`] limits its `time` too.
    pub fn start(
        command: &mut Command,
        memory: Option<u64>,
        time: Duration,
    ) -> io::Result<Running> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        if let Some(memory) = memory {
            // It may have ended already.
            let _ = restrict(child.id(), memory, time);
        }
        Ok(Running(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            #[cfg(unix)]
            let _ = {
                use rustix::process::{Pid, Signal, kill_process_group};
                kill_process_group(Pid::from_child(&self.0), Signal::KILL)
            };
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}

/// Limits a process's memory, and its processor time too, which ends it even if glapp is killed.
#[cfg(target_os = "linux")]
pub fn restrict(process: u32, memory: u64, time: Duration) -> io::Result<()> {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    let limits =
        [(Resource::Data, memory), (Resource::Cpu, 2 * time.as_secs() + 1), (Resource::Core, 0)];
    for (resource, most) in limits {
        let limit = Rlimit { current: Some(most), maximum: Some(most) };
        prlimit(Pid::from_raw(process as i32), resource, limit)?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub fn restrict(_process: u32, _memory: u64, _time: Duration) -> io::Result<()> {
    Ok(())
}

/// Runs `command` on `input` to its end, or until its time is up.
pub fn run(command: &mut Command, input: Vec<u8>, limits: Limits) -> io::Result<Finished> {
    let mut running = Running::start(command, limits.memory, limits.time)?;
    let child = &mut running.0;
    let mut stopwatch = Stopwatch::start(child.id(), limits.time, limits.clock);
    let out = drain(child.stdout.take(), limits.output);
    let err = drain(child.stderr.take(), limits.output);
    if let Some(mut pipe) = child.stdin.take() {
        std::thread::spawn(move || pipe.write_all(&input));
    }
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break Ok(status);
        }
        if let Some(time_up) = stopwatch.time_up() {
            break Err(time_up);
        }
        std::thread::sleep(Duration::from_millis(2));
    };
    drop(running);
    // Something that it started may still hold a pipe open.
    let [out, err] = [out, err].map(|pipe| pipe.recv_timeout(Duration::from_secs(5)).ok());
    Ok(Finished {
        // If the output never arrived, do not report that the child printed nothing.
        status: if out.is_some() { status } else { Err(TimeUp::Stalled) },
        out: out.unwrap_or_default(),
        err: String::from_utf8_lossy(&err.unwrap_or_default()).into_owned(),
    })
}

/// Reads up to `most` bytes on another thread, so that a full pipe never blocks the child.
pub fn drain(pipe: Option<impl Read + Send + 'static>, most: u64) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(pipe) = pipe {
            let _ = pipe.take(most).read_to_end(&mut bytes); // what came before an error still counts
        }
        let _ = sender.send(bytes);
    });
    receiver
}

/// Returns glapp's own path. On Linux it names the running program, even after cargo has built a
/// new one over it.
pub fn this_program() -> PathBuf {
    if cfg!(target_os = "linux") {
        "/proc/self/exe".into()
    } else {
        std::env::current_exe().unwrap_or_default()
    }
}

/// Tells when a child has had its time.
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

/// Reads what a process has used, in all of its threads. Only Linux can tell.
fn processor_time(process: u32) -> Option<Duration> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    // The 12th and 13th numbers after its name are its own time and the kernel's, in hundredths of a second.
    let (_, numbers) = stat.rsplit_once(") ")?;
    let hundredths: u64 =
        numbers.split(' ').skip(11).take(2).filter_map(|one| one.parse::<u64>().ok()).sum();
    Some(Duration::from_millis(10 * hundredths))
}
