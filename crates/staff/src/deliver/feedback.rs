//! The page that a student gets back, in Markdown, with its pictures. The staff's flags are not in it.

use std::collections::BTreeMap;

use check::Verdict;
use project::printable;

use crate::grade::exam::{Exhibits, Picture, Scene};
use crate::grade::report::text::{standing, typed};
use crate::grade::whole::WholeProject;
use crate::grade::{Book, Grade};

pub const PAGE: &str = "README.md";

#[derive(Default)]
struct Page {
    text: String,
    /// By their names.
    files: BTreeMap<String, Vec<u8>>,
}

/// Returns the files by their names. For a team, the grade must be [`Book::grade_of_team`]'s.
pub fn files(book: &Book, grade: &Grade, exhibits: Option<&Exhibits>) -> BTreeMap<String, Vec<u8>> {
    let (name, mut page) = (&book.rubric().name, Page::default());
    let is_for_team = grade.team.is_some();
    page.add(&match grade.score {
        Some(score) if is_for_team => format!("# {name}: {score} for the team's work"),
        Some(score) => {
            format!("# {name}: {score} out of {}", book.rubric().out_of(grade.section.as_deref()))
        }
        None => format!("# {name}: excused"),
    });
    let commit = grade.commit.as_ref().map(|commit| format!(", on the commit {commit:.10}"));
    let reader = if is_for_team { "the whole team" } else { &grade.id };
    page.add(&format!("For {reader}{}.", commit.unwrap_or_default()));
    if is_for_team {
        page.add("Your own total is in the gradebook. Lateness, and any mark for one member alone, count only there.");
    }
    for note in &grade.notes {
        page.add(note);
    }
    if grade.overridden.is_some() && grade.score.is_some() {
        page.add("The total was set by hand.");
    }
    page.add_comments(&grade.overridden, &grade.comment);

    if grade.score.is_some() && grade.verdicts().next().is_some() {
        page.add_table(grade);
        for verdict in grade.verdicts() {
            page.add_mark(verdict);
        }
        if let Some(exhibits) = exhibits {
            page.add_scenes(&exhibits.scenes);
            page.add_own_scenes(exhibits.whole_project.as_ref());
        }
    }
    page.files.insert(PAGE.into(), (printable(page.text.trim()) + "\n").into());
    page.files
}

impl Page {
    fn add(&mut self, paragraph: &str) {
        self.text += &format!("{}\n\n", paragraph.trim_end());
    }

    /// Indents the text, so that Markdown shows it just as it is.
    fn add_verbatim(&mut self, text: &str) {
        self.add(&text.lines().map(|line| format!("    {line}\n")).collect::<String>());
    }

    fn add_comments(&mut self, reason: &Option<String>, comment: &Option<String>) {
        for words in typed(reason, comment) {
            self.add("From the marker:");
            self.add_verbatim(words);
        }
    }

    fn add_table(&mut self, grade: &Grade) {
        let mut table = "| mark | points | |\n|---|---|---|\n".to_owned();
        for verdict in grade.verdicts() {
            let Verdict { id, score, max, .. } = verdict;
            table += &format!("| {id} | {score}/{max} | {} |\n", standing(verdict));
        }
        // A total that is set by hand takes the place of the penalty too.
        if grade.penalty > 0.0 && grade.overridden.is_none() {
            table += &format!("| lateness | -{} | |\n", grade.penalty);
        }
        if grade.adjustment != 0.0 && grade.overridden.is_none() {
            table += &format!("| adjustment | {:+} | |\n", grade.adjustment);
        }
        self.add(&table);
    }

    fn add_mark(&mut self, verdict: &Verdict) {
        let Verdict { id, score, max, message, overridden, comment, .. } = verdict;
        if message.is_empty() && typed(overridden, comment).next().is_none() {
            return;
        }
        self.add(&format!("## {id}: {score}/{max}"));
        if !message.is_empty() {
            self.add_verbatim(message);
        }
        self.add_comments(overridden, comment);
    }

    fn add_scenes(&mut self, scenes: &[Scene]) {
        if scenes.is_empty() {
            return;
        }
        let mut table = "| | your shaders | expected |\n|---|---|---|\n".to_owned();
        for (number, Scene { own, expected }) in (1..).zip(scenes) {
            let yours = own.as_ref().map(|one| self.link(&format!("{number}-yours"), one));
            let yours = yours.unwrap_or("Your shaders drew nothing.".into());
            let right = self.link(&format!("{number}-expected"), expected);
            table += &format!("| {} | {yours} | {right} |\n", expected.name);
        }
        self.add("## Pictures");
        self.add("These are drawn with your shaders and the course's Rust. So they show nothing of a Rust task.");
        self.add(&table);
    }

    /// Adds what the student's own program drew. The mark `compiles` says why, if it drew nothing.
    fn add_own_scenes(&mut self, project: Option<&WholeProject>) {
        let views = project.and_then(|project| project.views.as_ref().ok()).into_iter().flatten();
        for (number, picture) in (1..).zip(views.filter_map(|view| view.picture.as_ref().ok())) {
            if number == 1 {
                self.add("## Your program, as the marker saw it");
            }
            self.add_verbatim(&picture.name);
            let link = self.link(&format!("scene-{number}"), picture);
            self.add(&link);
        }
    }

    /// Adds a picture's file, and returns the Markdown that shows it.
    fn link(&mut self, name: &str, picture: &Picture) -> String {
        let Some((ending, bytes)) = picture.file() else { return String::new() };
        self.files.insert(format!("{name}.{ending}"), bytes);
        format!("![{name}]({name}.{ending})")
    }
}
