//! Lists the master's files for src/lib.rs to include.

#[allow(dead_code)]
#[path = "../project/src/layout.rs"]
mod layout;

use std::env;
use std::error::Error;
use std::path::PathBuf;

use walkdir::{DirEntry, WalkDir};

fn main() -> Result<(), Box<dyn Error>> {
    let this_crate = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let project = this_crate.ancestors().nth(2).ok_or("this crate is not in a master")?;
    let names = layout::CONTENTS.iter().chain(layout::MASTER_EXTRAS);
    let mut places: Vec<PathBuf> = names.map(|name| project.join(name)).collect();
    for assignment in std::fs::read_dir(project.join(layout::ASSIGNMENTS))? {
        places.push(project.join(assignment?.file_name()).with_extension("txt")); // its sample write-up
    }
    places.retain(|place| place.exists());
    places.sort();

    let mut list = String::new();
    for place in places {
        // Cargo notices a change to an included file by itself, but not a new file.
        println!("cargo::rerun-if-changed={}", place.display());
        let walk = WalkDir::new(place).sort_by_file_name().into_iter();
        let is_litter = |at: &DirEntry| layout::is_litter(&at.file_name().to_string_lossy());
        for entry in walk.filter_entry(|at| at.depth() == 0 || !is_litter(at)) {
            let path = entry?.into_path();
            let name = path.strip_prefix(project)?.to_string_lossy().replace('\\', "/");
            if path.is_file() {
                list += &format!("({name:?}, include_bytes!({path:?})),\n");
            }
        }
    }
    std::fs::write(PathBuf::from(env::var("OUT_DIR")?).join("files.rs"), format!("&[{list}]"))?;
    Ok(())
}
