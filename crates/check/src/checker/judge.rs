//! From how one file's trial ended to the verdict on it, with its hint and its partial credit.

use anyhow::Result;
use glsl::text::quoted_name;
use glsl::{bare_code, outline};
use project::layout::{SHADER_FRAMEWORK, SHADERS};
use project::{Language, Owner, Task, TaskFile, layout, text};

use super::answers::NO_EFFECT;
use super::cases::Mismatch;
use super::parameters;
use super::trial::{CompileErrors, Outcome, Output, UNSET_VALUES, UndefinedResult};
use crate::verdict::Breakdown;
use crate::{Cases, Checker, Diagnosis, Status, Trial, Verdict, Work};

/// The most that code can earn whose result depends on an undefined value.
const SHARE_IF_UNDEFINED: f64 = 0.75;

/// The most that code can earn with an OpenGL call that fails, even if it draws what it should.
const SHARE_IF_CALL_FAILS: f64 = 0.8;

const UNSET_HINT: &str = "Your result depends on a value that was never set: a variable is read \
    before it is given one, or a function can end with no return. Some drivers make that 0, and others \
    do not.";

const UNDEFINED_HINT: &str =
    "Your result depends on an undefined value, which this check makes 0 or 7.7.";

pub struct Judge<'a> {
    pub checker: &'a Checker,
    pub task: &'a Task,
    pub file: &'a TaskFile,
    pub work: &'a Work,
}

impl Judge<'_> {
    pub fn verdict(&self, outcome: &Outcome) -> Result<Verdict> {
        let task = self.task;
        Ok(match outcome {
            Outcome::NotRun(why) => Verdict::new(task, Status::NotRun, why),
            Outcome::Stopped(why) => Verdict::broken(task, Breakdown::Stopped, why),
            Outcome::Stalled(why) => Verdict::broken(task, Breakdown::Stalled, why),
            Outcome::NotCompiled(errors) => {
                let message =
                    format!("It does not compile.{}\n{}", self.advice(errors), errors.text);
                Verdict::broken(task, Breakdown::NotCompiled, message)
            }
            Outcome::Ran(output) => self.on_output(output)?,
        })
    }

    /// Guesses why a file that may compile in the window does not compile in its probe. Returns
    /// sentences that each start with a blank, or nothing.
    fn advice(&self, errors: &CompileErrors) -> String {
        let Judge { checker, file, work, .. } = *self;
        let code = bare_code(&work.text(&file.path));
        let mut advice = String::new();
        for signature in checker.key[&file.probe].signatures() {
            // An error in the caller means that it did not find what it expects.
            if errors.is_in_caller || !code.contains(&bare_code(signature)) {
                advice += &format!(" {} must declare: {signature}", file.path);
            }
        }
        if advice.is_empty()
            && file.language() == Language::Glsl
            && let Some(name) = quoted_name(&errors.text).filter(|name| name.len() > 2)
            && let Some(path) = self.other_shader_that_defines(name)
        {
            advice = format!(
                " {name} is in {path}, but each task is checked alone. Keep what tasks share in a file \
                 of your own, and #include it in each."
            );
        }
        advice
    }

    fn other_shader_that_defines(&self, name: &str) -> Option<&String> {
        self.work.files.keys().find(|path| {
            layout::is_under(path, SHADERS)
                && self.checker.course.owners.of(path) == Owner::Student
                && **path != self.file.path
                && outline::of_text(&self.work.text(path)).iter().any(|one| one.name == name)
        })
    }

    fn on_output(&self, output: &Output) -> Result<Verdict> {
        let mut verdict = self.on_cases(&output.cases);
        if verdict.status == Status::Fail && self.file.language() == Language::Glsl {
            self.blame_undefined_values(output, &mut verdict)?;
            if let Some(remark) = self.remark_on_parameters() {
                verdict.message += &format!("\n{remark}");
            }
        }

        if output.has_failed_call {
            verdict.status = Status::Fail;
            verdict.give_share(verdict.share.min(SHARE_IF_CALL_FAILS));
        }

        // A problem at a line says more than a wrong result does, so those come first.
        let mut lines: Vec<String> = output.problems.iter().take(3).cloned().collect();
        if !output.has_failed_call {
            lines.push(verdict.message.trim().to_owned());
        }
        if verdict.status == Status::Fail {
            lines.push(output.remark.clone());
        }
        let warnings = output.undefined_calls.iter().chain(&output.warnings);
        lines.extend(warnings.filter(|line| !verdict.message.contains(*line)).take(3).cloned());
        lines.retain(|line| !line.is_empty());
        verdict.message = lines.join("\n");
        Ok(verdict)
    }

    /// If a failure comes from a variable that is not set, or from a call that is out of range, this
    /// says so. It then gives the share that the rest of the code earns.
    fn blame_undefined_values(&self, output: &Output, verdict: &mut Verdict) -> Result<()> {
        let trial = || self.checker.trial(self.file, self.work);
        let mut suspects = Vec::new();
        if output.has_unset {
            let trials = UNSET_VALUES.map(|value| Trial { unset_value: Some(value), ..trial() });
            suspects.push((UNSET_HINT.to_owned(), trials));
        }
        // A known mistake has a better hint, and a share of its own.
        let is_known = verdict.mistake.as_ref().is_some_and(|id| id != NO_EFFECT);
        if let Some(call) = output.undefined_calls.first().filter(|_| !is_known) {
            let trials = [UndefinedResult::Zero, UndefinedResult::Meant]
                .map(|undefined_result| Trial { undefined_result, ..trial() });
            suspects.push((format!("{UNDEFINED_HINT} {call}"), trials));
        }
        for (hint, trials) in suspects {
            if let Some(other) = self.best_of(&trials, &output.cases)? {
                verdict.message = format!("{hint}\n{}", other.message).trim().to_owned();
                verdict.mistake = None;
                verdict.give_share(other.share.min(SHARE_IF_UNDEFINED));
                break;
            }
        }
        Ok(())
    }

    /// Runs trials that differ only in an undefined value, and returns the best verdict. Returns `None`
    /// if the first gives what was `found`, since that value then makes no difference.
    fn best_of(&self, trials: &[Trial], found: &Cases) -> Result<Option<Verdict>> {
        let mut verdicts = Vec::new();
        for trial in trials {
            if let Ok(Output { cases, .. }) = self.checker.runner.run_one(trial)?.into_output() {
                if verdicts.is_empty() && !cases.differs_from(found) {
                    return Ok(None);
                }
                verdicts.push(self.on_cases(&cases));
            }
        }
        Ok(verdicts.into_iter().max_by(|a, b| a.share.total_cmp(&b.share)))
    }

    fn remark_on_parameters(&self) -> Option<String> {
        let Judge { checker, file, work, .. } = *self;
        let mut framework = Vec::new();
        for (path, bytes) in &checker.course.framework {
            if layout::is_under(path, SHADER_FRAMEWORK) {
                framework.push(text::decode(bytes));
            }
        }
        parameters::remark(&work.text(&file.path), &checker.key[&file.probe].stub, &framework)
    }

    fn on_cases(&self, found: &Cases) -> Verdict {
        let answers = &self.checker.key[&self.file.probe];
        let Some(diagnosis) = Diagnosis::of(found, answers, self.file) else {
            return Verdict::new(self.task, Status::Pass, "");
        };
        let known =
            diagnosis.mistake.filter(|_| diagnosis.explains_all).map(|mistake| &*mistake.id);
        let mut verdict = Verdict {
            mistake: known.or(diagnosis.is_like_stub.then_some(NO_EFFECT)).map(String::from),
            broken: diagnosis.broken.iter().map(|panel| panel.property.id.clone()).collect(),
            mismatch: Some(Mismatch {
                file: self.file.clone(),
                panels: answers.properties.len(),
                expected: diagnosis.broken[0].expected.clone(),
                found: found.clone(),
                case: diagnosis.case_to_show(found),
            }),
            ..Verdict::new(self.task, Status::Fail, self.hint(&diagnosis, found))
        };
        verdict.give_share(diagnosis.share);
        verdict
    }

    fn hint(&self, diagnosis: &Diagnosis<'_>, found: &Cases) -> String {
        if let Some(panic) = found.panic_of_all() {
            return super::rust::tidy(panic);
        }
        if diagnosis.mistake.is_some() || !diagnosis.is_like_stub {
            return diagnosis.hint().into();
        }
        let code = bare_code(&self.work.text(&self.file.path));
        let is_left =
            |stub: &&String| stub.starts_with("return") && code.contains(&bare_code(stub));
        let like_stub = "Your code has changed, but its result is still the stub's.";
        match (self.file.stubs.iter().find(is_left), diagnosis.hint()) {
            (Some(stub), hint) => {
                format!("{like_stub} It still has the stub's line: {stub}\n{hint}")
            }
            (None, "") => like_stub.into(),
            (None, hint) => hint.into(),
        }
    }
}
