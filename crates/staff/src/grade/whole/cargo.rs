//! The one project in the cache that cargo builds. Its libraries are always the master's.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use check::child::{self, Clock, Finished, Limits};
use glsl::regex;
use project::layout::{BUILD_SCRIPT, CARGO_FILE, CRATES, LOCK_FILE, SCENES, TARGET};
use project::{TempFolder, Tree, files, layout};
use serde_json::Value;

use crate::grade::GradesFolder;
use crate::grade::folder::paths_in;

const PLACE: &str = "cache/cargo";
/// The lock that a run holds while it builds there.
const IN_USE: &str = "cache/cargo.in-use";
/// A student may have switched on either of these.
pub const FEATURES: [&str; 2] = ["meshes", "more-images"];
const LIMITS: Limits =
    Limits { time: Duration::from_secs(1800), clock: Clock::Wall, memory: None, output: 64 << 20 };

pub struct Cargo<'a> {
    pub folder: &'a GradesFolder,
    /// The files of a new starter.
    pub starter: &'a Tree,
    pub rustc: &'a Path,
}

/// All that rustc needs to compile an application with no cargo.
pub struct Libraries {
    /// It has the compiled libraries and nothing else, so a sandbox may read it.
    pub folder: TempFolder,
    /// The file of each crate that the application may use, by the name that it uses.
    pub crates: BTreeMap<String, PathBuf>,
    /// The master's build.rs, compiled.
    pub build_script: PathBuf,
}

impl Cargo<'_> {
    /// Builds the starter's libraries, under an application that does nothing. No student's file is in that.
    pub fn libraries(&self) -> Result<Libraries> {
        let mut project = self.starter.clone();
        project.retain(|path, _| [CARGO_FILE, LOCK_FILE, BUILD_SCRIPT].contains(&path.as_str()));
        project.insert(layout::RUST_MAIN.into(), b"fn main() {}".as_slice().into());
        project.insert(layout::join(SCENES, "none"), Default::default());
        let _lock = self.folder.wait_for_lock(IN_USE)?;
        let built = self.build(&project, &["--locked", "--verbose"])?;
        let last_lines: Vec<&str> = built.err.lines().rev().take(3).collect();
        ensure!(built.succeeded(), "cargo says: {}", last_lines.join(" "));

        let folder = TempFolder::new()?;
        let mut build_script = None;
        for artifact in artifacts_in(&built) {
            let target = &artifact["target"];
            let source = Path::new(target["src_path"].as_str().unwrap_or_default());
            let is_applications = source.ends_with(layout::join(PLACE, BUILD_SCRIPT));
            let is_library = target["crate_types"][0] != "bin";
            for file in
                artifact["filenames"].as_array().into_iter().flatten().filter_map(Value::as_str)
            {
                if is_applications {
                    build_script.get_or_insert(link_into(folder.path(), Path::new(file))?);
                } else if is_library {
                    link_into(folder.path(), Path::new(file))?;
                }
            }
        }

        // Some crates are built twice, once for build scripts. Only cargo's call of rustc says which is which.
        let call = built.err.lines().find(|line| line.contains("--crate-name glapp "));
        let mut crates = BTreeMap::new();
        for found in regex(r"--extern \W?(\w+)=.*?(lib\w+-\w+\.rlib)")
            .captures_iter(call.unwrap_or_default())
        {
            crates.insert(found[1].to_owned(), folder.path().join(&found[2]));
        }
        let build_script = build_script.filter(|_| !crates.is_empty());
        Ok(Libraries {
            folder,
            crates,
            build_script: build_script.context("cargo did not say what it built")?,
        })
    }

    /// Builds a student's project with its own Cargo.toml and build.rs, and with no sandbox. If that
    /// succeeds, the program is copied to `program`.
    pub fn build_trusted(&self, project: &Tree, program: &Path) -> Result<Finished> {
        let _lock = self.folder.wait_for_lock(IN_USE)?;
        let built = self.build(project, &[])?;
        if built.succeeded() {
            let path = self.folder.path(&format!("{PLACE}/{TARGET}/debug/glapp{EXE_SUFFIX}"));
            fs::copy(&path, program).map_err(|error| files::explain("copy", &path, &error))?;
        }
        Ok(built)
    }

    /// Puts the `project` in place of the last, and builds it. The libraries' files keep their dates, so
    /// cargo compiles those only once.
    fn build(&self, project: &Tree, flags: &[&str]) -> Result<Finished> {
        let top = std::path::absolute(self.folder.path(PLACE))?;
        for old in
            paths_in(&top).iter().filter(|path| !path.ends_with(CRATES) && !path.ends_with(TARGET))
        {
            let removed = fs::remove_file(old).or_else(|_| fs::remove_dir_all(old));
            removed.map_err(|error| files::explain("remove", old, &error))?;
        }
        let is_library = |path: &str| layout::is_under(path, CRATES);
        let libraries = self.starter.iter().filter(|(path, _)| is_library(path));
        for (path, file) in libraries.chain(project.iter().filter(|(path, _)| !is_library(path))) {
            self.folder.write(&layout::join(PLACE, path), file)?;
        }

        let mut cargo = Command::new(self.rustc.with_file_name("cargo"));
        cargo.current_dir(&top).env("RUSTC", self.rustc).env("CARGO_INCREMENTAL", "0");
        cargo.args(["build", "--bin=glapp", "--color=never", "--target-dir", TARGET]);
        cargo.args(["--message-format=json-render-diagnostics,json-diagnostic-short"]);
        cargo.args(["--features", &FEATURES.join(",")]).args(flags);
        child::run(&mut cargo, Vec::new(), LIMITS).context("cannot run cargo")
    }
}

/// Lists what cargo says that it has built, or has found built already.
fn artifacts_in(built: &Finished) -> Vec<Value> {
    let messages = serde_json::Deserializer::from_slice(&built.out).into_iter::<Value>();
    messages
        .map_while(Result::ok)
        .filter(|message| message["reason"] == "compiler-artifact")
        .collect()
}

/// Returns the new path.
fn link_into(folder: &Path, file: &Path) -> Result<PathBuf> {
    let link = folder.join(file.file_name().unwrap_or_default());
    if !link.exists() {
        files::link_or_copy(file, &link)?;
    }
    Ok(link)
}
