//! Cargo runs this before it compiles src/. It lists the files in src/scenes/, so that adding a scene only
//! adds a file. Each is a module, and each that has a `pub fn open` is a scene.
//!
//! It also tells the program how it was built, so that the window can ask cargo for the same build again.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/scenes");
    println!("cargo::rustc-env=GLAPP_FEATURES={}", env::var("CARGO_CFG_FEATURE")?);
    println!("cargo::rustc-env=GLAPP_TARGET={}", env::var("TARGET")?);

    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("src").join("scenes");
    let mut paths: Vec<_> = fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.sort();

    let (mut modules, mut scenes) = (String::new(), String::new());
    for path in paths {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some(stem) = file_name.strip_suffix(".rs") else { continue };
        let (module, name) = (stem.replace('-', "_"), stem.replace('_', "-"));
        // Pass over an editor's backup, and a file such as `mine copy.rs`.
        let is_word = module.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        if !is_word || !module.starts_with(char::is_alphabetic) {
            continue;
        }
        modules += &format!("#[path = {path:?}] pub mod r#{module};\n");
        if String::from_utf8_lossy(&fs::read(&path)?).contains("\npub fn open(") {
            scenes += &format!("({name:?}, r#{module}::open), ");
        }
    }
    let code = format!("{modules}pub const ALL: &[(&str, kit::Open)] = &[{scenes}];");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("scenes.rs"), code)?)
}
