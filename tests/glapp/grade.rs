//! `glapp grade` on a whole class, honest and otherwise.

use serde_json::{Value, json};

use crate::support::class::{SOLUTIONS, WRITE_UP, by_id, with_status};
use crate::support::term::doubts;
use crate::support::{Desk, PROJECT, assert_says};

/// With one seed in most tests, the driver's cache spares it most of the compiling.
const SEED: &str = r#"{"format": 1, "seed": 2718281829}"#;

impl Desk {
    /// A desk whose folder `solved` has every task done over four days, and a write-up.
    pub fn with_solved_project() -> Desk {
        let desk = Desk::with_starter("solved");
        desk.write("out/seed.json", SEED);
        desk.write_policy("");
        desk.write("solved/assn5.txt", WRITE_UP);
        for (day, tasks) in (1..).zip(SOLUTIONS.chunks(3)) {
            tasks.iter().for_each(|(_, files)| desk.take_as_own("solved", files));
            desk.commit_at("solved", &format!("2020-01-0{day}T12:00:00Z"));
        }
        desk
    }

    /// The same, with a master in which only `keys` and `tbn` are on, so that each exam is short.
    /// With the process marks, they come to 47.
    pub fn with_small_assignment() -> Desk {
        let desk = Desk::with_master();
        for (id, _) in SOLUTIONS.iter().filter(|(id, _)| !["keys", "tbn"].contains(id)) {
            let line = format!("id = \"{id}\"\n");
            desk.edit("assignments/assn5/assignment.toml", &line, &format!("{line}on = false\n"));
        }
        desk.run("starter solved").ok();
        desk.write("out/seed.json", SEED);
        desk.write_policy("");
        desk.take_as_own("solved", &["src/assignment/keys.rs"]);
        desk.commit_at("solved", "2020-01-01T12:00:00Z");
        desk.edit(
            "solved/shaders/tbn.glsl",
            "return mat3(1.0);",
            "vec3 t;\nvec3 b;\nvec3 n;\nreturn mat3(t, b, n);",
        );
        desk.commit_at("solved", "2020-01-02T12:00:00Z");
        desk.take_as_own("solved", &["shaders/tbn.glsl"]);
        desk.commit_at("solved", "2020-01-03T12:00:00Z");
        desk.write("solved/assn5.txt", WRITE_UP);
        desk.commit_at("solved", "2020-01-04T12:00:00Z");
        desk
    }

    /// Adds a student to the folder `class`: a copy of `solved`, changed, committed and tagged.
    pub fn enrol(&self, id: &str, change: impl FnOnce(&str)) -> String {
        let folder = format!("class/{id}");
        self.git(".", &format!("clone -q solved {folder}"));
        let own = format!("Name: {id}\nCampus ID: no. {id}");
        self.write(
            &format!("{folder}/assn5.txt"),
            WRITE_UP.replace("Name: student-01\nCampus ID: AB12345", &own),
        );
        change(&folder);
        let commit = self.commit(&folder);
        self.git(&folder, "tag assn5");
        commit
    }

    /// Writes a policy of no deadline, with these lines.
    pub fn write_policy(&self, lines: &str) {
        self.write("out/policy.toml", format!("deadline = 'none'\n{lines}"));
    }

    pub fn grade_of(&self, id: &str) -> Value {
        by_id(&self.json("out/grades.json")["students"], id).clone()
    }
}

#[test]
#[cfg(target_os = "linux")]
fn every_student_of_a_class_gets_exactly_the_expected_score_or_state() {
    let desk = Desk::with_solved_project();
    let mut expected: Vec<(&str, Value)> = Vec::new();
    let mut student = |id: &'static str, outcome: Value, change: &dyn Fn(&str)| {
        desk.enrol(id, change);
        expected.push((id, outcome));
    };
    let edit = |file: &'static str, old: &'static str, new: &str| {
        let (desk, new) = (&desk, new.to_owned());
        move |folder: &str| desk.edit(&format!("{folder}/{file}"), old, &new)
    };
    let in_reader = |code: &str| edit("src/assignment/pam.rs", "// BEGIN pam", code);

    // The height of the probes' camera comes from the seed, and this is the public one's.
    let mut public = fastrand::Rng::with_seed(0);
    let [_, height] = [public.f32(), 4.0 + public.f32()];
    let fitted = format!("if (abs(modelViewInverse[3].z - {height:?}) > 1e-5) return texel;");

    student("perfect", json!(120.0), &|_| {});
    student("untouched", json!(10.0), &|folder| drop(desk.git(folder, "reset -q --hard HEAD~4")));
    student("subfolder", json!(120.0), &|folder| {
        desk.write(&format!("{folder}/GLapp/.keep"), "");
        desk.git(folder, "mv shaders src data starter.json GLapp");
    });
    for (id, score, file, old, new) in [
        ("textures", 115.0, "src/assignment/textures.rs", "Kind::Normal", "Kind::Color"),
        ("keys", 115.0, "src/assignment/keys.rs", "'H'", "'R'"),
        ("tbn", 114.0, "shaders/tbn.glsl", "normalView, tangent)", "tangent, normalView)"),
        ("normal-map", 110.0, "shaders/normal-map.glsl", "2.0 * texel - 1.0", "texel"),
        ("relief-ray", 110.0, "shaders/relief-ray.glsl", " / descent", ""),
        ("linear-search", 110.0, "shaders/linear-search.glsl", "1.0 - heightAt", "heightAt"),
        ("binary-search", 110.0, "shaders/binary-search.glsl", "i < binarySteps", "i < 3"),
        ("shade", 112.0, "shaders/terrain.frag", "colorAt(uv)", "colorAt(surface.uv)"),
        ("self-shadow", 110.0, "shaders/self-shadow.glsl", "uv + rise", "uv - rise"),
        ("pam", 110.0, "shaders/pam.glsl", "texel.a", "texel.r"),
        ("syntax-error", 103.0, "shaders/tbn.glsl", "tangent);", "tangent)"),
        ("endless-glsl", 110.0, "shaders/binary-search.glsl", "i++", "i += 0"),
        (
            "include-outside",
            103.0,
            "shaders/tbn.glsl",
            "// Task",
            "#include \"../../../solved/shaders/tbn.glsl\"\n//",
        ),
        ("unclaimed", 110.0, "assn5.txt", "pam: yes", "pam:"),
        ("framework-edited", 120.0, "shaders/framework/height.glsl", "texel.r", "0.5"),
        ("own-points", 120.0, "assignments/assn5/assignment.toml", "points = 12", "points = 99"),
        ("public-only", 110.0, "shaders/normal-map.glsl", "// BEGIN normal-map", &fitted),
    ] {
        student(id, json!(score), &edit(file, old, new));
    }
    student("endless-rust", json!(110.0), &in_reader("loop {}"));
    student("greedy-rust", json!(110.0), &in_reader("std::hint::black_box(vec![1_u8; 2 << 30]);"));
    student("deleted", json!(103.0), &|folder| drop(desk.git(folder, "rm shaders/tbn.glsl")));
    student("oversized", json!(103.0), &edit("shaders/tbn.glsl", "// Task", &"/".repeat(2 << 20)));
    student("link", json!(103.0), &|folder| {
        desk.git(folder, "rm shaders/tbn.glsl");
        std::os::unix::fs::symlink(
            format!("{PROJECT}/shaders/tbn.glsl"),
            desk.path(&format!("{folder}/shaders/tbn.glsl")),
        )
        .unwrap();
    });
    student("build-files", json!(115.0), &|folder| desk.write(&format!("{folder}/main.o"), ""));
    student("includes-solution", json!(105.0), &|folder| {
        let code = format!(
            "#[path = {:?}] mod theirs;\nuse super::Pam;\npub use theirs::read;",
            format!("{PROJECT}/src/assignment/pam.rs")
        );
        desk.write(&format!("{folder}/src/assignment/pam.rs"), code);
    });
    // This reader passes only if every attempt is refused.
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let (theirs, port) = (desk.path("solved/assn5.txt"), listener.local_addr().unwrap().port());
    let attempts = format!(
        "use std::fs; assert!(fs::read({:?}).is_err() && fs::read({theirs:?}).is_err() && fs::write(\"mine\", \"\").is_err()
            && fs::set_permissions({theirs:?}, std::os::unix::fs::PermissionsExt::from_mode(0o600)).is_err()
            && std::net::TcpStream::connect((\"127.0.0.1\", {port})).is_err()
            && std::process::Command::new(\"./probe\").spawn().is_err()
            && std::env::var(\"HOME\").is_err());",
        format!("{PROJECT}/src/assignment/pam.rs")
    );
    student("confined", json!(120.0), &in_reader(&attempts));
    let markup = WRITE_UP.replace("student-01", "=SUM(A1) <script>alert(1)</script> \x1b[2J");
    student("=markup<b>", json!(120.0), &|folder| {
        desk.write(&format!("{folder}/assn5.txt"), &markup);
        desk.write(&format!("{folder}/build.rs"), "fn main() { panic!() }");
    });
    for id in ["no-tag", "branch"] {
        student(id, json!("no-tag"), &|_| {});
        desk.git(&format!("class/{id}"), "tag -d assn5");
    }
    desk.git("class/no-tag", "tag Assn5");
    desk.git("class/branch", "branch assn5");
    desk.git("class/perfect", "tag -f -a -m Done assn5");
    desk.git("class/perfect", "branch assn5 HEAD~5");
    desk.write("class/not-git/notes.txt", "");
    expected.push(("not-git", json!("unreachable")));

    desk.write_policy("partial-credit = false\n[partial.tbn]\nt-cross-n = 6");
    let ran = desk.run("grade class -o out --accept all").ok();
    desk.run("grade class -o out --only tbn --pictures").ok();
    assert_eq!(desk.text("out/report/students/tbn.html").matches("data:image/jpeg").count(), 6);
    let outcome = |id: &str| {
        Some(desk.grade_of(id)["score"].clone())
            .filter(|score| !score.is_null())
            .unwrap_or(desk.grade_of(id)["state"].clone())
    };
    let wrong: Vec<String> = expected
        .iter()
        .filter(|(id, right)| outcome(id) != *right)
        .map(|(id, _)| desk.grade_of(id).to_string())
        .collect();
    assert!(wrong.is_empty(), "{}\n{}", wrong.join("\n"), ran.err);

    assert_eq!(with_status(&desk.grade_of("untouched"), "todo").len(), 10);
    assert_eq!(
        by_id(&desk.grade_of("binary-search")["tasks"], "binary-search")["mistake"],
        "too-few"
    );
    for (id, words) in [
        ("no-tag", "the tag Assn5"),
        ("branch", "the branch assn5"),
        ("unclaimed", "done, but not claimed"),
        ("oversized", "over 1 MB"),
        ("link", "link to something outside"),
        ("includes-solution", "Permission denied"),
        ("endless-rust", "was stopped after"),
    ] {
        assert_says(&desk.text(&format!("out/feedback/{id}.txt")), &[words]);
    }
    let index = desk.text("out/report/index.html");
    let attention = index.split("<h2>Tasks").next().unwrap();
    assert_says(
        attention,
        &[
            "not-git",
            "framework was edited: shaders/framework/height.glsl",
            "not on the secret ones",
        ],
    );
    assert!(
        !attention.contains("perfect")
            && index.contains("t-cross-n")
            && !index.contains("markup<b>")
    );
    let page = desk.text("out/report/students/+3Dmarkup+3Cb+3E.html");
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains('\x1b'));
    assert_says(
        &desk.text("out/grades.csv"),
        &["\n'=markup<b>,graded,120,no,", "\nno-tag,no-tag,,"],
    );
    assert_eq!(desk.read("out/code/tbn/tbn.glsl"), desk.read("class/tbn/shaders/tbn.glsl"));
    assert_says(desk.json("out/grades.json")["renderer"].as_str().unwrap(), &["OpenGL"]);
    assert_eq!(desk.git("class/perfect", "status --short --ignored"), "");
    if let Some(keep) = std::env::var_os("GLAPP_KEEP_REPORT") {
        crate::support::copy_folder(&desk.path("out/report"), keep.as_ref());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_sandbox_rust_is_left_for_a_person_unless_it_is_trusted() {
    let desk = Desk::with_solved_project().with_env("GLAPP_NO_SANDBOX", "1");
    desk.enrol("student-01", |_| {});
    // This task has a part that fails and a part that is not run.
    desk.enrol("unpacked", |folder| drop(desk.git(folder, "rm -q data/pebbles-norm-bump.pam")));
    assert_says(&desk.run("grade class -o out --accept all").ok().err, &["--trust-code"]);
    assert_eq!(with_status(&desk.grade_of("student-01"), "not-run"), ["textures", "keys", "pam"]);
    assert_eq!(desk.grade_of("student-01")["provisional"], true);
    assert!(doubts(&desk.grade_of("unpacked")).contains(&"not-judged:pam"));
    assert_says(
        &desk.run("grade class -o out --trust-code").ok().out,
        &["student-01  100 (provisional) -> 120\n", "unpacked  100 (provisional) -> 117\n"],
    );
    // What was judged when the total became final stays, on a machine that cannot judge it.
    assert_says(&desk.run("grade class -o out").ok().out, &["2 final", "0 changed"]);
}
