//! Reading each driver's log.

use glsl::include::flatten;
use glsl::log::{parse, parse_link};
use glsl::stage::Stage;
use project::folder::Folder;

/// The driver sees `oops` on line 4. The user wrote it on line 2 of a nested include.
fn first_lines(log: &str, failed: bool) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("main.frag", "#version 330 core\n#include \"a.glsl\"\nvoid main() {}"),
        ("a.glsl", "// a\n#include \"b.glsl\""),
        ("b.glsl", "/* b */\n    float y =   oops;"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let source =
        flatten(&Folder::OnDisk(folder.path().into()), &["main.frag"], &mut vec![]).unwrap();
    let prefix = folder.path().join("").display().to_string();
    let found = parse(log, &source, failed);
    found
        .iter()
        .map(|one| one.to_string().replace(&prefix, "").lines().next().unwrap().into())
        .collect()
}

#[test]
fn every_drivers_errors_point_into_the_users_own_file() {
    for (log, expected) in [
        ("0:4(12): error: `oops' undeclared\n0:4(2): error: echo", "17: error: `oops' undeclared"),
        ("0:4(12): error: no name here", "17: error: no name here"),
        (
            "0(4) : error C1503: undefined variable \"oops\"\n",
            "17: error: undefined variable \"oops\"",
        ),
        (
            "ERROR: 0:4: 'oops' : undeclared identifier \r\nERROR: 1 compilation errors.  No code generated.",
            "17: error: 'oops' : undeclared identifier",
        ),
        (
            "ERROR: 0:4: Use of undeclared identifier 'oops'",
            "17: error: Use of undeclared identifier 'oops'",
        ),
        (
            "Fragment shader failed to compile with the following errors:\n\
             ERROR: 0:4: error(#143) Undeclared identifier: oops\n\
             ERROR: error(#273) 1 compilation errors.  No code generated",
            "5: error: Undeclared identifier: oops",
        ),
    ] {
        assert_eq!(first_lines(log, true), [format!("b.glsl:2:{expected}")]);
    }
}

#[test]
fn warnings_stay_warnings_and_chatter_is_dropped() {
    for log in [
        "0:4(12): warning: `oops' unset",
        "0(4) : warning C7050: `oops' unset",
        "WARNING: 0:4: `oops' unset",
    ] {
        assert_eq!(first_lines(log, false), ["b.glsl:2:17: warning: `oops' unset"]);
    }
    assert!(first_lines("No errors.", false).is_empty());
    assert!(
        first_lines("WARNING: Output of vertex shader 'x' not read by fragment shader", false)
            .is_empty()
    );
}

#[test]
fn a_linkers_lines_are_those_of_the_stage_that_it_names() {
    let folder = Folder::of_texts([("a.vert", "one\ntwo"), ("a.frag", "three\nfour")]);
    let stages = [(Stage::Vertex, "a.vert"), (Stage::Fragment, "a.frag")]
        .map(|(stage, name)| (stage, flatten(&folder, &[name], &mut vec![]).unwrap()));
    let log = "WARNING: Could not find vertex shader attribute 'vSeam' to match BindAttributeLocation request.\n\
               Vertex info\n-----------\n0(1) : warning C7050: a\n\n\
               Fragment info\n-------------\n0(2) : error C5145: b";
    let found = parse_link(log, &stages, true);
    let found: Vec<String> =
        found.iter().map(|one| one.to_string().lines().next().unwrap().into()).collect();
    assert_eq!(found, ["a.vert:1:1: warning: a", "a.frag:2:1: error: b"]);
}

#[test]
fn a_failure_in_an_unknown_format_is_shown_whole() {
    assert_eq!(
        first_lines("internal trouble", true),
        ["error: the driver refused the shader: internal trouble"]
    );
}
