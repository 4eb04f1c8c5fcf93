//! Putting the new program in the place of the running one, so that the terminal sees a single command.
//! Ctrl+C stops it, and its exit status is that of the last window.
//!
//! On Linux and macOS, a process can turn into another program. Windows has no such call, and it cannot
//! overwrite a program that is running. So there the first process only waits. Each window is a stand-in:
//! a copy of the program under another name, which leaves cargo free to write the real one.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io, process};

use anyhow::{Context, Result};
use project::{files, notice};

use super::cargo::Cargo;
use crate::BuiltWith;

/// The names of the stand-ins, and of the other files that are made here, start with this.
const PREFIX: &str = "glapp-running-";

/// Turns this process into `program`. It returns only if that fails.
#[cfg(unix)]
pub fn restart(program: &Path, arguments: &[String]) -> Result<()> {
    let error = std::os::unix::process::CommandExt::exec(Command::new(program).args(arguments));
    Err(error).with_context(|| format!("cannot start {}", program.display()))
}

/// Leaves the next window's arguments beside this stand-in, for the first process to find.
#[cfg(not(unix))]
pub fn restart(_program: &Path, arguments: &[String]) -> Result<()> {
    files::write(&env::current_exe()?.with_extension("json"), &serde_json::to_vec(arguments)?)
}

/// The last program's children, such as the checker's, end when it does. Until this process asks for their
/// exit statuses, the system keeps them in its lists. Call this before starting any new child.
pub fn collect_old_children() {
    #[cfg(unix)]
    while let Ok(Some(_)) = rustix::process::wait(rustix::process::WaitOptions::NOHANG) {}
}

pub fn is_stand_in(program: &Path) -> bool {
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX))
}

/// On Windows, runs each window as a stand-in, and exits when the last one does. It returns if this process
/// is to open the window itself.
pub fn use_stand_ins(with: BuiltWith) -> Result<()> {
    if cfg!(unix) || is_stand_in(&env::current_exe()?) {
        return Ok(());
    }
    let Some(Cargo { program, .. }) =
        project::to_check().ok().and_then(|top| Cargo::find(&top, with))
    else {
        return Ok(());
    };
    if let Err(error) = move_aside(&program) {
        notice!("note: cargo may be unable to rebuild glapp while this window is open: {error}");
        return Ok(());
    }

    let stand_in = program.with_file_name(format!("{PREFIX}{}.exe", process::id()));
    let request = stand_in.with_extension("json");
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    loop {
        // Windows may still hold the last stand-in for a moment, but it always lets one be renamed.
        let _ = fs::rename(&stand_in, stand_in.with_extension("old"));
        fs::copy(&program, &stand_in).context("cannot copy the program")?;
        let status = Command::new(&stand_in).args(&arguments).status()?;
        if !request.exists() {
            process::exit(status.code().unwrap_or(1));
        }
        let next: Vec<String> = serde_json::from_slice(&files::read(&request)?)?;
        arguments = next.into_iter().map(Into::into).collect();
        fs::remove_file(&request)?;
    }
}

/// Renames the running program, which Windows does allow, and puts a copy in its place.
fn move_aside(program: &Path) -> io::Result<()> {
    let (folder, name) = (program.with_file_name(""), program.file_name().unwrap_or_default());
    for entry in fs::read_dir(&folder)?.flatten().filter(|entry| is_stand_in(&entry.path())) {
        // Earlier runs have left these. Windows refuses to remove one that is still in use.
        let _ = fs::remove_file(entry.path());
    }
    // The linker writes the program in deps/, and cargo gives that same file its second name.
    let names = [(program.to_owned(), "first"), (folder.join("deps").join(name), "linked")];
    for (file, ending) in names.iter().filter(|(file, _)| file.exists()) {
        let aside = folder.join(format!("{PREFIX}{}.{ending}", process::id()));
        fs::rename(file, &aside)?;
        fs::copy(&aside, file)?;
    }
    Ok(())
}
