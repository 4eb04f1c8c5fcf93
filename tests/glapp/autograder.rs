//! The bundles for Gradescope and Classroom 50, and a starter's workflow. Here today's glapp runs a
//! bundle's project; scripts/test-autograder builds one on a clean system.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use serde_json::{Value, json};

use crate::support::class::by_id;
use crate::support::term::{TERM, solution_lines};
use crate::support::{Desk, Ran, assert_says};

const PAM: &str = "src/assignment/pam.rs";

impl Desk {
    /// Makes a bundle, and unzips it as the folder `bundle`.
    fn bundle(&self, arguments: &str) {
        self.run(&format!("autograder {arguments} -o bundle.zip")).ok();
        let _ = std::fs::remove_dir_all(self.path("bundle"));
        let zip = std::fs::File::open(self.path("bundle.zip")).unwrap();
        zip::ZipArchive::new(zip).unwrap().extract(self.path("bundle")).unwrap();
    }

    fn on_gradescope(&self, upload: &str) -> Value {
        self.run(&format!("hosted gradescope bundle {upload} results")).ok();
        self.json("results/results.json")
    }

    fn all_text_in(&self, folder: &str) -> String {
        let files = walkdir::WalkDir::new(self.path(folder)).into_iter().flatten();
        files
            .map(|file| {
                String::from_utf8_lossy(&std::fs::read(file.path()).unwrap_or_default())
                    .into_owned()
            })
            .collect()
    }
}

fn test_named<'a>(results: &'a Value, name: &str) -> &'a Value {
    results["tests"].as_array().unwrap().iter().find(|test| test["name"] == name).expect(name)
}

#[test]
fn each_assignments_bundle_holds_no_solution_and_passes_a_solved_upload() {
    let desk = Desk::with_term(&TERM);
    desk.run("autograder gradescope -o bundle.zip").fails(2, &["--assignment"]);
    // A task that is off is left out of the marks.
    desk.edit("assignments/shadows/assignment.toml", "extra = true", "on = false");
    for assignment in ["shadows", "assn4", "assn6", "assn7"] {
        desk.bundle(&format!("gradescope --assignment {assignment}"));
        let text = desk.all_text_in("bundle");
        for line in TERM.into_iter().flat_map(solution_lines) {
            assert!(!text.contains(&line), "{assignment}: {line}");
        }
        assert!(!desk.path("bundle/project/instructor").exists());

        desk.run(&format!("starter {assignment} --assignment {assignment}")).ok();
        desk.hand_in(assignment, assignment);
        let results = desk.on_gradescope(assignment);
        assert_eq!(results["score"], 85.0, "{results}");
    }
    assert_eq!(
        desk.path("bundle/run_autograder").metadata().unwrap().permissions().mode() & 0o111,
        0o111
    );
    // One starter has not reached assn7, and the other has left assn4 behind.
    let results = desk.on_gradescope("assn4");
    assert_eq!(
        [&results["score"], &test_named(&results, "displace")["status"]],
        [&json!(0.0), &json!("failed")]
    );
    assert_says(
        results["output"].as_str().unwrap(),
        &["holds assn4, and this autograder marks assn7"],
    );
    desk.bundle("gradescope --assignment assn4");
    assert_says(
        desk.on_gradescope("assn7")["output"].as_str().unwrap(),
        &["has moved on to assn7"],
    );

    let file = "instructor/autograder/build.sh";
    desk.write(file, format!("{}\n# {}\n", desk.text(file), solution_lines("assn5").join(" ")));
    desk.run("autograder gradescope --assignment assn4 -o leak.zip")
        .fails(1, &["build.sh holds part of the solution"]);
    assert!(!desk.path("leak.zip").exists());
}

#[test]
fn both_services_give_the_marks_and_hints_of_grade_and_leave_out_the_rest() {
    let desk = Desk::with_solved_project();
    desk.enrol("student-01", |folder| {
        let edit = |file: &str, old, new| desk.edit(&format!("{folder}/{file}"), old, new);
        edit("shaders/tbn.glsl", "normalView, tangent)", "tangent, normalView)");
        edit("shaders/binary-search.glsl", "i++", "i += 0");
        edit("src/assignment/keys.rs", "'H'", "'H");
        edit("assn5.txt", "self-shadow: yes", "self-shadow: no");
        edit("assn5.txt", "Linux", "");
        desk.git(folder, "rm -q shaders/relief-ray.glsl");
        let link = desk.path(&format!("{folder}/shaders/relief-ray.glsl"));
        std::os::unix::fs::symlink(desk.path("bundle/keys.json"), link).unwrap();
    });
    desk.run("grade class -o out").ok();
    let grade = desk.grade_of("student-01");
    let marks =
        [&grade["tasks"], &grade["process"]].map(|list| list.as_array().unwrap().clone()).concat();
    let marks =
        marks.iter().filter(|mark| mark["id"] != "commits" && mark["id"] != "no-build-files");

    desk.bundle("gradescope");
    desk.write("class/__MACOSX/student-01/shaders/._tbn.glsl", "");
    let results = desk.on_gradescope("class");
    for mark in marks.clone() {
        let test = test_named(&results, mark["id"].as_str().unwrap());
        assert_eq!([&test["score"], &test["max_score"]], [&mark["score"], &mark["max"]], "{test}");
        assert!(
            test["output"].as_str().unwrap().starts_with(mark["message"].as_str().unwrap()),
            "{test}\n{mark}"
        );
    }
    assert_eq!((&results["score"], results["tests"].as_array().unwrap().len()), (&json!(59.4), 12));
    assert_says(
        results["output"].as_str().unwrap(),
        &["commits (10 points). It needs your git history", "no-build-files"],
    );
    let seed = desk.json("bundle/keys.json")["keys"]["seed"].to_string();
    assert!(seed != "0" && !results.to_string().contains(&seed));

    desk.write("loose/tbn.glsl", "");
    assert_says(
        desk.on_gradescope("loose")["output"].as_str().unwrap(),
        &["holds no glapp project"],
    );

    // The real build.sh takes minutes.
    desk.bundle("classroom50");
    assert_eq!(desk.json("bundle/keys.json")["keys"]["seed"], 0);
    let glapp = env!("CARGO_BIN_EXE_glapp");
    desk.write(
        "bundle/build.sh",
        format!("ln -s '{glapp}' $1/glapp; ln -s $(rustc --print sysroot) $1/rust"),
    );
    let mut python = desk.program("python3", "../../bundle/autograder.py");
    python.envs(
        ["CLASSROOM", "ASSIGNMENT", "SUBMISSION_TAG", "COMMIT_URL", "RELEASE_URL"]
            .map(|name| (name, name)),
    );
    Ran::of(python.current_dir(desk.path("class/student-01"))).ok();
    let result = desk.json("class/student-01/result.json");
    for test in result["tests"].as_array().unwrap() {
        let mark = marks.clone().find(|mark| mark["id"] == test["test-name"]).unwrap();
        assert_eq!(test["score"], mark["score"].as_f64().unwrap().round() as u64, "{test}");
    }
    let fields = ["schema", "review", "score", "max-score"].map(|name| result[name].clone());
    assert_eq!(json!(fields), json!(["classroom50/result/v1", "COMMIT_URL", 49, 85]));
    assert!(result["datetime"].as_str().unwrap().parse::<jiff::Timestamp>().is_ok());
    let hint = by_id(&grade["tasks"], "tbn")["message"].as_str().unwrap().lines().next().unwrap();
    assert_says(&desk.text("class/student-01/release-body.md"), &["| tbn | FAIL | 8.4/12 |", hint]);

    // No upload that could not be marked is all green, or has another maximum.
    desk.edit("solved/assn5.txt", "0.05, to match the normals", "linear");
    for (upload, score) in [("loose", 0), ("solved", 83)] {
        let ran = desk.run(&format!("hosted classroom50 bundle {upload} results")).ok();
        let result = desk.json("results/result.json");
        assert_eq!([&result["score"], &result["max-score"]], [score, 85]);
        let mut tests = result["tests"].as_array().unwrap().iter();
        assert_eq!(tests.find(|test| test["test-name"] == "write-up").unwrap()["passed"], false);
        assert_says(
            &ran.err,
            &[if score == 0 { "no glapp project" } else { "must mark write-up" }],
        );
    }
}

#[test]
fn a_fault_of_the_machine_leaves_no_results() {
    let desk = Desk::with_solved_project();
    desk.bundle("gradescope");
    let faults = [
        ("TMPDIR", "/dev/full"),
        ("RUSTC", "false"),
        ("GLAPP_NO_SANDBOX", "1"),
        ("MESA_GL_VERSION_OVERRIDE", "2.1"),
    ];
    for fault in faults {
        desk.write("results/results.json", "{\"score\": 100}");
        Ran::of(desk.command("hosted gradescope bundle solved results").envs([fault]))
            .fails(1, &[]);
        assert!(!desk.path("results/results.json").exists(), "{fault:?}");
    }
    // This stands for a driver that computes wrongly.
    desk.edit(
        "bundle/project/checks/originals.json",
        "vec4(probeOutput(probe()), 1.0)",
        "vec4(0.5 - probe(), 1.0)",
    );
    desk.run("hosted gradescope bundle solved results")
        .fails(1, &["gets the stub of shaders/tbn.glsl wrong"]);
}

/// Makes this thread, and all that it starts, see a kernel that has no Landlock.
fn take_landlock_away() {
    let calls = BTreeMap::from([(libc::SYS_landlock_create_ruleset, Vec::new())]);
    let (absent, machine) =
        (SeccompAction::Errno(libc::ENOSYS as u32), std::env::consts::ARCH.try_into().unwrap());
    let filter: BpfProgram = SeccompFilter::new(calls, SeccompAction::Allow, absent, machine)
        .unwrap()
        .try_into()
        .unwrap();
    seccompiler::apply_filter(&filter).unwrap();
}

#[test]
#[ignore = "needs root"]
fn as_root_with_no_landlock_a_task_can_neither_read_the_secret_nor_write_the_results() {
    let desk = Desk::with_solved_project();
    desk.bundle("gradescope");
    // As build.sh and run_autograder leave it: a compiler for anyone, and a bundle for root alone.
    let copy = "mkdir -p rust/bin results; from=$(rustc --print sysroot); cp $from/bin/rustc rust/bin; \
                cp -al $from/lib rust || cp -a $from/lib rust; chmod 755 .; chmod 700 bundle";
    Ran::of(desk.program("sh", "-c").arg(copy)).ok();
    let (keys, results) = (desk.path("bundle/keys.json"), desk.path("results/mine.json"));
    let rustc = desk.path("rust/bin/rustc").display().to_string();
    // cargo's own path would lead that copy back to the libraries in root's home.
    let desk = desk.with_env("RUSTC", &rustc).with_env("LD_LIBRARY_PATH", "");
    let pam_with = |code: &str| {
        desk.take("solved", &[PAM]);
        desk.edit(&format!("solved/{PAM}"), "// BEGIN pam", code);
        test_named(&desk.on_gradescope("solved"), "pam").clone()
    };

    std::thread::scope(|scope| {
        scope.spawn(|| {
            take_landlock_away();
            // This reader passes only if Landlock is gone, and every attempt is still refused.
            let attempts = format!(
                "use std::fs; assert!(fs::read(\"/etc/passwd\").is_ok() && fs::read({keys:?}).is_err()
                    && fs::write({results:?}, \"\").is_err() && fs::write(\"note\", \"\").is_err());"
            );
            assert_eq!(pam_with(&attempts)["score"], 10.0);
            let test = pam_with(&format!("panic!(\"{{}}\", include_str!({keys:?}));"));
            assert_says(test["output"].as_str().unwrap(), &["does not compile", "Permission denied"]);

            std::fs::set_permissions(desk.path("bundle"), std::fs::Permissions::from_mode(0o755)).unwrap();
            desk.run("hosted gradescope bundle solved results").fails(1, &["no sandbox", "no Landlock"]);
        });
    });
    assert!(!Path::new(&results).exists());
}

#[test]
fn a_starter_carries_a_workflow_at_its_repositorys_top_while_the_course_asks_for_one() {
    let desk = Desk::with_master();
    let workflow = "class/.github/workflows/glapp-check.yml";
    desk.git(".", "init -q class");
    let hand_out = || {
        desk.run("starter class/GLapp").ok();
        assert_eq!(desk.git("class", "status --short"), "");
        desk.path(workflow).exists()
    };
    assert!(!hand_out());
    desk.edit("course.toml", "# workflow = true", "workflow = true");
    assert!(hand_out());

    // Run the job's own step, with this glapp in cargo's place.
    let text = desk.text(workflow);
    let step = text.split("run: |").nth(2).unwrap().split("      - name").next().unwrap();
    let cargo =
        format!("cargo() {{ [ $1 = glapp ] && '{}' \"${{@:2}}\"; }}", env!("CARGO_BIN_EXE_glapp"));
    desk.take("class/GLapp", &["shaders/tbn.glsl"]);
    let mut job = desk.program("bash", "-ec");
    job.arg(format!("{cargo}{step}")).env("GITHUB_STEP_SUMMARY", desk.path("summary.md"));
    Ran::of(job.current_dir(desk.path("class"))).fails(1, &[]);
    assert_says(
        &desk.text("summary.md"),
        &["| tbn | pass | 12/12 |", "| keys | to do | 0/5 |", "12 of 70 points"],
    );

    desk.commit("class");
    desk.edit("course.toml", "\nworkflow = true", "\n");
    assert!(!hand_out());
    desk.write(workflow, "name: mine");
    desk.commit("class");
    desk.edit("course.toml", "format = 2", "format = 2\nworkflow = true");
    assert!(hand_out() && desk.text(workflow) == "name: mine");
}
