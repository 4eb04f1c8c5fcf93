//! Noticing when files are saved.
//!
//! Editors save in place, by renaming, or by deleting and creating, and some file systems (NFS,
//! WSL's mounts) send no events at all. So events are only a reason to look: what counts is whether
//! a file differs from the last look, and there is a look twice a second regardless.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant, SystemTime};

use notify::{RecursiveMode, Watcher as _};
use winit::event_loop::EventLoopProxy;

const POLL: Duration = Duration::from_millis(500);
/// One save is a burst of events. It is over when this long passes without one.
const QUIET: Duration = Duration::from_millis(8);
/// How long a file may be missing or empty in the middle of a save.
const GRACE: Duration = Duration::from_millis(200);
/// Files up to this size are compared by content, since a coarse clock can hide an edit.
const SMALL: u64 = 256 * 1024;

/// Watches on a thread of its own, until dropped.
pub struct Watcher {
    /// The files that each save has changed.
    pub saves: Receiver<Vec<PathBuf>>,
    messages: Sender<Message>,
    /// `None` where the system has no events to give.
    events: Option<notify::RecommendedWatcher>,
}

enum Message {
    Look,
    Watch(PathBuf, Known),
}

/// What a file was like at the last look. `last` is `None` if it was missing.
struct Known {
    look: Look,
    last: Option<Fingerprint>,
}

/// [`fingerprint`] or [`glance`].
type Look = fn(&Path) -> Option<Fingerprint>;

#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Fingerprint {
    modified: Option<SystemTime>,
    length: u64,
    content: u64,
}

impl Watcher {
    /// Starts watching. Each save wakes the event loop.
    pub fn new(waker: EventLoopProxy<()>) -> Watcher {
        let (messages, inbox) = channel();
        let wake = messages.clone();
        let events = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Ignore reads, since our own looks would otherwise wake us for ever.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = wake.send(Message::Look);
            }
        });
        let (sender, saves) = channel();
        let on_save = move |saved| {
            // Either fails only once the window has closed.
            let _ = sender.send(saved);
            let _ = waker.send_event(());
        };
        std::thread::spawn(move || keep_looking(&inbox, on_save));
        Watcher { saves, messages, events: events.ok() }
    }

    /// Adds files, which need not exist yet.
    pub fn watch(&mut self, files: &[PathBuf]) {
        self.watch_with(fingerprint, files);
    }

    pub fn watch_with(&mut self, look: Look, files: &[PathBuf]) {
        let mut folders = BTreeSet::new();
        for file in files {
            // Watch the folder: a watch on the file itself would die when an editor replaced it.
            let real = file.canonicalize().or_else(|_| std::path::absolute(file));
            folders.extend(real.ok().and_then(|real| Some(real.parent()?.to_owned())));
            let _ =
                self.messages.send(Message::Watch(file.clone(), Known { look, last: look(file) }));
        }
        if let Some(events) = &mut self.events {
            for folder in folders {
                // Polling covers a folder that cannot be watched.
                let _ = events.watch(&folder, RecursiveMode::NonRecursive);
            }
        }
    }
}

/// Compares the files with the last look: soon after each burst of events, and at every poll.
fn keep_looking(inbox: &Receiver<Message>, on_save: impl Fn(Vec<PathBuf>)) {
    let mut known = BTreeMap::new();
    loop {
        match inbox.recv_timeout(POLL) {
            Ok(message) => take(message, &mut known),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }

        // Wait for the burst to end, and for any half-saved file to be whole. The time is limited,
        // because a file may really be gone, and another file in the folder may never stop changing.
        let start = Instant::now();
        let changed = loop {
            let is_overdue = start.elapsed() >= GRACE;
            if !is_overdue && let Ok(message) = inbox.recv_timeout(QUIET) {
                take(message, &mut known);
                continue;
            }
            let changed = changes(&known);
            let is_half_saved = changed.values().any(|new| new.is_none_or(|new| new.length == 0));
            if is_overdue || !is_half_saved {
                break changed;
            }
        };
        if !changed.is_empty() {
            on_save(changed.keys().cloned().collect());
            for (file, new) in changed {
                known.entry(file).and_modify(|known| known.last = new);
            }
        }
    }
}

fn take(message: Message, known: &mut BTreeMap<PathBuf, Known>) {
    if let Message::Watch(file, first_look) = message {
        known.entry(file).or_insert(first_look);
    }
}

/// Returns the new fingerprint of each file that has changed.
fn changes(known: &BTreeMap<PathBuf, Known>) -> BTreeMap<PathBuf, Option<Fingerprint>> {
    let mut changed = BTreeMap::new();
    for (file, Known { look, last }) in known {
        let new = look(file);
        if new != *last {
            changed.insert(file.clone(), new);
        }
    }
    changed
}

/// Looks only at a file's date and length. That is quick enough for hundreds of files that seldom change.
pub fn glance(file: &Path) -> Option<Fingerprint> {
    let metadata = file.metadata().ok()?;
    Some(Fingerprint { modified: metadata.modified().ok(), length: metadata.len(), content: 0 })
}

/// Looks at a small file's content too.
pub fn fingerprint(file: &Path) -> Option<Fingerprint> {
    let outside = glance(file)?;
    let mut content = DefaultHasher::new();
    if outside.length <= SMALL && file.is_file() {
        std::fs::read(file).ok()?.hash(&mut content);
    }
    Some(Fingerprint { content: content.finish(), ..outside })
}
