//! Trying slips in a student's code, until one shows in the picture.

use std::cell::OnceCell;

use anyhow::Result;
use assets::codecs;
use check::{Status, Work};
use fastrand::Rng;
use kit::cli::paint::{Painted, View};
use project::Tree;

use super::Interviewer;
use super::function::{Function, Listing};
use super::slip::Slip;
use crate::grade::exam::Picture;
use crate::grade::whole::{NotBuilt, Program, for_page};

/// For each function, only so many slips are checked, and only so many are drawn.
const MOST_CHECKED: usize = 12;
const MOST_DRAWN: usize = 4;
/// A slip shows on paper if it changes this share of the pixels by this many levels of 255.
const LEAST_SHARE: f64 = 0.02;
const LEAST_LEVELS: u16 = 32;

/// A slip, with what it does.
pub struct Experiment {
    pub path: String,
    pub slip: Slip,
    /// The function with the slip in it.
    pub listing: Listing,
    /// What `check` says of that, if it is a task.
    pub hint: Option<String>,
    /// The options that both pictures were drawn with.
    pub view: String,
    /// Whether the master's Rust drew the pictures, and not the student's.
    pub is_by_master: bool,
    pub without_slip: Picture,
    pub with_slip: Picture,
}

/// Draws one student's work.
pub struct Studio<'a> {
    pub interviewer: &'a Interviewer<'a>,
    pub work: &'a Work,
    pub views: Vec<View>,
    /// Their own program, which is built when it is first needed.
    pub program: OnceCell<Result<Program<'a>, NotBuilt>>,
}

impl Studio<'_> {
    /// Finds a slip in the function that compiles, is wrong, and changes the picture. It leaves the line to `spare` alone.
    pub fn experiment(
        &self,
        function: &Function<'_>,
        spare: Option<usize>,
        rng: &mut Rng,
    ) -> Result<Option<Experiment>> {
        let text = self.work.text(&function.path);
        let mut slips = Slip::all_in(function, &text);
        slips.retain(|slip| Some(slip.line) != spare);
        rng.shuffle(&mut slips);

        let (mut originals, mut drawn) = (None, 0);
        for slip in slips.into_iter().take(MOST_CHECKED) {
            let (mut changed, new_text) = (self.work.clone(), slip.put_in(&text));
            changed.set_text(&function.path, &new_text);
            let mut hint = None;
            if let Some(task) = function.task {
                let verdict =
                    self.interviewer.checker.check(&changed, [task].into_iter())?.remove(0);
                if verdict.status != Status::Fail || !verdict.breakdowns.is_empty() {
                    continue;
                }
                hint = verdict.message.lines().next().map(String::from);
            }

            let originals: &Vec<Painted> = match &originals {
                Some(known) => known,
                None => originals.insert(self.draw(function, None)?),
            };
            drawn += 1;
            if drawn > MOST_DRAWN || !originals.iter().any(|one| matches!(one, Painted::Jpeg(_))) {
                break;
            }
            for (view, pair) in
                self.views.iter().zip(originals.iter().zip(self.draw(function, Some(&changed))?))
            {
                if let (Painted::Jpeg(before), Painted::Jpeg(after)) = pair
                    && look_different(before, &after)
                {
                    return Ok(Some(Experiment {
                        path: function.path.clone(),
                        listing: function.listing(&new_text, slip.line),
                        slip,
                        hint,
                        view: in_words(view),
                        is_by_master: function.is_shader_task(),
                        without_slip: for_page("", before)?,
                        with_slip: for_page("", &after)?,
                    }));
                }
            }
        }
        Ok(None)
    }

    /// Draws their work, or that work with the function `changed`. It returns nothing if their Rust cannot be built.
    fn draw(&self, function: &Function<'_>, changed: Option<&Work>) -> Result<Vec<Painted>> {
        let Interviewer { pictures, builder, .. } = self.interviewer;
        let work = changed.unwrap_or(self.work);
        if function.is_shader_task() {
            return pictures.draw(work, &self.views);
        }
        if function.is_rust() && changed.is_some() {
            return builder
                .build(work)?
                .map_or(Ok(Vec::new()), |program| program.draw(&self.views));
        }
        if self.program.get().is_none() {
            let _ = self.program.set(builder.build(self.work)?);
        }
        let Some(Ok(program)) = self.program.get() else { return Ok(Vec::new()) };
        let file_of =
            |work: &Work| Tree::from([(function.path.clone(), work.files[&function.path].clone())]);
        program.write(&file_of(work))?;
        let painted = program.draw(&self.views);
        program.write(&file_of(self.work))?;
        painted
    }
}

fn in_words(view: &View) -> String {
    let on =
        view.on.as_ref().filter(|on| !on.is_empty()).map(|on| format!(" --on {}", on.join(",")));
    view.flags.replace(&format!(" --size {}", super::SIZE), "") + &on.unwrap_or_default()
}

fn look_different(one: &[u8], other: &[u8]) -> bool {
    let (Ok(one), Ok(other)) = (codecs::decode_jpeg(one), codecs::decode_jpeg(other)) else {
        return false;
    };
    let differs = |(a, b): &([u16; 4], [u16; 4])| {
        (0..3).any(|channel| a[channel].abs_diff(b[channel]) >= LEAST_LEVELS)
    };
    let count = one.pixels().zip(other.pixels()).filter(differs).count();
    count as f64 >= LEAST_SHARE * one.pixels().count() as f64
}
