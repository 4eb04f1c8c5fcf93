//! Lists the master's files for src/project/embedded.rs to include.

#[allow(dead_code)]
#[path = "src/project/layout.rs"]
mod layout;

use std::env;
use std::error::Error;
use std::path::PathBuf;

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_EMBEDDED_SOLUTION").is_none() {
        return Ok(());
    }
    let project = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut list = String::new();
    for place in layout::CONTENTS {
        // Cargo notices a change to an included file by itself, but not a new file.
        println!("cargo::rerun-if-changed={place}");
        let walk = WalkDir::new(project.join(place)).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|at| !layout::is_litter(&at.file_name().to_string_lossy())) {
            let mut path = entry?.into_path();
            let name = path.strip_prefix(&project)?.to_string_lossy().replace('\\', "/");
            // `cargo package` rewrites Cargo.toml, and keeps the one that a starter needs beside it.
            let original = path.with_added_extension("orig");
            if name == layout::CARGO_FILE && original.exists() {
                path = original;
            }
            if path.is_file() {
                list += &format!("({name:?}, include_bytes!({path:?})),\n");
            }
        }
    }
    std::fs::write(PathBuf::from(env::var("OUT_DIR")?).join("embedded.rs"), format!("&[{list}]"))?;
    Ok(())
}
