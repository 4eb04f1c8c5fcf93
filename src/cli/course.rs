//! `glapp check` and `glapp submit`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::wrong_usage;
use crate::asset::folder::{self, Folder};
use crate::asset::{files, formats, text};
use crate::console::{notice, printable, say};
use crate::course::check::{Checker, PICTURE_FOLDER, Status, Verdict, pictures};
use crate::course::submission::Work;
use crate::course::{COURSE_FILE, FORMAT, Task, submit};
use crate::shader::text::{blank_comments, find_word};

#[derive(clap::Args)]
pub struct Check {
    /// The project to check [default: this one]
    #[arg(value_name = "DIR")]
    project: Option<PathBuf>,
    /// Check only this task
    #[arg(long, value_name = "ID")]
    task: Vec<String>,
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(&self) -> Result<ExitCode> {
        let project = self.project.clone().map_or_else(Folder::project, Folder::OnDisk);
        if let Some(path) = &self.project {
            ensure!(
                path.join("shaders").is_dir(),
                "{} has no shaders folder. Name the folder that has Cargo.toml.",
                path.display()
            );
        }
        // A folder of bare answers is checked with this project's probes.
        let has_probes = project.on_disk(COURSE_FILE).is_some_and(|file| file.exists())
            && project.on_disk("checks").is_some_and(|folder| folder.exists());
        let checker = Checker::load(&if has_probes { project.clone() } else { Folder::project() })?;

        let course = &checker.course;
        let ids: Vec<&str> = course.tasks.iter().map(|task| &*task.id).collect();
        if let Some(unknown) = self.task.iter().find(|id| !ids.contains(&&***id)) {
            return Err(wrong_usage(format!(
                "--task {unknown}: the tasks are {}.",
                ids.join(", ")
            )));
        }
        let is_wanted = |task: &&Task| {
            if self.task.is_empty() { task.on } else { self.task.contains(&task.id) }
        };
        let work = Work::in_folder(&project, course)?;
        let mut verdicts = checker.check(&work, course.tasks.iter().filter(is_wanted))?;
        for part in course.parts().filter(|part| !part.is_rust()) {
            let code = blank_comments(&text::decode(work.file(&part.file).unwrap_or_default()));
            if code.is_ok_and(|code| find_word(&code, "show").next().is_some()) {
                notice!("note: {} still calls show(), which hides the picture.", part.file);
            }
        }

        let folder = project.on_disk(PICTURE_FOLDER).unwrap_or(PICTURE_FOLDER.into());
        for verdict in &mut verdicts {
            save_pictures(verdict, &folder).unwrap_or_else(|error| notice!("note: {error:#}"));
        }
        if self.json {
            let (score, max) = points(verdicts.iter());
            say!(
                "{:#}",
                json!({ "format": FORMAT, "score": score, "max": max, "tasks": verdicts })
            );
        } else {
            print(&verdicts);
        }
        let may_wait =
            |task: &Verdict| task.extra && task.status == Status::Todo && self.task.is_empty();
        let all_pass = verdicts.iter().all(|task| task.status == Status::Pass || may_wait(task));
        Ok(if all_pass { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

/// Replaces the task's pictures, and adds their place to its message.
fn save_pictures(verdict: &mut Verdict, folder: &Path) -> Result<()> {
    let paths = pictures::NAMES.map(|name| folder.join(format!("{}-{name}.png", verdict.id)));
    let Some(images) = verdict.outputs.as_ref().and_then(pictures::draw) else {
        paths.iter().for_each(|path| drop(std::fs::remove_file(path)));
        return Ok(());
    };
    files::write(&folder.join(".gitignore"), b"*\n")?;
    images.iter().zip(&paths).try_for_each(|(image, path)| formats::save(image, path))?;
    verdict.message += &format!("\nPictures: {}, -yours and -difference", paths[0].display());
    Ok(())
}

fn points<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> (f64, f64) {
    verdicts.fold((0.0, 0.0), |(score, max), task| (score + task.score, max + task.max))
}

fn print(verdicts: &[Verdict]) {
    let width = verdicts.iter().map(|task| task.id.len()).max().unwrap_or_default();
    for Verdict { id, status, score, max, extra, message, .. } in verdicts {
        let line = format!(
            "{status:7} {id:width$} {score:>3}/{max:<3}{}",
            if *extra { "extra  " } else { "       " }
        );
        say!(
            "{}",
            printable(&format!("{line}{}", message.replace('\n', "\n          "))).trim_end()
        );
    }
    let [(score, max), (extra, most_extra)] =
        [false, true].map(|extra| points(verdicts.iter().filter(|task| task.extra == extra)));
    say!("{score} of {max} points, and {extra} of {most_extra} for extra credit.");
}

pub fn submit() -> Result<ExitCode> {
    let project = folder::checkout()
        .context("this is not a glapp project. Run it in the folder that has Cargo.toml.")?;
    let findings = submit::review(&project, &Checker::load(&Folder::OnDisk(project.clone()))?)?;
    if !findings.verdicts.is_empty() {
        say!("{}. In it, the grader will find:\n", printable(&findings.commit));
        print(&findings.verdicts);
        say!();
    }
    for problem in &findings.problems {
        say!(
            "problem: {}\n    {}",
            printable(&problem.what),
            printable(&problem.cure.join("\n    "))
        );
    }
    if findings.problems.is_empty() {
        say!("It is tagged and pushed. There is nothing more to hand in.");
        return Ok(ExitCode::SUCCESS);
    }
    say!("\nMend these in order, then run this again. It has changed nothing.");
    Ok(ExitCode::FAILURE)
}
