//! A term's grades folders, taken together and in order.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::marks::allowance::{self, Ledger};
use super::{Book, Class, Grade, GradesFolder, Rubric, grades, identity};

/// One assignment's part of the term.
pub struct Column {
    pub name: String,
    /// Without extra credit, for a student whose grade does not say.
    pub out_of: f64,
    /// Its weight in term.toml, if that has any.
    pub weight: Option<f64>,
    /// By id. It is empty if the folder has not been graded here.
    pub grades: BTreeMap<String, Grade>,
    pub folder: GradesFolder,
    /// Whether its grades were worked out now. If not, they are as they were last written.
    pub is_fresh: bool,
}

/// A grades folder, before its marks are worked out.
struct Found {
    folder: GradesFolder,
    class: Option<Class>,
}

/// Marks every grades folder in `parent`, in the term's order.
pub fn of_term(parent: &Path) -> Result<Vec<Column>> {
    let found = folders_in(parent)?;
    ensure!(
        !found.is_empty(),
        "{} holds no grades folder. Name the folder that has one for each assignment.",
        parent.display()
    );
    // Each folder stores the term's order. Take the longest, since assignments may have been added.
    let terms = found.values().filter_map(|one| Some(&one.class.as_ref()?.rubric.term));
    let term = terms.max_by_key(|term| term.len()).cloned().unwrap_or_default();
    let mut ledger = Ledger::open(&GradesFolder::at(parent).real_path()?, &term)?;
    // A folder whose assignment is not in the term comes first.
    let mut names: Vec<String> =
        found.keys().filter(|name| !term.contains(name)).cloned().collect();
    names.extend(term);
    mark_in_order(&names, found, &mut ledger)
}

/// Fails if term.toml gives some assignments a weight, and forgets others.
pub fn ensure_all_weighted(columns: &[Column]) -> Result<()> {
    let has_weights = columns.iter().any(|column| column.weight.is_some());
    if let Some(Column { name, .. }) =
        columns.iter().find(|one| has_weights && one.weight.is_none())
    {
        bail!("[weights] in {} lacks {name}. Give it one, or write {name} = 0.", allowance::FILE);
    }
    Ok(())
}

/// Works out what the assignments before this one have used of the term's free lateness.
pub fn ledger_before(folder: &GradesFolder, rubric: &Rubric) -> Result<Ledger> {
    let parent = folder.parent()?;
    let mut ledger = Ledger::open(&parent, &rubric.term)?;
    if ledger.rules.has_free_lateness() {
        let earlier = rubric.term.iter().take_while(|name| **name != rubric.name);
        mark_in_order(earlier, folders_in(&parent)?, &mut ledger)?;
    }
    Ok(ledger)
}

/// Lists the totals of later assignments that are no longer as they were written, by the
/// assignments' names. Each is a line such as `student-01  90 -> 80`.
pub fn later_changes(book: &Book) -> Result<Vec<(String, Vec<String>)>> {
    if !book.ledger.rules.has_free_lateness() {
        return Ok(Vec::new());
    }
    let columns = of_term(&book.folder.parent()?)?.into_iter();
    let mut later = Vec::new();
    for column in columns.skip_while(|column| column.name != book.rubric().name).skip(1) {
        let mut changes = Vec::new();
        for (id, old) in grades::read(&column.folder)? {
            if let Some(new) = column.grades.get(&id).filter(|new| new.summary() != old.summary()) {
                changes.push(format!("{id}  {} -> {}", old.summary(), new.summary()));
            }
        }
        later.push((column.name, changes));
    }
    Ok(later)
}

/// Lists the grades folders in `parent`, by their assignments' names.
fn folders_in(parent: &Path) -> Result<BTreeMap<String, Found>> {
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
        by_name.insert(name, Found { folder, class });
    }
    Ok(by_name)
}

/// Works out the grades of the assignments with these `names`, and enters what they use in the ledger.
fn mark_in_order<'a>(
    names: impl IntoIterator<Item = &'a String>,
    mut found: BTreeMap<String, Found>,
    ledger: &mut Ledger,
) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    for name in names {
        let Some(Found { folder, class }) = found.remove(name) else {
            // An assignment that has no folder here may have used anyone's free days.
            ledger.enter(name, &BTreeMap::new());
            continue;
        };
        let is_fresh = class.is_some();
        let (grades, out_of) = match class {
            Some(class) => {
                let book = Book::with_ledger(folder.clone(), class, ledger.clone())?;
                (grades::by_id(book.grades()), book.rubric().full_marks)
            }
            None => {
                let mut grades = grades::read(&folder)?;
                grades.retain(|id, _| !ledger.rules.has_dropped(id));
                let out_of = grades.values().map(Grade::required_points).fold(0.0, f64::max);
                (grades, out_of)
            }
        };
        ledger.enter(name, &grades);
        let weight = ledger.rules.weights.get(name).map(|weight| weight.0);
        columns.push(Column { name: name.clone(), out_of, weight, grades, folder, is_fresh });
    }
    Ok(columns)
}
