//! The maps that a student's packed file is judged by, if they did not hand them in.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use assets::{formats, pebbles};
use check::checker::packed;
use check::{Course, Work};
use project::layout::DATA;
use project::{Tree, layout};

/// Adds the maps that `work` lacks, and returns their paths. They are the pebbles of `seed` or, for
/// the usual seed, those in the `usual` work.
pub fn fill_in(
    work: &mut Work,
    seed: Option<u64>,
    course: &Course,
    usual: &Work,
) -> Result<Vec<String>> {
    let mut missing = packed::ingredients().to_vec();
    let is_needed = course.assigned().any(|task| task.packed_file.is_some());
    missing.retain(|path| is_needed && !work.files.contains_key(path));

    for path in &missing {
        let files = match seed.or(course.term.seed) {
            None | Some(pebbles::SEED) => &usual.files,
            Some(seed) => &seeded(seed)?,
        };
        work.add(path, files.get(path).cloned().unwrap_or_default());
    }
    Ok(missing)
}

/// Returns the pebbles of a seed, by their paths. They take a while to generate, so they are cached.
pub fn seeded(seed: u64) -> Result<Tree> {
    static CACHE: Mutex<BTreeMap<u64, Tree>> = Mutex::new(BTreeMap::new());
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(maps) = cache.get(&seed) {
        return Ok(maps.clone());
    }
    let mut maps = Tree::new();
    for (name, image) in pebbles::generate(seed) {
        maps.insert(layout::join(DATA, name), formats::encode(&image, Path::new(name))?.into());
    }
    cache.insert(seed, maps.clone());
    Ok(maps)
}
