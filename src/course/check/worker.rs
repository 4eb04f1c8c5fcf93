//! Running students' shaders in a child process, so that a hang or a crash in the driver costs one
//! job and no more. The two talk in lines of JSON.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use serde::{Deserialize, Serialize};

use super::trial::{Outcome, Trial};
use crate::course::child::{Limits, Running, drain, this_program};
use crate::term::assignment::Pose;
use crate::term::switch::Switch;

/// The hidden command that runs [`super::serve`].
pub const COMMAND: &str = "shader-worker";

/// A driver maps far more than it touches.
const MEMORY: u64 = 1536 << 20;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Probe {
        trial: Trial,
        seed: u32,
    },
    /// The OpenGL calls that a Rust probe has recorded. They leave the context in any state.
    Replay {
        calls: Vec<String>,
        panels: u32,
    },
    /// A scene, drawn by a whole folder of shaders, `width` pixels square. The cases are the
    /// colours, from the bottom row.
    Picture {
        shaders: BTreeMap<String, String>,
        switches: Vec<Switch>,
        pose: Pose,
        width: u32,
    },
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

pub struct Worker {
    /// For one job.
    time: Duration,
    child: Option<Child>,
}

struct Child {
    running: Running,
    replies: Receiver<Reply>,
    renderer: String,
}

impl Worker {
    pub fn new(time: Duration) -> Worker {
        Worker { time, child: None }
    }

    /// Names the driver that jobs run on.
    pub fn renderer(&mut self) -> Result<String> {
        Ok(self.child()?.renderer.clone())
    }

    pub fn run(&mut self, job: &Job) -> Result<Outcome> {
        let time = self.time;
        // A child can also die of what an earlier job did, so a crash gets a second try.
        for _ in 0..2 {
            let child = self.child()?;
            let line = serde_json::to_string(job)? + "\n";
            if let Some(pipe) = &mut child.running.0.stdin {
                let _ = pipe.write_all(line.as_bytes()); // a child that has died gives no reply below
            }
            match child.replies.recv_timeout(time) {
                Ok(Reply::Done(outcome)) => return Ok(outcome),
                Ok(Reply::Failed(why) | Reply::Ready { renderer: why }) => bail!("{why}"),
                Err(RecvTimeoutError::Disconnected) => self.child = None,
                Err(RecvTimeoutError::Timeout) => {
                    self.child = None;
                    return Ok(Outcome::out_of_time(time));
                }
            }
        }
        Ok(Outcome::Stopped("It crashed the driver, or ran out of memory.".into()))
    }

    /// Returns the child, which is started if there is none.
    fn child(&mut self) -> Result<&mut Child> {
        let child = match self.child.take() {
            Some(child) => child,
            None => Child::start()?,
        };
        Ok(self.child.insert(child))
    }
}

impl Child {
    fn start() -> Result<Child> {
        let mut command = Command::new(this_program());
        // Probes are tiny, and each of llvmpipe's threads would count against the memory.
        command.arg(COMMAND).env("LP_NUM_THREADS", "0");
        let limits = Limits { time: Duration::from_secs(120), memory: Some(MEMORY), output: 0 };
        let mut running =
            Running::start(&mut command, limits).context("cannot start a second glapp")?;
        drain(running.0.stderr.take(), 1 << 20);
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
        match replies.recv_timeout(limits.time) {
            Ok(Reply::Ready { renderer }) => Ok(Child { running, replies, renderer }),
            Ok(Reply::Failed(why)) => Err(anyhow!(why)),
            _ => bail!("the OpenGL driver did not start. `glapp doctor` says more."),
        }
    }
}
