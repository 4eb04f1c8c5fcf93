//! A term's grades folders, taken together and in order.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::book::Book;
use super::class::Class;
use super::folder::GradesFolder;
use super::grades::{Change, Grade};
use super::marks::allowance::Ledger;
use super::rubric::Rubric;
use super::{grades, identity};

/// One assignment's part of the term.
pub struct Column {
    pub name: String,
    /// Without extra credit.
    pub out_of: f64,
    /// By id. It is empty if the folder has not been graded here.
    pub grades: BTreeMap<String, Grade>,
    pub folder: GradesFolder,
    /// Whether its grades were worked out now. If not, they are as they were last written.
    pub is_fresh: bool,
}

/// A grades folder, before its marks are worked out.
struct Found {
    name: String,
    folder: GradesFolder,
    class: Option<Class>,
}

/// Marks every grades folder in `parent`, in the term's order.
pub fn of_term(parent: &Path) -> Result<Vec<Column>> {
    let mut found = folders_in(parent)?;
    ensure!(
        !found.is_empty(),
        "{} holds no grades folder. Name the folder that has one for each assignment.",
        parent.display()
    );
    // Each folder stores the term's order. Take the longest, since assignments may have been added.
    let terms = found.iter().filter_map(|one| Some(&one.class.as_ref()?.rubric.term));
    let term = terms.max_by_key(|term| term.len()).cloned().unwrap_or_default();
    found.sort_by_key(|one| term.iter().position(|name| *name == one.name));

    let mut ledger = Ledger::open(&GradesFolder::at(parent).real_path()?, &term)?;
    let mut names = term.iter();
    let mut columns = Vec::new();
    for one in found {
        // An assignment that has no folder here may have used anyone's free days.
        if term.contains(&one.name) {
            for skipped in names.by_ref().take_while(|name| **name != one.name) {
                ledger.enter(skipped, &BTreeMap::new());
            }
        }
        columns.push(one.mark(&mut ledger)?);
    }
    Ok(columns)
}

/// Works out what the assignments before this one have used of the term's free lateness.
pub fn ledger_before(folder: &GradesFolder, rubric: &Rubric) -> Result<Ledger> {
    let parent = folder.parent()?;
    let mut ledger = Ledger::open(&parent, &rubric.term)?;
    if ledger.rules.has_free_lateness() {
        let mut found = folders_in(&parent)?;
        for name in rubric.term.iter().take_while(|name| **name != rubric.name) {
            match found.iter().position(|one| one.name == *name) {
                Some(index) => drop(found.remove(index).mark(&mut ledger)?),
                None => ledger.enter(name, &BTreeMap::new()),
            }
        }
    }
    Ok(ledger)
}

/// Lists the totals of later assignments that are no longer as they were written.
pub fn later_changes(book: &Book) -> Result<Vec<(String, Vec<Change>)>> {
    if !book.ledger.rules.has_free_lateness() {
        return Ok(Vec::new());
    }
    let columns = of_term(&book.folder.parent()?)?.into_iter();
    let mut later = Vec::new();
    for column in columns.skip_while(|column| column.name != book.rubric().name).skip(1) {
        let now: Vec<Grade> = column.grades.into_values().collect();
        later.push((column.name, Change::between(&grades::read(&column.folder)?, &now)));
    }
    Ok(later)
}

/// Lists the grades folders in `parent`, in the order of their assignments' names.
fn folders_in(parent: &Path) -> Result<Vec<Found>> {
    let mut by_name: BTreeMap<String, Found> = BTreeMap::new();
    for folder in GradesFolder::all_in(parent)? {
        let class = Class::read(&folder);
        let name = match &class {
            Some(class) => Some(class.rubric.name.clone()),
            None => identity::name_held(&folder)?,
        };
        let Some(name) = name else { continue };
        if let Some(other) = by_name.get(&name) {
            let (other, parent) = (&other.folder, parent.display());
            bail!("{other} and {folder} both hold {name}. Move one out of {parent}.");
        }
        by_name.insert(name.clone(), Found { name, folder, class });
    }
    Ok(by_name.into_values().collect())
}

impl Found {
    /// Works out its grades, and enters what they use in the ledger.
    fn mark(self, ledger: &mut Ledger) -> Result<Column> {
        let Found { name, folder, class } = self;
        let is_fresh = class.is_some();
        let (grades, out_of) = match class {
            Some(class) => {
                let book = Book::with_ledger(folder.clone(), class, ledger.clone())?;
                (grades::by_id(book.grades()), book.rubric().full_marks)
            }
            None => {
                let grades = grades::read(&folder)?;
                let out_of = grades.values().map(Grade::out_of).fold(0.0, f64::max);
                (grades, out_of)
            }
        };
        ledger.enter(&name, &grades);
        Ok(Column { name, out_of, grades, folder, is_fresh })
    }
}
