//! The files that the course knows of. Anything else in the master, such as a TA's notes or an old
//! copy of a solution, stays out of a starter.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};
use glsl::regex;
use percent_encoding::percent_decode_str;
use project::layout::{
    ANSWERS, ASSIGNMENT_FILE, CARGO_FILE, CHECKS, CRATES, DATA, EDITOR_SOURCE, GLSL_PROBE_SUPPORT,
    HANDOUT_FILE, OWN_FILES, RUST, RUST_PROBE_SUPPORT, RUST_TASKS, SCENES, SHADERS, STAND_INS,
    STARTER_EXTRAS, UPGRADE_FILE,
};
use project::{Assignment, Role, files, layout, text};
use regex_lite::Regex;

use super::{Form, Outgoing, handout};
use crate::maps;
use crate::master::{Master, files_of};

pub struct KnownFiles<'a> {
    master: &'a Master,
    /// Every file of the master, known or not.
    all: BTreeSet<String>,
    /// The stubs of the tasks that go out unsolved, by their paths. These are searched in place of
    /// the solutions, so that a helper file that only a solution includes stays out.
    stubs: BTreeMap<String, String>,
    /// In each of these, the first group that matches is the name of another file.
    link: Regex,
    include: Regex,
    module: Regex,
    /// A shader or a map that a scene loads, or the file of a `// texture` mark.
    loaded: Regex,
}

impl<'a> KnownFiles<'a> {
    pub fn of(master: &'a Master, tasks: &[Outgoing<'_>]) -> Result<KnownFiles<'a>> {
        let unsolved = tasks.iter().filter(|one| one.form != Form::Solved).map(|one| one.task);
        let mut stubs = BTreeMap::new();
        for (task, file) in files_of(unsolved) {
            stubs.insert(file.path.clone(), master.stub(task, file)?);
        }
        Ok(KnownFiles {
            master,
            stubs,
            all: master.folder.paths_under(layout::CONTENTS).into_iter().collect(),
            link: regex(
                r#"(?m)\]\(<([^>]+)>|\]\(([^)\s#]+)|(?:src|href)=["']([^"'#]+)|^ *\[[^\]]+\]: *(\S+)"#,
            ),
            include: regex(r#"(?:#\s*include|path =|include\w*!\()\s*["<]([^">]+)"#),
            module: regex(r"\bmod (\w+);"),
            loaded: regex(r#""([\w./-]+\.\w+)"|// *texture +(\S+)"#),
        })
    }

    /// Lists the files that a starter is made from, while the assignments have these roles.
    pub fn with(&self, roles: &[(Role, &Assignment)]) -> Result<BTreeSet<String>> {
        let mut waiting = self.roots();
        let mut handed_out = Vec::new();
        for &(role, assignment) in roles {
            if role.is_withheld() {
                // Its own scenes stay out, and so do the stubs that nothing else needs.
                let is_own_scene = |path: &String| {
                    layout::is_under(path, SCENES)
                        && assignment.files.contains(path)
                        && !OWN_FILES.contains(&path.as_str())
                };
                waiting.retain(|path| !is_own_scene(path));
                continue;
            }
            for task in &assignment.tasks {
                waiting
                    .extend(task.files().flat_map(|file| [file.path.clone(), file.probe.clone()]));
                waiting.extend(task.packed_file.clone());
            }
            if role != Role::Solved {
                handed_out.push(assignment);
            }
        }
        for assignment in &handed_out {
            waiting.extend(assignment.folder.iter().map(|one| layout::join(one, HANDOUT_FILE)));
            waiting.extend(self.listed_by(assignment)?);
        }
        // Not even a link brings the handout of an assignment that is still to come.
        let is_too_early = |path: &str| {
            let Some(owner) = self.assignment_of(path) else { return false };
            !path.ends_with(ASSIGNMENT_FILE)
                && handed_out.iter().all(|one| one.folder != owner.folder)
        };

        let mut known = BTreeSet::new();
        while let Some(path) = waiting.pop() {
            if self.all.contains(&path) && !known.contains(&path) && !is_too_early(&path) {
                waiting.extend(self.named_in(&path)?);
                known.insert(path);
            }
        }
        for &(role, assignment) in roles {
            // One that the course has no use for leaves no trace, unless the program has a part of it.
            let has_scene =
                |name: &String| known.contains(&format!("{SCENES}/{}.rs", name.replace('-', "_")));
            let is_in_program = assignment.task_files().any(|file| known.contains(&file.path))
                || assignment.scenes.iter().any(has_scene)
                || !assignment.brings.is_empty()
                || !assignment.switches.is_empty();
            if role != Role::Unused || is_in_program {
                known.extend(
                    assignment.folder.iter().map(|folder| layout::join(folder, ASSIGNMENT_FILE)),
                );
            }
        }
        Ok(known)
    }

    /// Lists the files that are in the folders that go out, but that no starter will ever have.
    pub fn strays(&self) -> Result<Vec<String>> {
        let term = &self.master.course.term;
        let all_out: Vec<(Role, &Assignment)> =
            term.all().map(|one| (Role::Earlier, one)).collect();
        let known = self.with(&all_out)?;
        // The course's own maps go out under the pebbles' names.
        let own_maps = [&term.look.color, &term.look.normal, &term.look.height];
        let is_own_map = |path: &str| {
            own_maps.into_iter().flatten().any(|name| layout::inside(path, DATA) == Some(name))
        };
        let mut strays: Vec<String> = self.all.difference(&known).cloned().collect();
        strays.retain(|path| {
            could_go_out(path) && !layout::is_under(path, ANSWERS) && !is_own_map(path)
        });
        Ok(strays)
    }

    /// Lists the files that are known even if no other file names them.
    fn roots(&self) -> Vec<String> {
        let is_for_the_top =
            |name: &str| ["README.md", "AGENTS.md"].contains(&name) || name.starts_with("dot-");
        let at_the_top = |path: &&String| {
            !path.contains('/') || layout::inside(path, STARTER_EXTRAS).is_some_and(is_for_the_top)
        };
        let mut paths: Vec<String> = self.all.iter().filter(at_the_top).cloned().collect();
        paths.extend(self.all.iter().filter(|path| is_rust_entry_point(path)).cloned());
        paths.extend([layout::join(SHADERS, EDITOR_SOURCE), UPGRADE_FILE.into()]);
        paths.extend(OWN_FILES.iter().map(|&path| path.into()));
        paths.extend(GLSL_PROBE_SUPPORT.iter().chain(RUST_PROBE_SUPPORT).map(|&path| path.into()));
        paths.extend(maps::usual_paths());
        paths
    }

    /// Lists what `files` names in an assignment.toml.
    fn listed_by(&self, assignment: &Assignment) -> Result<Vec<String>> {
        let mut paths = Vec::new();
        for place in assignment.files.iter().map(|place| place.trim_end_matches('/')) {
            let found = self.all.iter().filter(|path| layout::is_under(path, place));
            let found: Vec<String> = found.filter(|path| could_go_out(path)).cloned().collect();
            ensure!(
                !found.is_empty(),
                "`files` of {} has {place}, which is not there. Give a path from the top of the \
                 master, such as {DATA}/notes.png.",
                assignment.name
            );
            paths.extend(found);
        }
        Ok(paths)
    }

    /// Lists the paths that a file's links, includes and modules may mean. Not all of them exist.
    fn named_in(&self, path: &str) -> Result<Vec<String>> {
        let is_page = files::ending(Path::new(path)) == "md";
        let is_code = layout::is_under_any(path, &[RUST, SHADERS, CHECKS, CRATES]);
        if !could_go_out(path) || !(is_page || is_code) {
            return Ok(Vec::new());
        }
        let mut text = match self.stubs.get(path) {
            Some(stub) => stub.clone(),
            None => text::decode(&self.master.folder.read(path)?),
        };
        let mut names = Vec::new();
        if is_page {
            if let Some(assignment) = self.assignment_of(path) {
                // A page that cannot be filled in is refused when it goes out.
                text = handout::filled(&text, assignment, &self.master.folder).unwrap_or(text);
            }
            for link in names_found(&self.link, &text) {
                names.push(percent_decode_str(link).decode_utf8_lossy().into_owned());
            }
        } else {
            // Matching is slow, and few lines could match.
            let may_name = |line: &&str| {
                ["\"", "include", "mod ", "texture"].iter().any(|word| line.contains(word))
            };
            text = text.split_inclusive('\n').filter(may_name).collect();
            names.extend(names_found(&self.include, &text).map(String::from));
            let stem = Path::new(path).file_stem().unwrap_or_default().display();
            for module in names_found(&self.module, &text) {
                for file in [format!("{module}.rs"), format!("{module}/mod.rs")] {
                    names.extend([format!("{stem}/{file}"), file]);
                }
            }
        }

        // A stand-in's includes are relative to the shader that it replaces.
        let shader = layout::inside(path, STAND_INS);
        let place = shader.map_or(path.to_owned(), |name| layout::join(SHADERS, name));
        let mut paths: Vec<String> =
            names.iter().filter_map(|name| layout::path_beside(&place, name)).collect();
        if let Some(name) = layout::inside(path, SHADERS).or(layout::inside(path, RUST_TASKS)) {
            paths.push(layout::join(STAND_INS, name));
        }
        if layout::is_application(path) {
            for name in names_found(&self.loaded, &text) {
                paths.extend([SHADERS, DATA].map(|folder| layout::join(folder, name)));
            }
        }
        Ok(paths)
    }

    /// Finds the assignment whose folder has this file.
    fn assignment_of(&self, path: &str) -> Option<&'a Assignment> {
        let has_it = |folder: &String| layout::is_under(path, folder);
        self.master.course.term.all().find(|one| one.folder.as_ref().is_some_and(has_it))
    }
}

/// Tells whether a file is compiled though no `mod` names it.
fn is_rust_entry_point(path: &str) -> bool {
    if let Some(name) = layout::inside(path, SCENES) {
        return name.strip_suffix(".rs").is_some_and(|stem| !stem.contains([' ', '.', '/']));
    }
    let in_library = layout::inside(path, CRATES).and_then(|rest| rest.split_once('/'));
    let in_package = in_library.map_or(path, |(_, rest)| rest);
    [CARGO_FILE, layout::BUILD_SCRIPT, "src/lib.rs", "src/main.rs"].contains(&in_package)
}

fn could_go_out(path: &str) -> bool {
    !layout::is_secret(path) || layout::is_under(path, STARTER_EXTRAS)
}

fn names_found<'a>(pattern: &'a Regex, text: &'a str) -> impl Iterator<Item = &'a str> {
    pattern
        .captures_iter(text)
        .filter_map(|groups| Some(groups.iter().skip(1).flatten().next()?.as_str()))
}
