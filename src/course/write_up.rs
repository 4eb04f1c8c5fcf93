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
            Some(own) if !is_blank(answer) => {
                !is_denial(&words(own)[0]) && !denies(own.lines().next())
            }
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
    let mut answers: Vec<Option<String>> = vec![None; labels.len()];
    let mut current = None;
    for line in text.lines() {
        let separated =
            [":", "\u{ff1a}", " - ", "=", "\t"].iter().find_map(|mark| line.split_once(mark));
        let (label, rest) = separated.unwrap_or((line, ""));
        let opened = (0..labels.len()).find(|&index| {
            let is_whole = words(label) == words(labels[index]);
            answers[index].is_none()
                && (is_whole || separated.is_some() && resembles(label, labels[index]))
        });
        if let Some(index) = opened {
            (answers[index], current) = (Some(rest.into()), opened);
        } else if let Some(answer) = current.and_then(|index| answers[index].as_mut()) {
            *answer += &format!("\n{line}");
        }
    }
    answers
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

/// "did not attempt" and the like. A "yes" at the start outweighs whatever follows.
fn denies(line: Option<&str>) -> bool {
    let words = words(line.unwrap_or_default());
    words.first().is_some_and(|first| first != "yes")
        && words.iter().take(3).any(|word| is_denial(word))
}

/// In lower case, without punctuation, bullets or Markdown.
fn words(text: &str) -> Vec<String> {
    let words =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
