//! `glapp interview`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use project::{notice, say};

use super::progress::{cores, for_each};
use crate::Master;
use crate::grade::folder::file_name;
use crate::grade::{Book, Grade, State, id_key};
use crate::interview::{Interviewer, pages};

const SHEETS: &str = "interviews";
const KEYS: &str = "interview-keys";

#[derive(clap::Args)]
pub struct InterviewFlags {
    /// The assignment's grades folder
    #[arg(short, long, value_name = "GRADES")]
    output: PathBuf,
    /// Only for this many students, drawn at random. A larger sample has all of a smaller one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sample: Option<u32>,
    /// Only for this student
    #[arg(long, value_name = "ID", conflicts_with = "sample")]
    only: Option<String>,
    /// As for `grade`
    #[arg(long)]
    trust_code: bool,
}

impl InterviewFlags {
    pub fn run(&self, master: &Master) -> Result<()> {
        let book = &Book::open_with(master, &self.output)?;
        let (folder, rubric) = (&book.folder, book.rubric());
        folder.prepare()?;
        let tell: fn(&str) = |line| notice!("{line}");
        let interviewer = Interviewer::new(&master.at(&rubric.name)?, book, self.trust_code, tell)?;
        let chosen = self.choose(book.grades(), &interviewer)?;

        let write = |grade: &Grade| -> Result<String> {
            let Some(interview) = interviewer.interview(grade)? else {
                return Ok("no sheet, since they have written no function".into());
            };
            let (id, name) = (&grade.id, file_name(&grade.id));
            folder.write(
                &format!("{SHEETS}/{name}.html"),
                pages::sheet(&interview, id, rubric).as_bytes(),
            )?;
            folder.write(
                &format!("{KEYS}/{name}.html"),
                pages::key(&interview, id, rubric).as_bytes(),
            )?;
            Ok(interview.summary())
        };
        let results = for_each("prepared", cores(), &chosen, write)?;
        let failures = results.iter().filter(|result| result.is_err()).count();
        for (grade, result) in chosen.iter().zip(results) {
            say!("{}  {}", grade.id, result.unwrap_or_else(|error| format!("failed: {error:#}")));
        }
        say!(
            "The sheets are in {}, and the TA's keys in {}.",
            folder.path(SHEETS).display(),
            folder.path(KEYS).display()
        );
        say!("{}", pages::where_to_mark(rubric));
        ensure!(
            failures == 0,
            "{failures} failed, listed above. Mend the cause, and run it again."
        );
        Ok(())
    }

    fn choose(&self, mut grades: Vec<Grade>, interviewer: &Interviewer<'_>) -> Result<Vec<Grade>> {
        grades.retain(|grade| grade.commit.is_some() && grade.state != State::Excused);
        if let Some(id) = &self.only {
            grades.retain(|grade| id_key(&grade.id) == id_key(id));
            ensure!(
                !grades.is_empty(),
                "no student {id} has graded work in {}. Check the spelling.",
                self.output.display()
            );
        }
        if let Some(count) = self.sample {
            grades.sort_by_cached_key(|grade| interviewer.rng("sample", &grade.id).u64(..));
            grades.truncate(count as usize);
            grades.sort_by(|a, b| a.id.cmp(&b.id));
        }
        Ok(grades)
    }
}
