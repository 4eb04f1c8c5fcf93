//! Telling what a map is from its file's name.

use std::path::{Path, PathBuf};

use crate::Kind;

/// Each kind's keywords, the best first. `None` is for the maps that glapp has no use for.
#[rustfmt::skip]
const KEYWORDS: [(Option<Kind>, &[&str]); 4] = [
    (Some(Kind::Color), &["basecolor", "color", "colour", "albedo", "diffuse", "diff", "dif", "col", "alb"]),
    (Some(Kind::Normal), &["normalgl", "normal", "normals", "norm", "nor", "nrm", "nrml", "nml", "nmap", "nm",
                           "ddn", "normaldx", "ddna"]),
    (Some(Kind::Height), &["displacement", "displace", "displ", "disp", "height", "hgt", "hmap", "depth", "bump",
                           "props"]),
    (None, &["rough", "roughness", "ao", "ambientocclusion", "occlusion", "occ", "arm", "orm", "metal",
             "metallic", "metalness", "spec", "specular", "gloss", "opacity", "emission", "emissive",
             "mask", "preview"]),
];

/// These count only at the end of a name, and after all the keywords.
#[rustfmt::skip]
const LETTERS: [(Option<Kind>, &[&str]); 4] = [
    (Some(Kind::Color), &["bc", "c", "d"]),
    (Some(Kind::Normal), &["n"]),
    (Some(Kind::Height), &["h"]),
    (None, &["r", "s", "m", "e"]),
];

/// These also name a stone or a workflow, as in `albedo_metal`. So they give way to any other keyword.
const WEAK: &[&str] = &["metal", "metalness", "rough", "specular"];

/// Before a keyword, these mark the map of another layer, as in `Detail_Normal`.
#[rustfmt::skip]
const LAYERS: &[&str] = &["clearcoat", "coat", "detail", "emission", "emissive", "scattering", "sheen", "spec",
                          "specular", "subsurface", "transmission"];

/// Words that mark a normal map as being in another space than the tangents'.
pub const OTHER_SPACES: &[&str] =
    &["object", "objectspace", "obj", "os", "world", "worldspace", "ws", "bent"];

/// Words that say how a normal map is stored, and nothing of what it shows.
const CONVENTIONS: &[&str] = &["gl", "opengl", "dx", "directx", "tangent", "space"];

/// The word that says what a file is.
#[derive(Clone, Copy)]
pub struct Keyword {
    pub kind: Option<Kind>,
    /// Its place among the keywords of its kind.
    pub rank: usize,
}

impl Keyword {
    /// Takes `normal`, and also `normalmap` and `normal2`.
    fn of(word: &str) -> Option<Keyword> {
        let bare = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
        Keyword::among(KEYWORDS, bare)
            .or_else(|| Keyword::among(KEYWORDS, bare.strip_suffix("map")?))
    }

    fn among(table: [(Option<Kind>, &[&str]); 4], word: &str) -> Option<Keyword> {
        table.into_iter().find_map(|(kind, keywords)| {
            Some(Keyword { kind, rank: keywords.iter().position(|&keyword| keyword == word)? })
        })
    }
}

/// A file's name, cut into words.
pub struct Name {
    pub path: PathBuf,
    pub words: Vec<String>,
    pub keyword: Option<Keyword>,
    /// How many words stand before the keyword.
    subject_length: usize,
}

impl Name {
    pub fn new(path: &Path) -> Name {
        let mut words = words_in(&path.file_stem().unwrap_or_default().to_string_lossy());
        if words.iter().all(|word| Keyword::of(word).is_none()) {
            words = words.iter().flat_map(|word| with_keyword_cut_off(word)).collect();
        }
        let (subject_length, keyword) =
            last_letter(&words).or_else(|| last_keyword(&words)).unzip();
        let subject_length = subject_length.unwrap_or(words.len());
        Name { path: path.into(), words, keyword, subject_length }
    }

    pub fn kind(&self) -> Option<Kind> {
        self.keyword?.kind
    }

    pub fn has_any(&self, wanted: &[&str]) -> bool {
        self.words.iter().any(|word| wanted.contains(&word.as_str()))
    }

    pub fn is_green_down(&self) -> bool {
        self.has_any(&["normaldx", "dx", "directx"]) || self.words.join(" ").contains("direct x")
    }

    pub fn is_of_other_layer(&self) -> bool {
        self.subject().iter().skip(1).rev().take(2).any(|word| LAYERS.contains(&word.as_str()))
    }

    /// Returns the words before the keyword, such as "rock 04" in rock_04_normal.
    pub fn subject(&self) -> &[String] {
        &self.words[..self.subject_length]
    }

    /// Returns the words that name its material. They are "lid" for lid_normal.png, for normal_lid.png
    /// and for lid/normal.png.
    pub fn material(&self) -> Vec<String> {
        let is_telling = |word: &String| {
            let is_convention = CONVENTIONS.contains(&&**word) || OTHER_SPACES.contains(&&**word);
            !is_convention && Keyword::of(word).is_none() && word != "map"
        };
        let folder = self.path.parent().and_then(Path::file_name).unwrap_or_default();
        let after = self.words.iter().skip(self.subject_length + 1).cloned().collect();
        for mut words in [self.subject().to_vec(), after] {
            words.retain(is_telling);
            if !words.is_empty() {
                return words;
            }
        }
        words_in(&folder.to_string_lossy())
    }

    /// Counts the first words that two subjects share, and then the shared words anywhere.
    pub fn likeness(&self, other: &Name) -> (usize, usize) {
        let leading = self.subject().iter().zip(other.subject()).take_while(|(a, b)| a == b);
        let plain_words = self.words.iter().filter(|word| Keyword::of(word).is_none());
        (leading.count(), plain_words.filter(|word| other.words.contains(word)).count())
    }
}

/// Cuts at each mark, and where a capital starts a word: `PBRStoneWall_2K` is pbr, stone, wall, 2k.
pub fn words_in(stem: &str) -> Vec<String> {
    let letters: Vec<char> = stem.chars().collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_small = index > 0 && letters[index - 1].is_lowercase();
        let leads_small = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (follows_small || leads_small) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.to_lowercase().split_whitespace().map(String::from).collect()
}

/// Cuts `stonenormal` in two. A short keyword ends too many ordinary words to count here.
fn with_keyword_cut_off(word: &str) -> Vec<String> {
    let mut cuts = word.char_indices().map(|(index, _)| word.split_at(index));
    match cuts.find(|(_, end)| end.len() >= 5 && Keyword::of(end).is_some()) {
        Some((start, end)) => vec![start.into(), end.into()],
        None => vec![word.into()],
    }
}

/// Finds one of the [`LETTERS`] at the end. A size such as `2k` may follow it, and so may `map`, as in
/// `Roof-NMap`. In `wall_normal_c` the letter only tells versions apart.
fn last_letter(words: &[String]) -> Option<(usize, Keyword)> {
    let is_telling = |(_, word): &(usize, &String)| {
        *word != "map" && !word.starts_with(|first: char| first.is_ascii_digit())
    };
    let mut from_end = words.iter().enumerate().filter(is_telling).rev();
    let (index, last) = from_end.next()?;
    let follows_keyword =
        from_end.next().is_some_and(|(at, word)| at > 0 && Keyword::of(word).is_some());
    let letter = Keyword::among(LETTERS, last).filter(|_| !follows_keyword)?;
    Some((index, Keyword { rank: 100 + letter.rank, ..letter }))
}

fn last_keyword(words: &[String]) -> Option<(usize, Keyword)> {
    let found =
        words.iter().enumerate().filter_map(|(index, word)| Some((index, Keyword::of(word)?)));
    let found: Vec<(usize, Keyword)> = found.collect();
    Some(match found[..] {
        // pebbles-norm-bump has both, and serves if there is no plain normal map.
        [.., (_, first), (index, last)]
            if (first.kind, last.kind) == (Some(Kind::Normal), Some(Kind::Height)) =>
        {
            (index, Keyword { rank: usize::MAX, ..first })
        }
        [.., (index, first), (last, _)] if WEAK.contains(&words[last].as_str()) => {
            (index, Keyword { rank: 200 + first.rank, ..first })
        }
        _ => *found.last()?,
    })
}
