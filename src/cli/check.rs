//! `glapp check` and `glapp submit`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use serde_json::json;

use super::values::wrong_usage;
use crate::asset::formats;
use crate::console::{notice, print_notes, say};
use crate::course::check::{Checker, pictures};
use crate::course::verdict::{Status, Verdict};
use crate::course::work::Work;
use crate::course::{Course, submit};
use crate::project::folder::Folder;
use crate::project::layout::{CARGO_FILE, CHECK_OUTPUT, CHECKS, COURSE_FILE, SHADERS};
use crate::project::stored::FORMAT;
use crate::project::{self, files};
use crate::shader::text::{blank_comments, find_word};
use crate::term::task::{Language, Task};

#[derive(clap::Args)]
pub struct Check {
    /// The project to check [default: this one]
    #[arg(value_name = "DIR")]
    project: Option<PathBuf>,
    /// The assignment to check [default: the one that the project is at]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
    /// Check only this task
    #[arg(long, value_name = "ID")]
    task: Vec<String>,
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(&self) -> Result<ExitCode> {
        let project = Folder::OnDisk(self.folder()?);
        // A folder of bare answers is checked with the probes that this glapp has.
        let is_bare = self.project.is_some() && !(project.has(COURSE_FILE) && project.has(CHECKS));
        let probes = if is_bare { project::to_draw() } else { project.clone() };
        let checker = Checker::load(&probes, self.assignment.as_deref())?;
        let work = Work::in_folder(&project)?;
        let tasks = self.tasks(&checker.course)?;
        let mut verdicts = checker.check(&work, tasks.iter().copied())?;

        warn_of_show(&checker.course, &work);
        note_corrections(&tasks, &project);
        for verdict in &mut verdicts {
            if let Err(error) = save_pictures(verdict, &project.path(CHECK_OUTPUT)) {
                notice!("note: {error:#}");
            }
        }
        if self.json {
            print_json(&checker.course.assignment.name, &verdicts);
        } else {
            print_table(&verdicts);
        }
        let may_wait =
            |task: &Verdict| task.extra && task.status == Status::Todo && self.task.is_empty();
        let all_pass = verdicts.iter().all(|task| task.status == Status::Pass || may_wait(task));
        Ok(if all_pass { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn folder(&self) -> Result<PathBuf> {
        let Some(path) = &self.project else { return find_project() };
        ensure!(
            path.join(SHADERS).is_dir(),
            "{} is not a glapp project: it has no {SHADERS} folder. Name the folder that has {CARGO_FILE}.",
            path.display()
        );
        Ok(path.clone())
    }

    /// Lists the tasks that `--task` names, or else those that are on.
    fn tasks<'a>(&self, course: &'a Course) -> Result<Vec<&'a Task>> {
        if self.task.is_empty() {
            return Ok(course.assigned().collect());
        }
        let ids: Vec<&str> = course.checkable.iter().map(|task| task.id.as_str()).collect();
        if let Some(unknown) = self.task.iter().find(|id| !ids.contains(&id.as_str())) {
            return Err(wrong_usage(format!(
                "--task {unknown}: the tasks are {}.",
                ids.join(", ")
            )));
        }
        Ok(course.checkable.iter().filter(|task| self.task.contains(&task.id)).collect())
    }
}

#[derive(clap::Args)]
pub struct Submit {
    /// The assignment to hand in [default: the one that the project is at]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
}

impl Submit {
    pub fn run(&self) -> Result<ExitCode> {
        let findings = submit::review(&find_project()?, self.assignment.as_deref())?;
        print_notes(&findings.notes);
        if !findings.verdicts.is_empty() {
            say!("{}. In it, the grader will find:\n", findings.commit);
            print_table(&findings.verdicts);
            say!("");
        }
        if findings.problems.is_empty() {
            say!("It is tagged and pushed. There is nothing more to hand in.");
            return Ok(ExitCode::SUCCESS);
        }
        for problem in &findings.problems {
            say!("problem: {}\n    {}", problem.what, problem.cure.join("\n    "));
        }
        say!("\nMend these in order, then run this again. It has changed nothing.");
        Ok(ExitCode::FAILURE)
    }
}

pub fn find_project() -> Result<PathBuf> {
    let top = project::to_check()?;
    if project::here().is_none() {
        notice!("note: there is no project here, so this checks {}.", top.display());
    }
    Ok(top)
}

fn warn_of_show(course: &Course, work: &Work) {
    for file in course.checkable_files().filter(|file| file.language() == Language::Glsl) {
        let code = blank_comments(&work.text(&file.path)).unwrap_or_default();
        if find_word(&code, "show").next().is_some() {
            notice!("note: {} still calls show(), which hides the picture.", file.path);
        }
    }
}

fn note_corrections(tasks: &[&Task], project: &Folder) {
    for file in tasks.iter().flat_map(|task| task.files()) {
        let corrected = file.contract_path();
        if project.has(&corrected) {
            notice!("note: the contract in {} has been corrected. Read {corrected}.", file.path);
        }
    }
}

/// Replaces the task's pictures, and adds their place to its message.
fn save_pictures(verdict: &mut Verdict, folder: &Path) -> Result<()> {
    let paths = pictures::NAMES.map(|name| folder.join(format!("{}-{name}.png", verdict.id)));
    let Some(images) = verdict.mismatch.as_ref().and_then(pictures::draw) else {
        for path in &paths {
            let _ = std::fs::remove_file(path); // mostly there is none
        }
        return Ok(());
    };
    files::write(&folder.join(".gitignore"), b"*\n")?;
    for (image, path) in images.iter().zip(&paths) {
        formats::save(image, path)?;
    }
    verdict.message += &format!("\nPictures: {}, -yours and -difference", paths[0].display());
    Ok(())
}

/// Adds up the points that were earned, and those that there are.
fn points<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> (f64, f64) {
    let (mut score, mut max) = (0.0, 0.0);
    for verdict in verdicts {
        score += verdict.score;
        max += verdict.max;
    }
    (score, max)
}

fn print_table(verdicts: &[Verdict]) {
    let width = verdicts.iter().map(|task| task.id.len()).max().unwrap_or_default();
    for Verdict { id, status, score, max, extra, message, .. } in verdicts {
        let extra = if *extra { "extra" } else { "" };
        let message = message.replace('\n', "\n          ");
        let line = format!("{status:7} {id:width$} {score:>3}/{max:<3}{extra:7}{message}");
        say!("{}", line.trim_end());
    }
    let (score, max) = points(verdicts.iter().filter(|task| !task.extra));
    let (extra, most_extra) = points(verdicts.iter().filter(|task| task.extra));
    say!("{score} of {max} points, and {extra} of {most_extra} for extra credit.");
}

fn print_json(assignment: &str, verdicts: &[Verdict]) {
    let mut tasks = Vec::new();
    for task in verdicts {
        tasks.push(json!({
            "id": task.id,
            "status": task.status,
            "score": task.score,
            "max": task.max,
            "extra": task.extra,
            "message": task.message,
            "mistake": task.mistake,
            "compiles": task.compiles(),
            "stopped": task.is_stopped(),
        }));
    }
    let (score, max) = points(verdicts.iter());
    say!(
        "{:#}",
        json!({ "format": FORMAT, "assignment": assignment, "score": score, "max": max, "tasks": tasks })
    );
}
