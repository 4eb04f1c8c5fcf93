//! The files of a starter: the master, less the solutions and the instructors' tools.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::{Context, Result};
use check::Copies;
use check::checker::answers as stored_answers;
use project::layout::{
    ASSIGNMENT_FILE, ASSIGNMENTS, CHECKS, COURSE_FILE, EDITOR_FRAMEWORK, EDITOR_SETTINGS,
    HANDOUT_FILE, ORIGINALS, OWN_FILES, STAND_INS, STARTER_EXTRAS, WITHHELD_STUBS,
};
use project::stored::parse_toml_up_to;
use project::term::load;
use project::{Assignment, Language, Role, Term, Tree, layout, text, to_json};

use super::known::KnownFiles;
use super::{Editor, Form, Outgoing, cargo, handout};
use crate::digest::is_text;
use crate::{Master, answers};

#[derive(Default)]
pub struct Contents {
    pub files: Tree,
    /// Those of them that are the student's.
    pub student: BTreeSet<String>,
    /// The solutions that students may have, by the paths of their tasks' files.
    pub solutions: Tree,
    /// Names the tasks whose stored answers were out of date, and were worked out again.
    pub stale: Option<String>,
}

impl Contents {
    /// Gathers the files for the master's present assignment.
    pub fn new(master: &Master, tasks: &[Outgoing<'_>]) -> Result<Contents> {
        let mut handed_out: Vec<&Assignment> = Vec::new();
        let roles = master.course.term.roles(&master.course.assignment);
        for &(role, assignment) in &roles {
            if matches!(role, Role::Earlier | Role::Present) {
                handed_out.push(assignment);
            }
        }
        let editor = Editor::new(master);
        let known = KnownFiles::of(master, tasks)?.with(&roles)?;
        let source = read_known(master, known, &editor)?;

        let mut contents = Contents::default();
        // The tasks are still solved in these. `add_tasks` replaces them with their stubs.
        for (path, file) in &source {
            let is_handout =
                layout::is_under(path, ASSIGNMENTS) && !path.ends_with(ASSIGNMENT_FILE);
            if !layout::is_secret(path) && !is_handout {
                contents.files.insert(path.clone(), file.clone());
            }
        }
        cargo::trim_lock_file(&mut contents.files)?;
        contents.add_tasks(master, tasks, &editor)?;
        contents.add_originals(&master.course.term)?;
        for assignment in handed_out {
            if let Some(folder) = &assignment.folder {
                for (path, file) in source.iter().filter(|(path, _)| layout::is_under(path, folder))
                {
                    contents.files.insert(path.clone(), filled(path, file, assignment, master)?);
                }
            }
            contents.add_own(&assignment.write_up.file, &handout::blank_write_up(assignment));
        }
        contents.add_top_pages(master, &source)?;
        let is_theirs = |path: &&String| {
            OWN_FILES.contains(&path.as_str()) || layout::is_under(path, EDITOR_SETTINGS)
        };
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

    /// Gives each task the files that its [`Form`] calls for: a stub or the solution, and its answers.
    fn add_tasks(
        &mut self,
        master: &Master,
        tasks: &[Outgoing<'_>],
        editor: &Editor,
    ) -> Result<()> {
        let with_probes = tasks.iter().filter(|one| one.form != Form::Placeholder);
        let (key, stale) = answers::public(master, with_probes.map(|one| one.task))?;
        self.stale = stale;
        let mut withheld = Copies::default();
        for Outgoing { task, form, .. } in tasks {
            if *form != Form::Solved
                && let Some(path) = &task.packed_file
            {
                self.files.remove(path);
            }
            for file in task.files() {
                let (path, answers) = (&file.path, &key[&file.probe]);
                if *form == Form::Placeholder && !self.files.contains_key(path) {
                    continue;
                }
                let stub = editor.with_heading(path, answers.stub.clone());
                if matches!(form, Form::OwnAndGiven | Form::Solved) {
                    self.solutions.insert(path.clone(), self.files[path].clone());
                }
                self.files.insert(stored_answers::path(file), to_json(answers)?.into());
                match form {
                    Form::Solved => {}
                    Form::Own | Form::OwnAndGiven => self.add_own(path, &stub),
                    Form::Placeholder => {
                        self.add(path, &stub);
                        withheld.texts.insert(path.clone(), stub);
                        self.files.remove(&file.probe);
                        self.files.remove(&stored_answers::path(file));
                        self.files.remove(&layout::join(STAND_INS, file.name()));
                    }
                }
            }
        }
        if !withheld.texts.is_empty() {
            self.files.insert(WITHHELD_STUBS.into(), to_json(&withheld)?.into());
        }
        let files = tasks.iter().flat_map(|one| one.task.files());
        let shaders = files.filter(|file| {
            file.language() == Language::Glsl && self.files.contains_key(&file.path)
        });
        let signatures = shaders.flat_map(|file| key[&file.probe].signatures());
        let framework = editor.framework(signatures)?;
        self.add(EDITOR_FRAMEWORK, &framework);
        Ok(())
    }

    /// Adds a second copy of the application and the probes. A check takes the course's code from it, and an
    /// update tells by it what a student has changed.
    fn add_originals(&mut self, term: &Term) -> Result<()> {
        let of_tasks: BTreeSet<&String> = term.task_paths().collect();
        let mut originals = Copies::default();
        for (path, file) in &self.files {
            let is_code = is_text(file)
                && !path.ends_with(".json")
                && !of_tasks.contains(path)
                && !OWN_FILES.contains(&path.as_str());
            if is_code && (layout::is_application(path) || layout::is_under(path, CHECKS)) {
                originals.texts.insert(path.clone(), text::decode(file));
            }
        }
        self.files.insert(ORIGINALS.into(), to_json(&originals)?.into());
        Ok(())
    }

    /// Adds a copy of the present handout, the README and the like. `dot-gitignore` becomes `.gitignore`.
    fn add_top_pages(&mut self, master: &Master, source: &Tree) -> Result<()> {
        let assignment = &master.course.assignment;
        if let Some(folder) = &assignment.folder {
            let path = layout::join(folder, HANDOUT_FILE);
            let page =
                self.files.get(&path).with_context(|| format!("{path} is missing. Write it."))?;
            let mut page = text::decode(page);
            // The copy is at the top, so its links must name the assignment's folder.
            for name in source.keys().filter_map(|path| layout::inside(path, folder)) {
                page = page.replace(&format!("]({name}"), &format!("]({folder}/{name}"));
            }
            self.add(HANDOUT_FILE, &page);
        }
        for (path, file) in source {
            if let Some(name) = layout::inside(path, STARTER_EXTRAS) {
                let name = name.replace("dot-", ".");
                self.files.insert(name.clone(), filled(&name, file, assignment, master)?);
            }
        }
        Ok(())
    }
}

/// Fills in the `{{blanks}}` of a Markdown page. Any other file comes back as it is.
fn filled(path: &str, file: &[u8], assignment: &Assignment, master: &Master) -> Result<Arc<[u8]>> {
    if !path.ends_with(".md") {
        return Ok(file.into());
    }
    let page = handout::filled(&text::decode(file), assignment, &master.folder);
    Ok(page.with_context(|| path.to_owned())?.as_bytes().into())
}

/// Reads the files that the course knows of, each as students are to have it.
fn read_known(master: &Master, known: BTreeSet<String>, editor: &Editor) -> Result<Tree> {
    let mut source = master.maps.clone();
    for path in known {
        if source.contains_key(&path) {
            continue;
        }
        let mut file = master.folder.read(&path)?;
        if path == COURSE_FILE {
            file = course_for_students(master, &file)?.as_bytes().into();
        } else if is_text(&file) {
            let text = cargo::without_master(&path, text::decode(&file))?;
            file = editor.with_heading(&path, text).as_bytes().into();
        }
        source.insert(path, file);
    }
    Ok(source)
}

/// Writes course.toml without `given-except` and without comments, since both may name students.
fn course_for_students(master: &Master, file: &[u8]) -> Result<String> {
    let mut keys: toml::Table =
        parse_toml_up_to(load::FORMAT, file, &master.folder.path(COURSE_FILE))?;
    keys.remove("given-except");
    Ok(format!("# The course. Each update replaces this file.\n{keys}"))
}
