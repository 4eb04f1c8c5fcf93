//! Running students' shaders in a child process, so that a hang or a crash in the driver costs one
//! job and no more. The two talk in lines of JSON.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use project::Switch;
use serde::{Deserialize, Serialize};

use super::trial::Outcome;
use crate::Trial;
use crate::child::{Clock, Running, Stopwatch, drain, this_program};

/// The hidden command that runs [`super::serve`].
pub const COMMAND: &str = "shader-worker";

/// A child's limit, in bytes. A driver reserves far more memory than it uses.
pub(super) const MEMORY: u64 = 1536 << 20;
/// A child is replaced after this many jobs, well before it reaches its limit on processor time.
const MOST_JOBS: usize = 300;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Probe {
        trial: Trial,
        seed: u32,
    },
    /// Compiling and linking, and no more.
    Compile(Programs),
}

#[derive(Serialize, Deserialize)]
pub struct Programs {
    /// A whole folder of shaders, by their names.
    pub texts: BTreeMap<String, String>,
    /// The files of each program's stages.
    pub stages: Vec<Vec<String>>,
    /// Those that assignments add.
    pub switches: Vec<Switch>,
    /// The names of the switches that are on.
    pub on: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Ready {
        renderer: String,
    },
    Done(Outcome),
    /// The fault is glapp's or the machine's.
    Failed(String),
}

/// Probes are tiny. Each of llvmpipe's threads would count against the memory, and optimising a probe
/// takes it far longer than drawing one.
pub const DRIVER_SETTINGS: [(&str, &str); 2] = [("LP_NUM_THREADS", "0"), ("GALLIVM_PERF", "nopt")];

/// Makes the command that starts a child.
pub(super) fn command() -> Command {
    let mut command = Command::new(this_program());
    command.arg(COMMAND).envs(DRIVER_SETTINGS);
    command
}

/// The children. They wait between jobs, since starting a driver costs more than most jobs do.
pub struct Workers {
    /// For one job.
    time: Duration,
    idle: Mutex<Vec<Child>>,
}

struct Child {
    running: Running,
    jobs: Sender<String>,
    replies: Receiver<Reply>,
    renderer: String,
    jobs_done: usize,
}

impl Workers {
    pub fn new(time: Duration) -> Workers {
        Workers { time, idle: Mutex::default() }
    }

    /// Names the driver that jobs run on.
    pub fn renderer(&self) -> Result<String> {
        let child = self.take()?;
        let renderer = child.renderer.clone();
        self.idle().push(child);
        Ok(renderer)
    }

    pub fn run(&self, job: &Job) -> Result<Outcome> {
        let mut child = self.take()?;
        let outcome = child.run(job, self.time)?;
        if outcome.is_stopped() {
            self.idle().clear(); // what stopped this child may have harmed the idle ones too
        } else if child.jobs_done < MOST_JOBS {
            self.idle().push(child);
        }
        Ok(outcome)
    }

    fn take(&self) -> Result<Child> {
        let waiting = self.idle().pop();
        waiting.map_or_else(Child::start, Ok)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Child>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Child {
    fn run(&mut self, job: &Job, time: Duration) -> Result<Outcome> {
        self.jobs_done += 1;
        let mut stopwatch = Stopwatch::start(self.running.0.id(), time, Clock::Processor);
        let _ = self.jobs.send(serde_json::to_string(job)?); // a child that has died gives no reply
        loop {
            match self.replies.recv_timeout(Duration::from_millis(100)) {
                Ok(Reply::Done(outcome)) => return Ok(outcome),
                Ok(Reply::Failed(why) | Reply::Ready { renderer: why }) => bail!("{why}"),
                Err(RecvTimeoutError::Disconnected) => {
                    let why = "It crashed the driver, or ran out of memory.";
                    return Ok(Outcome::Stopped(why.into()));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(time_up) = stopwatch.time_up() {
                return Ok(Outcome::out_of_time(time_up, time, ""));
            }
        }
    }

    fn start() -> Result<Child> {
        let time = Duration::from_secs(120);
        let mut running = Running::start(&mut command(), Some(MEMORY), time)
            .context("cannot start a second glapp")?;
        drain(running.0.stderr.take(), 1 << 20);
        // Write on another thread, since a child that has stalled would block this one for good.
        let (jobs, waiting) = channel();
        let mut input = running.0.stdin.take().context("the child has no input")?;
        std::thread::spawn(move || {
            waiting.iter().try_for_each(|job: String| input.write_all((job + "\n").as_bytes()))
        });
        let (sender, replies) = channel();
        let printed = running.0.stdout.take().context("the child has no output")?;
        std::thread::spawn(move || {
            for line in BufReader::new(printed).lines().map_while(Result::ok) {
                // Pass over any line that the driver has printed.
                if let Ok(reply) = serde_json::from_str(&line) {
                    let _ = sender.send(reply);
                }
            }
        });
        match replies.recv_timeout(time) {
            Ok(Reply::Ready { renderer }) => {
                Ok(Child { running, jobs, replies, renderer, jobs_done: 0 })
            }
            Ok(Reply::Failed(why)) => Err(anyhow!(why)),
            _ => {
                bail!("the OpenGL driver did not start. `{} doctor` says more.", project::command())
            }
        }
    }
}
