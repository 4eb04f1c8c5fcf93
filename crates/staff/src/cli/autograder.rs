//! `glapp autograder`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use grader::hosted::Service;
use project::{files, flags, say};

use crate::{Master, bundle};

#[derive(clap::Args)]
pub struct Autograder {
    #[arg(value_parser = flags::choice::<Service>())]
    service: Service,
    /// The zip to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The assignment that it grades [default: the term's only one]
    #[arg(long, value_name = "NAME")]
    assignment: Option<String>,
}

impl Autograder {
    pub fn run(&self, master: &Master) -> Result<()> {
        super::note_if_built_in(master);
        let assignment = master.course.term.named_or_only(self.assignment.as_deref())?;
        let tasks = assignment.assigned().filter(|task| !task.extra && !task.by_hand);
        let process = assignment.process_marks().filter(|(mark, _)| !mark.needs_history());
        let points: f64 =
            tasks.map(|task| task.points).chain(process.map(|(_, points)| points)).sum();
        let name = &assignment.name;
        ensure!(
            !assignment.whole_project,
            "{name} is a whole project, which only `grade` can build."
        );
        ensure!(
            points > 0.0,
            "a person gives every mark of {name}, so a bundle has nothing to do."
        );
        files::write(&self.output, &bundle::make(&master.at(name)?, self.service)?)?;

        let (file, all) = (self.output.display(), assignment.full_marks());
        say!("{file} grades {name}. It marks {points} of the {all} points, and any extra credit.");
        match self.service {
            Service::Gradescope => say!(
                "Upload it as it is, and keep it from students: it has the secret inputs. Enable \
                 manual grading there, for the marks that it leaves to you."
            ),
            Service::Classroom50 => {
                say!("Unzip it in CLASSROOM/autograders/ASSIGNMENT/, and commit that.")
            }
        }
        Ok(())
    }
}
