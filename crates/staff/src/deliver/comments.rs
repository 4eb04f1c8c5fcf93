//! Looking through a marker's comment for what its student should not read: a line of a solution,
//! the secret seed, or a classmate's name. A whole team reads a comment on its work, so that may name no member
//! either. glapp's own messages need no check, since they come from the
//! public cases alone.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use glsl::bare_code;
use project::layout::HANDOUT_FILE;
use project::words::words;
use project::{layout, text};

use crate::grade::{Book, Grade, Override};
use crate::master::{Master, files_of};
use crate::starter::leaks;

const MOST_WORDS_IN_A_NAME: usize = 6;

/// The part of a [`CommentFilter`] that comes from the master, and is the same for every class.
pub struct Secrets {
    /// The lines of every solution, without blanks, and without the `;` or the brace that ends them.
    lines: Vec<String>,
    /// The handouts' words, such as "ray" and "lambert". A student may have one for a name.
    course_words: BTreeSet<String>,
}

pub struct CommentFilter<'a> {
    secrets: &'a Secrets,
    book: &'a Book,
    seed: String,
    /// The ids of the students who have each name. A single proper noun keeps its capitals, and any
    /// other name is its words in lower case.
    owners: BTreeMap<String, BTreeSet<&'a String>>,
    /// Each student's id, by its words in lower case.
    ids: BTreeMap<String, &'a String>,
}

pub struct Objection {
    /// Such as "quotes a solution".
    pub reason: String,
    /// Whether it is only a name that is also one of the course's words. That stops no hand-back.
    pub may_be_chance: bool,
}

impl Secrets {
    pub fn of(master: &Master) -> Result<Secrets> {
        let (term, mut lines) = (&master.course.term, Vec::new());
        for (task, file) in files_of(term.tasks()) {
            for piece in leaks::revealing_pieces(master, task, file)? {
                lines.push(bare_code(&piece).trim_end_matches([';', ',', '{', '}']).to_owned());
            }
        }
        let mut course_words = BTreeSet::new();
        for folder in term.all().filter_map(|assignment| assignment.folder.as_ref()) {
            let handout =
                master.folder.read(&layout::join(folder, HANDOUT_FILE)).unwrap_or_default();
            course_words.extend(words(&text::decode(&handout)));
        }
        Ok(Secrets { lines, course_words })
    }
}

impl<'a> CommentFilter<'a> {
    pub fn new(
        secrets: &'a Secrets,
        book: &'a Book,
        grades: &'a [Grade],
    ) -> Result<CommentFilter<'a>> {
        let (mut owners, mut ids) = (BTreeMap::<String, BTreeSet<&String>>::new(), BTreeMap::new());
        for grade in grades {
            for name in written_names(book, grade) {
                owners.entry(name).or_default().insert(&grade.id);
            }
            // A short word or a small number would be found in many a comment by chance.
            let id = words(&grade.id).join(" ");
            if id.len() > 3 || (id.contains(char::is_numeric) && id.contains(char::is_alphabetic)) {
                ids.insert(id, &grade.id);
            }
        }
        Ok(CommentFilter { secrets, book, seed: book.folder.seed()?.to_string(), owners, ids })
    }

    /// Says why the student should perhaps not read an override's comment, unless its marker has insisted.
    pub fn objection(&self, grade: &Grade, one: &Override) -> Option<Objection> {
        let comment = one.typed_words().filter(|_| !one.insisted)?;
        let bare: String = comment.split_whitespace().collect();
        let is_their_own = |line: &String| {
            let Some(exhibits) = self.book.exhibits(grade) else { return false };
            exhibits.code.values().any(|text| bare_code(text).contains(line))
        };
        if bare.contains(&self.seed)
            || self.secrets.lines.iter().any(|line| bare.contains(line) && !is_their_own(line))
        {
            let reason = "quotes a solution, or the secret seed".into();
            return Some(Objection { reason, may_be_chance: false });
        }

        // A name that this student also has is allowed, unless their partners will read it too.
        let is_for_team = one.is_shared(self.book.rubric()) && grade.team.is_some();
        let is_reader = |id: &&String| **id == grade.id && !is_for_team;
        let is_anothers = |name: &String| {
            self.ids.get(name).is_some_and(|id| !is_reader(id))
                || self.owners.get(name).is_some_and(|ids| !ids.iter().any(is_reader))
        };
        let whom = if is_for_team { "one student to their whole team" } else { "another student" };
        let (all_words, mut names) = (words(comment), proper_nouns(comment));
        for length in 1..=MOST_WORDS_IN_A_NAME {
            names.extend(all_words.windows(length).map(|some| some.join(" ")));
        }
        let objection = |name: String| Objection {
            may_be_chance: self.secrets.course_words.contains(&name.to_lowercase()),
            reason: format!("names {whom} ({name})"),
        };
        names.into_iter().filter(is_anothers).map(objection).min_by_key(|one| one.may_be_chance)
    }
}

/// Lists the name and the ID in a student's write-up, and each part of that name.
fn written_names(book: &Book, grade: &Grade) -> Vec<String> {
    let write_up = book.findings(grade).and_then(|findings| findings.write_up.as_ref().ok());
    let written = write_up.map_or(&[][..], |write_up| &write_up.identity);
    let mut names = written.first().map(|name| proper_nouns(name)).unwrap_or_default();
    for whole in written.iter().map(|whole| words(whole).join(" ")) {
        if whole.len() > 3 && whole.contains(|letter: char| letter == ' ' || letter.is_numeric()) {
            names.push(whole);
        }
    }
    names
}

fn proper_nouns(text: &str) -> Vec<String> {
    let is_proper = |word: &&str| {
        word.starts_with(char::is_uppercase)
            && word.len() > 2
            && word.chars().all(char::is_alphabetic)
    };
    let pieces = text.split(|letter: char| !letter.is_alphanumeric());
    pieces.filter(is_proper).map(String::from).collect()
}
