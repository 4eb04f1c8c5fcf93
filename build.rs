//! Serves src/asset/embedded.rs.

use std::path::PathBuf;

fn main() {
    // Cargo notices a change to an embedded file, but not a new one.
    for folder in ["checks", "data", "instructor", "shaders", "src"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    // `cargo package` rewrites Cargo.toml, and keeps the one that a starter needs beside it.
    let project = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let original = Some(project.join("Cargo.toml.orig")).filter(|path| path.exists());
    let manifest = original.unwrap_or(project.join("Cargo.toml"));
    println!("cargo::rustc-env=GLAPP_MANIFEST={}", manifest.display());
}
