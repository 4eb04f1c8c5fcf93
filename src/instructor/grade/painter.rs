//! Drawing the assignment's scenes with a student's shaders. That takes as long as all their tasks
//! do, so it waits until someone asks to see them.

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result};

use super::book::Book;
use super::exam::{Exam, Exhibits, Picture, Scene};
use super::grades::Grade;
use crate::asset::image::Image;
use crate::assignment::Feature;
use crate::course::check::cases::Cases;
use crate::course::check::runner::with_second_try;
use crate::course::check::trial::{Outcome, Output};
use crate::course::check::worker::{Job, Program, Workers};
use crate::course::work::Work;
use crate::instructor::master::Master;
use crate::term::assignment::Pose;
use crate::term::switch;

const WIDTH: usize = 240;
const TIME_FOR_ONE: Duration = Duration::from_secs(20);

pub struct Painter {
    master: Master,
    workers: Workers,
    expected: OnceLock<Vec<Picture>>,
}

impl Painter {
    pub fn new(master: &Master, book: &Book) -> Result<Painter> {
        let master = master.at(&book.rubric().name).context("run this in the master's folder")?;
        Ok(Painter { master, workers: Workers::new(TIME_FOR_ONE), expected: OnceLock::new() })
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
            let mut own = self.draw(&work)?.into_iter();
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
        let pictures = self.draw(&self.master.solution)?;
        Ok(self.expected.get_or_init(|| pictures))
    }

    /// Stops at the first scene that the shaders cannot draw.
    fn draw(&self, work: &Work) -> Result<Vec<Picture>> {
        let course = &self.master.course;
        let mut pictures = Vec::new();
        for pose in self.poses() {
            let drawn = with_second_try(work, Some(&self.master.solution), |work| {
                let (shaders, switches) = (course.shaders_with(work), switch::all(&course.term));
                let program = Program { shaders, switches, pose: pose.clone() };
                self.workers.run(&Job::Picture { program, width: WIDTH as u32 })
            });
            let Outcome::Ran(Output { cases: Cases::Numbers(pixels), .. }) = drawn? else { break };
            let from_top = pixels.rchunks(WIDTH).flatten();
            let colors = from_top.map(|color| (color / 255.0).to_array());
            pictures.push(Picture::jpeg(&pose.name, &Image::from_values(WIDTH, colors))?);
        }
        Ok(pictures)
    }

    fn poses(&self) -> Vec<Pose> {
        let mut poses = self.master.course.assignment.pictures.clone();
        if poses.is_empty() {
            let on =
                [Feature::Texture, Feature::Normal, Feature::Relief].map(|one| one.name().into());
            poses.push(Pose { name: "the plane".into(), scene: None, on: on.into() });
        }
        poses
    }
}
