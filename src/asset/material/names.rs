//! Finding a folder's maps by the names that ambientCG, Poly Haven, 3dtextures.me and this course use.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use walkdir::WalkDir;

use super::conventions::{Green, White};
use super::recipe::{Recipe, Source};
use crate::asset::{files, formats};
use crate::assignment::Kind;

/// Each kind's words, the best first. `None` is for the maps that glapp has no use for.
#[rustfmt::skip]
const WORDS: [(Option<Kind>, &[&str]); 4] = [
    (Some(Kind::Color), &["basecolor", "color", "colour", "albedo", "diffuse", "diff", "col"]),
    (Some(Kind::Normal), &["normalgl", "normal", "normals", "normalmap", "norm", "nor", "nrm", "normaldx"]),
    (Some(Kind::Height), &["displacement", "disp", "height", "heightmap", "depth", "bump", "props"]),
    (None, &["rough", "roughness", "ao", "ambientocclusion", "occlusion", "occ", "arm", "orm", "metal",
             "metallic", "metalness", "spec", "specular", "gloss", "opacity", "emission", "emissive",
             "mask", "preview"]),
];

/// The formats that can be read, the most faithful first.
const ENDINGS: &[&str] = &["png", "ppm", "pgm", "pnm", "pam", "tga", "dds", "jpg", "jpeg", "pbm"];

struct Named {
    path: PathBuf,
    words: Vec<String>,
    /// Which of [`WORDS`] the last telling word is in, and where among them.
    role: Option<(Option<Kind>, usize)>,
}

impl Named {
    fn new(path: &Path) -> Named {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let words: Vec<String> =
            stem.split(|letter: char| !letter.is_alphanumeric()).map(Into::into).collect();
        let mut roles = words.iter().rev().filter_map(|word| role_of(word));
        let role = match (roles.next(), roles.next()) {
            // pebbles-norm-bump has both, and serves if there is no plain normal map.
            (Some((Some(Kind::Height), _)), Some((Some(Kind::Normal), _))) => {
                Some((Some(Kind::Normal), usize::MAX))
            }
            (last, _) => last,
        };
        Named { path: path.into(), words, role }
    }

    fn says(&self, any: &[&str]) -> bool {
        self.words.iter().any(|word| any.contains(&&**word))
    }

    fn is_green_down(&self) -> bool {
        self.says(&["normaldx", "dx", "directx"])
    }

    /// How many first words, and then how many words in all, two names share.
    fn kinship(&self, other: &Named) -> (usize, usize) {
        let leading =
            self.subject().iter().zip(other.subject()).take_while(|(a, b)| a == b).count();
        (
            leading,
            self.words
                .iter()
                .filter(|word| role_of(word).is_none() && other.words.contains(word))
                .count(),
        )
    }

    /// The words before the last telling one.
    fn subject(&self) -> &[String] {
        &self.words[..self
            .words
            .iter()
            .rposition(|word| role_of(word).is_some())
            .unwrap_or(self.words.len())]
    }
}

fn role_of(word: &str) -> Option<(Option<Kind>, usize)> {
    WORDS
        .iter()
        .find_map(|(kind, known)| Some((*kind, known.iter().position(|known| *known == word)?)))
}

/// What a file's name says that it is.
pub fn kind_of(path: &Path) -> Option<Kind> {
    Named::new(path).role?.0
}

/// The material in a folder, or the one that a file belongs to.
pub fn find(place: &Path) -> Result<Recipe> {
    let is_file =
        place.metadata().map_err(|error| files::explain("open", place, &error))?.is_file();
    let folder = if is_file {
        place.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
    } else {
        place
    };
    // Poly Haven keeps them one folder down.
    let walk = WalkDir::new(folder)
        .max_depth(if is_file { 1 } else { 2 })
        .sort_by_file_name()
        .into_iter()
        .flatten();
    let rank = |path: &Path| ENDINGS.iter().position(|ending| *ending == formats::ending(path));
    let images = walk.filter(|entry| {
        rank(entry.path()).is_some() && !entry.file_name().to_string_lossy().starts_with('.')
    });
    let all: Vec<Named> = images.map(|entry| Named::new(entry.path())).collect();

    let given = is_file.then(|| Named::new(place));
    let best = |kind: Kind, relative: Option<&Named>| {
        let is_given = |one: &Named| is_file && one.path.file_name() == place.file_name();
        let is_related = |one: &&Named| {
            given.as_ref().is_none_or(|given| {
                one.kinship(given).0 > 0
                    || is_given(one)
                    || one.subject().is_empty() && given.subject().is_empty()
            })
        };
        let candidates = all
            .iter()
            .filter(is_related)
            .filter(|one| one.role.is_some_and(|(found, _)| found == Some(kind)));
        candidates.min_by_key(|one| {
            let kinship = relative.map(|relative| one.kinship(relative));
            (
                !is_given(one),
                Reverse(kinship),
                one.path.components().count(),
                one.is_green_down(),
                one.role.map(|(_, rank)| rank),
                rank(&one.path),
            )
        })
    };
    let normal = best(Kind::Normal, given.as_ref());
    let height = best(Kind::Height, given.as_ref().or(normal));
    let relative = given.as_ref().or(normal).or(height);
    // The course's colour map is the bare name that the others add to.
    let is_bare = |one: &&Named| {
        one.role.is_none()
            && relative.is_some_and(|relative| relative.words.starts_with(&one.words))
    };
    let color = best(Kind::Color, relative).or(all.iter().find(is_bare));
    ensure!(
        color.or(normal).or(height).is_some(),
        "{} has no image whose name says color, normal or height. Unzip it, or name the maps with --color, --normal and --height.",
        place.display()
    );

    let source = |named: Option<&Named>| Some(Source::File(named?.path.clone()));
    Ok(Recipe {
        color: source(color),
        normal: source(normal),
        height: source(height),
        is_whole: true,
        alpha_is_height: true,
        green: if normal.is_some_and(Named::is_green_down) { Green::Down } else { Green::Auto },
        white: if height.is_some_and(|height| height.says(&["depth"])) {
            White::Deep
        } else {
            White::Auto
        },
        is_fixed: false,
    })
}
