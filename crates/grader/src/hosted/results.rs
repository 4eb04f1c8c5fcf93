//! One report, in each service's own format.

use std::path::Path;

use anyhow::Result;
use check::{Status, Verdict, summary};
use project::{files, printable, section, to_json};
use serde_json::{Value, json};

use super::{Report, Service};

pub fn file_of(service: Service) -> &'static str {
    match service {
        Service::Gradescope => "results.json",
        Service::Classroom50 => "result.json",
    }
}

pub fn write(service: Service, report: &Report, folder: &Path) -> Result<()> {
    let result = match service {
        Service::Gradescope => for_gradescope(report),
        Service::Classroom50 => {
            let page =
                [report.notes.join("\n\n"), summary::markdown(&report.verdicts)].join("\n\n");
            files::write(&folder.join("release-body.md"), printable(&page).as_bytes())?;
            for_classroom_50(report)
        }
    };
    files::write(&folder.join(file_of(service)), &to_json(&result)?)
}

fn for_gradescope(report: &Report) -> Value {
    let mut tests = Vec::new();
    for Verdict { id, status, score, max, extra, sections, message, .. } in &report.verdicts {
        let extra = match &sections[..] {
            [] if *extra => "This is extra credit.".into(),
            [] => String::new(),
            _ => format!("This is {}.", section::in_words(sections)),
        };
        tests.push(json!({
            "name": id,
            "score": score,
            "max_score": max,
            "status": if *status == Status::Pass && score >= max { "passed" } else { "failed" },
            "output": printable(format!("{message}\n{extra}").trim()),
            "output_format": "text",
        }));
    }
    json!({
        "score": Verdict::points(report.verdicts.iter()).0,
        "output": printable(&report.notes.join("\n")),
        "output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": tests,
    })
}

/// autograder.py adds the fields that say whose it is. The service takes only whole points, and no
/// score above its maximum. So extra credit is in the release's text alone.
fn for_classroom_50(report: &Report) -> Value {
    let (mut tests, mut total, mut most) = (Vec::new(), 0, 0);
    for verdict in report.verdicts.iter().filter(|one| !one.extra) {
        let (passed, max) = (verdict.status == Status::Pass, verdict.max.ceil() as u32);
        let score = if verdict.score >= verdict.max {
            max
        } else {
            (verdict.score.round() as u32).min(max.saturating_sub(1))
        };
        (total, most) = (total + score, most + max);
        tests.push(json!({
            "test-name": verdict.id,
            "passed": passed,
            "score": score,
            "max-score": max,
            "exact-score": verdict.score,
            "output": printable(&verdict.message),
        }));
    }
    json!({ "schema": "classroom50/result/v1", "score": total, "max-score": most, "tests": tests })
}
