//! The maps that a student's packed file is judged by, if they did not hand them in.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use assets::{formats, pebbles};
use check::Course;
use check::checker::packed;
use check::work::Work;
use project::folder::Tree;
use project::layout::{self, DATA};

/// The pebbles of each seed, which take a while to generate.
#[derive(Default)]
pub struct HandedOutMaps(Mutex<BTreeMap<u64, Tree>>);

impl HandedOutMaps {
    /// Adds the maps that `work` lacks, from the pebbles' `seed` or else from the `usual` work.
    /// Returns their paths.
    pub fn fill_in(
        &self,
        work: &mut Work,
        seed: Option<u64>,
        course: &Course,
        usual: &Work,
    ) -> Result<Vec<String>> {
        let mut missing = packed::ingredients().to_vec();
        let is_needed = course.assigned().any(|task| task.packed_file.is_some());
        missing.retain(|path| is_needed && !work.files.contains_key(path));

        let seed = seed.or(course.term.seed);
        let mut generated = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for path in &missing {
            let files = match seed.filter(|&seed| seed != pebbles::SEED) {
                None => &usual.files,
                Some(seed) if generated.contains_key(&seed) => &generated[&seed],
                Some(seed) => generated.entry(seed).or_insert(seeded(seed)?),
            };
            work.add(path, files.get(path).cloned().unwrap_or_default());
        }
        Ok(missing)
    }
}

/// Returns the pebbles of another seed, by their paths.
pub fn seeded(seed: u64) -> Result<Tree> {
    let mut maps = Tree::new();
    for (name, image) in pebbles::generate(seed) {
        maps.insert(layout::join(DATA, name), formats::encode(&image, Path::new(name))?.into());
    }
    Ok(maps)
}
