//! `glapp check`, `glapp submit` and `glapp take`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use check::given::Taken;
use check::{Checker, Course, Status, Verdict, Work, given, submit, summary};
use glsl::blank_comments;
use glsl::text::find_word;
use project::layout::{CARGO_FILE, CHECKS, COURSE_FILE, SHADERS};
use project::{
    Folder, Language, Task, layout, notice, print_notes, quoted, say, upgrade, wrong_usage,
};

use super::report;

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
    /// Run only this case of the task, and list its reads of the height map
    #[arg(long, value_name = "N", requires = "task", conflicts_with = "json")]
    case: Option<usize>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the table as Markdown, for a page on GitHub
    #[arg(long, conflicts_with_all = ["json", "case"])]
    markdown: bool,
}

impl Check {
    pub fn run(&self) -> Result<ExitCode> {
        let project = Folder::OnDisk(self.folder()?);
        // A folder that has only answers, with no course or checks of its own, is checked with this glapp's.
        let is_bare = self.project.is_some() && !(project.has(COURSE_FILE) && project.has(CHECKS));
        let probes = if is_bare { project::to_draw() } else { project.clone() };
        let checker = Checker::load(&probes, self.assignment.as_deref())?;
        let work = Work::in_folder(&project)?;
        let tasks = self.tasks(&checker.course)?;
        if let Some(case) = self.case {
            return report::print_case(&checker, &work, &tasks, case);
        }
        let mut verdicts = checker.check(&work, tasks.iter().copied())?;
        checker.explain(&work, &mut verdicts)?;

        warn_of_show(&checker.course, &work);
        note_corrections(&tasks, &checker.course, &project);
        if upgrade::is_old(&project) {
            notice!("note: {}", upgrade::NOTE);
        } else if !is_bare && !tasks.is_empty() {
            print_notes(checker.course.note_on_edits(&work).as_slice());
        }
        let folder = match &self.project {
            Some(path) => format!(" {}", quoted(&path.to_string_lossy())),
            None => String::new(),
        };
        for verdict in &mut verdicts {
            // A case with no inputs to show would only give the same words again.
            if let Some(example) = verdict.example.as_ref().filter(|one| !one.inputs.is_empty()) {
                let (glapp, id, case) = (project::command(), &verdict.id, example.number);
                verdict.message +=
                    &format!("\nRun it alone: {glapp} check{folder} --task {id} --case {case}");
            }
        }
        if self.json {
            report::print_json(&checker.course.assignment.name, &verdicts);
        } else if self.markdown {
            say!("{}", summary::markdown(&verdicts));
        } else {
            report::print_table(&verdicts);
            report::print_marks_by_hand(&checker.course.assignment);
        }
        // An extra task that has not been started is no failure, unless --task names it.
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
            let ids = ids.join(", ");
            return Err(wrong_usage(format!("--task {unknown}: the tasks are {ids}.")));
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
            report::print_table(&findings.verdicts);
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

#[derive(clap::Args)]
pub struct Take {
    /// A task's id, or an assignment's name for all of its tasks
    #[arg(required = true, value_name = "TASK")]
    names: Vec<String>,
}

impl Take {
    pub fn run(&self) -> Result<()> {
        for Taken { path, saved_as } in given::take(&find_project()?, &self.names)? {
            match saved_as {
                Some(place) => say!("{path} is now the given one. Yours is saved as {place}."),
                None => say!("{path} is the given one."),
            }
        }
        Ok(())
    }
}

fn find_project() -> Result<PathBuf> {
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

fn note_corrections(tasks: &[&Task], course: &Course, project: &Folder) {
    let paths = tasks.iter().flat_map(|task| task.files()).map(|file| &file.path);
    for path in paths.chain([&course.assignment.write_up.file]) {
        let corrected = layout::contract_of(path);
        if project.has(&corrected) {
            notice!("note: what {path} asks of you has been corrected. Read {corrected}.");
        }
    }
}
