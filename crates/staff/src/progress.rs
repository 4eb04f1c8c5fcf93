//! Working through a class on several threads, and telling the caller how far that has come.

use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use rayon::prelude::*;

/// These threads mostly wait for a server. OpenSSH drops connections once 10 are waiting to be let in.
const CONNECTIONS: usize = 8;

/// Is told of a run's progress, from any thread.
pub type Listener<'a> = &'a (dyn Fn(Progress) + Sync);

pub enum Progress {
    Count {
        phase: Phase,
        done: usize,
        all: usize,
    },
    /// The answers for the secret seed are being worked out, which takes a while.
    WorkingOutAnswers,
    Note(String),
}

#[derive(Clone, Copy)]
pub enum Phase {
    /// Fetching, with no grading to follow.
    Collecting,
    Fetching,
    Grading,
    Drawing,
    /// Handing out, or handing back.
    Delivering,
}

/// Does `job` for each item side by side, and counts them off.
pub fn for_each<T: Sync, R: Send>(
    phase: Phase,
    items: &[T],
    listener: Listener<'_>,
    job: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = match phase {
        Phase::Collecting | Phase::Fetching | Phase::Delivering => CONNECTIONS,
        Phase::Grading | Phase::Drawing => cores,
    };
    listener(Progress::Count { phase, done: 0, all: items.len() });
    let finished = Mutex::new(0);
    let counted = |item: &T| {
        let result = job(item);
        // The lock keeps the counts in order.
        let mut done = finished.lock().unwrap_or_else(PoisonError::into_inner);
        *done += 1;
        listener(Progress::Count { phase, done: *done, all: items.len() });
        result
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(counted).collect()))
}
