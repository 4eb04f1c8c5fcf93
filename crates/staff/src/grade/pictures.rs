//! Drawing the assignment's scenes with a student's shaders. That takes as long as all their tasks
//! do, so it waits until someone asks to see them.

use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use assets::{codecs, formats};
use check::child::{Clock, Finished, Limits, this_program};
use check::{Work, child};
use gl::{Gpu, Precision};
use kit::Application;
use kit::offscreen::Offscreen;
use kit::parameters::{Flag, Value};
use project::layout::{SHADERS, USUAL_PICTURE_FILE};
use project::term::assignment::Pose;
use project::{TempFolder, files, layout, parse_toml, text};

use super::exam::{Exam, Exhibits, Picture, Scene};
use super::{Book, Grade};
use crate::Master;

/// The hidden command that runs [`paint`].
pub const COMMAND: &str = "paint";
const POSES_FILE: &str = "poses.json";
const SIZE: &str = "240x240";
const LIMITS: Limits = Limits {
    time: Duration::from_secs(60),
    clock: Clock::Processor,
    memory: Some(1536 << 20),
    output: 1 << 20,
};

/// Draws students' scenes, and the solution's to put beside them.
pub struct Pictures {
    master: Master,
    poses: Vec<Pose>,
    expected: OnceLock<Vec<Picture>>,
}

impl Pictures {
    pub fn new(master: &Master, book: &Book) -> Result<Pictures> {
        let master = master.at(&book.rubric().name).context("run this in the master's folder")?;
        Ok(Pictures { poses: poses(&master)?, master, expected: OnceLock::new() })
    }

    /// Returns what [`Book::exhibits`] does, with its scenes drawn. The cache keeps them.
    pub fn exhibits(&self, book: &Book, grade: &Grade) -> Result<Option<Exhibits>> {
        let cached = |commit: &String| Exam::cached(&book.folder, &grade.id, commit);
        let Some(mut exam) = grade.commit.as_ref().and_then(cached) else { return Ok(None) };
        if exam.exhibits.scenes.is_empty() {
            let mut work = Work::default();
            for (path, text) in &exam.exhibits.code {
                work.set_text(path, text);
            }
            let (mut own, _) = self.draw(&work)?;
            // Try once more, since the machine may be to blame, and the cache keeps the result for good.
            if own.len() < self.poses.len() {
                (own, _) = self.draw(&work)?;
            }
            let mut own = own.into_iter();
            let beside = |one: &Picture| Scene { own: own.next(), expected: one.clone() };
            exam.exhibits.scenes = self.expected()?.iter().map(beside).collect();
            exam.keep(&book.folder, &grade.id)?;
        }
        Ok(Some(exam.exhibits))
    }

    fn expected(&self) -> Result<&[Picture]> {
        if let Some(pictures) = self.expected.get() {
            return Ok(pictures);
        }
        let (pictures, finished) = self.draw(&self.master.solution)?;
        let cause = finished.err.trim();
        ensure!(finished.succeeded(), "the solution cannot be drawn on this machine: {cause}");
        Ok(self.expected.get_or_init(|| pictures))
    }

    /// Draws in another process, since a student's shader can crash a driver. It stops at the first scene
    /// that the shaders cannot draw.
    fn draw(&self, work: &Work) -> Result<(Vec<Picture>, Finished)> {
        let scratch = TempFolder::new()?;
        let folder = scratch.path();
        for (name, text) in self.master.course.shaders_with(work) {
            // git can store a name that this system cannot, and no shader can include that file.
            if layout::is_direct(&name) {
                let _ = files::write(&folder.join(SHADERS).join(name), text.as_bytes());
            }
        }
        files::write(&folder.join(POSES_FILE), &serde_json::to_vec(&self.poses)?)?;
        // The maps and the course's switches come from the project around the current folder.
        let project =
            self.master.folder.on_disk("").map_or(folder.into(), |top| Path::new(".").join(top));
        let mut command = Command::new(this_program());
        command.arg(COMMAND).arg(std::path::absolute(folder)?).current_dir(project);
        let finished = child::run(&mut command, Vec::new(), LIMITS)?;

        let mut pictures = Vec::new();
        for (number, pose) in self.poses.iter().enumerate() {
            let Ok(image) = formats::load(&folder.join(format!("{number}.ppm"))) else { break };
            pictures.push(Picture::new(&pose.name, "jpeg", &codecs::encode_jpeg(&image)?));
        }
        Ok((pictures, finished))
    }
}

/// Lists the assignment's pictures. Where one names no scene or no flags, the master's usual
/// picture supplies them.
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
    Ok(if poses.is_empty() { vec![usual] } else { poses })
}

/// Draws the poses in `folder` with the shaders there, and saves each picture as soon as it is done.
pub fn paint(application: &Application, folder: &Path) -> Result<()> {
    let poses: Vec<Pose> =
        serde_json::from_str(&text::decode(&files::read(&folder.join(POSES_FILE))?))?;
    let gpu = Gpu::without_window()?;
    for (number, pose) in poses.iter().enumerate() {
        let scene = pose.scene.as_deref().unwrap_or(application.first_scene);
        let flags = format!("--scene {scene} --size {SIZE} {}", pose.flags);
        let mut request = kit::cli::request_from(application, &flags)?;
        request.settings.shaders = Some(folder.join(SHADERS));
        let mut offscreen = Offscreen::open(&gpu, application, &request, &mut Vec::new())?;
        let parameters = offscreen.settings.parameters.clone();
        for switch in parameters.iter().filter(|one| one.flag == Flag::OnOff) {
            let value = Value::of_bool(pose.on.contains(&switch.name));
            offscreen.settings.choose(Flag::OnOff, &switch.name, value);
        }
        let (picture, _) = offscreen.draw(Precision::Bytes)?;
        formats::save(&picture.image(), &folder.join(format!("{number}.ppm")))?;
    }
    Ok(())
}
