//! `glapp hand-back`: feedback, in each repository. One that a team shares gets nothing about any one member.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::layout::FEEDBACK;
use project::{files, layout};

use super::comments::CommentFilter;
use super::{Delivery, Outcome, Status, feedback};
use crate::grade::marks::overrides::{ADJUSTMENT, LATENESS, TOTAL};
use crate::grade::{Book, Grade, Pictures, Ruling, State, Student, Team, id_key};
use crate::starter::commit;

pub struct HandBack<'a> {
    pub book: &'a Book,
    pub grades: &'a [Grade],
    pub filter: CommentFilter<'a>,
    pub pictures: Pictures,
    pub delivery: &'a Delivery,
}

impl HandBack<'_> {
    pub fn to(&self, team: &Team) -> Result<Outcome> {
        match self.grade_for(team)? {
            Ok((grade, is_for_team)) => self.deliver(team.first(), &grade, is_for_team),
            Err(why) => Ok(Outcome::new(Status::HeldBack, why)),
        }
    }

    /// Returns the grade that goes to the team's repository, and whether it is a team's. Or else it says why
    /// none may go yet.
    fn grade_for(&self, team: &Team) -> Result<Result<(Grade, bool), String>> {
        let mut members: Vec<&Grade> = Vec::new();
        for id in team.ids().into_iter().filter(|id| !self.book.ledger.rules.has_dropped(id)) {
            match self.grades.iter().rfind(|grade| id_key(&grade.id) == id_key(id)) {
                Some(grade) => members.push(grade),
                None => return Ok(Err("not graded".into())),
            }
        }
        let Some(first) = members.first() else { return Ok(Err("dropped".into())) };
        let graded_together: Vec<String> =
            self.book.class.team_of(&first.id).into_iter().map(id_key).collect();
        ensure!(
            team.ids().into_iter().all(|id| graded_together.contains(&id_key(id))),
            "they were not graded as a team, so they would read each other's marks. Give this assignment's own roster."
        );
        if let Some(why) = members.iter().find_map(|grade| why_held_back(grade)) {
            return Ok(Err(why));
        }
        if graded_together.len() == 1 {
            return Ok(Ok(((*first).clone(), false)));
        }
        let Some(grade) = self.book.grade_of_team(&members)? else {
            return Ok(Err("the team has no commit to mark".into()));
        };
        Ok(match why_held_back(&grade) {
            Some(why) => Err(format!("the team's work is at {why}")),
            None => Ok((grade, true)),
        })
    }

    fn deliver(&self, student: &Student, grade: &Grade, is_for_team: bool) -> Result<Outcome> {
        self.ensure_comments_may_go(grade, is_for_team)?;
        let exhibits = self.pictures.exhibits(self.book, grade)?;
        ensure!(
            exhibits.is_some() || grade.commit.is_none(),
            "the cache has lost their pictures. Run `glapp grade` again."
        );

        let name = &self.book.rubric().name;
        let (folder, pages) = (
            layout::join(FEEDBACK, name),
            feedback::files(self.book, grade, exhibits.as_ref(), is_for_team),
        );
        self.delivery.deliver(student.real_url(), |git| {
            self.ensure_is_theirs(git, student, grade)?;
            let mut paths = remove_pictures(git, &folder)?;
            for (file, bytes) in &pages {
                let path = layout::join(&folder, file);
                let written = files::write(&git.folder.join(&path), bytes);
                written.with_context(|| format!("cannot add {path}"))?;
                paths.insert(path);
            }
            let has_committed = commit::commit(git, &paths, &format!("Hand back {name}"))?;
            let whose = if is_for_team { " for the team's work" } else { "" };
            Ok(Outcome::of_commit(has_committed, grade.summary() + whose))
        })
    }

    /// Fails if one of the student's comments may not go out, and its marker has not insisted on it.
    fn ensure_comments_may_go(&self, grade: &Grade, is_for_team: bool) -> Result<()> {
        let standing = self.book.standing(grade)?;
        let tasks = self
            .book
            .rubric()
            .items()
            .map(|item| item.id.as_str())
            .chain([TOTAL, LATENESS, ADJUSTMENT]);
        for one in tasks.flat_map(|task| Ruling::on(task, &standing).overrides) {
            if let Some(objection) = self.filter.objection(grade, &one)
                && !objection.may_be_chance
                && (!is_for_team || one.is_shared(self.book.rubric()))
            {
                bail!(
                    "a comment {}. Reword it, or save it again in `glapp review` and insist: {}",
                    objection.reason,
                    one.reason
                );
            }
        }
        Ok(())
    }

    /// Fails unless the repository holds the graded commit. If no commit was graded, its address must
    /// be the one that `grade` used.
    fn ensure_is_theirs(&self, git: &Git, student: &Student, grade: &Grade) -> Result<()> {
        let url = student.real_url();
        let Some(commit) = &grade.commit else {
            let graded =
                self.book.class.students.get(&grade.id).and_then(|entry| entry.address.as_ref());
            let is_same = graded.is_none_or(|graded| *graded == student.address());
            ensure!(
                is_same,
                "{url} is not the repository that was graded. Check the roster, and grade again."
            );
            return Ok(());
        };
        if git.commit(commit).is_none() {
            git.run_remote("fetch -q --", &[url, "+refs/tags/*:refs/tags/*"])?; // it may be on no branch
        }
        ensure!(
            git.commit(commit).is_some(),
            "{url} does not hold the graded commit {commit:.10}, so it may be someone else's. Check the roster."
        );
        Ok(())
    }
}

fn why_held_back(grade: &Grade) -> Option<String> {
    let is_open = grade.provisional || (grade.score.is_none() && grade.state != State::Excused);
    let doubts: String = grade.doubts.iter().map(|doubt| format!(" {}", doubt.message)).collect();
    is_open.then(|| format!("{}.{doubts}", grade.summary()))
}

/// Fails if the grades are a clone that lacks what another marker has pushed. Old feedback would replace theirs.
pub fn ensure_pulled(grades: &Git) -> Result<()> {
    if grades.commit("@{upstream}").is_none() {
        return Ok(());
    }
    let _ = grades.run_remote("fetch -q", &[]); // if the host is down, the last fetch will do
    ensure!(
        grades.run("rev-list -1 HEAD..@{upstream} -- .", &[])?.is_empty(),
        "others have pushed changes to the grades in {}. Run `git pull` there, and `glapp grade`.",
        grades.folder.display()
    );
    Ok(())
}

/// Removes the pictures of an earlier hand-back, since some may no longer apply. Returns their paths.
fn remove_pictures(git: &Git, folder: &str) -> Result<BTreeSet<String>> {
    let page =
        std::fs::read_to_string(git.folder.join(folder).join(feedback::PAGE)).unwrap_or_default();
    let mut removed = BTreeSet::new();
    for path in git.run("ls-files -z --", &[folder])?.split_terminator('\0') {
        if layout::inside(path, folder).is_some_and(|name| page.contains(&format!("]({name})"))) {
            let file = git.folder.join(path);
            std::fs::remove_file(&file).map_err(|error| files::explain("remove", &file, &error))?;
            removed.insert(path.to_owned());
        }
    }
    Ok(removed)
}
