//! Showing how far a command has come through a class.

use std::io::{self, IsTerminal};

use crate::progress::{Phase, Progress};
use project::console::{back_one_line, notice};

const BAR_LENGTH: usize = 30;

pub fn print(progress: Progress) {
    match progress {
        Progress::Note(note) => notice!("note: {note}"),
        Progress::WorkingOutAnswers => notice!("working out the answers for the secret seed"),
        Progress::Count { phase, done, all } => {
            let verb = match phase {
                Phase::Collecting => "collected",
                Phase::Fetching => "fetched",
                Phase::Grading => "graded",
                Phase::Drawing => "drew",
                Phase::Delivering => "finished",
            };
            // A terminal gets one bar that fills, and a log every tenth.
            if io::stderr().is_terminal() {
                if done > 0 {
                    back_one_line();
                }
                let bar = "#".repeat(BAR_LENGTH * done / all.max(1));
                notice!("[{bar:BAR_LENGTH$}] {verb} {done} of {all}");
            } else if done == all || (done > 0 && done.is_multiple_of(10)) {
                notice!("{verb} {done} of {all}");
            }
        }
    }
}
