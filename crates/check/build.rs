//! Lists the source of glow and of glam, for src/checker/rust/libraries.rs to include. With those inside
//! the program, a task can be compiled wherever there is a rustc, with no cargo and no network.

use std::env;
use std::error::Error;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use walkdir::WalkDir;

/// A package that needs only those two. Asking about the whole workspace would download crates that this
/// build does not use.
const MANIFEST: &str = r#"
package = { name = "finder", edition = "2024" }
lib.path = "none.rs"
dependencies = { glam = { version = "0.34", default-features = false }, glow = "0.16" }
workspace = {}
"#;

/// What `cargo metadata` prints.
#[derive(Deserialize)]
struct Listing {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    manifest_path: PathBuf,
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let crates = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("..");
    fs::write(out.join("Cargo.toml"), MANIFEST)?;
    let _ = fs::copy(crates.join("../Cargo.lock"), out.join("Cargo.lock")); // for its versions
    let listing = list_packages(&out, &["--offline"]).or_else(|_| list_packages(&out, &[]))?;

    let (mut files, mut hasher) = (String::new(), DefaultHasher::new());
    let folders = [
        ("real", folder_of("glow", &listing)?),
        ("glam", folder_of("glam", &listing)?),
        ("glow", crates.join("glow")),
    ];
    for (name, folder) in folders {
        let source = folder.join("src");
        println!("cargo::rerun-if-changed={}", source.display());
        for entry in WalkDir::new(&source).sort_by_file_name() {
            let path = entry?.into_path();
            if path.extension().is_some_and(|ending| ending == "rs") {
                let inner = Path::new(name).join(path.strip_prefix(&source)?);
                (&inner, fs::read(&path)?).hash(&mut hasher);
                files += &format!("({inner:?}, include_bytes!({path:?})),\n");
            }
        }
    }
    Ok(fs::write(out.join("libraries.rs"), format!("({}, &[{files}])", hasher.finish()))?)
}

fn list_packages(folder: &Path, options: &[&str]) -> Result<Listing, Box<dyn Error>> {
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["metadata", "--format-version=1", "--filter-platform", &env::var("TARGET")?]);
    let listed =
        cargo.arg("--manifest-path").arg(folder.join("Cargo.toml")).args(options).output()?;
    if !listed.status.success() {
        return Err(String::from_utf8_lossy(&listed.stderr).into());
    }
    Ok(serde_json::from_slice(&listed.stdout)?)
}

fn folder_of(name: &str, listing: &Listing) -> Result<PathBuf, Box<dyn Error>> {
    let package = listing.packages.iter().find(|package| package.name == name);
    Ok(package.ok_or("cargo does not list glow and glam")?.manifest_path.with_file_name(""))
}
