//! The sandbox in which students' Rust is compiled and run.
//!
//! glapp starts itself with a hidden command, which gives up its rights and then becomes the
//! program, or loads it if it calls OpenGL. Landlock hides every file but the toolchain and the current folder, seccomp takes away
//! the network and new processes, and resource limits bound time, memory and the size of files.

#[cfg(target_os = "linux")]
mod linux;

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Error, Result, anyhow};
use check::checker::rust::{self, Step, Wrap};
use check::checker::worker::DRIVER_SETTINGS;
use check::child::this_program;
use check::{Course, Launcher, Trial};
use project::layout::RUST_PROBE_BASE;
use project::{Choice, TaskFile};

#[cfg(target_os = "linux")]
pub use linux::enter;

#[cfg(not(target_os = "linux"))]
pub fn enter(_: Step, _: Duration, _: &Path, _: &[String]) -> Result<()> {
    anyhow::bail!("it needs Linux")
}

pub const NAME: &str = "Landlock and seccomp";
pub const COMMAND: &str = "sandbox";

/// How the names start of the variables that choose an OpenGL driver.
const DRIVER_VARIABLES: [&str; 5] = ["GALLIUM_", "LIBGL_", "MESA_", "__EGL_", "LD_LIBRARY_PATH"];

/// Returns a launcher whose programs can see none of this machine's own files, or else why there is
/// none. If the machine cannot run a program even without one, that is an error.
pub fn blind(rustc: &Launcher, course: &Course) -> Result<Result<Launcher>> {
    first_that_hides(Path::new("/"), &[wrap], rustc, course)
}

/// Does the same, for programs that need only be kept from one `secret` file. Where there is no
/// Landlock, root can do that by running them as another user.
pub fn hiding(secret: &Path, rustc: &Launcher, course: &Course) -> Result<Result<Launcher>> {
    first_that_hides(&std::path::absolute(secret)?, &[wrap_as_nobody, wrap], rustc, course)
}

/// Returns a launcher with the first of the `wraps` in which a test program runs, and cannot open `path`.
/// If the assignment calls OpenGL, so does a second test program.
fn first_that_hides(
    path: &Path,
    wraps: &[Wrap],
    rustc: &Launcher,
    course: &Course,
) -> Result<Result<Launcher>> {
    if std::env::var_os("GLAPP_NO_SANDBOX").is_some() {
        return Ok(Err(anyhow!("GLAPP_NO_SANDBOX is set")));
    }
    let refusal = "eprint!(\"It can open what it must not.\"); std::process::exit(1)";
    let program =
        format!("fn main() {{ if std::fs::File::open({path:?}).is_ok() {{ {refusal} }} }}");
    let kinds: BTreeSet<bool> =
        course.assignment.task_files().map(|file| file.calls_gl).chain([false]).collect();
    let try_each = || {
        let mut faults = Vec::new();
        for &wrap in wraps {
            let confined = Launcher { wrap: Some(wrap), ..rustc.clone() };
            match kinds.iter().try_for_each(|&calls_gl| run(&program, calls_gl, &confined)) {
                Ok(()) => return Ok(confined),
                Err(fault) => faults.push(format!("{fault:#}")),
            }
        }
        Err(Error::msg(faults.join("; ")))
    };
    if let Ok(confined) = try_each() {
        return Ok(Ok(confined));
    }
    // Rule out a broken toolchain, and then try once more.
    run("fn main() {}", false, rustc).context("this machine cannot build a Rust program")?;
    match try_each() {
        Err(fault) if fault.to_string().contains("linker") => {
            Ok(Err(fault.context("it needs the system's own `cc`, in /usr/bin")))
        }
        result => Ok(result),
    }
}

fn run(program: &str, calls_gl: bool, launcher: &Launcher) -> Result<()> {
    let file = TaskFile { probe: "test.rs".into(), calls_gl, ..TaskFile::default() };
    let texts =
        [(file.probe.clone(), program.into()), (RUST_PROBE_BASE.into(), String::new())].into();
    let trial = Trial { texts, file, ..Trial::default() };
    let outcome = rust::run(&trial, launcher, 0, Duration::from_secs(20))?;
    outcome.into_output().map(drop).map_err(Error::msg)
}

fn wrap(step: Step, program: &Path, _folder: &Path, time: Duration) -> Command {
    let mut command = Command::new(this_program());
    command.args([COMMAND, step.name(), &time.as_secs().to_string(), "--"]).arg(program);
    // The student's code can read its environment, even as it compiles.
    command.env_clear();
    if matches!(step, Step::Draw | Step::Application) {
        let is_drivers = |name: &OsStr| {
            DRIVER_VARIABLES.iter().any(|start| name.to_string_lossy().starts_with(start))
        };
        command.envs(std::env::vars_os().filter(|(name, _)| is_drivers(name)));
        // With a cache of shaders, Mesa would start a thread.
        command.envs(DRIVER_SETTINGS).env("MESA_SHADER_CACHE_DISABLE", "true");
    }
    command
}

/// Only root may start this command.
fn wrap_as_nobody(step: Step, program: &Path, folder: &Path, time: Duration) -> Command {
    #[cfg_attr(not(target_os = "linux"), allow(unused_mut))]
    let mut command = wrap(step, program, folder, time);
    #[cfg(target_os = "linux")]
    linux::hand_to_nobody(&mut command, folder);
    command
}
