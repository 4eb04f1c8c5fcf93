//! overrides/: the marks and comments that people gave. glapp only ever adds to them.
//!
//! People write ID.toml. `review` puts each change in a new file in the folder ID, and names in it
//! the overrides that its TA had in front of them. So git has nothing to merge, and a mark that the
//! TA had not seen is never lost.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::policy::Points;
use crate::instructor::digest::digest;
use crate::instructor::grade::folder::{GradesFolder, file_name};
use crate::instructor::grade::rubric::Rubric;
use crate::instructor::grade::sheet::roster::Student;
use crate::project::stored::{FORMAT, line_of, parse_toml};
use crate::project::{files, layout, text};
use crate::term::assignment::Process;
use crate::words::Choice;

const OVERRIDES: &str = "overrides";

/// An override of this, for 0 points, says that the work is the student's own, though the given
/// solutions had arrived.
pub const GIVEN: &str = "given";
/// An override of this takes the place of the sum and of any penalty.
pub const TOTAL: &str = "total";
/// The reason that `--accept` gives.
pub const AS_SUGGESTED: &str = "As suggested.";
/// The reason that `review` gives for a mark with no comment.
pub const BY_HAND: &str = "Marked by hand.";

/// One student's, without those that have been replaced.
pub struct Overrides(Vec<Override>);

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Override {
    /// A task's id, a process mark, [`GIVEN`] or [`TOTAL`].
    pub task: Spanned<String>,
    /// With none, the reason is only a comment.
    pub points: Option<Points>,
    #[serde(default)]
    pub excused: bool,
    #[serde(default)]
    pub reason: String,
    /// The commit that was looked at, or its first digits.
    pub commit: Option<String>,
    /// The names of the overrides that no longer count.
    #[serde(default)]
    pub replaces: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct OverridesFile {
    #[serde(rename = "format")]
    _format: u32,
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
            commit: commit.map(|commit| format!("{commit:.12}")),
            replaces: Vec::new(),
        }
    }

    /// Returns a hash of all that it says. It is stored, so it must stay the same in every release.
    pub fn name(&self) -> String {
        let points = self.points.map(|Points(points)| points.to_string()).unwrap_or_default();
        let (excused, commit) = (self.excused.to_string(), self.commit.clone().unwrap_or_default());
        let own = [self.task.get_ref(), &points, &excused, &self.reason, &commit];
        format!("{:.10}", digest(own.into_iter().chain(&self.replaces)))
    }

    /// Returns its points, and whether it excuses the student.
    pub fn mark(&self) -> (Option<f64>, bool) {
        (self.points.map(|Points(points)| points), self.excused)
    }

    pub fn is_a_mark(&self) -> bool {
        self.points.is_some() || self.excused
    }

    /// Tells whether it holds for the graded commit. While there is none, any does.
    pub fn is_for(&self, graded: Option<&str>) -> bool {
        let Some(graded) = graded.filter(|_| !self.excused) else { return true };
        self.commit.as_ref().is_some_and(|own| graded.starts_with(&own.to_lowercase()))
    }

    pub fn validate(&self, rubric: &Rubric) -> Result<()> {
        let id = self.task.get_ref().as_str();
        let most = match (id, rubric.item(id)) {
            (_, Some(item)) => item.points,
            (GIVEN, _) => 0.0,
            (TOTAL, _) => rubric.most_points(),
            _ => bail!("there is no task {id}. grades.csv has their names."),
        };
        ensure!(self.points.is_none_or(|points| points.0 <= most), "{id} is worth only {most}.");
        ensure!(
            !self.excused || (id == TOTAL && self.points.is_none()),
            "to excuse a student, write task = \"{TOTAL}\", with no points."
        );
        let is_withdrawal = !self.is_a_mark() && !self.replaces.is_empty();
        ensure!(
            is_withdrawal || !self.reason.trim().is_empty(),
            "give a reason. The student will read it."
        );
        let is_hash = |commit: &String| {
            commit.len() >= 7 && commit.chars().all(|digit| digit.is_ascii_hexdigit())
        };
        ensure!(
            self.commit.as_ref().is_none_or(is_hash),
            "commit needs 7 or more digits of the commit that you marked."
        );
        Ok(())
    }

    /// Saves it in a file of its own.
    pub fn save(&self, folder: &GradesFolder, id: &str) -> Result<()> {
        let name = format!("{OVERRIDES}/{}/{}-{}.toml", file_name(id), self.task, self.name());
        folder.write(&name, format!("format = {FORMAT}\n\n{}", self.to_toml()).as_bytes())
    }

    fn to_toml(&self) -> String {
        let mut text = format!("[[override]]\ntask = \"{}\"\n", self.task);
        if let Some(Points(points)) = self.points {
            text += &format!("points = {points}\n");
        }
        if self.excused {
            text += "excused = true\n";
        }
        text += &format!("reason = {}\n", Value::from(&*self.reason));
        if let Some(commit) = &self.commit {
            text += &format!("commit = \"{commit}\"\n");
        }
        if !self.replaces.is_empty() {
            text += &format!("replaces = {}\n", Value::from(self.replaces.clone()));
        }
        text
    }
}

impl fmt::Display for Override {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.points {
            Some(Points(points)) => write!(out, "{points} (\"{}\")", self.reason),
            None => write!(out, "excused (\"{}\")", self.reason),
        }
    }
}

impl Overrides {
    pub fn load(folder: &GradesFolder, rubric: &Rubric, id: &str) -> Result<Overrides> {
        let own_file = file_of(folder, id);
        let mut paths = listing(&own_file.with_extension(""));
        paths.extend(own_file.exists().then_some(own_file));

        let mut by_file = Vec::new();
        for path in paths {
            let file = files::read(&path)?;
            let OverridesFile { all, .. } = parse_toml(&file, &path)?;
            by_file.push((path, file, all));
        }
        let all = by_file.iter().flat_map(|(.., all)| all);
        let replaced: BTreeSet<String> = all.flat_map(|one| one.replaces.clone()).collect();

        let mut standing = Vec::new();
        for (path, file, mut all) in by_file {
            all.retain(|one| !replaced.contains(&one.name()));
            validate_file(&all, rubric, &path, &file)?;
            standing.extend(all);
        }
        Ok(Overrides(standing))
    }

    pub fn standing(&self, task: &str) -> impl Iterator<Item = &Override> {
        self.0.iter().filter(move |one| one.task.get_ref() == task)
    }

    pub fn only_named(mut self, names: &[String]) -> Overrides {
        self.0.retain(|one| names.contains(&one.name()));
        self
    }

    pub fn only_for(&self, commit: &str) -> Overrides {
        Overrides(self.0.iter().filter(|one| one.is_for(Some(commit))).cloned().collect())
    }

    /// Adds the suggested mark for commits to the end of ID.toml.
    pub fn accept(
        folder: &GradesFolder,
        rubric: &Rubric,
        id: &str,
        points: f64,
        commit: &str,
    ) -> Result<()> {
        let mut accepted = Override::new(Process::Commits.name(), Some(commit));
        (accepted.points, accepted.reason) = (Some(Points(points)), AS_SUGGESTED.into());
        // One that was withdrawn stays so. Naming it gives this one another name.
        let overrides = Overrides::load(folder, rubric, id)?;
        let standing = overrides.standing(Process::Commits.name());
        accepted.replaces = standing.flat_map(|one| one.replaces.clone()).collect();

        let path = file_of(folder, id);
        let old = if path.exists() {
            text::decode(&files::read(&path)?)
        } else {
            format!("format = {FORMAT}")
        };
        files::write(&path, format!("{}\n\n{}", old.trim_end(), accepted.to_toml()).as_bytes())
    }
}

/// Refuses a bad override, or two in one file that contradict each other.
fn validate_file(all: &[Override], rubric: &Rubric, path: &Path, file: &[u8]) -> Result<()> {
    let line = |one: &Override| line_of(file, one.task.span().start);
    let place = |one: &Override| format!("{}:{}", path.display(), line(one));
    let mut marks: BTreeMap<(&String, String), &Override> = BTreeMap::new();
    for one in all {
        one.validate(rubric).with_context(|| place(one))?;
        let commit = format!("{:.7}", one.commit.as_deref().unwrap_or_default().to_lowercase());
        if one.is_a_mark()
            && let Some(other) = marks.insert((one.task.get_ref(), commit), one)
        {
            ensure!(
                other.mark() == one.mark(),
                "{}: line {} gives {} other points for the same commit. Keep one.",
                place(one),
                line(other),
                one.task
            );
        }
    }
    Ok(())
}

/// Makes the folder of overrides, and lists what is in it that is no student's.
pub fn unused_files(folder: &GradesFolder, roster: &[Student]) -> Result<Vec<PathBuf>> {
    let place = folder.path(OVERRIDES);
    std::fs::create_dir_all(&place).map_err(|error| files::explain("make", &place, &error))?;
    let used: BTreeSet<PathBuf> = roster.iter().map(|one| file_of(folder, &one.id)).collect();
    let mut paths = listing(&place);
    paths.retain(|path| {
        let is_students_folder = path.is_dir() && used.contains(&path.with_added_extension("toml"));
        !used.contains(path) && !is_students_folder
    });
    Ok(paths)
}

fn file_of(folder: &GradesFolder, id: &str) -> PathBuf {
    folder.path(OVERRIDES).join(format!("{}.toml", file_name(id)))
}

/// Lists a folder in order, without the litter that editors leave. It need not exist.
fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let entries = entries.filter(|entry| !layout::is_litter(&entry.file_name().to_string_lossy()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
