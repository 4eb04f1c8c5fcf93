//! The course's maps as students get them: renamed to the pebbles' names, which the tasks' code uses.

use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Result, ensure};
use assets::pebbles::{COLOR_FILE, HEIGHT_FILE, NORMAL_FILE};
use assets::{Image, Kind, formats, netpbm, pebbles};
use check::submission::MOST_DATA_BYTES;
use project::layout::DATA;
use project::{Folder, Term, Tree, layout};

pub fn usual_paths() -> [String; 3] {
    [COLOR_FILE, NORMAL_FILE, HEIGHT_FILE].map(|name| layout::join(DATA, name))
}

/// Tells whether students have one of the three maps at `path`.
pub fn is_usual(path: &str) -> bool {
    usual_paths().iter().any(|usual| usual == path)
}

/// Returns the three maps as binary PPMs, and each packed file that a task asks for, by their paths.
pub fn of_course(master: &Folder, term: &Term) -> Result<Tree> {
    let mut maps = Tree::new();
    let mut read = |name: &str, kind: Kind| -> Result<Image> {
        let source = layout::join(DATA, term.look.in_place_of(name));
        let mut file = master.read(&source)?;
        let image = formats::decode(&file, &master.path(&source), Some(kind))?;
        if !file.starts_with(b"P6") {
            file = formats::encode(&image, Path::new(name))?.into();
        }
        maps.insert(layout::join(DATA, name), file);
        Ok(image)
    };
    read(COLOR_FILE, Kind::Color)?;
    let packed = Image::pack(&read(NORMAL_FILE, Kind::Normal)?, &read(HEIGHT_FILE, Kind::Height)?);
    for path in term.tasks().filter_map(|task| task.packed_file.as_ref()) {
        maps.insert(path.clone(), netpbm::encode_pam(&packed).into());
    }
    Ok(maps)
}

/// Tells whether any of the three maps among `files` is not the one that glapp comes with.
pub fn are_own(files: &Tree) -> Result<bool> {
    // They take a while to generate, and `hand-out` may ask for each student.
    static OURS: LazyLock<[(&str, Image); 4]> = LazyLock::new(|| pebbles::generate(pebbles::SEED));
    for (name, ours) in OURS.iter() {
        let path = layout::join(DATA, name);
        let Some(file) = files.get(&path).filter(|_| is_usual(&path)) else { continue };
        let theirs = formats::decode(file, Path::new(&path), None)?;
        // Another system may round a few samples the other way.
        let pairs = ours.samples.iter().zip(&theirs.samples);
        let unlike = pairs.filter(|(ours, theirs)| ours.abs_diff(**theirs) > 1).count();
        if ours.size() != theirs.size() || unlike > ours.samples.len() / 1000 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Fails if the grader could not read a student's packed file, and the maps that it is judged by.
pub fn ensure_gradable(files: &Tree, packed_file: &str) -> Result<()> {
    let counted = files.iter().filter(|(path, _)| is_usual(path) || *path == packed_file);
    let bytes: usize = counted.map(|(_, file)| file.len()).sum();
    ensure!(
        bytes <= MOST_DATA_BYTES,
        "the three maps and {packed_file} take {} MB uncompressed, and the grader reads \
         {} MB of them. Scale them to 1024 on a side.",
        bytes >> 20,
        MOST_DATA_BYTES >> 20
    );
    Ok(())
}
