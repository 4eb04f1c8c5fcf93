//! Checking the packed map that a student made.

use std::path::Path;

use anyhow::{Error, Result, ensure};
use assets::{Image, formats, pebbles};
use project::layout::DATA;
use project::{Task, layout};

use crate::verdict::FIRST_FILE_SHARE;
use crate::{Status, Verdict, Work};

const LEAST_SIDE: usize = 64;

/// Returns the paths of the normal map and the height map that it is made from.
pub fn ingredients() -> [String; 2] {
    [pebbles::NORMAL_FILE, pebbles::HEIGHT_FILE].map(|name| layout::join(DATA, name))
}

pub fn check(task: &Task, work: &Work, path: &str) -> Verdict {
    let cure = format!("Make it: {}", pebbles::command_to_pack(path));
    if !work.has(path) {
        return Verdict::new(task, Status::Todo, format!("{path} is not made yet. {cure}"));
    }
    for needed in ingredients().iter().map(String::as_str).chain([path]) {
        if work.lfs_pointers.contains(needed)
            && let Err(why) = work.file(needed)
        {
            return Verdict::new(task, Status::NotRun, why);
        }
    }
    if let Err(fault) = ensure_real_maps(work) {
        return Verdict::new(task, Status::Fail, format!("{fault:#} Restore the maps from git."));
    }
    match compare(work, path) {
        Ok(()) => Verdict::new(task, Status::Pass, ""),
        Err(fault) => {
            let mut verdict = Verdict::new(task, Status::Fail, format!("{fault:#} {cure}"));
            verdict.give_share(FIRST_FILE_SHARE);
            verdict
        }
    }
}

/// Fails for maps that are too small or too plain for packing them to show anything.
fn ensure_real_maps(work: &Work) -> Result<()> {
    for path in ingredients() {
        let map = read(work, &path)?;
        let is_varied = map.pixels().any(|pixel| Some(pixel) != map.pixels().next());
        let is_real = map.width.min(map.height) >= LEAST_SIDE && is_varied;
        ensure!(is_real, "{path} is under {LEAST_SIDE} pixels on a side, or all one colour.");
    }
    Ok(())
}

fn compare(work: &Work, path: &str) -> Result<()> {
    let [normal, height] = ingredients();
    let (packed, normal, height) = (read(work, path)?, read(work, &normal)?, read(work, &height)?);
    let is_pam = work.file(path).is_ok_and(|file| file.starts_with(b"P7"));
    ensure!(is_pam && packed.channels == 4, "{path} is not an RGB_ALPHA PAM.");
    ensure!(packed.size() == normal.size(), "{path} is not the size of the normal map.");
    for (found, expected) in packed.pixels().zip(Image::pack(&normal, &height).pixels()) {
        let is_near = |channel: usize| found[channel].abs_diff(expected[channel]) <= 1;
        ensure!((0..3).all(is_near), "The colours of {path} are not the normal map.");
        ensure!(is_near(3), "The alpha of {path} is not the height map.");
    }
    Ok(())
}

/// Reads only formats that hold their pixels uncompressed, so a small file cannot take much memory.
fn read(work: &Work, path: &str) -> Result<Image> {
    let file = work.file(path).map_err(Error::msg)?;
    ensure!(matches!(file, [b'P', b'5'..=b'7', ..]), "{path} is not a binary PPM or PAM.");
    Ok(formats::decode(file, Path::new(path), None)?.rescaled(255))
}
