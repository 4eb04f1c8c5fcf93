//! The write-up: its blank form, and reading what a student made of it.

use serde::{Deserialize, Serialize};

use super::Course;
use crate::asset::text;

/// A line with more words than this before its colon is a sentence, and not a question.
const LONGEST_LABEL: usize = 12;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    pub file: String,
    pub questions: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct WriteUp {
    pub text: String,
    pub unanswered: Vec<String>,
    /// The ids of the extra-credit tasks that it claims.
    pub claims: Vec<String>,
}

impl WriteUp {
    pub fn read(course: &Course, file: &[u8]) -> WriteUp {
        let text = text::decode(file);
        let extras: Vec<&str> =
            course.assigned().filter(|task| task.extra).map(|task| &*task.id).collect();
        let mut labels: Vec<&str> = course.write_up.questions.iter().map(|text| &**text).collect();
        let question_count = labels.len();
        labels.push("Extra credit");
        labels.extend(&extras);

        let answers = answers(&text, &labels);
        let is_blank =
            |answer: &Option<String>| words(answer.as_deref().unwrap_or_default()).is_empty();
        let questions = course.write_up.questions.iter().zip(&answers);
        let unanswered =
            questions.filter(|(_, answer)| is_blank(answer)).map(|(text, _)| text.clone());

        // Where a task has no line of its own, prose under "Extra credit" may claim it.
        let prose = answers[question_count].as_deref().unwrap_or_default();
        let is_claimed = |(id, answer): &(&&str, &Option<String>)| match answer {
            Some(own) if !is_blank(answer) => !denies(own),
            _ => prose
                .split(['\n', ';', ','])
                .flat_map(|line| line.split(". "))
                .flat_map(|line| line.split(" but "))
                .any(|clause| {
                    mentions(clause, id) && !words(clause).iter().any(|word| is_denial(word))
                }),
        };
        let claims = extras.iter().zip(&answers[question_count + 1..]).filter(is_claimed);
        WriteUp {
            unanswered: unanswered.collect(),
            claims: claims.map(|(id, _)| id.to_string()).collect(),
            text,
        }
    }
}

/// The text after each label, up to the next. `None` for a label that is not there.
fn answers(text: &str, labels: &[&str]) -> Vec<Option<String>> {
    let split = |line| {
        [":", "\u{ff1a}", " - ", "=", "\t"].iter().find_map(|mark| str::split_once(line, mark))
    };
    let lines: Vec<&str> = text.lines().collect();

    // Each label takes the line that fits it best: its very words before a rewording, and a line after
    // the label before it, because the same words may come up in an earlier answer.
    let mut starts: Vec<Option<usize>> = Vec::new();
    for label in labels {
        let previous = starts.iter().rev().flatten().next().copied();
        let misfit = |at: usize| {
            let written = split(lines[at]).map(|(written, _)| written);
            let is_exact = words(written.unwrap_or(lines[at])) == words(label);
            let fits = is_exact || written.is_some_and(|written| resembles(written, label));
            (fits && !starts.contains(&Some(at))).then_some((!is_exact, Some(at) < previous, at))
        };
        starts.push((0..lines.len()).filter_map(misfit).min().map(|(.., at)| at));
    }

    let answer = |start: usize| {
        let more = (start + 1..lines.len())
            .take_while(|at| !starts.contains(&Some(*at)))
            .map(|at| lines[at]);
        [split(lines[start]).map_or("", |(_, rest)| rest)]
            .into_iter()
            .chain(more)
            .collect::<Vec<_>>()
            .join("\n")
    };
    starts.iter().map(|start| start.map(answer)).collect()
}

/// People reword labels: "Student ID" for "Campus ID", "Self shadowing" for "self-shadow".
fn resembles(written: &str, label: &str) -> bool {
    let (written, label) = (words(written), words(label));
    let starts_alike =
        written.first() == label.first() || written.concat().starts_with(&label.concat());
    let ends_alike = written.len() <= 3 && written.last() == label.last();
    written.len() <= LONGEST_LABEL && (starts_alike || ends_alike)
}

fn mentions(clause: &str, id: &str) -> bool {
    let (clause, id) = (words(clause), words(id).concat());
    (0..clause.len()).any(|start| clause[start..].concat().starts_with(&id))
}

fn is_denial(word: &str) -> bool {
    ["no", "n", "na", "none", "nope", "not", "didn", "didnt", "skipped", "todo", "false"]
        .contains(&word)
}

/// Whether an answer opens with "no", "did not attempt" or the like. "Done, no bugs" does not.
fn denies(answer: &str) -> bool {
    let mut clauses = answer.split(['\n', ',', '.', ';', '(']).map(words);
    let first = clauses.find(|words| !words.is_empty()).unwrap_or_default();
    let is_yes = first.first().is_some_and(|word| ["yes", "done"].contains(&&**word));
    !is_yes && first.iter().take(3).any(|word| is_denial(word))
}

/// In lower case, without punctuation, bullets or Markdown.
fn words(text: &str) -> Vec<String> {
    let words =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
