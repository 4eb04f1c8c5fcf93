//! `glapp grade`: one run over a class, from its roster to its report.

mod print;

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, ensure};
use project::{Choice, files, notice, say};

use super::progress::{CONNECTIONS, cores, for_each};
use crate::Master;
use crate::grade::class::Outcome;
use crate::grade::collect::{Collected, Repository};
use crate::grade::exam::examiner::Examiner;
use crate::grade::marks::{allowance, overrides};
use crate::grade::record::Sharers;
use crate::grade::sheet::gradebook::{Filled, Gradebook};
use crate::grade::sheet::roster::{Student, id_key};
use crate::grade::sheet::{gradebook, roster};
use crate::grade::{
    Book, Class, Finals, Grade, GradesFolder, Kind, Options, Pictures, Policy, Rubric, State, Team,
    collect, finals, grades, identity, record, report, settle, totals,
};

/// Long enough for `review` to finish saving a mark.
const WAIT_FOR_LOCK: Duration = Duration::from_secs(3);

/// What `--accept` takes in place of an id.
const EVERYONE: &str = "all";

/// One run over a class.
struct Run<'a> {
    options: &'a Options,
    master: &'a Master,
    folder: GradesFolder,
    tag: &'a str,
    roster: Vec<Student>,
    /// Those whom this run is for: everyone, or the team of the one that `--only` names.
    chosen: Vec<Team>,
    sharers: Sharers,
}

pub fn run(options: &Options, application: &kit::Application) -> Result<()> {
    let master =
        if options.collect { Master::find_unchecked()? } else { Master::find(application)? };
    super::note_if_built_in(&master);
    identity::ensure_masters_own(&GradesFolder::at(&options.output), &master)?;
    let master = master.at(&identity::choose(&master.course.term, options)?.name)?;
    let run = Run::open(&master, options)?;
    if options.collect { run.collect() } else { run.grade() }
}

impl<'a> Run<'a> {
    fn open(master: &'a Master, options: &'a Options) -> Result<Self> {
        let folder = GradesFolder::at(&options.output);
        let mut roster = roster::read(&options.repos, &options.output)?;
        respell_as_recorded(&mut roster, &folder);
        for id in options.accept.iter().filter(|id| *id != EVERYONE) {
            roster::find(&roster, id, &options.repos)?;
        }
        let chosen = Team::chosen(&roster, options.only.as_deref(), &options.repos)?;
        let tag = options.tag.as_ref().unwrap_or(&master.course.assignment.tag);
        collect::check_tag_name(tag)?;
        identity::claim(&folder, master)?;
        folder.prepare()?;
        Ok(Run { sharers: Sharers::read(&folder), options, master, folder, tag, roster, chosen })
    }

    /// Does `--collect`. It waits for nothing, not for a valid policy and not for another run, since a
    /// missed collection cannot be made up.
    fn collect(&self) -> Result<()> {
        let failures = print::collected(&self.fetch("collected")?, self.options.strict);
        self.set_up()?;
        ensure!(
            failures == 0,
            "{failures} could not be recorded. Mend the cause above, and run it again."
        );
        Ok(())
    }

    /// Fetches and records each tag.
    fn fetch(&self, verb: &str) -> Result<Vec<(&Team, Result<Collected>)>> {
        let collect = |team: &Team| self.repository(team).collect();
        Ok(self.chosen.iter().zip(for_each(verb, CONNECTIONS, &self.chosen, collect)?).collect())
    }

    /// Writes the files that all TAs must share, unless they are there: a policy to fill in, and the seed.
    fn set_up(&self) -> Result<()> {
        Policy::write_template(&self.folder, self.master)?;
        self.folder.seed().map(drop)
    }

    fn grade(&self) -> Result<()> {
        let (options, folder) = (self.options, &self.folder);
        let lock = folder.lock(WAIT_FOR_LOCK)?;
        folder.tidy();

        // Read the policy and the overrides first, so that a mistake in them is reported at once.
        self.set_up()?;
        // An override by hand may have made a total final since the last run.
        if let Ok(book) = Book::open(&options.output) {
            book.finals.note(folder, &book.grades())?;
        }
        let mut book = self.open_book()?;
        let mut gradebook = None;
        if let Some(path) = &options.gradebook {
            gradebook::remove_filled(folder, Some(path));
            gradebook = Some(Gradebook::read(path, &options.filling, book.rubric(), &self.roster)?);
        }
        if let (Some(commit), [team]) = (&options.commit, &self.chosen[..]) {
            self.repository(team).pin(commit)?;
        }

        let fault = self.examine(&mut book.class, &book.finals)?;
        book.class.write(folder)?;
        // Open it again, since the records have grown.
        let book = self.decide(Book::new(book.folder, book.class)?)?;
        let grades = book.grades();
        if options.pictures {
            let pictures = Pictures::new(self.master, &book)?;
            let draw = |grade: &Grade| pictures.exhibits(&book, grade).map(drop);
            let drawn = for_each("drew", cores(), &self.chosen_grades(&book), draw)?;
            drawn.into_iter().collect::<Result<()>>()?;
        }
        book.finals.note(folder, &grades)?;
        report::similarity::write_masters(folder, self.master, book.rubric())?;
        let report =
            report::write(&book, &grades, |grade| self.is_chosen(grade) || book.is_new(grade))?;
        let filled = gradebook.map(|one| one.fill(&grades, folder));
        let later = totals::later_changes(&book)?;
        drop(lock);

        let examined: Vec<&Grade> = grades.iter().filter(|grade| self.is_chosen(grade)).collect();
        print::summary(&book, &grades, &examined, &later);
        say!("{}", report.display());
        if let Some(Filled { path, column, count, remarks }) = filled.transpose()? {
            say!("{}: {count} filled in under {column}", path.display());
            for remark in remarks {
                say!("  {remark}");
            }
        }
        if let Some(fault) = fault {
            return Err(fault.context("nobody could be examined"));
        }
        let failures = examined.iter().filter(|grade| grade.state == State::GraderError).count();
        ensure!(
            failures == 0,
            "glapp itself failed on {failures}, listed above. Mend the cause, and run it again."
        );
        Ok(())
    }

    /// Opens the book on today's roster and rubric, with what earlier runs found.
    fn open_book(&self) -> Result<Book> {
        let (folder, rubric) = (&self.folder, Rubric::of(self.master, self.tag)?);
        let class = Class::new(rubric, &self.roster, Class::read(folder), &grades::read(folder)?);
        let book = Book::new(folder.clone(), class)?;

        // People put term.toml by mistake in the master, or beside the roster.
        let master = self.master.folder.on_disk("");
        let places = [master.as_deref(), Some(files::folder_of(&self.options.repos))];
        allowance::ensure_none_astray(&folder.parent()?, places.into_iter().flatten())?;
        overrides::make_folder(folder)?;
        for id in &book.unknown_in_term {
            notice!("note: {} names {id}, who is on no roster.", allowance::FILE);
        }
        let mut faults = Vec::new();
        for student in self.chosen_students() {
            if let Err(fault) = book.overrides(&student.id) {
                faults.push(format!("{fault:#}"));
            }
        }
        faults.dedup(); // partners read each other's
        ensure!(faults.is_empty(), "{}", faults.join("\nerror: "));
        Ok(book)
    }

    /// Brings the chosen students' entries up to date. Returns the fault, if one has stopped every exam.
    fn examine(&self, class: &mut Class, finals: &Finals) -> Result<Option<anyhow::Error>> {
        let collected = self.fetch("fetched")?;
        let examiner = Examiner::new(self.master, &self.folder, self.options, print::at_once);
        let examine = |(team, collected): &(&Team, Result<Collected>)| {
            Outcome::of(&self.repository(team), collected, examiner.as_ref().ok(), finals)
        };
        for (team, outcome) in
            self.chosen.iter().zip(for_each("graded", cores(), &collected, examine)?)
        {
            for member in &team.members {
                if let Some(entry) = class.students.get_mut(&member.id) {
                    entry.update(member, &outcome);
                }
            }
        }
        if let Ok(examiner) = &examiner {
            class.facts = examiner.facts.clone();
        }
        Ok(examiner.err())
    }

    /// Does what the person who runs this has decided: `--settle`, and then `--accept`.
    fn decide(&self, mut book: Book) -> Result<Book> {
        let grades = self.chosen_grades(&book);
        let changed: Vec<&Grade> =
            grades.iter().filter(|grade| grade.new_score.is_some()).collect();
        let is_about_changes = |name: &String| name == Kind::Changed.name();
        let is_told_to = self.options.settle.iter().any(is_about_changes);
        if !changed.is_empty() && (is_told_to || print::ask_to_replace(&changed)?) {
            changed.iter().try_for_each(|grade| finals::replace(&book.folder, grade))?;
            book = Book::new(book.folder, book.class)?;
        }

        for name in self.options.settle.iter().filter(|name| !is_about_changes(name)) {
            let mut count = 0;
            // `--only` fetches and examines for the student's whole team, but settles for them alone.
            for grade in self.chosen_grades(&book).into_iter().filter(|grade| self.is_named(grade))
            {
                for doubt in grade.doubts.iter().filter(|doubt| doubt.is_named(name)) {
                    settle::settle(&book, &grade, doubt)?;
                    count += 1;
                }
            }
            if count == 0 {
                notice!("note: nobody has the doubt {name}.");
            }
            book = Book::new(book.folder, book.class)?;
        }

        let is_accepted = |id: &str| {
            self.options.accept.iter().any(|named| named == EVERYONE || id_key(named) == id_key(id))
        };
        for grade in self.chosen_grades(&book).iter().filter(|grade| is_accepted(&grade.id)) {
            if let (Some(points), Some(commit)) = (grade.suggestion(), &grade.commit) {
                book.overrides(&grade.id)?.accept(&book.folder, &grade.id, points, commit)?;
            }
        }
        Ok(book)
    }

    fn chosen_grades(&self, book: &Book) -> Vec<Grade> {
        let mut grades = book.grades();
        grades.retain(|grade| self.is_chosen(grade));
        grades
    }

    fn is_chosen(&self, grade: &Grade) -> bool {
        self.chosen_students().any(|student| student.id == grade.id)
    }

    fn is_named(&self, grade: &Grade) -> bool {
        self.options.only.as_ref().is_none_or(|id| id_key(id) == id_key(&grade.id))
    }

    fn chosen_students(&self) -> impl Iterator<Item = &Student> {
        self.chosen.iter().flat_map(|team| &team.members)
    }

    fn repository(&'a self, team: &'a Team) -> Repository<'a> {
        let timeout = Duration::from_secs(self.options.timeout);
        Repository::new(&self.folder, team, &self.sharers, self.tag, timeout, print::at_once)
    }
}

/// Spells each id as the folder's records do, so that a change of capitals does not make a new student.
fn respell_as_recorded(roster: &mut [Student], folder: &GradesFolder) {
    let mut known = record::ids_in(folder);
    known.extend(grades::read(folder).unwrap_or_default().into_keys());
    let by_key: BTreeMap<String, &String> = known.iter().map(|id| (id_key(id), id)).collect();
    for student in roster.iter_mut().filter(|student| !known.contains(&student.id)) {
        if let Some(&recorded) = by_key.get(&id_key(&student.id)) {
            student.id = recorded.clone();
        }
    }
}
