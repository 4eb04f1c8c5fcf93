//! The list that `glapp check` prints.

use egui::{CollapsingHeader, Color32, RichText, Ui};

use super::style::RED;
use crate::window::tasks::Tasks;
use check::verdict::{Status, Verdict};

pub fn show(ui: &mut Ui, tasks: &Tasks) {
    match &tasks.latest {
        None => _ = ui.weak("checking the tasks..."),
        Some(Err(error)) => {
            _ = ui.weak("cannot check the tasks").on_hover_text(format!("{error:#}"))
        }
        Some(Ok(verdicts)) => list(ui, verdicts, tasks.is_up_to_date()),
    }
}

fn list(ui: &mut Ui, verdicts: &[Verdict], is_up_to_date: bool) {
    let passed = verdicts.iter().filter(|task| task.status == Status::Pass).count();
    let waiting = if is_up_to_date { "" } else { " (checking)" };
    let header =
        CollapsingHeader::new(format!("tasks: {passed} of {} pass{waiting}", verdicts.len()));
    header.id_salt("tasks").default_open(passed < verdicts.len()).show(ui, |ui| {
        for task in verdicts {
            let color = match task.status {
                Status::Pass => Color32::LIGHT_GREEN,
                Status::Fail => RED,
                Status::Todo | Status::NotRun => Color32::GRAY,
            };
            let extra = if task.extra { " (extra)" } else { "" };
            let line = format!("{:7} {}{extra}", task.status, task.id);
            let row = ui.label(RichText::new(line).monospace().color(color));
            if !task.message.is_empty() {
                row.on_hover_text(&task.message);
            }
            if task.status == Status::Fail {
                ui.label(task.message.lines().next().unwrap_or_default());
            }
        }
    });
}
