//! Finding a folder's maps by the names that ambientCG, Poly Haven, 3dtextures.me and this course use.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use walkdir::WalkDir;

use super::choices::{Green, White};
use super::recipe::{Location, Recipe};
use crate::assignment::Kind;
use crate::project::files;

/// Each kind's keywords, the best first. `None` is for the maps that glapp has no use for.
#[rustfmt::skip]
const KEYWORDS: [(Option<Kind>, &[&str]); 4] = [
    (Some(Kind::Color), &["basecolor", "color", "colour", "albedo", "diffuse", "diff", "col"]),
    (Some(Kind::Normal), &["normalgl", "normal", "normals", "normalmap", "norm", "nor", "nrm", "normaldx"]),
    (Some(Kind::Height), &["displacement", "disp", "height", "heightmap", "depth", "bump", "props"]),
    (None, &["rough", "roughness", "ao", "ambientocclusion", "occlusion", "occ", "arm", "orm", "metal",
             "metallic", "metalness", "spec", "specular", "gloss", "opacity", "emission", "emissive",
             "mask", "preview"]),
];

/// The formats that can be read, the most faithful first.
const ENDINGS: &[&str] = &["png", "ppm", "pgm", "pnm", "pam", "tga", "dds", "jpg", "jpeg", "pbm"];

/// One of [`KEYWORDS`].
#[derive(Clone, Copy)]
struct Keyword {
    kind: Option<Kind>,
    /// Its place among the keywords of its kind.
    rank: usize,
}

impl Keyword {
    fn of(word: &str) -> Option<Keyword> {
        for (kind, keywords) in KEYWORDS {
            if let Some(rank) = keywords.iter().position(|&keyword| keyword == word) {
                return Some(Keyword { kind, rank });
            }
        }
        None
    }
}

/// A file's name, cut into words.
struct Name {
    path: PathBuf,
    words: Vec<String>,
    /// The last keyword among them, which says what the file is.
    keyword: Option<Keyword>,
}

impl Name {
    fn new(path: &Path) -> Name {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let words: Vec<String> =
            stem.split(|letter: char| !letter.is_alphanumeric()).map(String::from).collect();
        let keywords: Vec<Keyword> = words.iter().filter_map(|word| Keyword::of(word)).collect();
        let keyword = match keywords[..] {
            // pebbles-norm-bump has both, and serves if there is no plain normal map.
            [.., first, last]
                if (first.kind, last.kind) == (Some(Kind::Normal), Some(Kind::Height)) =>
            {
                Some(Keyword { rank: usize::MAX, ..first })
            }
            _ => keywords.last().copied(),
        };
        Name { path: path.into(), words, keyword }
    }

    fn kind(&self) -> Option<Kind> {
        self.keyword?.kind
    }

    fn has_any(&self, wanted: &[&str]) -> bool {
        self.words.iter().any(|word| wanted.contains(&word.as_str()))
    }

    fn is_green_down(&self) -> bool {
        self.has_any(&["normaldx", "dx", "directx"])
    }

    /// Returns the words before the last keyword, such as "rock 04" in rock_04_normal.
    fn subject(&self) -> &[String] {
        let last_keyword = self.words.iter().rposition(|word| Keyword::of(word).is_some());
        &self.words[..last_keyword.unwrap_or(self.words.len())]
    }

    /// Counts the first words that two subjects share, and then the shared words anywhere.
    fn likeness(&self, other: &Name) -> (usize, usize) {
        let leading = self.subject().iter().zip(other.subject()).take_while(|(a, b)| a == b);
        let plain_words = self.words.iter().filter(|word| Keyword::of(word).is_none());
        (leading.count(), plain_words.filter(|word| other.words.contains(word)).count())
    }

    fn is_same_file(&self, other: &Name) -> bool {
        self.path.file_name() == other.path.file_name()
    }

    fn is_of_same_material(&self, other: &Name) -> bool {
        self.is_same_file(other) || self.subject().first() == other.subject().first()
    }

    fn location(&self) -> Location {
        Location::File(self.path.clone())
    }
}

/// Returns what a file's name says that it is.
pub fn kind_of(path: &Path) -> Option<Kind> {
    Name::new(path).kind()
}

/// Finds the material in a folder, or the one that a file belongs to.
pub fn find(place: &Path) -> Result<Recipe> {
    let metadata = place.metadata().map_err(|error| files::explain("open", place, &error))?;
    let given = metadata.is_file().then(|| Name::new(place));
    let given = given.as_ref();
    let images = match given {
        Some(_) => images_in(files::folder_of(place), 1),
        None => images_in(place, 2), // Poly Haven keeps them one folder down
    };

    let normal = best(&images, Kind::Normal, given, given);
    let height = best(&images, Kind::Height, given, given.or(normal));
    let relative = given.or(normal).or(height);
    let color = best(&images, Kind::Color, given, relative).or_else(|| {
        // The course's colour map has the bare name that the others add to.
        let words = &relative?.words;
        images.iter().find(|image| image.keyword.is_none() && words.starts_with(&image.words))
    });
    ensure!(
        color.or(normal).or(height).is_some(),
        "{} has no image whose name says color, normal or height. Unzip it, or name the maps with \
         --color, --normal and --height.",
        place.display()
    );

    Ok(Recipe {
        color: color.map(Name::location),
        normal: normal.map(Name::location),
        height: height.map(Name::location),
        is_whole: true,
        alpha_is_height: true,
        green: normal.is_some_and(Name::is_green_down).then_some(Green::Down),
        white: height.is_some_and(|name| name.has_any(&["depth"])).then_some(White::Deep),
        is_fixed: false,
    })
}

fn images_in(folder: &Path, depth: usize) -> Vec<Name> {
    let mut images = Vec::new();
    for entry in WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter().flatten() {
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        if !is_hidden && format_rank(entry.path()).is_some() {
            images.push(Name::new(entry.path()));
        }
    }
    images
}

fn format_rank(path: &Path) -> Option<usize> {
    let ending = files::ending(path);
    ENDINGS.iter().position(|&known| known == ending)
}

/// Chooses the image of a kind. It must go with the file that the user has `given`, if any, and
/// should be named like `relative`, a map that is already chosen.
fn best<'a>(
    images: &'a [Name],
    kind: Kind,
    given: Option<&Name>,
    relative: Option<&Name>,
) -> Option<&'a Name> {
    let is_candidate = |image: &&Name| {
        image.kind() == Some(kind) && given.is_none_or(|given| image.is_of_same_material(given))
    };
    // The least wins, and each line only breaks the ties of those above it.
    images.iter().filter(is_candidate).min_by_key(|image| {
        (
            Reverse(given.is_some_and(|given| image.is_same_file(given))),
            Reverse(relative.map(|relative| image.likeness(relative))),
            image.path.components().count(),
            image.is_green_down(),
            image.keyword.map(|keyword| keyword.rank),
            format_rank(&image.path),
        )
    })
}
