//! Running a probe that rustc has built as a library.

use std::path::Path;

use anyhow::Result;
use glow::watch::{self, Watcher};

/// The library's one function. `crates/check` writes its source.
type Entry = unsafe extern "C" fn(number: u32, watcher: Option<&Watcher>);

/// Loads a library, and runs its probe of that number. Its OpenGL calls go to this thread's context, if it
/// has one. The code may do anything at all, so call this only in a process that exists for it.
pub fn run(library: &Path, number: u32) -> Result<()> {
    // SAFETY: the function has that signature. For the rest, this process may be lost.
    unsafe {
        // It stays loaded, since it may have left the driver with pointers into it.
        let library = Box::leak(Box::new(libloading::Library::new(library)?));
        library.get::<Entry>(b"run_probe")?(number, watch::watcher().as_ref());
    }
    Ok(())
}

/// Windows may hold a crashed program open, to show a dialog. This turns that off for this process, and for
/// those that it starts.
pub fn end_crashes_at_once() {
    #[cfg(windows)]
    {
        const NO_DIALOGS: u32 = 3; // SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX
        // SAFETY: that is its signature in kernel32, and any mode is allowed.
        unsafe extern "system" {
            safe fn SetErrorMode(mode: u32) -> u32;
        }
        SetErrorMode(NO_DIALOGS);
    }
}

/// Overwrites constants of this program's with zeros, so that a guest cannot read them. Nothing may use
/// them afterward. `madvise` and `mremap` could bring them back from the program's file, so take those away.
#[cfg(target_os = "linux")]
pub fn erase(constant: &'static [u8]) -> Result<()> {
    use rustix::mm::{MprotectFlags, mprotect};
    let before = constant.as_ptr().addr() % rustix::param::page_size();
    let start = constant.as_ptr().cast_mut();
    // They may share a page with code.
    let rights = MprotectFlags::READ | MprotectFlags::WRITE | MprotectFlags::EXEC;
    // SAFETY: the pages are this program's private copy of its file, and no one reads the bytes again.
    unsafe {
        mprotect(start.wrapping_sub(before).cast(), before + constant.len(), rights)?;
        std::hint::black_box(start).write_bytes(0, constant.len());
    }
    Ok(())
}
