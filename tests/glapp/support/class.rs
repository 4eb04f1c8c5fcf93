//! Starters, students' repositories, and the JSON that glapp prints about them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

use serde_json::Value;

use super::{Desk, PROJECT, Ran, copy_folder};

/// Each task that is on, with the master's files that solve it.
pub const SOLUTIONS: [(&str, &[&str]); 10] = [
    ("textures", &["src/assignment/textures.rs"]),
    ("keys", &["src/assignment/keys.rs"]),
    ("tbn", &["shaders/tbn.glsl"]),
    ("normal-map", &["shaders/normal-map.glsl"]),
    ("relief-ray", &["shaders/relief-ray.glsl"]),
    ("linear-search", &["shaders/linear-search.glsl"]),
    ("binary-search", &["shaders/binary-search.glsl"]),
    ("shade", &["shaders/terrain.frag"]),
    ("self-shadow", &["shaders/self-shadow.glsl"]),
    ("pam", &["src/assignment/pam.rs", "shaders/pam.glsl", "data/pebbles-norm-bump.pam"]),
];

pub const WRITE_UP: &str = "Name: student-01\nCampus ID: AB12345\nHelp received: none\nSystem: Linux\n\
    Depth chosen, and why: 0.05, to match the normals\nExtra credit:\nself-shadow: yes\npam: yes\n";

impl Desk {
    /// With a starter in `project`.
    pub fn with_starter(project: &str) -> Desk {
        // Copying one is much quicker than making another.
        static STARTER: LazyLock<PathBuf> = LazyLock::new(|| {
            let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join("starter");
            let _ = std::fs::remove_dir_all(&kept);
            let desk = Desk::new();
            desk.run("starter s").ok();
            copy_folder(&desk.path("s"), &kept);
            kept
        });
        let desk = Desk::new();
        copy_folder(&STARTER, &desk.path(project));
        desk
    }

    /// With a master of its own, which commands run here will use.
    pub fn with_master() -> Desk {
        let desk = Desk::new();
        for folder in ["assignments", "checks", "crates", "data", "instructor", "shaders", "src"] {
            desk.copy_in(folder);
        }
        desk.take(".", &["build.rs", "Cargo.toml", "Cargo.lock", "course.toml"]);
        desk
    }

    /// Copies files of the master into `project`.
    pub fn take(&self, project: &str, files: &[&str]) {
        for file in files {
            self.write(
                &format!("{project}/{file}"),
                std::fs::read(Path::new(PROJECT).join(file)).unwrap(),
            );
        }
    }

    /// Copies solutions into `project`, less the master's comments, which would be flagged.
    pub fn take_as_own(&self, project: &str, files: &[&str]) {
        self.take(project, files);
        for path in files
            .iter()
            .filter(|file| !file.starts_with("data/"))
            .map(|file| format!("{project}/{file}"))
        {
            let (mut own, mut is_in_gap) = (String::new(), false);
            for line in self.text(&path).lines() {
                is_in_gap &= !line.contains("// END");
                let code = line
                    .split_once("//")
                    .filter(|_| is_in_gap)
                    .map(|(code, _)| format!("{code}// A note."));
                own += &format!("{}\n", code.as_deref().unwrap_or(line));
                is_in_gap |= line.contains("// BEGIN");
            }
            self.write(&path, own);
        }
    }

    /// Gives a starter of assn5 the highlight, which is a task of assn6, so that it draws as the master does.
    pub fn add_highlight(&self, project: &str) {
        self.take(project, &["shaders/point-light.glsl"]);
    }

    pub fn solve(&self, project: &str) {
        SOLUTIONS.iter().for_each(|(_, files)| self.take_as_own(project, files));
        self.write(&format!("{project}/assn5.txt"), WRITE_UP);
    }

    #[track_caller]
    pub fn git(&self, folder: &str, arguments: &str) -> String {
        Ran::of(&mut self.program("git", &format!("-C {folder} {arguments}")))
            .ok()
            .out
            .trim()
            .into()
    }

    #[track_caller]
    pub fn commit(&self, folder: &str) -> String {
        self.git(folder, "add -A .");
        self.git(folder, "commit -q --allow-empty -m Work");
        self.git(folder, "rev-parse HEAD")
    }

    /// Commits as at a time that git can read.
    #[track_caller]
    pub fn commit_at(&self, folder: &str, time: &str) -> String {
        self.git(folder, "add -A .");
        let mut git = self.program("git", &format!("-C {folder} commit -q --allow-empty -m Work"));
        Ran::of(git.env("GIT_AUTHOR_DATE", time).env("GIT_COMMITTER_DATE", time)).ok();
        self.git(folder, "rev-parse HEAD")
    }

    /// Runs cargo in a starter.
    pub fn cargo(&self, project: &str, arguments: &str) -> Ran {
        // Optimising two of the libraries would add ten seconds to each build.
        let settings = format!("{project}/.cargo/config.toml");
        self.write(&settings, self.text(&settings).replace("opt-level = 2", "opt-level = 0"));
        let mut cargo = self.program(env!("CARGO"), arguments);
        cargo
            .current_dir(self.path(project))
            .env("CARGO_TARGET_DIR", self.path(&format!("{project}/target")));
        self.building(project, &mut cargo)
    }

    /// Runs a command that has cargo build `project`. The other people's crates that this test run has built are shared.
    pub fn building(&self, project: &str, command: &mut Command) -> Ran {
        // Cargo tells two starters apart only by their files' times.
        static LAST_BUILT: Mutex<Option<PathBuf>> = Mutex::new(None);
        let mut last = LAST_BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        if last.replace(self.path(project)) != Some(self.path(project))
            && self.path(project).exists()
        {
            for file in
                ["build.rs", "crates/project/src/lib.rs"].map(|file| format!("{project}/{file}"))
            {
                self.write(&file, self.read(&file));
            }
        }
        command
            .env("CARGO_BUILD_BUILD_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
        Ran::of(command.envs([
            ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
            ("CARGO_INCREMENTAL", "0"),
            ("CARGO_NET_OFFLINE", "true"),
        ]))
    }

    /// Builds a starter with no warning, and returns a way to run its program in its folder.
    pub fn build_starter(&self, project: &str) -> impl Fn(&str) -> Ran {
        let lock_file = self.text(&format!("{project}/Cargo.lock"));
        let built = self.cargo(project, "build").ok();
        assert!(
            built.err.contains("Compiling glapp ") && !built.err.contains("warning"),
            "{}",
            built.err
        );
        assert!(
            self.text(&format!("{project}/Cargo.lock")) == lock_file,
            "cargo has changed Cargo.lock"
        );

        let folder = self.path(project);
        let program = folder.join(format!("target/debug/glapp{}", std::env::consts::EXE_SUFFIX));
        move |arguments| Ran::of(self.program(&program, arguments).current_dir(&folder))
    }

    /// Runs glapp in a folder of the desk.
    pub fn run_in(&self, folder: &str, arguments: &str) -> Ran {
        Ran::of(self.command(arguments).current_dir(self.path(folder)))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

/// The item of a JSON list that has this id.
#[track_caller]
pub fn by_id<'a>(list: &'a Value, id: &str) -> &'a Value {
    list.as_array()
        .unwrap()
        .iter()
        .find(|item| item["id"] == id)
        .unwrap_or_else(|| panic!("no {id} in {list}"))
}

/// The ids of the tasks that have this status.
pub fn with_status(report: &Value, status: &str) -> Vec<String> {
    let tasks = report["tasks"].as_array().unwrap().iter().filter(|task| task["status"] == status);
    tasks.map(|task| task["id"].as_str().unwrap().into()).collect()
}
