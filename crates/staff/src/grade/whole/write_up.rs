//! What a project's write-up asks the marker to look at: its pictures, and views of its scenes.

use std::io::Cursor;
use std::path::Path;

use anyhow::Result;
use assets::{Image, codecs};
use check::Work;
use check::build_files::PICTURES;
use check::write_up::{MOST_PICTURES, missing_pictures};
use image::ImageReader;
use project::{files, start_of};

use super::Shown;
use crate::grade::exam::Picture;

const MOST_COMMANDS: usize = 100;
/// In pixels. A larger picture is made smaller, to keep the pages light.
const LONGEST_SIDE: u32 = 960;
const LARGEST_GIF: usize = 4 << 20;

/// The flags of `render` that the marker's picture does not follow.
const OUTPUT_FLAGS: [&str; 6] = ["-o", "--size", "--output", "--samples", "--orbit", "--frames"];

/// Lists the scene options of each `render` command in the text, and of each line that has `--scene`.
pub fn views_in(write_up: &str) -> Vec<String> {
    let mut views = Vec::new();
    let write_up = write_up.replace("\\\n", " "); // a command may go on in the next line
    let commands =
        write_up.lines().filter(|line| line.contains("--scene") || line.contains("render -o"));
    for line in commands.take(MOST_COMMANDS) {
        let line = start_of(line, 2000).replace(['`', '\'', '"'], " ");
        let words: Vec<&str> = line.trim_end_matches(['.', ' ']).split_whitespace().collect();
        // What comes before a bare `--` is for cargo.
        let start = words.iter().position(|word| *word == "--").unwrap_or(0);
        let words = &words[start..];
        let is_flag = |word: &str| word == "-o" || (word.starts_with("--") && word.len() > 2);
        // Keep each flag and its value, and none of the sentence around them.
        let mut kept = Vec::new();
        for (index, &word) in words.iter().enumerate() {
            if is_flag(word) && !OUTPUT_FLAGS.contains(&word) {
                let takes_value = !word.contains('=') && word != "--play";
                let value = words.get(index + 1).filter(|next| takes_value && !is_flag(next));
                kept.push(word);
                kept.extend(value.map(|value| value.trim_end_matches([',', '.', ';', ':', ')'])));
            }
        }
        if !views.contains(&kept.join(" ")) {
            views.push(kept.join(" "));
        }
    }
    views
}

/// Finds the pictures that the write-up names. One that cannot be shown comes with the reason.
pub fn pictures_in(write_up: &str, work: &Work) -> Vec<Shown> {
    let text = write_up.to_lowercase().replace("%20", " ");
    let name_of = |path: &str| path.rsplit('/').next().unwrap_or_default().to_lowercase();
    let mut paths: Vec<&String> = work.files.keys().chain(work.refused.keys()).collect();
    paths.retain(|path| {
        PICTURES.contains(&&*files::ending(Path::new(path))) && text.contains(&name_of(path))
    });

    let mut pictures = Vec::new();
    for path in paths.iter().take(MOST_PICTURES) {
        let for_page =
            |file| for_page(path, file).map_err(|error| format!("It cannot be shown: {error}"));
        pictures
            .push(Shown { name: path.to_string(), picture: work.file(path).and_then(for_page) });
    }
    for name in missing_pictures(write_up, work) {
        pictures.push(Shown { name, picture: Err("It is not in the project's folder.".into()) });
    }
    pictures
}

/// Makes a JPEG of a picture's file. A GIF stays as it is, so that it moves.
pub fn for_page(name: &str, file: &[u8]) -> Result<Picture> {
    if file.starts_with(b"GIF8") && file.len() <= LARGEST_GIF {
        return Ok(Picture::new(name, "gif", file));
    }
    // The reader refuses a picture that would take over 512 MB.
    let mut picture = ImageReader::new(Cursor::new(file)).with_guessed_format()?.decode()?;
    if picture.width().max(picture.height()) > LONGEST_SIDE {
        picture = picture.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    let size = [picture.width() as usize, picture.height() as usize];
    let picture = Image::from_bytes(size, 3, &picture.into_rgb8());
    Ok(Picture::new(name, "jpeg", &codecs::encode_jpeg(&picture)?))
}
