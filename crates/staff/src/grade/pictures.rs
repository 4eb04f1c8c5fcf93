//! Drawing the assignment's scenes with a student's shaders. That takes as long as all their tasks
//! do, so it waits until someone asks to see them.

use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use check::child::{Clock, Limits, this_program};
use check::{Work, child};
use kit::cli::paint::{self, Painted, View};
use project::layout::USUAL_PICTURE_FILE;
use project::term::assignment::Pose;
use project::{TempFolder, files, layout, parse_toml};

use super::exam::{Exhibits, Picture, Scene};
use super::{Book, Grade};
use crate::Master;

const SIZE: &str = "240x240";
const LIMITS: Limits = Limits {
    time: Duration::from_secs(60),
    clock: Clock::Processor,
    memory: Some(1536 << 20),
    output: 32 << 20,
};

/// Draws students' scenes, and the solution's to put beside them.
pub struct Pictures {
    master: Master,
    pub poses: Vec<Pose>,
    expected: OnceLock<Vec<Picture>>,
}

impl Pictures {
    pub fn new(master: &Master, book: &Book) -> Result<Pictures> {
        let master = master.at(&book.rubric().name).context("run this in the master's folder")?;
        Ok(Pictures { poses: poses(&master)?, master, expected: OnceLock::new() })
    }

    /// Returns what [`Book::exhibits`] does, with its scenes drawn. The cache keeps them.
    pub fn exhibits(&self, book: &Book, grade: &Grade) -> Result<Option<Exhibits>> {
        let Some(mut exam) = book.exam(grade) else { return Ok(None) };
        if exam.exhibits.scenes.len() < self.poses.len() {
            let mut work = Work::default();
            for (path, text) in &exam.exhibits.code {
                work.set_text(path, text);
            }
            let views: Vec<View> = self.poses.iter().map(|pose| view_of(pose, SIZE)).collect();
            let mut own = self.draw(&work, &views)?;
            // Try once more, since the machine may be to blame, and the cache keeps the result for good.
            if own.iter().any(|one| matches!(one, Painted::Failed(_))) {
                own = self.draw(&work, &views)?;
            }
            exam.exhibits.scenes.clear();
            for (own, expected) in own.into_iter().zip(self.expected(&views)?) {
                let own = if let Painted::Jpeg(file) = own {
                    Some(Picture::new(&expected.name, "jpeg", &file))
                } else {
                    None
                };
                exam.exhibits.scenes.push(Scene { own, expected: expected.clone() });
            }
            exam.keep(&book.folder, &grade.id)?;
        }
        Ok(Some(exam.exhibits))
    }

    fn expected(&self, views: &[View]) -> Result<&[Picture]> {
        if let Some(pictures) = self.expected.get() {
            return Ok(pictures);
        }
        let mut pictures = Vec::new();
        for (pose, painted) in self.poses.iter().zip(self.draw(&self.master.solution, views)?) {
            match painted {
                Painted::Jpeg(file) => pictures.push(Picture::new(&pose.name, "jpeg", &file)),
                Painted::ShaderErrors(cause) | Painted::Failed(cause) => {
                    bail!("the solution cannot be drawn on this machine: {cause}")
                }
            }
        }
        Ok(self.expected.get_or_init(|| pictures))
    }

    /// Draws with the master's Rust and the shaders of `work`, and returns one result for each view. It does that
    /// in another process, since a student's shader can crash a driver.
    pub fn draw(&self, work: &Work, views: &[View]) -> Result<Vec<Painted>> {
        let scratch = TempFolder::new()?;
        let folder = std::path::absolute(scratch.path())?;
        for (name, text) in self.master.course.shaders_with(work) {
            // git can store a name that this system cannot, and no shader can include that file.
            if layout::is_direct(&name) {
                let _ = files::write(&folder.join(name), text.as_bytes());
            }
        }
        let with_shaders = |view: &View| View { shaders: Some(folder.clone()), ..view.clone() };
        let views: Vec<View> = views.iter().map(with_shaders).collect();

        // The maps and the course's switches come from the project around the current folder.
        let project = self.master.folder.on_disk("").map_or(folder, |top| Path::new(".").join(top));
        let mut command = Command::new(this_program());
        command.arg(paint::COMMAND).current_dir(project);
        let finished = child::run(&mut command, serde_json::to_vec(&views)?, LIMITS)?;
        let mut results = paint::results_in(&finished.out);
        results.resize_with(views.len(), || Painted::Failed(finished.err.trim().into()));
        Ok(results)
    }
}

/// Makes the view that draws a pose at a `size` such as `240x240`.
pub fn view_of(pose: &Pose, size: &str) -> View {
    let scene = pose.scene.as_ref().map(|name| format!("--scene {name}")).unwrap_or_default();
    View {
        flags: format!("{scene} --size {size} {}", pose.flags),
        on: Some(pose.on.clone()),
        shaders: None,
    }
}

/// Makes the view that draws a student's own scene, from the `flags` that name it.
pub fn own_view(flags: &str, size: &str) -> View {
    View { flags: format!("{flags} --size {size}"), on: None, shaders: None }
}

/// Lists the assignment's pictures. Where one names no scene or no flags, the master's usual
/// picture supplies them. A whole project needs none, since its own program draws it.
fn poses(master: &Master) -> Result<Vec<Pose>> {
    let usual: Pose =
        parse_toml(&master.folder.read(USUAL_PICTURE_FILE)?, Path::new(USUAL_PICTURE_FILE))?;
    let mut poses = master.course.assignment.pictures.clone();
    for pose in &mut poses {
        pose.scene = pose.scene.take().or(usual.scene.clone());
        if pose.scene == usual.scene && pose.flags.is_empty() {
            pose.flags = usual.flags.clone();
        }
    }
    Ok(if poses.is_empty() && !master.course.assignment.whole_project {
        vec![usual]
    } else {
        poses
    })
}
