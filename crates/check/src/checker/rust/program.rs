//! Building the probes of one or more trials as one program. Starting rustc and compiling the probes cost
//! far more than a task does, so rustc is started once for them all, and its cache is kept.
//!
//! Probes that call OpenGL become a library, which [`super::host`] loads. Any others become an executable.

use std::env::consts::{DLL_SUFFIX, EXE_SUFFIX};
use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use project::layout::{CHECKS, RUST_PROBE_BASE};
use project::{TempFolder, files};

use super::{Launcher, Step, host, libraries};
use crate::Trial;
use crate::child::Finished;

/// The run-time checks are those of Cargo.toml's profile.
const RUSTC_OPTIONS: &str = "--edition=2024 --error-format=short --cap-lints=allow \
                             -Cstrip=symbols -Cdebug-assertions=off -Coverflow-checks=on";

/// One unit of code is the quickest when rustc has nothing cached.
const IN_ONE_PIECE: &[&str] = &["-Ccodegen-units=1"];
/// With these, rustc caches the code that has not changed, under a name that no task can guess.
const INCREMENTAL: &[&str] = &["-Cincremental=kept", "-Ccodegen-units=16"];

const SOURCES: &str = "trials";

/// How each kind of program starts. `start(number)` runs one of the probes.
const AS_EXECUTABLE: &str =
    "fn main() { start(std::env::args().nth(1).unwrap().parse().unwrap()) }";
const AS_LIBRARY: &str = r#"
#[unsafe(no_mangle)]
extern "C" fn run_probe(number: u32, watcher: &glow::watch::Watcher) {
    glow::watch::start(*watcher);
    if std::panic::catch_unwind(|| start(number)).is_err() { std::process::exit(101) }
}"#;

/// The folders that have been compiled in, and are free again.
#[derive(Default)]
pub struct BuildFolders(Mutex<Vec<TempFolder>>);

impl BuildFolders {
    fn free(&self) -> MutexGuard<'_, Vec<TempFolder>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps a program's folder. The next trials may be another student's, so this one's code must be gone.
    pub fn keep(&self, program: Program<'_>) {
        let path = program.path();
        let is_gone = fs::remove_file(&path).is_ok() || !path.exists();
        if is_gone && fs::remove_dir_all(program.folder.path().join(SOURCES)).is_ok() {
            self.free().push(program.folder);
        }
    }
}

/// Either all of its trials call OpenGL, or none does.
pub struct Program<'a> {
    trials: &'a [&'a Trial],
    launcher: &'a Launcher,
    folder: TempFolder,
    is_folder_used: bool,
}

impl<'a> Program<'a> {
    /// Writes the source, in one of the `folders` if any is free.
    pub fn new(
        trials: &'a [&'a Trial],
        launcher: &'a Launcher,
        folders: &BuildFolders,
    ) -> Result<Program<'a>> {
        let used = folders.free().pop();
        let is_folder_used = used.is_some();
        let folder = used.map_or_else(TempFolder::new, Ok)?;
        if !is_folder_used {
            libraries::put_in(folder.path(), &launcher.rustc)?;
        }
        let program = Program { trials, launcher, folder, is_folder_used };
        program.write_source()?;
        Ok(program)
    }

    pub fn compile(&self, time: Duration) -> Result<Finished> {
        let mut command =
            self.launcher.command(Step::Compile, &self.launcher.rustc, self.folder.path(), time);
        command.args(RUSTC_OPTIONS.split(' ')).args(libraries::OPTIONS);
        command.args(if self.is_folder_used { INCREMENTAL } else { IN_ONE_PIECE });
        command.arg(if self.calls_gl() { "--crate-type=cdylib" } else { "--crate-type=bin" });
        command.arg("-o").arg(self.path()).arg("main.rs");
        let compiled = self.launcher.run(&mut command, Step::Compile, String::new(), time);
        let compiled =
            compiled.with_context(|| format!("cannot run {}", self.launcher.rustc.display()))?;
        Ok(with_students_paths(compiled, 0))
    }

    /// Runs the probe of that number, with the seed on its standard input.
    pub fn run(&self, number: usize, seed: u32, time: Duration) -> Result<Finished> {
        let (path, trial) = (self.path(), self.trials[number]);
        let (step, argument) = if self.calls_gl() {
            (Step::Draw, serde_json::to_string(&host::Job::of(trial, number))?)
        } else {
            (Step::Run, number.to_string())
        };
        let mut command = self.launcher.command(step, &path, self.folder.path(), time);
        let ran = self.launcher.run(command.arg(argument), step, seed.to_string(), time);
        let ran = ran.with_context(|| {
            format!("cannot run {}. Set TMPDIR to a folder that may hold programs", path.display())
        })?;
        Ok(with_students_paths(ran, number))
    }

    fn calls_gl(&self) -> bool {
        self.trials.iter().any(|trial| trial.file.calls_gl)
    }

    fn path(&self) -> PathBuf {
        self.folder
            .path()
            .join(format!("probe{}", if self.calls_gl() { DLL_SUFFIX } else { EXE_SUFFIX }))
    }

    fn write_source(&self) -> Result<()> {
        // The probes share one copy of what they are built from.
        let mut root = format!("#[path = \"{}{RUST_PROBE_BASE}\"] mod probe;\n", prefix(0));
        let mut starts = String::new();
        for (number, trial) in self.trials.iter().enumerate() {
            let prefix = prefix(number);
            for (path, text) in trial.texts.iter().filter(|(path, _)| path.ends_with(".rs")) {
                // If this system forbids a file's name, leave the file out. The second write fails too
                // only if there is a real fault, such as a full disk.
                self.write(&format!("{prefix}{path}"), text)
                    .or_else(|_| self.write(&format!("{prefix}any-name"), text))?;
            }
            let probe = prefix + &trial.file.probe;
            let text = trial.texts.get(&trial.file.probe).context("a probe is missing")?;
            let text =
                text.replace("mod probe;", "use crate::probe;").replace("\nmod ", "\npub mod ");
            self.write(&probe, &format!("{text}\npub fn start() {{ main() }}"))?;
            root += &format!("#[path = \"{probe}\"] mod probe_{number};\n");
            starts += &format!("{number} => probe_{number}::start(), ");
        }
        // A task may name its folder as it does in the application, from `crate`. Among several it cannot,
        // so it is then compiled again alone.
        if self.trials.len() == 1 {
            root += "use probe_0::*;\n";
        }
        root += &format!("fn start(number: u32) {{ match number {{ {starts} _ => {{}} }} }}\n");
        self.write("main.rs", &(root + if self.calls_gl() { AS_LIBRARY } else { AS_EXECUTABLE }))
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        files::write(&self.folder.path().join(path), text.as_bytes())
    }
}

/// Returns the folder of one trial's files.
fn prefix(number: usize) -> String {
    format!("{SOURCES}/{number}/")
}

/// Makes an error or a panic name each file of a trial as the student knows it.
fn with_students_paths(finished: Finished, number: usize) -> Finished {
    let shortened = |text: &str| {
        let text = text.replace(&prefix(number), "");
        text.replace(&format!("{CHECKS}/../"), "").replace(&format!("{CHECKS}\\../"), "")
    };
    let out = shortened(&String::from_utf8_lossy(&finished.out)).into();
    Finished { out, err: shortened(&finished.err), ..finished }
}
