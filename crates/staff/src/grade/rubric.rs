//! What marking needs to know of the master.

use std::collections::BTreeMap;

use anyhow::Result;
use check::Verdict;
use project::{Choice, Task, section};
use serde::{Deserialize, Serialize};

use super::{Doubt, Kind};
use crate::Master;
use crate::starter::Editor;
use crate::variations::Variations;

#[derive(Default, Serialize, Deserialize)]
pub struct Rubric {
    pub name: String,
    pub tag: String,
    /// The names of the term's assignments, in order.
    pub term: Vec<String>,
    pub tasks: Vec<Item>,
    pub process: Vec<Item>,
    /// The points that there are without extra credit, in a section that has no tasks of its own.
    pub full_marks: f64,
    #[serde(default)]
    pub is_whole_project: bool,
    /// The write-up's file.
    pub write_up: String,
    pub question_count: usize,
    /// The points and the known mistakes of every task in the master, by its id.
    pub mistakes: BTreeMap<String, (f64, Vec<String>)>,
}

/// Something that gets a mark.
#[derive(Default, Serialize, Deserialize)]
pub struct Item {
    pub id: String,
    pub points: f64,
    pub extra: bool,
    /// The sections for which it is not extra.
    #[serde(default)]
    pub sections: Vec<String>,
    pub by_hand: bool,
    #[serde(default)]
    pub criteria: String,
    /// Whether each member of a team gets a mark of their own for it.
    #[serde(default)]
    pub individual: bool,
    /// Its files as a starter has them, by their paths.
    pub stubs: BTreeMap<String, String>,
}

impl Rubric {
    pub fn of(master: &Master, tag: &str) -> Result<Rubric> {
        let (term, assignment) = (&master.course.term, &master.course.assignment);
        let editor = Editor::new(master);
        let mut tasks = Vec::new();
        for task in assignment.marked() {
            let mut stubs = BTreeMap::new();
            for file in task.files() {
                let stub = editor.with_heading(&file.path, master.stub(task, file)?);
                stubs.insert(file.path.clone(), stub);
            }
            let Task { id, points, extra, sections, by_hand, criteria, individual, .. } =
                task.clone();
            tasks.push(Item { id, points, extra, sections, by_hand, criteria, individual, stubs });
        }
        let mut process = Vec::new();
        for (mark, points) in assignment.process_marks() {
            process.push(Item { id: mark.name().into(), points, ..Item::default() });
        }
        let mut mistakes = BTreeMap::new();
        for task in term.tasks() {
            mistakes.insert(task.id.clone(), (task.points, known_mistakes(master, task)?));
        }
        Ok(Rubric {
            name: assignment.name.clone(),
            tag: tag.into(),
            term: term.assignments.iter().map(|one| one.name.clone()).collect(),
            tasks,
            process,
            full_marks: assignment.full_marks(),
            is_whole_project: assignment.whole_project,
            write_up: assignment.write_up.file.clone(),
            question_count: assignment.write_up.questions.len(),
            mistakes,
        })
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.tasks.iter().chain(&self.process)
    }

    pub fn item(&self, id: &str) -> Option<&Item> {
        self.items().find(|item| item.id == id)
    }

    /// Returns what a student of that section is marked out of.
    pub fn out_of(&self, section: Option<&str>) -> f64 {
        let own = self.tasks.iter().filter(|task| section::is_among(section, &task.sections));
        self.full_marks + own.map(|task| task.points).sum::<f64>()
    }

    /// Tells whether a team gets one mark for this, and not one for each member.
    pub fn is_shared(&self, id: &str) -> bool {
        self.item(id).is_some_and(|item| !item.individual)
    }

    /// Tells whether what was found under `other` can be marked by this one.
    pub fn has_the_marks_of(&self, other: &Rubric) -> bool {
        let terms = |item: &Item| (item.id.clone(), item.points, item.extra, item.by_hand);
        self.question_count == other.question_count
            && self.is_whole_project == other.is_whole_project
            && self.items().map(terms).eq(other.items().map(terms))
    }

    pub fn is_by_hand(&self, id: &str) -> bool {
        self.item(id).is_some_and(|item| item.by_hand)
    }

    /// Makes a doubt that could change the whole total.
    pub fn doubt(&self, kind: Kind, message: &str) -> Doubt {
        Doubt::new(kind, message.into(), self.full_marks)
    }

    /// Does the same for one about a single name or commit.
    pub fn doubt_about(&self, kind: Kind, subject: &str, message: String) -> Doubt {
        Doubt::about(kind, subject, message, self.full_marks)
    }
}

impl Item {
    pub fn has_rust(&self) -> bool {
        self.stubs.keys().any(|path| path.ends_with(".rs"))
    }

    pub fn is_extra_in(&self, section: Option<&str>) -> bool {
        self.extra && !section::is_among(section, &self.sections)
    }

    /// Makes a verdict of "not run" for it.
    pub fn unjudged(&self) -> Verdict {
        Verdict { id: self.id.clone(), max: self.points, extra: self.extra, ..Verdict::default() }
    }
}

/// Lists the ids of a task's known mistakes.
pub fn known_mistakes(master: &Master, task: &Task) -> Result<Vec<String>> {
    let mut ids = Vec::new();
    for file in task.files() {
        for mistake in Variations::load(master, task, file)?.mistakes {
            ids.push(mistake.id);
        }
    }
    ids.dedup();
    Ok(ids)
}
