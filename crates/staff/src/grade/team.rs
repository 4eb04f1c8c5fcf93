//! The students who share one repository. A student who works alone is a team of one.

use std::path::Path;

use anyhow::Result;

use super::Student;
use super::sheet::roster;

pub struct Team {
    /// In the order of their ids. There is at least one.
    pub members: Vec<Student>,
}

impl Team {
    /// Groups a roster by its column `team`.
    pub fn all_in(roster: &[Student]) -> Vec<Team> {
        let mut teams: Vec<Team> = Vec::new();
        for student in roster {
            match teams.iter_mut().find(|team| team.first().is_partner_of(student)) {
                Some(team) => team.members.push(student.clone()),
                None => teams.push(Team { members: vec![student.clone()] }),
            }
        }
        for team in &mut teams {
            team.members.sort_by(|a, b| a.id.cmp(&b.id));
        }
        teams
    }

    /// Returns the team of the student whom `--only` names, or else every team of the roster at `path`.
    pub fn chosen(roster: &[Student], only: Option<&str>, path: &Path) -> Result<Vec<Team>> {
        let mut teams = Team::all_in(roster);
        if let Some(id) = only {
            let student = roster::find(roster, id, path)?;
            teams.retain(|team| team.members.contains(student));
        }
        Ok(teams)
    }

    /// Returns the member who stands for all of them, since they all have the same repository.
    pub fn first(&self) -> &Student {
        &self.members[0]
    }

    pub fn ids(&self) -> Vec<&str> {
        self.members.iter().map(|member| member.id.as_str()).collect()
    }
}
