//! Checking the packed map that a student made.

use std::path::Path;

use super::Status;
use crate::asset::image::Image;
use crate::asset::{formats, pebbles};
use crate::course::submission::Work;

pub fn check(work: &Work, path: &str) -> (Status, String) {
    let [normal, height] =
        [pebbles::NORMAL_FILE, pebbles::HEIGHT_FILE].map(|name| format!("data/{name}"));
    let cure = format!("Make it: cargo run -- pack {normal} {height} -o {path}");
    let read = |path: &str| {
        // These hold their pixels uncompressed, so a small file cannot take much memory.
        if !matches!(work.file(path)?, [b'P', b'5'..=b'7', ..]) {
            return Err(format!("{path} is not a binary PPM or PAM."));
        }
        let image = formats::decode(work.file(path)?, Path::new(path));
        image.map(|image| image.rescaled(255)).map_err(|error| format!("{error:#}"))
    };
    let compare = || {
        let (packed, normal, height) = (read(path)?, read(&normal)?, read(&height)?);
        let size = |image: &Image| (image.width, image.height);
        if !work.file(path)?.starts_with(b"P7") || packed.channels != 4 {
            return Err(format!("{path} is not an RGB_ALPHA PAM."));
        }
        if size(&packed) != size(&normal) || size(&packed) != size(&height) {
            return Err(format!("{path} is not the size of the two maps."));
        }
        let expected = Image::pack(&normal, &height).samples;
        match packed
            .samples
            .iter()
            .zip(expected)
            .position(|(found, expected)| found.abs_diff(expected) > 1)
        {
            None => Ok(()),
            Some(index) if index % 4 == 3 => {
                Err(format!("The alpha of {path} is not the height map."))
            }
            Some(_) => Err(format!("The colours of {path} are not the normal map.")),
        }
    };
    match compare() {
        Ok(()) => (Status::Pass, String::new()),
        Err(fault) if work.files.contains_key(path) || work.refused.contains_key(path) => {
            (Status::Fail, format!("{fault} {cure}"))
        }
        Err(_) => (Status::Todo, format!("{path} is not made yet. {cure}")),
    }
}
