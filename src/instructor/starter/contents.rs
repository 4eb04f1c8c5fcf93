//! The files of a starter: the master, less the solutions and the instructors' tools.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use super::editor::Editor;
use super::forms::{self, Form, Outgoing};
use super::handout;
use crate::course::check::answers::{self as stored_answers, Answers};
use crate::course::copies::Copies;
use crate::course::given;
use crate::instructor::digest::is_text;
use crate::instructor::master::Master;
use crate::instructor::{answers, maps};
use crate::project::folder::{Folder, Tree};
use crate::project::layout::{
    self, ANSWERS, ASSIGNMENT_FILE, ASSIGNMENTS, CARGO_FILE, CHECKS, EDITOR_FRAMEWORK,
    EDITOR_SETTINGS, HANDOUT_FILE, ORIGINALS, PLAY_FILE, RUST, RUST_TASKS, SHADERS, STAND_INS,
    STARTER_EXTRAS, WITHHELD_STUBS,
};
use crate::project::stored::{parse_json, to_json};
use crate::project::text;
use crate::term::assignment::Assignment;
use crate::term::task::{Language, TaskFile};

const GIVEN_README: &str = "\
These are the solutions of earlier assignments. To use one in place of your own, which is first
copied to saved-edits/, name its task, or a whole assignment:

    cargo run -- take TASK
";

#[derive(Default)]
pub struct Contents {
    pub files: Tree,
    /// Those of them that are the student's.
    pub student: BTreeSet<String>,
}

impl Contents {
    /// Gathers the files. `maps` take the place of the master's, and `before` is the starter so far.
    pub fn new(
        master: &Master,
        tasks: &[Outgoing<'_>],
        maps: Tree,
        before: &Folder,
    ) -> Result<Contents> {
        let mut source = master.folder.tree(layout::CONTENTS)?;
        source.extend(maps);
        let editor = Editor::new(master)?;
        for (path, file) in source.iter_mut().filter(|(_, file)| is_text(file)) {
            *file = editor
                .with_heading(path, for_students(path, text::decode(file))?)
                .as_bytes()
                .into();
        }

        let mut contents = Contents::default();
        contents.add_framework(master, &source);
        contents.add_tasks(master, tasks, &editor, before)?;
        contents.add_originals(tasks)?;
        let term = &master.course.term;
        let reached = term.position(&master.course.assignment.name).unwrap_or_default();
        for assignment in &term.assignments[..=reached] {
            contents.add_handout(master, assignment, &source)?;
        }
        contents.add_top_pages(master, &source)?;
        let is_theirs =
            |path: &&String| *path == PLAY_FILE || layout::is_under(path, EDITOR_SETTINGS);
        contents.student.extend(contents.files.keys().filter(is_theirs).cloned());
        Ok(contents)
    }

    fn add(&mut self, path: &str, text: &str) {
        self.files.insert(path.to_owned(), text.as_bytes().into());
    }

    fn add_own(&mut self, path: &str, text: &str) {
        self.add(path, text);
        self.student.insert(path.to_owned());
    }

    /// Adds all but the answers and the handouts. The tasks are still solved after this.
    fn add_framework(&mut self, master: &Master, source: &Tree) {
        // The course's own maps go out under the pebbles' names alone.
        let look = &master.course.term.look;
        let named = [&look.color, &look.normal, &look.height].into_iter().flatten();
        let mut left_out: Vec<String> =
            named.map(|name| layout::join(layout::DATA, name)).collect();
        left_out.retain(|path| !maps::is_usual(path));

        for (path, file) in source {
            let is_handout =
                layout::is_under(path, ASSIGNMENTS) && !path.ends_with(ASSIGNMENT_FILE);
            let is_answer = layout::is_under(path, ANSWERS);
            if !(layout::is_secret(path) || is_handout || is_answer || left_out.contains(path)) {
                self.files.insert(path.clone(), file.clone());
            }
        }
    }

    /// Puts each task in its form.
    fn add_tasks(
        &mut self,
        master: &Master,
        tasks: &[Outgoing<'_>],
        editor: &Editor,
        before: &Folder,
    ) -> Result<()> {
        let with_probes = tasks.iter().filter(|one| one.form != Form::Placeholder);
        let key = answers::public(master, with_probes.map(|one| one.task))?;
        let mut withheld = Copies::default();
        for Outgoing { assignment, task, form, is_in_given, .. } in tasks {
            if let Some(path) = task.packed_file.as_ref().filter(|_| *form != Form::Solved) {
                self.files.remove(path);
            }
            for file in task.files() {
                let answers = &key[&file.probe];
                let stub = editor
                    .with_heading(&file.path, for_students(&file.path, answers.stub.clone())?);
                if *is_in_given {
                    let solution = self.files[&file.path].clone();
                    self.files.insert(given::path(assignment, file), solution);
                    self.add(&layout::join(layout::GIVEN, "README.md"), GIVEN_README);
                }
                if *form == Form::Placeholder {
                    self.add(&file.path, &stub);
                    self.files.remove(&file.probe);
                    self.files.remove(&layout::join(STAND_INS, file.name()));
                    withheld.texts.insert(file.path.clone(), stub);
                    continue;
                }
                self.files.insert(stored_answers::path(file), to_json(answers)?.into());
                if *form == Form::Own {
                    self.add_own(&file.path, &stub);
                    self.add_own(&assignment.write_up.file, &handout::blank_write_up(assignment));
                    if is_corrected(master, file, &answers.stub, before) {
                        self.add(&file.contract_path(), &stub);
                    }
                }
            }
        }
        if !withheld.texts.is_empty() {
            self.files.insert(WITHHELD_STUBS.into(), to_json(&withheld)?.into());
        }
        let files = tasks.iter().flat_map(|one| one.task.files());
        let shaders = files.filter(|file| file.language() == Language::Glsl);
        let signatures = shaders.flat_map(|file| key[&file.probe].signatures());
        self.add(EDITOR_FRAMEWORK, &editor.framework(signatures)?);
        Ok(())
    }

    /// Adds a second copy of the code that a check takes from the course.
    fn add_originals(&mut self, tasks: &[Outgoing<'_>]) -> Result<()> {
        let of_tasks = forms::paths(tasks, |_| true);
        let mut originals = Copies::default();
        for (path, file) in &self.files {
            let is_code = is_text(file)
                && !path.ends_with(".json")
                && !of_tasks.contains(path)
                && path != PLAY_FILE;
            if is_code && layout::is_under_any(path, &[CHECKS, SHADERS, RUST_TASKS]) {
                originals.texts.insert(path.clone(), text::decode(file));
            }
        }
        self.files.insert(ORIGINALS.into(), to_json(&originals)?.into());
        Ok(())
    }

    /// Adds an assignment's folder, with its pages filled in.
    fn add_handout(
        &mut self,
        master: &Master,
        assignment: &Assignment,
        source: &Tree,
    ) -> Result<()> {
        let Some(folder) = &assignment.folder else { return Ok(()) };
        for (path, file) in source.iter().filter(|(path, _)| layout::is_under(path, folder)) {
            self.add_filled(path, file, assignment, master)?;
        }
        Ok(())
    }

    /// Adds a copy of the present handout, the README and the like. `dot-` becomes a dot.
    fn add_top_pages(&mut self, master: &Master, source: &Tree) -> Result<()> {
        let assignment = &master.course.assignment;
        if let Some(folder) = &assignment.folder {
            let path = layout::join(folder, HANDOUT_FILE);
            let page =
                self.files.get(&path).with_context(|| format!("{path} is missing. Write it."))?;
            let page = text::decode(page).replace("](pictures/", &format!("]({folder}/pictures/"));
            self.add(HANDOUT_FILE, &page);
        }
        for (path, file) in source {
            if let Some(name) = layout::inside(path, STARTER_EXTRAS) {
                self.add_filled(&name.replace("dot-", "."), file, assignment, master)?;
            }
        }
        Ok(())
    }

    fn add_filled(
        &mut self,
        path: &str,
        file: &[u8],
        assignment: &Assignment,
        master: &Master,
    ) -> Result<()> {
        if path.ends_with(".md") {
            let page = handout::filled(&text::decode(file), assignment, &master.folder);
            self.add(path, &page.with_context(|| path.to_owned())?);
        } else {
            self.files.insert(path.to_owned(), file.into());
        }
        Ok(())
    }
}

/// Tells whether a task's stub has changed since the student began their own copy of it.
fn is_corrected(master: &Master, file: &TaskFile, stub: &str, before: &Folder) -> bool {
    let Some(old) = stub_begun(file, before) else { return false };
    // An earlier release's stub still works as it is, by its own comments.
    let is_changed = old != stub && !stored_answers::is_older_stub(&master.course, &old);
    is_changed || before.has(&file.contract_path())
}

/// Returns the stub that a starter has now, if the student's file will not be replaced by a newer.
fn stub_begun(file: &TaskFile, starter: &Folder) -> Option<String> {
    if let Some(stub) = Copies::load(starter, WITHHELD_STUBS).ok()?.texts.remove(&file.path) {
        let has_worked_ahead = text::decode(&starter.read(&file.path).ok()?) != stub;
        return has_worked_ahead.then_some(stub);
    }
    let path = stored_answers::path(file);
    let answers: Answers = parse_json(&starter.read(&path).ok()?, &starter.path(&path)).ok()?;
    Some(answers.stub)
}

/// Switches off the master's features in Cargo.toml, and cuts the tests off the end of Rust files.
pub fn for_students(path: &str, text: String) -> Result<String> {
    if path == CARGO_FILE {
        let default = text.lines().find(|line| line.starts_with("default = ["));
        let default = default.filter(|line| line.ends_with(']')).unwrap_or_default();
        ensure!(!default.is_empty(), "{CARGO_FILE} must list its default features on one line.");
        Ok(text.replace(default, "default = []"))
    } else if layout::is_under(path, RUST)
        && let Some((code, _tests)) = text.split_once("\n#[cfg(test)]\n")
    {
        Ok(format!("{}\n", code.trim_end()))
    } else {
        Ok(text)
    }
}
