//! Reading what a student made of the write-up's form.

use std::collections::BTreeSet;

use glsl::regex;
use project::words::words;
use project::{start_of, text};
use serde::{Deserialize, Serialize};

use super::{Course, Work};

/// The heading over the lines that claim extra credit.
pub const EXTRA_CREDIT: &str = "Extra credit";

/// What people put between a label and its answer.
const SEPARATORS: [&str; 5] = [":", "\u{ff1a}", " - ", "=", "\t"];

const DENIALS: [&str; 11] =
    ["no", "n", "na", "none", "nope", "not", "didn", "didnt", "skipped", "todo", "false"];

/// A line with more words than this before its colon is a sentence, and not a question.
const LONGEST_LABEL: usize = 12;

/// The first questions say whose work it is.
const IDENTITY_QUESTIONS: usize = 2;

/// An answer to a question that asks why must have this many different words.
const SHORTEST_REASON: usize = 3;

/// Only this many of the pictures that it names are looked for.
pub const MOST_PICTURES: usize = 20;

#[derive(Clone, Serialize, Deserialize)]
pub struct WriteUp {
    pub unanswered: Vec<String>,
    /// The questions whose answers seem to be there only to fill the form.
    pub thin: Vec<String>,
    /// The name and the ID that it gives.
    pub identity: Vec<String>,
    /// The ids of the extra-credit tasks that it claims.
    pub claims: Vec<String>,
}

impl WriteUp {
    pub fn read(course: &Course, file: &[u8]) -> WriteUp {
        let text = text::decode(file);
        let questions: Vec<&str> =
            course.assignment.write_up.questions.iter().map(String::as_str).collect();
        let extras = course.assignment.marked().filter(|task| task.extra);
        let extras: Vec<&str> = extras.map(|task| task.id.as_str()).collect();
        let answers = answers(&text, &[&questions[..], &[EXTRA_CREDIT], &extras].concat());
        let to_questions = &answers[..questions.len()];
        let prose = &answers[questions.len()];
        let to_extras = &answers[questions.len() + 1..];

        let (mut unanswered, mut thin) = (Vec::new(), Vec::new());
        let in_words: Vec<Vec<String>> = to_questions.iter().map(|answer| words(answer)).collect();
        for (question, answer) in questions.into_iter().zip(&in_words) {
            if answer.is_empty() {
                unanswered.push(question.to_owned());
            } else if is_thin(question, answer, &in_words) {
                thin.push(question.to_owned());
            }
        }
        let mut identity = Vec::new();
        for answer in to_questions.iter().take(IDENTITY_QUESTIONS) {
            let first_line = answer.trim().lines().next().unwrap_or_default();
            identity.push(start_of(first_line, 80).to_owned());
        }
        let mut claims = Vec::new();
        for (id, answer) in extras.into_iter().zip(to_extras) {
            // Where a task has no answer of its own, prose under "Extra credit" may claim it.
            let has_answer = !words(answer).is_empty();
            let is_claimed = if has_answer { !denies(answer) } else { is_claimed_in(prose, id) };
            if is_claimed {
                claims.push(id.to_owned());
            }
        }
        WriteUp { unanswered, thin, identity, claims }
    }
}

/// Lists the pictures that a write-up's `text` names, but that the work lacks.
pub fn missing_pictures(text: &str, work: &Work) -> BTreeSet<String> {
    // The file after a command's `-o` need not be committed.
    let text = text.to_lowercase().replace("%20", " ");
    let text = regex(r#"(-o|--output) ("[^"]*"|'[^']*'|\S+)"#).replace_all(&text, "").into_owned();
    let paths: Vec<String> =
        work.files.keys().chain(work.refused.keys()).map(|path| path.to_lowercase()).collect();
    let pattern = regex(r"[\w-]+\.(png|jpe?g|gif)\b");
    let names = pattern.find_iter(&text).take(MOST_PICTURES).map(|name| name.as_str().to_owned());
    names.filter(|name| !paths.iter().any(|path| path.ends_with(name))).collect()
}

/// Tells whether an `answer` is one letter over and over, or the same as two others of `all`, or
/// gives no reason where its question asks why.
fn is_thin(question: &str, answer: &[String], all: &[Vec<String>]) -> bool {
    let letters: BTreeSet<char> = answer.iter().flat_map(|word| word.chars()).collect();
    // Chinese and Japanese are written with no spaces.
    let ideographs = letters.iter().filter(|&&letter| letter >= '\u{2e80}').count();
    let length = answer.iter().collect::<BTreeSet<&String>>().len() + ideographs;
    let asks_why = words(question).iter().any(|word| word == "why" || word == "explain");
    let is_repeated = all.iter().filter(|other| *other == answer).count() > 2;
    letters.len() == 1 || is_repeated || (asks_why && length < SHORTEST_REASON)
}

/// Returns the text after each label, up to the next. It is empty for a label that is not there.
fn answers(text: &str, labels: &[&str]) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    let mut starts: Vec<Option<usize>> = Vec::new();
    for label in labels {
        starts.push(find_label(&lines, label, &starts));
    }

    let mut answers = Vec::new();
    for &start in &starts {
        let mut answer = Vec::new();
        if let Some(start) = start {
            let next = starts.iter().flatten().filter(|&&other| other > start).min();
            answer.push(split(lines[start]).map_or("", |(_, rest)| rest));
            answer.extend(&lines[start + 1..*next.unwrap_or(&lines.len())]);
        }
        answers.push(answer.join("\n"));
    }
    answers
}

/// Finds the line that fits a label best, among those that earlier labels have not `taken`.
fn find_label(lines: &[&str], label: &str, taken: &[Option<usize>]) -> Option<usize> {
    let previous = taken.iter().flatten().last();
    let mut candidates = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let written = split(line).map(|(written, _)| written);
        let is_reworded = words(written.unwrap_or(line)) != words(label);
        let fits = !is_reworded || written.is_some_and(|written| resembles(written, label));
        // The same words may come up in an earlier answer.
        let is_too_early = previous.is_some_and(|&previous| index < previous);
        if fits && !taken.contains(&Some(index)) {
            candidates.push((is_reworded, is_too_early, index));
        }
    }
    // `false` sorts first, so this prefers the exact label, and then a line after the previous label.
    candidates.into_iter().min().map(|(.., index)| index)
}

/// Splits a line into its label and its answer.
fn split(line: &str) -> Option<(&str, &str)> {
    SEPARATORS.iter().find_map(|separator| line.split_once(separator))
}

/// Accepts a reworded label: "Student ID" for "Campus ID", "Two sided" for "two-side".
fn resembles(written: &str, label: &str) -> bool {
    let (written, label) = (words(written), words(label));
    let starts_alike =
        written.first() == label.first() || written.concat().starts_with(&label.concat());
    let ends_alike = written.len() <= 3 && written.last() == label.last();
    written.len() <= LONGEST_LABEL && (starts_alike || ends_alike)
}

/// Tells whether some clause of `prose` names the task, and has no word that denies it.
fn is_claimed_in(prose: &str, id: &str) -> bool {
    let id = words(id).concat();
    let prose = prose.replace(". ", "\n").replace(" but ", "\n");
    prose.split(['\n', ';', ',']).map(words).any(|clause| {
        let starts_with_id = |rest: &[String]| {
            rest.iter().flat_map(|word| word.bytes()).take(id.len()).eq(id.bytes())
        };
        let names_it = (0..clause.len()).any(|start| starts_with_id(&clause[start..]));
        names_it && !has_denial(&clause)
    })
}

/// Tells whether an answer opens with "no", "did not attempt" or the like. "Done, no bugs" does not.
fn denies(answer: &str) -> bool {
    let mut clauses = answer.split(['\n', ',', '.', ';', '(']).map(words);
    let Some(first) = clauses.find(|words| !words.is_empty()) else { return false };
    let is_yes = first[0] == "yes" || first[0] == "done";
    !is_yes && has_denial(&first[..first.len().min(3)])
}

fn has_denial(words: &[String]) -> bool {
    words.iter().any(|word| DENIALS.contains(&word.as_str()))
}
