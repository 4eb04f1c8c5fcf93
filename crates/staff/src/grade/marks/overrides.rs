//! overrides/: the marks and comments that people gave. glapp only ever adds to them.
//!
//! People write ID.toml. `review` puts each change in a new file in the folder ID, and names in it
//! the overrides that its TA had in front of them. So git has nothing to merge, and a mark that the
//! TA had not seen is never lost.
//!
//! A mark on a team's work counts for every member, whichever of them has its file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail, ensure};
use jiff::Timestamp;
use project::stored::{line_of, parse_toml_up_to};
use project::{Choice, Process, files, layout, text};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::policy::Points;
use super::ruling::Standing;
use crate::digest::digest;
use crate::grade::folder::{GradesFolder, file_name, paths_in, text_of};
use crate::grade::{Kind, Rubric};

const OVERRIDES: &str = "overrides";
/// Format 2 adds `saved`, `settles` and `insisted`.
const FORMAT: u32 = 2;

/// An override of this takes the place of the sum and of any penalty.
pub const TOTAL: &str = "total";
/// An override of this takes the place of the penalty. With 0 points, it waives the lateness.
pub const LATENESS: &str = "lateness";
/// The points of this are added to one student's sum, and may be negative.
pub const ADJUSTMENT: &str = "adjustment";
/// An override of this `settles` a doubt, or dismisses a flag.
pub const DOUBT: &str = "doubt";
/// An override of this, for 0 points, settles the doubt `given`: the work is the student's own.
pub const GIVEN: &str = "given";

/// These stand in for a reason where a person has typed none. Students are not shown them.
pub const AS_SUGGESTED: &str = "As suggested.";
const BY_HAND: &str = "Marked by hand.";
const EXCUSED: &str = "Excused.";

/// All of one student's, the oldest first.
pub struct Overrides(Vec<Override>);

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Override {
    /// A task's id, a process mark, [`TOTAL`], [`LATENESS`], [`ADJUSTMENT`] or [`DOUBT`].
    pub task: Spanned<String>,
    /// With none, the reason is only a comment.
    pub points: Option<f64>,
    /// Whether the student is excused. Any points are kept too, in case that is taken back.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub excused: bool,
    #[serde(default)]
    pub reason: String,
    /// Whether the reason goes out, though it seems to quote a solution or to name another student.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub insisted: bool,
    /// The id of a doubt or of a flag.
    pub settles: Option<String>,
    /// The commit that was looked at, or its first digits.
    pub commit: Option<String>,
    /// The names of the overrides that no longer count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replaces: Vec<String>,
    /// When glapp saved it for a person, and a random number. So two marks never have one name,
    /// even if they say the same.
    pub saved: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct OverridesFile {
    format: Option<u32>,
    #[serde(rename = "override")]
    all: Vec<Override>,
}

impl Override {
    /// Makes one that says nothing yet.
    pub fn new(task: &str, commit: Option<&str>) -> Override {
        Override {
            task: Spanned::new(0..0, task.into()),
            points: None,
            excused: false,
            reason: String::new(),
            insisted: false,
            settles: None,
            commit: commit.map(|commit| format!("{commit:.12}")),
            replaces: Vec::new(),
            saved: Some(format!("{:.3} {:08x}", Timestamp::now(), fastrand::u32(..))),
        }
    }

    /// Returns a hash of all that it says. It is stored, so it must stay the same in every release.
    pub fn name(&self) -> String {
        let points = self.points.map(|points| points.to_string()).unwrap_or_default();
        let (excused, commit) = (self.excused.to_string(), self.commit.clone().unwrap_or_default());
        let own = [self.task.get_ref(), &points, &excused, &self.reason, &commit];
        format!("{:.10}", digest(own.into_iter().chain(&self.replaces).chain(&self.saved)))
    }

    /// Returns its points, and whether it excuses the student.
    pub fn mark(&self) -> (Option<f64>, bool) {
        (self.points, self.excused)
    }

    pub fn is_a_mark(&self) -> bool {
        self.points.is_some() || self.excused
    }

    /// Tells whether `--accept` wrote it, so that nobody has looked.
    pub fn is_auto_accepted(&self) -> bool {
        self.reason == AS_SUGGESTED && self.saved.is_none()
    }

    /// Returns its reason, unless that only stands in for none.
    pub fn typed_words(&self) -> Option<&str> {
        Some(self.reason.trim()).filter(|words| !is_stock(words))
    }

    /// Gives a mark with no reason the words that stand in for one. The `suggested` score is glapp's own.
    pub fn fill_in_reason(&mut self, suggested: Option<f64>) {
        if !self.is_a_mark() || !self.reason.is_empty() {
            return;
        }
        let is_suggestion = self.commit.is_some() && self.mark().0 == suggested;
        self.reason = match (self.excused, is_suggestion) {
            (true, _) => EXCUSED.into(),
            (false, true) => AS_SUGGESTED.into(),
            (false, false) => BY_HAND.into(),
        };
    }

    /// Tells whether it was given for the graded commit. An excusal is for every commit, and with
    /// no graded commit every override applies.
    pub fn is_for(&self, graded: Option<&str>) -> bool {
        let Some(graded) = graded.filter(|_| !self.excused) else { return true };
        self.commit.as_ref().is_some_and(|own| graded.starts_with(&own.to_lowercase()))
    }

    /// Tells whether it is about a team's work, and not about one member.
    pub fn is_shared(&self, rubric: &Rubric) -> bool {
        match self.task.get_ref().as_str() {
            GIVEN => true,
            DOUBT => !self.settles.as_deref().and_then(Kind::of).is_some_and(Kind::is_personal),
            id => rubric.is_shared(id),
        }
    }

    pub fn validate(&self, rubric: &Rubric) -> Result<()> {
        let id = self.task.get_ref().as_str();
        let most = match (id, rubric.item(id)) {
            (_, Some(item)) => item.points,
            (GIVEN | DOUBT, _) => 0.0,
            (TOTAL | LATENESS | ADJUSTMENT, _) => rubric.items().map(|item| item.points).sum(),
            _ => bail!("there is no task {id}. grades.csv has their names."),
        };
        if let Some(points) = self.points {
            let size = if id == ADJUSTMENT { points.abs() } else { points };
            ensure!(
                Points::try_from(size).map_err(Error::msg)?.0 <= most,
                "{id} is worth only {most}."
            );
        }
        ensure!(!self.excused || id == TOTAL, "to excuse a student, write task = \"{TOTAL}\".");
        let is_withdrawal = !self.is_a_mark() && !self.replaces.is_empty();
        ensure!(
            is_withdrawal || self.settles.is_some() || !self.reason.trim().is_empty(),
            "give a reason. The student will read it."
        );
        if let Some(commit) = &self.commit {
            let is_hash = commit.len() >= 7 && commit.chars().all(|one| one.is_ascii_hexdigit());
            ensure!(is_hash, "commit needs 7 or more digits of the commit that you marked.");
        }
        Ok(())
    }

    /// Saves it in a file of its own, and returns that file's path.
    pub fn save(&self, folder: &GradesFolder, id: &str) -> Result<PathBuf> {
        let name = format!("{OVERRIDES}/{}/{}-{}.toml", file_name(id), self.task, self.name());
        let file = OverridesFile { format: Some(FORMAT), all: vec![self.clone()] };
        folder.write(&name, toml::to_string(&file)?.as_bytes())?;
        Ok(folder.path(&name))
    }
}

/// Tells whether a reason is empty, or is one that glapp writes where a person has typed none.
pub fn is_stock(reason: &str) -> bool {
    ["", AS_SUGGESTED, BY_HAND, EXCUSED].contains(&reason)
}

impl Overrides {
    pub fn load(folder: &GradesFolder, rubric: &Rubric, id: &str) -> Result<Overrides> {
        let files = read_files(folder, id)?;
        let mut all: Vec<Override> = files.iter().flat_map(|file| file.all.clone()).collect();
        let replaced: BTreeSet<&String> = all.iter().flat_map(|one| &one.replaces).collect();
        for mut file in files {
            file.all.retain(|one| !replaced.contains(&one.name()));
            validate_file(&file, rubric)?;
        }
        all.sort_by(|a, b| a.saved.cmp(&b.saved));
        Ok(Overrides(all))
    }

    /// Keeps only those that are about the team's work.
    pub fn shared(mut self, rubric: &Rubric) -> Overrides {
        self.0.retain(|one| one.is_shared(rubric));
        self
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Override) -> bool) {
        self.0.retain(is_kept);
    }

    /// Adds those of the `others` that it lacks.
    pub fn join(&mut self, others: Overrides) {
        let names: BTreeSet<String> = self.0.iter().map(Override::name).collect();
        self.0.extend(others.0.into_iter().filter(|one| !names.contains(&one.name())));
        self.0.sort_by(|a, b| a.saved.cmp(&b.saved));
    }

    /// Leaves out those that have been replaced. A mark on one commit never erases the marks on
    /// another, so they come back if that one counts again.
    pub fn on(&self, commit: Option<&str>) -> Standing {
        let mut all = self.0.clone();
        all.retain(|old| {
            let name = old.name();
            let is_for_another =
                |new: &Override| !old.excused && old.is_for(commit) && !new.is_for(commit);
            !self.0.iter().any(|new| new.replaces.contains(&name) && !is_for_another(new))
        });
        Standing { commit: commit.map(Into::into), all }
    }

    pub fn only_named(&self, names: &[String]) -> Overrides {
        Overrides(self.0.iter().filter(|one| names.contains(&one.name())).cloned().collect())
    }

    /// Adds the suggested mark for commits to the end of ID.toml. It is the same text in every
    /// clone, so git merges two TAs' `--accept`.
    pub fn accept(&self, folder: &GradesFolder, id: &str, points: f64, commit: &str) -> Result<()> {
        let mut accepted = Override::new(Process::Commits.name(), Some(commit));
        accepted.points = Some(points);
        accepted.reason = AS_SUGGESTED.into();
        accepted.saved = None;
        // If an accepted mark was withdrawn, the same text would have the same name, and so be
        // withdrawn too. Listing that name in `replaces` gives this one a new name.
        let standing = self.on(Some(commit));
        accepted.replaces =
            standing.of(Process::Commits.name()).flat_map(|one| one.replaces.clone()).collect();

        let path = file_of(folder, id);
        let old =
            if path.exists() { text::decode(&files::read(&path)?) } else { "format = 1".into() };
        let new = toml::to_string(&OverridesFile { format: None, all: vec![accepted] })?;
        files::write(&path, format!("{}\n\n{new}", old.trim_end()).as_bytes())
    }
}

/// Reads all of a student's overrides, without holding them to a rubric.
pub fn as_written(folder: &GradesFolder, id: &str) -> Result<Vec<Override>> {
    Ok(read_files(folder, id)?.into_iter().flat_map(|file| file.all).collect())
}

/// One of a student's files of overrides.
struct ReadFile {
    path: PathBuf,
    bytes: Vec<u8>,
    all: Vec<Override>,
}

fn read_files(folder: &GradesFolder, id: &str) -> Result<Vec<ReadFile>> {
    let own_file = file_of(folder, id);
    let mut paths = listing(&own_file.with_extension(""));
    if own_file.exists() {
        paths.push(own_file);
    }
    let mut by_file = Vec::new();
    for path in paths {
        let bytes = files::read(&path)?;
        let OverridesFile { all, .. } = parse_toml_up_to(FORMAT, &bytes, &path)?;
        by_file.push(ReadFile { path, bytes, all });
    }
    Ok(by_file)
}

/// Refuses a bad override, or two in one file that contradict each other.
fn validate_file(file: &ReadFile, rubric: &Rubric) -> Result<()> {
    let line = |one: &Override| line_of(&file.bytes, one.task.span().start);
    let place = |one: &Override| format!("{}:{}", file.path.display(), line(one));
    let mut marks: BTreeMap<(&String, String), &Override> = BTreeMap::new();
    for one in &file.all {
        one.validate(rubric).with_context(|| place(one))?;
        let commit = format!("{:.7}", one.commit.as_deref().unwrap_or_default().to_lowercase());
        if one.is_a_mark()
            && let Some(other) = marks.insert((one.task.get_ref(), commit), one)
        {
            let (place, line, task) = (place(one), line(other), &one.task);
            ensure!(
                other.mark() == one.mark(),
                "{place}: line {line} gives {task} other points for the same commit. Keep one."
            );
        }
    }
    Ok(())
}

/// Lists the names in the folder of overrides that are for no student whose id `is_known`.
pub fn unused_names(folder: &GradesFolder, is_known: impl Fn(&str) -> bool) -> Vec<String> {
    let mut unused = Vec::new();
    for path in listing(&folder.path(OVERRIDES)) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let stem = if path.is_dir() { Some(&*name) } else { name.strip_suffix(".toml") };
        if !stem.is_some_and(|stem| is_known(&text_of(stem)) && file_name(&text_of(stem)) == stem) {
            unused.push(name.into_owned());
        }
    }
    unused
}

/// Makes the folder of overrides, for people to write in.
pub fn make_folder(folder: &GradesFolder) -> Result<()> {
    let place = folder.path(OVERRIDES);
    std::fs::create_dir_all(&place).map_err(|error| files::explain("make", &place, &error))
}

fn file_of(folder: &GradesFolder, id: &str) -> PathBuf {
    folder.path(OVERRIDES).join(format!("{}.toml", file_name(id)))
}

/// Lists a folder in order, without the litter that editors leave. It need not exist.
fn listing(folder: &Path) -> Vec<PathBuf> {
    let mut paths = paths_in(folder);
    paths
        .retain(|path| !layout::is_litter(&path.file_name().unwrap_or_default().to_string_lossy()));
    paths.sort();
    paths
}
