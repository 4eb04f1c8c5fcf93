//! `glapp interview`: the questions for a five-minute talk with one student about their own code.
//!
//! All the code on a sheet comes from the student's commit, so it holds no solution but theirs.

mod case;
mod experiment;
mod function;
pub mod pages;
mod slip;

use std::cell::OnceCell;
use std::time::Duration;

use anyhow::{Context, Result};
use check::checker::answers;
use check::checker::runner::{PUBLIC_PATIENCE, PUBLIC_SEED};
use check::{Checker, Runner, Status, Submission, Work};
use fastrand::Rng;
use kit::cli::paint::View;

use crate::Master;
use crate::digest::digest;
use crate::grade::exam::examiner::choose_launcher;
use crate::grade::mirror::Mirror;
use crate::grade::pictures::{own_view, view_of};
use crate::grade::whole::Builder;
use crate::grade::{Book, Exhibits, Grade, Pictures};
use case::Case;
use experiment::{Experiment, Studio};
use function::{Function, Listing};

const SIZE: &str = "400x300";
/// Only this many functions are tried for each question, since each try may mean a build.
const MOST_TRIED: usize = 6;

/// What one student is asked.
pub struct Interview {
    path: String,
    /// One of their functions, to explain.
    listing: Listing,
    prediction: Option<Prediction>,
    /// Another of them, where there is another, with a slip to find.
    diagnosis: Option<Experiment>,
}

enum Prediction {
    /// What the function gives for these inputs.
    Value(Case),
    /// What this change does to the picture. It is for a function that has no such case.
    Picture(Box<Experiment>),
}

pub struct Interviewer<'a> {
    book: &'a Book,
    checker: Checker,
    pictures: Pictures,
    builder: Builder<'a>,
    seed: u32,
}

impl<'a> Interviewer<'a> {
    /// The `master` is open at the book's assignment.
    pub fn new(
        master: &Master,
        book: &'a Book,
        trust_code: bool,
        tell: fn(&str),
    ) -> Result<Interviewer<'a>> {
        let (launcher, _) = choose_launcher(master, trust_code, tell)?;
        let runner = Runner::new(PUBLIC_SEED, PUBLIC_PATIENCE, launcher.clone());
        Ok(Interviewer {
            book,
            checker: Checker {
                key: answers::load(&master.course)?,
                course: master.course.clone(),
                runner,
            },
            pictures: Pictures::new(master, book)?,
            builder: Builder::new(master, &book.folder, launcher, trust_code, tell)?,
            seed: book.folder.seed()?,
        })
    }

    /// Makes random numbers that no student can foresee, and that are the same in each TA's clone.
    pub fn rng(&self, purpose: &str, id: &str) -> Rng {
        let hash = digest([&self.seed.to_string(), purpose, id]);
        Rng::with_seed(u64::from_str_radix(&hash[..16], 16).unwrap_or_default())
    }

    /// Returns `None` for a student who has written no function.
    pub fn interview(&self, grade: &Grade) -> Result<Option<Interview>> {
        let lost = "the cache has lost their work. Run `glapp grade` again";
        let exam = self.book.exam(grade).context(lost)?;
        let (commit, Checker { course, key, .. }) = (&exam.findings.commit, &self.checker);
        let members = self.book.class.team_of(&grade.id).into_iter();
        let mut mirrors =
            members.map(|id| Mirror::of(&self.book.folder, id, Duration::from_secs(120)));
        let mirror = mirrors.find(|mirror| mirror.has(commit)).context(lost)?;
        let work = &Submission::read(&mirror.git, commit, course, key)?.work;

        let mut functions =
            self.functions_in_order(grade, work, &exam.exhibits, &exam.findings.given);
        if functions.is_empty() {
            return Ok(None);
        }
        let studio = Studio {
            interviewer: self,
            work,
            views: self.views(&exam.exhibits),
            program: OnceCell::new(),
        };
        let rng = &mut self.rng("questions", &grade.id);
        let (index, prediction) = self.choose_prediction(&studio, &functions, rng)?.unzip();
        let explained = functions.remove(index.unwrap_or(0));
        let changed_line = match &prediction {
            Some(Prediction::Picture(experiment)) => Some(experiment.slip.line),
            _ => None,
        };

        // Beside its own original, a slip would be too easy to spot. So that function is the last to be tried.
        let mut diagnosis = None;
        for function in functions.iter().take(MOST_TRIED).chain([&explained]) {
            diagnosis = studio.experiment(
                function,
                changed_line.filter(|_| function.path == explained.path),
                rng,
            )?;
            if diagnosis.is_some() {
                break;
            }
        }
        let listing = explained
            .listing(&work.text(&explained.path), changed_line.unwrap_or(explained.own_lines[0]));
        Ok(Some(Interview { path: explained.path, listing, prediction, diagnosis }))
    }

    /// Finds the first of the `functions` that has something to predict. Returns its index, and that.
    fn choose_prediction(
        &self,
        studio: &Studio<'_>,
        functions: &[Function<'_>],
        rng: &mut Rng,
    ) -> Result<Option<(usize, Prediction)>> {
        for (index, function) in functions.iter().enumerate().take(MOST_TRIED) {
            let file =
                function.task.and_then(|task| task.files().find(|file| file.path == function.path));
            // A probe's case is about the whole file, so it fits only where that has one function.
            let is_alone =
                functions.iter().filter(|other| other.path == function.path).count() == 1;
            if let Some(file) = file.filter(|_| is_alone)
                && let Some(case) = Case::choose(&self.checker, file, studio.work, rng)?
            {
                return Ok(Some((index, Prediction::Value(case))));
            }
            if let Some(experiment) = studio.experiment(function, None, rng)? {
                return Ok(Some((index, Prediction::Picture(experiment.into()))));
            }
        }
        Ok(None)
    }

    /// Lists the student's own functions in a random order, in which those that carry more tend to come first.
    /// Tasks that fail come last, and those whose solutions were `given` are left out.
    fn functions_in_order(
        &self,
        grade: &Grade,
        work: &Work,
        exhibits: &Exhibits,
        given: &[String],
    ) -> Vec<Function<'_>> {
        let mut functions = Vec::new();
        for task in self.checker.course.assigned().filter(|task| !given.contains(&task.id)) {
            for file in task.files() {
                let stub = &self.checker.key[&file.probe].stub;
                functions.extend(Function::all_in(
                    &file.path,
                    &work.text(&file.path),
                    stub,
                    Some(task),
                ));
            }
        }
        for change in exhibits.whole_project.iter().flat_map(|project| &project.changes) {
            if exhibits.code.contains_key(&change.path)
                && !self.checker.course.owners.is_assigned(&change.path)
            {
                functions.extend(Function::all_in(
                    &change.path,
                    &work.text(&change.path),
                    &change.old,
                    None,
                ));
            }
        }

        let team = self.book.class.team_of(&grade.id);
        let mut rng = self.rng("order", team[0]);
        let fails = |function: &Function<'_>| {
            function
                .task
                .and_then(|task| grade.verdict(&task.id))
                .is_some_and(|one| one.status != Status::Pass)
        };
        let mut ranked = Vec::new();
        for function in &functions {
            // A task's functions share its weight. Outside a task, a function weighs as much as it is long.
            let size =
                function.task.map_or(function.own_lines.len().min(20) as f64, |task| task.points);
            let sharing = functions
                .iter()
                .filter(|other| other.task.is_some() && other.path == function.path)
                .count();
            let weight = size * size / sharing.max(1) as f64;
            // The chance that this is the least of all is in proportion to its weight.
            ranked.push((fails(function), -rng.f64().ln() / weight, function.clone()));
        }
        ranked.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

        // Partners begin at different places in one order.
        let passing = ranked.partition_point(|(fails, ..)| !fails);
        let place = team.iter().position(|id| *id == grade.id).unwrap_or(0);
        ranked[..passing].rotate_left(place % passing.max(1));
        ranked.into_iter().map(|(.., function)| function).collect()
    }

    /// Lists the assignment's views, and those of a whole project that could be drawn.
    fn views(&self, exhibits: &Exhibits) -> Vec<View> {
        let mut views: Vec<View> =
            self.pictures.poses.iter().map(|pose| view_of(pose, SIZE)).collect();
        let own = exhibits
            .whole_project
            .iter()
            .filter_map(|project| project.views.as_ref().ok())
            .flatten();
        for view in own.filter(|view| view.picture.is_ok()) {
            views.push(own_view(&view.name, SIZE));
        }
        views
    }
}

impl Interview {
    /// Says in a line what it asks about, and what it lacks.
    pub fn summary(&self) -> String {
        let case = if self.prediction.is_some() { "" } else { ", with nothing to predict" };
        match &self.diagnosis {
            Some(experiment) => format!("{}{case}, and a slip in {}", self.path, experiment.path),
            None => format!("{}{case}. No slip showed in a picture", self.path),
        }
    }
}
