//! Working through a class on several threads, and showing how far that has come.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use project::console::back_one_line;
use project::notice;
use rayon::prelude::*;

/// These threads mostly wait for a server. OpenSSH drops connections once 10 are waiting to be let in.
pub const CONNECTIONS: usize = 8;

const BAR_LENGTH: usize = 30;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Does `job` for each item side by side, and counts them off with a `verb`: "graded 10 of 40".
pub fn for_each<T: Sync, R: Send>(
    verb: &str,
    threads: usize,
    items: &[T],
    job: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    print_count(verb, 0, items.len());
    let finished = Mutex::new(0);
    let counted = |item: &T| {
        let result = job(item);
        // The lock keeps the counts in order.
        let mut done = finished.lock().unwrap_or_else(PoisonError::into_inner);
        *done += 1;
        print_count(verb, *done, items.len());
        result
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(counted).collect()))
}

fn print_count(verb: &str, done: usize, all: usize) {
    // A terminal gets one bar that fills, and a log gets a line for every tenth student.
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
