//! All that drawing takes from the course.

use std::collections::BTreeMap;

use anyhow::Result;

use super::switch::{self, Slot, Switch};
use super::{Term, own_look};
use crate::asset::material::choices::Look;
use crate::project::folder::Folder;
use crate::project::layout::COURSE_FILE;
use crate::project::manifest::Manifest;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// Each in its slot.
    pub switches: Vec<Switch>,
    /// The switches and the scenes that wait for an assignment, each with that one's name.
    pub waiting_switches: BTreeMap<String, String>,
    pub waiting_scenes: BTreeMap<String, String>,
    pub look: Look,
}

impl Default for Setup {
    fn default() -> Setup {
        Setup::of(switch::built_in())
    }
}

impl Setup {
    /// Makes a setup with the pebbles' look, in which nothing waits.
    pub fn of(switches: Vec<Switch>) -> Setup {
        Setup {
            switches,
            waiting_switches: BTreeMap::new(),
            waiting_scenes: BTreeMap::new(),
            look: Look::default(),
        }
    }

    /// Reads a project's setup. A fault in its files must not stop the picture, so it joins `notes`.
    pub fn load(project: &Folder, notes: &mut Vec<String>) -> Setup {
        let mut setup = Setup::of_course(project).unwrap_or_else(|error| {
            notes.push(format!("this draws without the course's settings: {error:#}"));
            Setup::default()
        });
        match own_look::kept_depth(project) {
            Ok(depth) => setup.look.depth = depth.or(setup.look.depth),
            Err(error) => notes.push(format!("this draws without your own depth: {error:#}")),
        }
        setup
    }

    fn of_course(project: &Folder) -> Result<Setup> {
        if !project.has(COURSE_FILE) {
            return Ok(Setup::default());
        }
        let term = Term::load(project)?;
        let mut setup = Setup { look: term.look.clone(), ..Setup::of(switch::all(&term)) };
        let Some(starter) = Manifest::find(project)? else { return Ok(setup) };

        // A starter has the course's maps under the pebbles' names.
        setup.look = Look { color: None, normal: None, height: None, ..setup.look };
        let reached = term.reached_by(&starter).unwrap_or(&term.assignments[0]);
        for (role, assignment) in term.roles(reached) {
            // A starter keeps the solutions that it was once given.
            let is_solved =
                assignment.tasks.iter().all(|task| Term::went_out_solved(task, &starter));
            if role.is_withheld() && !is_solved {
                let own = assignment.switches.iter().map(|switch| &switch.name);
                let with_name = |what: &String| (what.clone(), assignment.name.clone());
                setup.waiting_switches.extend(assignment.brings.iter().chain(own).map(with_name));
                setup.waiting_scenes.extend(assignment.scenes.iter().map(with_name));
            }
        }
        Ok(setup)
    }

    pub fn slots(&self) -> impl Iterator<Item = (Slot, &Switch)> {
        self.switches.iter().enumerate().map(|(index, switch)| (Slot(index), switch))
    }

    /// Names the assignment that a switch waits for, if any.
    pub fn awaited_by(&self, slot: Slot) -> Option<&String> {
        self.waiting_switches.get(&self.switches[slot.0].name)
    }
}
