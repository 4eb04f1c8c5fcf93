//! All that the master hands out at one point in the term. It is worked out once, for any number of students.

use anyhow::{Result, ensure};
use assets::pebbles;
use grader::maps::seeded;
use project::layout::{ASSIGNMENT_FILE, COURSE_FILE, DATA, GIVEN, WORKFLOW_SOURCE};
use project::{Assignment, Role, Tree, text};

use super::contents::Contents;
use super::known::KnownFiles;
use super::{Form, Outgoing, forms, leaks};
use crate::{Master, maps};

pub struct Edition<'a> {
    /// The master, opened at the assignment that goes out.
    pub master: Master,
    pub tasks: Vec<Outgoing<'a>>,
    pub contents: Contents,
    /// The text of the GitHub Actions workflow, if course.toml asks for one.
    pub workflow: Option<String>,
    /// The files of the master that the course does not know of.
    strays: Vec<String>,
}

impl<'a> Edition<'a> {
    /// Fails if any of it would give away a solution that is not to go out.
    pub fn new(master: &'a Master, present: &Assignment) -> Result<Edition<'a>> {
        let tasks = forms::decide(&master.course.term, present);
        let master = master.at(&present.name)?;
        for Outgoing { task, role, .. } in &tasks {
            let is_in_term = !matches!(role, Role::Solved | Role::Unused);
            if task.on
                && is_in_term
                && let Some(path) = &task.packed_file
            {
                maps::ensure_gradable(&master.maps, path)?;
            }
        }
        let contents = Contents::new(&master, &tasks)?;
        leaks::ensure_none(&master, &tasks, &contents.files)?;
        let never_given =
            tasks.iter().filter(|one| matches!(one.form, Form::Own | Form::Placeholder));
        leaks::ensure_no_text(&master, never_given, &contents.solutions)?;
        let mut workflow = None;
        if master.course.term.has_workflow {
            workflow = Some(text::decode(&master.folder.read(WORKFLOW_SOURCE)?));
        }
        let strays = KnownFiles::of(&master, &tasks)?.strays()?;
        Ok(Edition { master, tasks, contents, workflow, strays })
    }

    pub fn present(&self) -> &Assignment {
        &self.master.course.assignment
    }

    /// Says which solutions go out. Those in given/ are left out of it unless `has_given`.
    pub fn solutions_in_words(&self, has_given: bool) -> Vec<String> {
        let mut sentences = Vec::new();
        if let Some(list) = forms::listed(&self.tasks, |one| one.form == Form::Solved) {
            sentences.push(format!(
                "These go out solved, so they cannot be set later this term: {list}."
            ));
        }
        let given = forms::listed(&self.tasks, |one| one.form == Form::OwnAndGiven);
        if has_given && let Some(list) = given {
            sentences.push(format!("The solutions of these go out in {GIVEN}/: {list}."));
        }
        if sentences.is_empty() {
            sentences.push("No solution goes out.".into());
        }
        sentences
    }

    /// Says what the instructor may have overlooked in the master.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.strays.is_empty() {
            notes.push(format!(
                "these stay out, since the course does not know of them: {}. To hand one out, link \
                 to it from a handout, or add it to `files` in an {ASSIGNMENT_FILE}.",
                self.strays.join(", ")
            ));
        }
        if let Some(stale) = &self.contents.stale {
            notes.push(format!("{stale} New ones go out, but their hints have not been proved."));
        }
        notes
    }

    /// Returns the files of a starter whose pebbles have this seed.
    pub fn files_for(&self, seed: u64, is_update: bool, notes: &mut Vec<String>) -> Result<Tree> {
        let mut files = self.contents.files.clone();
        if seed == pebbles::SEED {
            return Ok(files);
        }
        let pebbles = seeded(seed)?;
        if maps::are_own(&self.master.maps)? {
            ensure!(
                is_update,
                "a seed generates pebbles, which would replace the course's own maps in {DATA}/. Drop \
                 --seed, and any `seed` in {COURSE_FILE}."
            );
            notes.push(format!(
                "it began with the seed {seed}, so it keeps those pebbles, and not the course's own maps."
            ));
        }
        for (path, file) in pebbles {
            // The packed file is among them, and it goes out only with its task's solution.
            if files.contains_key(&path) {
                files.insert(path, file);
            }
        }
        Ok(files)
    }
}
