//! From stored findings, a policy and overrides to a total, with no git and no OpenGL.

use std::path::Path;

use staff::grade::book::Book;
use staff::grade::grades::Grade;

/// student-01's commit was made and first seen at 07:38 UTC on 2026-12-31. It earns 92.
const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/2/grades/assn5");
const IN_TIME: &str = "deadline = '2027-01-01T00:00Z'\n";

/// Returns student-01's grade under this policy, with these overrides besides the mark for commits.
fn grade(policy: &str, overrides: &[&str]) -> anyhow::Result<Grade> {
    let term = tempfile::tempdir()?;
    let folder = term.path().join("assn5");
    for name in [
        "assignment.json",
        "findings.json",
        "collected/student-01.jsonl",
        "overrides/student-01.toml",
    ] {
        project::files::write(&folder.join(name), &std::fs::read(Path::new(STORED).join(name))?)?;
    }
    std::fs::write(folder.join("policy.toml"), policy)?;
    let file = folder.join("overrides/student-01.toml");
    let mut text = std::fs::read_to_string(&file)?;
    let commit = text.lines().last().unwrap().to_owned();
    text.extend(
        overrides.iter().map(|one| format!("[[override]]\nreason = 'Said.'\n{commit}\n{one}\n")),
    );
    std::fs::write(file, text)?;
    Ok(Book::open(&folder)?.grades().remove(0))
}

#[test]
fn lateness_costs_what_the_policy_says() {
    // It is three days late.
    let late = "deadline = '2026-12-28T12:00Z'\npenalty-per-day = 10\n";
    for (more, score) in [
        ("", 62.0),
        ("penalty-limit = 25", 67.0),
        ("free-late-days = 2", 82.0),
        ("free-late-days = 2\n[students.Student-01]\nfree-late-days = 0", 62.0),
        ("[students.student-01]\nextension-days = 1", 72.0),
        ("[students.student-01]\nextension-days = 3", 92.0),
        ("[students.student-02]\nextension-days = 3", 62.0),
        ("closes = '2026-12-30T12:00Z'", 0.0),
        ("closes = '2026-12-30T12:00Z'\n[students.student-01]\nextension-days = 1", 72.0),
    ] {
        assert_eq!(grade(&format!("{late}{more}"), &[]).unwrap().score, Some(score), "{more}");
    }
    assert_eq!(grade(late, &["task = 'lateness'\npoints = 5"]).unwrap().score, Some(87.0));
    assert_eq!(grade(&late.replace("= 10", "= 50"), &[]).unwrap().score, Some(0.0));
}

#[test]
fn an_override_replaces_one_mark_or_the_total_or_only_comments() {
    for (overrides, score) in [
        (&[][..], Some(92.0)),
        (&["task = 'tbn'"], Some(92.0)),
        (&["task = 'tbn'\npoints = 2"], Some(82.0)),
        (&["task = 'tbn'\npoints = 2", "task = 'keys'\npoints = 0.5"], Some(77.5)),
        (&["task = 'tbn'\npoints = 2", "task = 'total'\npoints = 33"], Some(33.0)),
        (&["task = 'total'\nexcused = true"], None),
    ] {
        let grade = grade(IN_TIME, overrides).unwrap();
        assert_eq!((grade.score, grade.provisional), (score, false), "{overrides:?}");
    }
    for (wrong, words) in
        [("task = 'tbn'\npoints = 13", "worth only 12"), ("task = 'tnb'\npoints = 1", "tnb")]
    {
        let grade = grade(IN_TIME, &[wrong]).unwrap();
        assert!(grade.provisional && grade.doubts[0].message.contains(words), "{wrong}");
    }
}

#[test]
fn a_slip_in_the_policy_is_refused_at_its_line() {
    for (slip, words) in [
        ("closes = '2026-01-01T00:00Z'", "closes before"),
        ("time-zone = 'EST'", "no summer time"),
        ("[students.student-10]", "no student student-10"),
        ("[partial.tbm]", "no task tbm"),
        ("penalty-per-day = -1", "0 or more"),
    ] {
        let error = format!("{:#}", grade(&format!("{IN_TIME}{slip}"), &[]).err().unwrap());
        assert!(error.contains(words) && error.contains("policy.toml:2"), "{error}");
    }
}
