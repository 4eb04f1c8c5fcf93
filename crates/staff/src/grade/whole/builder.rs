//! Building a student's own application.
//!
//! cargo builds the master's libraries, once. rustc alone then compiles each student's src/ against them,
//! in the sandbox. So nothing of theirs runs during the build, and no crate of theirs is fetched.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Result, ensure};
use check::checker::rust::{Step, WRAPPER_FAILED, ensure_rustc_could_work};
use check::child::Finished;
use check::{Launcher, Work};
use kit::cli::paint::{self, Painted, View};
use project::layout::{BUILD_SCRIPT, CARGO_FILE, CRATES, MANIFEST_FILE, RUST_MAIN};
use project::{Manifest, TempFolder, Tree, files, layout, some_of, start_of, text};

use super::cargo::{Cargo, FEATURES, Libraries};
use crate::Master;
use crate::digest::fingerprint;
use crate::grade::GradesFolder;

const TIME_TO_COMPILE: Duration = Duration::from_secs(240);
const TIME_TO_DRAW: Duration = Duration::from_secs(60);
/// Optimising would take far longer than drawing a few frames does. The checks are those of Cargo.toml.
const RUSTC_OPTIONS: &str = "--crate-name=glapp --edition=2024 --error-format=short --cap-lints=allow \
                             -Cstrip=symbols -Cdebug-assertions=off -Coverflow-checks=on";
const MOST_ERRORS: usize = 8;

pub struct Builder<'a> {
    folder: &'a GradesFolder,
    /// The files of a new starter, at this assignment.
    pub starter: Tree,
    /// How to start students' code, or why it may not be started.
    launcher: Result<Launcher, String>,
    pub is_trusted: bool,
    libraries: OnceLock<Result<Libraries, String>>,
    tell: fn(&str),
}

/// A student's project on disk, with the program that was built from it.
pub struct Program<'a> {
    folder: TempFolder,
    launcher: &'a Launcher,
}

/// Why there is no program.
pub enum NotBuilt {
    /// Its Rust has these errors.
    Refused(String),
    /// It did not build, but may with its own Cargo.toml and build.rs.
    NeedsTrust(String),
    /// It did not build, but some of its files were not used.
    Incomplete(String),
    /// This machine could not try.
    NotTried(String),
}

impl<'a> Builder<'a> {
    /// It will `tell` the person who runs it of a long wait.
    pub fn new(
        master: &Master,
        folder: &'a GradesFolder,
        launcher: Result<Launcher, String>,
        is_trusted: bool,
        tell: fn(&str),
    ) -> Result<Builder<'a>> {
        let starter = crate::starter::files_at_present(master)?;
        Ok(Builder { folder, starter, launcher, is_trusted, libraries: OnceLock::new(), tell })
    }

    /// An error is the machine's fault.
    pub fn build(&self, work: &Work) -> Result<Result<Program<'_>, NotBuilt>> {
        let launcher = match &self.launcher {
            Ok(launcher) => launcher,
            Err(why) => return Ok(Err(NotBuilt::NotTried(why.clone()))),
        };
        let program = Program { folder: TempFolder::new()?, launcher };
        program.write(&work.files)?;

        let cargo = Cargo { folder: self.folder, starter: &self.starter, rustc: &launcher.rustc };
        let own_settings = self.own_settings(work);
        let uses_theirs = self.is_trusted && (!own_settings.is_empty() || launcher.wrap.is_none());
        let built = if uses_theirs {
            cargo.build_trusted(&work.files, &program.path())?
        } else {
            match self.libraries(&cargo) {
                Ok(libraries) => program.compile(libraries)?,
                Err(why) => return Ok(Err(NotBuilt::NotTried(why.clone()))),
            }
        };
        if built.succeeded() {
            return Ok(Ok(program));
        }

        let errors = program.first_errors(&built.err);
        let unused = self.unused_files(work);
        // An error in their Rust starts with its file's path.
        let is_in_rust =
            built.status.is_ok() && errors.lines().any(|line| layout::is_under(line, layout::RUST));
        Ok(Err(if !uses_theirs && !own_settings.is_empty() {
            let files = own_settings.join(" and ");
            NotBuilt::NeedsTrust(format!(
                "It does not build without its own {files}. A grader runs build scripts, and fetches crates, \
                 only with --trust-code.\n{errors}"
            ))
        } else if !unused.is_empty() {
            NotBuilt::Incomplete(format!(
                "It does not build without its own {}.\n{errors}",
                some_of(&unused)
            ))
        } else if is_in_rust {
            NotBuilt::Refused(format!("The Rust does not compile.\n{errors}"))
        } else {
            NotBuilt::NotTried(format!("The build did not finish.\n{errors}"))
        }))
    }

    fn libraries(&self, cargo: &Cargo<'_>) -> &Result<Libraries, String> {
        self.libraries.get_or_init(|| {
            (self.tell)("building the libraries, which takes a few minutes the first time");
            cargo.libraries().map_err(|error| {
                (self.tell)(&format!("note: the libraries cannot be built here: {error:#}"));
                "It was not built, as the grader could not build the course's libraries.".into()
            })
        })
    }

    /// Names Cargo.toml and build.rs, if the student has changed them. Switching on a feature is no change.
    fn own_settings(&self, work: &Work) -> Vec<&'static str> {
        let settings_in = |file: &[u8]| {
            let mut settings: toml::Table = toml::from_str(&text::decode(file)).ok()?;
            settings.get_mut("features")?.as_table_mut()?.remove("default");
            Some(settings)
        };
        let mut changed = Vec::new();
        if settings_in(work.file(CARGO_FILE).unwrap_or_default())
            != settings_in(&self.starter[CARGO_FILE])
        {
            changed.push(CARGO_FILE);
        }
        if work.text(BUILD_SCRIPT) != text::decode(&self.starter[BUILD_SCRIPT]) {
            changed.push(BUILD_SCRIPT);
        }
        // The master's may have changed since it was handed out.
        let given = Manifest::from_text(&work.text(MANIFEST_FILE))
            .map(|starter| starter.framework)
            .unwrap_or_default();
        changed.retain(|path| {
            work.file(path).ok().map(fingerprint).as_ref() != given.get(*path) || !work.has(path)
        });
        changed
    }

    /// Lists the files that were too large to read, and the libraries' that differ from the master's.
    fn unused_files<'w>(&self, work: &'w Work) -> Vec<&'w String> {
        let mut unused: Vec<&String> = work.refused.keys().collect();
        for (path, file) in work.files.iter().filter(|(path, _)| layout::is_under(path, CRATES)) {
            if self.starter.get(path).is_none_or(|own| fingerprint(own) != fingerprint(file)) {
                unused.push(path);
            }
        }
        unused
    }
}

impl Program<'_> {
    /// Adds these files to its project, or replaces them.
    pub fn write(&self, project: &Tree) -> Result<()> {
        for (path, file) in project {
            // git can store a name that this system cannot, and no program can read that file. The second
            // write fails too only if there is a real fault, such as a full disk.
            let top = self.folder.path();
            files::write(&top.join(path), file)
                .or_else(|_| files::write(&top.join(".glapp-any-name"), file))?;
        }
        Ok(())
    }

    /// Returns one result for each view.
    pub fn draw(&self, views: &[View]) -> Result<Vec<Painted>> {
        let (step, top) = (Step::Application, self.folder.path());
        let mut command = self.launcher.command(step, &self.path(), top, TIME_TO_DRAW);
        command.env("CARGO_MANIFEST_DIR", top); // as under `cargo run`
        let ran = self.launcher.run(
            command.arg(paint::COMMAND),
            step,
            serde_json::to_string(views)?,
            TIME_TO_DRAW,
        )?;
        ensure!(ran.code() != Some(WRAPPER_FAILED.into()), "{}", ran.err.trim());

        let why = match ran.status {
            Ok(_) => format!(
                "The program ended before it had drawn this.\n{}",
                self.first_errors(&ran.err)
            ),
            Err(_) => format!(
                "The program was stopped after {} s of processor time.",
                TIME_TO_DRAW.as_secs()
            ),
        };
        let mut results = paint::results_in(&ran.out);
        // A scene's panic is caught, and only standard error has its line and its message.
        let log = self.as_student_knows(&ran.err);
        let mut panics = log.split("panicked at ").skip(1);
        for result in &mut results {
            if let Painted::Failed(why) = result
                && why.contains("panicked")
                && let Some(panic) = panics.next()
            {
                *why = format!(
                    "It panicked at {}",
                    panic.lines().take(2).collect::<Vec<&str>>().join(" ")
                );
            }
        }
        results.resize_with(views.len(), || Painted::Failed(why.clone()));
        Ok(results)
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join(format!(".glapp-program{EXE_SUFFIX}"))
    }

    /// Does what cargo would: it runs the master's build.rs on the project, and then rustc.
    fn compile(&self, libraries: &Libraries) -> Result<Finished> {
        let top = self.folder.path();
        let for_both = [("CARGO_MANIFEST_DIR", top), ("OUT_DIR", top)];
        let mut script = Command::new(&libraries.build_script);
        script.envs(for_both).env("CARGO_CFG_FEATURE", FEATURES.join(",")).env("TARGET", "");
        // If this fails, src/scenes/ is missing, and rustc will refuse the project too.
        let instructions = text::decode(&script.output()?.stdout);
        let variables = instructions
            .lines()
            .filter_map(|line| line.strip_prefix("cargo::rustc-env=")?.split_once('='));

        let mut rustc =
            self.launcher.command(Step::Compile, &self.launcher.rustc, top, TIME_TO_COMPILE);
        rustc.envs(for_both).envs(variables);
        rustc.envs([("CARGO_PKG_NAME", "glapp"), ("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"))]);
        rustc
            .args(RUSTC_OPTIONS.split(' '))
            .args(FEATURES.map(|name| format!("--cfg=feature={name:?}")));
        rustc.arg(format!("-Ldependency={}", libraries.folder.path().display()));
        for (name, file) in &libraries.crates {
            rustc.arg(format!("--extern={name}={}", file.display()));
        }
        rustc.arg("-o").arg(self.path()).arg(RUST_MAIN);
        let compiled =
            self.launcher.run(&mut rustc, Step::Compile, String::new(), TIME_TO_COMPILE)?;
        ensure_rustc_could_work(&compiled)?;
        Ok(compiled)
    }

    /// Names each file in a log by its path in the project.
    fn as_student_knows(&self, log: &str) -> String {
        log.replace(&format!("{}/", self.folder.path().display()), "")
    }

    /// Picks the lines of a log that say what went wrong.
    fn first_errors(&self, log: &str) -> String {
        let log = self.as_student_knows(log);
        let start =
            log.lines().position(|line| line.contains("error") || line.contains("panicked"));
        let lines = log.lines().skip(start.unwrap_or(0));
        let lines = lines.filter(|line| !line.is_empty() && !line.starts_with("error: aborting"));
        let lines: Vec<&str> = lines.take(MOST_ERRORS).map(|line| start_of(line, 300)).collect();
        lines.join("\n")
    }
}
