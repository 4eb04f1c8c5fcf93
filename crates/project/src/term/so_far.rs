//! What the window takes from the course: how far it has got, and how it looks.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::look::{self, Look};
use crate::layout::COURSE_FILE;
use crate::{Folder, Manifest, Switch, Term};

#[derive(Clone, Default)]
pub struct SoFar {
    /// The switches that assignments add.
    pub switches: Vec<Switch>,
    /// The switches and the scenes that need an assignment that is not out yet, each with its name.
    pub waiting_switches: BTreeMap<String, String>,
    pub waiting_scenes: BTreeMap<String, String>,
    /// The present assignment's own scene, if it has one.
    pub scene: Option<String>,
    /// The paths of the files that are graded.
    pub task_files: BTreeSet<String>,
    pub look: Look,
}

impl SoFar {
    /// A fault in the project's files must not stop the picture, so it is only added to `notes`.
    pub fn load(project: &Folder, notes: &mut Vec<String>) -> SoFar {
        let mut so_far = SoFar::of_course(project).unwrap_or_else(|error| {
            notes.push(format!("this draws without the course's settings: {error:#}"));
            SoFar::default()
        });
        match look::kept_depth(project) {
            Ok(depth) => so_far.look.depth = depth.or(so_far.look.depth),
            Err(error) => notes.push(format!("this draws without your own depth: {error:#}")),
        }
        so_far
    }

    fn of_course(project: &Folder) -> Result<SoFar> {
        if !project.has(COURSE_FILE) {
            return Ok(SoFar::default());
        }
        let term = Term::load(project)?;
        let mut so_far = SoFar {
            switches: term.switches(),
            task_files: term.task_paths().cloned().collect(),
            look: term.look.clone(),
            ..SoFar::default()
        };
        let Some(starter) = Manifest::find(project)? else { return Ok(so_far) };
        // A starter has the course's maps under the pebbles' names.
        so_far.look = Look { color: None, normal: None, height: None, ..so_far.look };

        let reached = term.reached_by(&starter).unwrap_or(&term.assignments[0]);
        let own_scene = reached.own_scene().map(|stem| stem.replace('_', "-"));
        so_far.scene = own_scene.or(reached.scenes.first().cloned());
        for (role, assignment) in term.roles(reached) {
            // A starter keeps the solutions that it was once given.
            let is_solved =
                assignment.tasks.iter().all(|task| Term::went_out_solved(task, &starter));
            if !role.is_withheld() || is_solved {
                continue;
            }
            let own = assignment.switches.iter().map(|switch| &switch.name);
            for switch in assignment.brings.iter().chain(own) {
                so_far.waiting_switches.insert(switch.clone(), assignment.name.clone());
            }
            for scene in &assignment.scenes {
                so_far.waiting_scenes.insert(scene.clone(), assignment.name.clone());
            }
        }
        Ok(so_far)
    }
}
