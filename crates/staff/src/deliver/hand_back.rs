//! `glapp hand-back`: feedback, in each repository. One that a team shares gets nothing about any one member.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use check::Git;
use project::layout::FEEDBACK;
use project::{files, layout, some_of};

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
        let held_back = |why: &str| Ok(Outcome::new(Status::HeldBack, why.into()));
        let mut members: Vec<&Grade> = Vec::new();
        for id in team.ids().into_iter().filter(|id| !self.book.ledger.rules.has_dropped(id)) {
            let grade = self.grades.iter().rfind(|grade| id_key(&grade.id) == id_key(id));
            let Some(grade) = grade else { return held_back("not graded") };
            members.push(grade);
        }
        let Some(&first) = members.first() else { return held_back("dropped") };
        ensure!(
            team.first().team.is_none()
                || members.iter().all(|grade| grade.team == team.first().team),
            "they were not graded as this team, so they would read each other's marks. Give this assignment's own roster."
        );
        // The roster may be one section's, and lack some of them.
        let graded_together = self.book.class.team_of(&first.id);
        let members: Vec<&Grade> =
            self.grades.iter().filter(|one| graded_together.contains(&&*one.id)).collect();
        for grade in &members {
            if grade.provisional || (grade.score.is_none() && grade.state != State::Excused) {
                let doubts: String =
                    grade.doubts.iter().map(|doubt| format!(" {}", doubt.message)).collect();
                let waiting = match grade.suggestion() {
                    Some(_) => " The mark for commits waits for `review`, or for `grade --accept`.",
                    None => "",
                };
                return held_back(&format!("{}.{doubts}{waiting}", grade.summary()));
            }
        }
        // A team of one gets only the team's feedback too. A partner may be on another roster, or have left.
        if first.team.is_none() {
            return self.deliver(team.first(), first);
        }

        let Some(grade) = self.book.grade_of_team(&members)? else {
            return held_back("the team has no commit to mark");
        };
        // Totals that are set by hand are final without these.
        let owed: Vec<&String> = grade.owed().map(|verdict| &verdict.id).collect();
        if !owed.is_empty() {
            return held_back(&format!("the team's work has no mark for {}", some_of(&owed)));
        }
        self.deliver(team.first(), &grade)
    }

    fn deliver(&self, student: &Student, grade: &Grade) -> Result<Outcome> {
        self.ensure_comments_may_go(grade)?;
        let exhibits = self.pictures.exhibits(self.book, grade)?;
        ensure!(
            exhibits.is_some() || grade.commit.is_none(),
            "the cache has lost their pictures. Run `glapp grade` again."
        );

        let name = &self.book.rubric().name;
        let (folder, pages) =
            (layout::join(FEEDBACK, name), feedback::files(self.book, grade, exhibits.as_ref()));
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
            let whose = if grade.team.is_some() { " for the team's work" } else { "" };
            Ok(Outcome::of_commit(has_committed, grade.summary() + whose))
        })
    }

    /// Fails if one of the student's comments may not go out, and its marker has not insisted on it.
    fn ensure_comments_may_go(&self, grade: &Grade) -> Result<()> {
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
                && (grade.team.is_none() || one.is_shared(self.book.rubric()))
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
