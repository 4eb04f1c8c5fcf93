//! The report's pictures, drawn with a student's shaders in the course's own framework.

use std::collections::BTreeMap;

use anyhow::Result;

use super::exam::Picture;
use crate::asset::image::Image;
use crate::assignment::Feature;
use crate::course::check::cases::Cases;
use crate::course::check::runner::Runner;
use crate::course::check::trial::Outcome;
use crate::course::check::worker::Job;
use crate::course::work::Work;
use crate::instructor::master::{Master, files_of};
use crate::project::folder::Folder;
use crate::project::layout::{self, SHADERS};
use crate::project::owner::Owner;
use crate::project::text;
use crate::shader::Shaders;
use crate::term::assignment::Pose;
use crate::term::{Role, switch};

const WIDTH: usize = 240;

pub struct Scenes {
    pub pictures: Vec<Picture>,
    /// Why the shaders do not compile together, if they do not.
    pub errors: Option<String>,
}

pub fn draw(master: &Master, runner: &Runner, work: &Work) -> Result<Scenes> {
    let (shaders, switches) = (shaders(master, work)?, switch::all(&master.course.term));
    let mut worker = runner.worker();
    let mut pictures = Vec::new();
    for pose in poses(master)? {
        let name = pose.name.clone();
        let (shaders, switches) = (shaders.clone(), switches.clone());
        match worker.run(&Job::Picture { shaders, switches, pose, width: WIDTH as u32 })? {
            Outcome::Ran { cases: Cases::Numbers(pixels), .. } => {
                let from_top = pixels.rchunks(WIDTH).flatten();
                let colors = from_top.map(|color| (color / 255.0).to_array());
                pictures.push(Picture::jpeg(&name, &Image::from_values(WIDTH, colors))?);
            }
            Outcome::NotCompiled(errors) => {
                return Ok(Scenes { pictures, errors: Some(errors.text) });
            }
            _ => break,
        }
    }
    Ok(Scenes { pictures, errors: None })
}

/// Gathers the student's files for this assignment, and the course's for the rest. Withheld tasks
/// are stubs, since a compiler's message may quote any line.
fn shaders(master: &Master, work: &Work) -> Result<BTreeMap<String, String>> {
    let course = &master.course;
    let own = work.files.iter().filter(|(path, _)| course.owners.of(path) == Owner::Student);
    let mut texts: Vec<(&String, String)> =
        own.chain(&course.framework).map(|(path, file)| (path, text::decode(file))).collect();
    for (role, _, task) in course.term.roles(&course.assignment) {
        for file in task.files().filter(|_| role == Role::Withheld) {
            texts.push((&file.path, master.stub(task, file)?));
        }
    }
    let in_shaders =
        |(path, text): (&String, String)| Some((layout::inside(path, SHADERS)?.into(), text));
    Ok(texts.into_iter().filter_map(in_shaders).collect())
}

/// Lists the assignment's pictures, and adds any that it takes to compile every task's file. The
/// mark for compiling rests on these, and an instructor's own list may be short or empty.
fn poses(master: &Master) -> Result<Vec<Pose>> {
    let pose = |name: &str, features: &[Feature]| Pose {
        name: name.into(),
        scene: None,
        on: features.iter().map(|feature| feature.name().into()).collect(),
    };
    let mut poses = master.course.assignment.pictures.clone();
    if poses.is_empty() {
        poses.push(pose("the plane", &[Feature::Texture, Feature::Normal, Feature::Relief]));
    }

    let folder: Folder = master.folder.clone().inner(SHADERS);
    let shaders = Shaders::load(&folder)?;
    let needs_tessellation = files_of(master.course.assigned()).iter().any(|(_, file)| {
        let name = layout::inside(&file.path, SHADERS);
        name.is_some_and(|name| shaders.only_tessellation_reads(&folder.path(name)))
    });
    let displace = Feature::Displace.name().to_owned();
    if needs_tessellation && poses.iter().all(|pose| !pose.on.contains(&displace)) {
        poses.push(pose("displacement", &[Feature::Texture, Feature::Displace]));
    }
    Ok(poses)
}
