//! Another program, running while the window goes on.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};

use winit::event_loop::EventLoopProxy;

/// Of a program that prints without end, only this many bytes are kept.
const MOST_OUTPUT: u64 = 16 << 20;

/// Dropping it stops the program.
pub struct Job {
    child: Child,
    output: Receiver<String>,
}

pub struct Ended {
    pub status: ExitStatus,
    /// Standard output and standard error together.
    pub output: String,
}

impl Job {
    /// Starts a program. Its end wakes the event loop.
    pub fn start(mut command: Command, waker: EventLoopProxy<()>) -> io::Result<Job> {
        let (mut reader, writer) = io::pipe()?;
        let child =
            command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
        let (sender, output) = channel();
        std::thread::spawn(move || {
            // After an error, what has been read still counts.
            let mut bytes = Vec::new();
            let _ = reader.by_ref().take(MOST_OUTPUT).read_to_end(&mut bytes);
            let _ = io::copy(&mut reader, &mut io::sink());
            // Either fails only once nobody is waiting.
            let _ = sender.send(String::from_utf8_lossy(&bytes).into_owned());
            let _ = waker.send_event(());
        });
        Ok(Job { child, output })
    }

    /// Returns `None` while the program runs.
    pub fn ended(&mut self) -> Option<Ended> {
        let output = self.output.try_recv().ok()?;
        Some(Ended { status: self.child.wait().ok()?, output })
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        // Both do nothing if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
