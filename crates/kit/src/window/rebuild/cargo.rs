//! Asking cargo for the same build as the running program's, and reading its errors.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use glsl::Diagnostic;
use glsl::diagnostic::Origin;
use serde_json::Value;

use super::restart;
use crate::BuiltWith;

/// Cargo keeps this file beside the programs that it builds.
const LOCK_FILE: &str = ".cargo-lock";

pub struct Cargo {
    top: PathBuf,
    /// Where cargo puts the program, such as target/debug/glapp.
    pub program: PathBuf,
    profile: String,
    target_folder: PathBuf,
    /// Whether the first build was given `--target`.
    has_target_flag: bool,
    with: BuiltWith,
}

impl Cargo {
    /// Returns `None` unless this program was built from the project at `top`, and is still where cargo
    /// put it. That place is `TARGET_FOLDER/PROFILE`, or `TARGET_FOLDER/TARGET/PROFILE`.
    pub fn find(top: &Path, with: BuiltWith) -> Option<Cargo> {
        let running = env::current_exe().ok()?;
        let folder = running.parent()?;
        let program = folder.join(format!("glapp{}", env::consts::EXE_SUFFIX));
        let is_in_place = running == program || restart::is_stand_in(&running);
        if !is_in_place || !folder.join(LOCK_FILE).exists() || !project::is_built_from(top) {
            return None;
        }
        let profile = match folder.file_name()?.to_str()? {
            "debug" => "dev".into(),
            other => other.into(),
        };
        let above = folder.parent()?;
        let has_target_flag = above.ends_with(with.target);
        let target_folder = if has_target_flag { above.parent()? } else { above }.to_owned();
        let top = Path::new(".").join(top);
        Some(Cargo { top, program, profile, target_folder, has_target_flag, with })
    }

    pub fn build_command(&self) -> Command {
        // `cargo run` leaves its own path in CARGO.
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        command.current_dir(&self.top);
        command.args(["build", "--quiet", "--message-format=json", "--color=never", "--bin=glapp"]);
        command.arg(format!("--profile={}", self.profile));
        command.arg("--no-default-features").arg(format!("--features={}", self.with.features));
        command.arg("--target-dir").arg(&self.target_folder);
        if self.has_target_flag {
            command.arg(format!("--target={}", self.with.target));
        }
        command
    }
}

/// What a build has said.
#[derive(Default)]
pub struct Report {
    /// All of it, as `cargo build` would have printed it.
    pub text: String,
    /// The compiler's errors.
    errors: Vec<Diagnostic>,
}

impl Report {
    /// Each message of the compiler's is a line of JSON. Cargo's own are plain text.
    pub fn read(output: &str, top: &Path) -> Report {
        let mut report = Report::default();
        for line in output.lines() {
            let Ok(json @ Value::Object(_)) = serde_json::from_str(line) else {
                report.text += &format!("{line}\n");
                continue;
            };
            let message = &json["message"];
            report.text += message["rendered"].as_str().unwrap_or_default();
            if message["level"] == "error" {
                report.errors.extend(error_in(message, top));
            }
        }
        report
    }

    /// Says why a build failed. The fault may have no line, as when Cargo.toml is broken or linking fails.
    pub fn into_errors(self) -> Vec<Diagnostic> {
        if !self.errors.is_empty() {
            return self.errors;
        }
        let from_error = &self.text[self.text.find("error").unwrap_or(0)..];
        vec![Diagnostic::error(format!("cargo cannot build your Rust.\n{}", from_error.trim()))]
    }
}

/// Returns `None` for a message that names no line.
fn error_in(message: &Value, top: &Path) -> Option<Diagnostic> {
    let mut span = message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    let mut words = message["message"].as_str()?.to_owned();
    if let Some(label) = span["label"].as_str().filter(|label| !label.is_empty()) {
        words += &format!(": {label}");
    }
    // For an error inside a macro, point at the macro's call.
    while span["expansion"]["span"].is_object() {
        span = &span["expansion"]["span"];
    }
    let origin = Origin {
        file: top.join(span["file_name"].as_str()?).into(),
        number: span["line_start"].as_u64()? as usize,
        text: span["text"][0]["text"].as_str().unwrap_or_default().into(),
        is_framework: false,
    };
    Some(Diagnostic::error(words).at(&origin, span["column_start"].as_u64()? as usize))
}
