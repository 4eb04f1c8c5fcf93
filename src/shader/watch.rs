//! Noticing when files are saved.
//!
//! Editors save in place, by renaming, or by deleting and creating, and some file systems (NFS,
//! WSL's mounts) send no events at all. So events are only a reason to look: what counts is whether
//! a file differs from the last look, and there is a look twice a second regardless.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant, SystemTime};

use notify::{RecursiveMode, Watcher as _};

const POLL: Duration = Duration::from_millis(500);
/// One save is a burst of events. It is over when this long passes without one.
const QUIET: Duration = Duration::from_millis(8);
/// How long a file may be missing or empty in the middle of a save.
const GRACE: Duration = Duration::from_millis(200);
/// Files up to this size are compared by content, since a coarse clock can hide an edit.
const SMALL: u64 = 256 * 1024;

/// Watches on a thread of its own, until dropped.
pub struct Watcher {
    messages: Sender<Message>,
    /// `None` where the system has no events to give.
    events: Option<notify::RecommendedWatcher>,
}

enum Message {
    Look,
    Watch(PathBuf, Option<Fingerprint>),
}

#[derive(Clone, Copy, PartialEq)]
struct Fingerprint {
    modified: Option<SystemTime>,
    length: u64,
    content: u64,
}

impl Watcher {
    /// `on_save` is called with the files that have changed.
    pub fn new(on_save: impl Fn(Vec<PathBuf>) + Send + 'static) -> Watcher {
        let (messages, inbox) = channel();
        let wake = messages.clone();
        let events = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Looking reads the files, which is itself an event.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = wake.send(Message::Look);
            }
        });
        std::thread::spawn(move || keep_looking(&inbox, on_save));
        Watcher { messages, events: events.ok() }
    }

    /// Adds files, which need not exist yet.
    pub fn watch(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        let mut folders = Vec::new();
        for file in files {
            // A watch on the file itself would die when an editor replaced it.
            let real = file.canonicalize().or_else(|_| std::path::absolute(&file));
            folders.extend(real.ok().and_then(|real| Some(real.parent()?.to_owned())));
            let fingerprint = fingerprint(&file);
            let _ = self.messages.send(Message::Watch(file, fingerprint));
        }
        folders.sort();
        folders.dedup();
        if let Some(events) = &mut self.events {
            // Polling covers a folder that cannot be watched.
            folders
                .iter()
                .for_each(|folder| drop(events.watch(folder, RecursiveMode::NonRecursive)));
        }
    }
}

fn keep_looking(inbox: &Receiver<Message>, on_save: impl Fn(Vec<PathBuf>)) {
    let mut known: BTreeMap<PathBuf, Option<Fingerprint>> = BTreeMap::new();
    let (mut wait, mut last_look, mut last_whole) = (POLL, Instant::now(), Instant::now());
    loop {
        match inbox.recv_timeout(wait) {
            Ok(message) => {
                if let Message::Watch(file, fingerprint) = message {
                    known.entry(file).or_insert(fingerprint);
                }
                if wait == POLL {
                    (wait, last_look, last_whole) = (QUIET, Instant::now(), Instant::now());
                }
                // A busy neighbour in the folder must not put the look off for ever.
                if last_look.elapsed() < GRACE {
                    continue;
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }

        last_look = Instant::now();
        let now = known.iter().map(|(file, old)| (file.clone(), *old, fingerprint(file)));
        let changed: Vec<_> = now.filter(|(_, old, new)| old != new).collect();
        let is_half_saved = changed.iter().any(|(.., new)| new.is_none_or(|new| new.length == 0));
        if is_half_saved && last_whole.elapsed() < GRACE {
            wait = QUIET;
            continue;
        }
        (wait, last_whole) = (POLL, last_look);
        if !changed.is_empty() {
            known.extend(changed.iter().map(|(file, _, new)| (file.clone(), *new)));
            on_save(changed.into_iter().map(|(file, ..)| file).collect());
        }
    }
}

fn fingerprint(file: &Path) -> Option<Fingerprint> {
    let metadata = file.metadata().ok()?;
    let mut content = DefaultHasher::new();
    if metadata.is_file() && metadata.len() <= SMALL {
        std::fs::read(file).ok()?.hash(&mut content);
    }
    Some(Fingerprint {
        modified: metadata.modified().ok(),
        length: metadata.len(),
        content: content.finish(),
    })
}
