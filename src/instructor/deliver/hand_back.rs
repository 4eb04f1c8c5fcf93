//! `glapp hand-back`: each student's own feedback, in their repository.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};

use super::{Courier, Kind, Receipt, feedback};
use crate::instructor::grade::book::Book;
use crate::instructor::grade::exam::Exhibits;
use crate::instructor::grade::grades::{self, Grade, State};
use crate::instructor::grade::painter::Painter;
use crate::instructor::grade::sheet::roster::Student;
use crate::instructor::master::{Master, files_of};
use crate::instructor::starter::{commit, leaks};
use crate::project::files;
use crate::project::layout::{self, FEEDBACK};
use crate::shader::text::bare_code;
use crate::words::words;

pub struct HandBack<'a> {
    book: &'a Book,
    courier: Courier,
    painter: Painter,
    grades: BTreeMap<String, Grade>,
    /// The lines of every solution, and the secret seed, without blanks.
    secrets: Vec<String>,
    /// By the student's id.
    names: BTreeMap<String, Vec<String>>,
}

impl<'a> HandBack<'a> {
    pub fn new(book: &'a Book, master: &Master, courier: Courier) -> Result<HandBack<'a>> {
        let mut secrets = vec![book.folder.seed()?.to_string()];
        for (task, file) in files_of(master.course.term.tasks()) {
            secrets.extend(
                leaks::telling_pieces(master, task, file)?.iter().map(|piece| bare_code(piece)),
            );
        }

        let grades = grades::by_id(book.grades());
        let names = grades.values().map(|grade| (grade.id.clone(), names_of(book, grade)));
        Ok(HandBack {
            book,
            courier,
            painter: Painter::new(master, book)?,
            names: names.collect(),
            grades,
            secrets,
        })
    }

    pub fn to(&self, student: &Student) -> Result<Receipt> {
        let held =
            |words: String| Ok(Receipt { kind: Kind::HeldBack, words, warnings: Vec::new() });
        let Some(grade) = self.grades.get(&student.id) else { return held("not graded".into()) };
        if grade.provisional || (grade.score.is_none() && grade.state != State::Excused) {
            return held(grade.summary());
        }
        let exhibits = self.painter.exhibits(self.book, grade)?;
        ensure!(
            exhibits.is_some() || grade.commit.is_none(),
            "the cache has lost their pictures. Run `glapp grade` again."
        );
        self.ensure_nothing_leaks(grade, exhibits.as_ref())?;

        let name = &self.book.rubric().name;
        let pages = feedback::files(self.book, grade, exhibits.as_ref());
        self.courier.deliver(student, |git| {
            let mut paths = BTreeSet::new();
            for (file, bytes) in &pages {
                let path = layout::join(FEEDBACK, &format!("{name}/{file}"));
                let written = files::write(&git.folder.join(&path), bytes);
                written.with_context(|| format!("cannot add {path}"))?;
                paths.insert(path);
            }
            let has_committed = commit::commit(git, &paths, &format!("Hand back {name}"))?;
            Ok(Receipt::new(has_committed, grade.summary()))
        })
    }

    /// Looks through what people wrote. glapp's own words come from the public cases alone.
    fn ensure_nothing_leaks(&self, grade: &Grade, exhibits: Option<&Exhibits>) -> Result<()> {
        let own_code = exhibits.iter().flat_map(|exhibits| exhibits.code.values());
        let own_code: String = own_code.map(|text| bare_code(text)).collect();
        let of_marks = grade.verdicts().flat_map(|verdict| [&verdict.overridden, &verdict.comment]);
        for comment in of_marks.chain([&grade.overridden, &grade.comment]).flatten() {
            let bare: String = comment.split_whitespace().collect();
            if self.secrets.iter().any(|secret| bare.contains(secret) && !own_code.contains(secret))
            {
                bail!("a comment quotes a solution, or the secret seed. Reword it: {comment}");
            }
            let others = self.names.iter().filter(|(id, _)| **id != grade.id);
            for (id, names) in others {
                // They may have a first name in common, or have copied a whole one, but not an id.
                let is_only_others =
                    |name: &&String| *name == id || !self.names[&grade.id].contains(name);
                if let Some(name) =
                    names.iter().filter(is_only_others).find(|name| has_name(comment, name))
                {
                    bail!("a comment names another student ({name}). Reword it: {comment}");
                }
            }
        }
        Ok(())
    }
}

/// Lists a student's id, the name and the ID in their write-up, and each part of that name.
fn names_of(book: &Book, grade: &Grade) -> Vec<String> {
    let write_up = book.findings(grade).and_then(|findings| findings.write_up.as_ref().ok());
    let written = write_up.map(|write_up| write_up.identity.clone()).unwrap_or_default();
    let parts = written.iter().take(1).flat_map(|name| parts_of(name));
    let mut names: Vec<String> =
        parts.filter(|part| is_proper_noun(part)).map(Into::into).collect();
    // A common word, or a very short id, would be found in many a comment by chance.
    let is_rare = |name: &String| words(name).len() > 1 || name.contains(char::is_numeric);
    let whole = written.into_iter().filter(is_rare).chain([grade.id.clone()]);
    names.extend(whole.filter(|name| words(name).concat().len() > 3));
    names
}

/// Looks for a name as whole words. Only a lone one must have the same capitals.
fn has_name(comment: &str, name: &str) -> bool {
    if is_proper_noun(name) {
        return parts_of(comment).any(|part| part == name);
    }
    let name = words(name);
    words(comment).windows(name.len()).any(|some| some == name)
}

fn parts_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric())
}

fn is_proper_noun(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.len() > 2 && word.chars().all(char::is_alphabetic)
}
