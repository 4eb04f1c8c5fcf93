//! The commands that the manual shows are typed into a shell, as they are written and in their order.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::term::TERM;
use crate::support::{Desk, PROJECT, Ran, assert_says, copy_folder};

/// How the commands start that take minutes, or that need a server.
const NOT_TYPED: [&str; 7] = [
    "scripts/",
    "glapp bench",
    "cargo install",                             // scripts/test-installs does this
    "cargo run -- --scene lens",                 // own_scene.rs builds a scene of this kind
    "glapp grade roster.csv -o ../grades/final", // real_class.rs builds a project in this way
    "git clone --origin upstream",               // the rest of its block is left out too
    "git pull --no-rebase upstream",             // fork.rs merges a release
];

/// The tests below type the commands of these pages.
const PAGES: [&str; 10] = [
    "README.md",
    "docs/quick-start.md",
    "docs/instructor.md",
    "docs/class.md",
    "docs/new-task.md",
    "docs/autograders.md",
    "docs/materials.md",
    "instructor/starter/README.md",
    "instructor/starter/DEBUGGING.md",
    "instructor/starter/MINE.md",
];

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(PROJECT).join(name)).unwrap()
}

/// Lists each block's language and lines.
fn blocks_in(text: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    blocks
        .map(|(language, rest)| (language, rest.trim().lines().map(str::trim).collect()))
        .collect()
}

fn commands_in(text: &str) -> Vec<&str> {
    let is_typed = |line: &&str| !NOT_TYPED.iter().any(|start| line.starts_with(start));
    let blocks = blocks_in(text).into_iter().filter(|(language, _)| *language == "sh");
    blocks.flat_map(|(_, lines)| lines.into_iter().take_while(is_typed)).collect()
}

struct Shell {
    desk: Desk,
    folder: PathBuf,
}

impl Shell {
    /// Has `glapp` on its path, and a `cargo run` that starts the same program.
    fn at(desk: Desk) -> Shell {
        desk.write(
            "bin/cargo",
            "#!/bin/sh\n[ $1 = run ] || exit 9\nshift $(($# > 1 ? 2 : 1))\nexec glapp \"$@\"\n",
        );
        std::fs::set_permissions(desk.path("bin/cargo"), PermissionsExt::from_mode(0o755)).unwrap();
        symlink(env!("CARGO_BIN_EXE_glapp"), desk.path("bin/glapp")).unwrap();
        Shell { folder: desk.path("."), desk }
    }

    /// Starts in a master that has the files which the pages name, beside a student's empty repository.
    fn in_master() -> Shell {
        let mut shell = Shell::at(Desk::new());
        for line in ["git init -q --bare server", "glapp master master", "cd master"] {
            shell.types(line);
        }
        let desk = &shell.desk;
        desk.write("master/roster.csv", "id,url\nstudent-01,../server\n");
        desk.write("master/export.csv", "Student,ID,SIS Login ID,assn5 (1)\nA,1,student-01,\n");
        desk.write("master/Rocks023_1K-PNG/Rocks023_1K-PNG_Color.png", "P3 1 1 9  9 0 0");
        copy_folder(&Path::new(PROJECT).join("tests/real-files/gltf-unlit"), &desk.path("master"));
        desk.write("master/model.glb", desk.read("master/twin.gltf"));
        shell
    }

    fn command(&self, line: &str) -> Command {
        let mut shell = self.desk.program("sh", "-c");
        let path =
            format!("{}:{}", self.desk.path("bin").display(), std::env::var("PATH").unwrap());
        shell.arg(format!("exec {line}")).env("PATH", path).current_dir(&self.folder);
        shell
    }

    /// Returns what the command prints. `review` is stopped once it has an address.
    fn types(&mut self, line: &str) -> String {
        if let Some(folder) = line.strip_prefix("cd ") {
            self.folder = self.folder.join(folder).canonicalize().unwrap();
            return String::new();
        }
        if line.starts_with("glapp review") {
            let mut review = self.command(line).stdout(Stdio::piped()).spawn().unwrap();
            let address = BufReader::new(review.stdout.take().unwrap()).lines().next();
            review.kill().and_then(|()| review.wait()).unwrap();
            assert!(address.unwrap().unwrap().starts_with("http://127.0.0.1:"));
            return String::new();
        }
        let ran = Ran::of(&mut self.command(line));
        // The starters that the pages check have tasks to do.
        let status = i32::from(line.starts_with("glapp check"));
        assert_eq!(ran.status, status, "{line}\n{}{}", ran.out, ran.err);
        ran.out
    }

    fn types_page(&mut self, name: &str) {
        assert!(PAGES.contains(&name));
        let text = page(name);
        assert!(!commands_in(&text).is_empty(), "{name}");
        for line in commands_in(&text) {
            self.types(line);
        }
    }

    /// Solves assn5 in a clone, and hands it in as its handout says. Returns the commit.
    fn hands_in(&mut self) -> String {
        self.types("git clone -q ../server ../home");
        self.types("cd ../home/GLapp");
        self.desk.solve("home/GLapp");
        let handout = self.desk.text("home/GLapp/HANDOUT.md");
        for line in commands_in(&handout).into_iter().filter(|line| line.starts_with("git")) {
            self.types(line);
        }
        let commit = self.types("git rev-parse HEAD");
        self.types("cd ../../master");
        commit.trim().into()
    }
}

#[test]
fn the_quick_start_prints_what_it_says() {
    let (mut shell, text) = (Shell::at(Desk::new()), page("docs/quick-start.md"));
    let (mut printed, mut compared) = (String::new(), 0);
    for (language, lines) in blocks_in(&text) {
        if language == "sh" {
            printed = lines.iter().map(|line| shell.types(line)).collect();
        } else {
            assert_says(&printed, &lines);
            compared += 1;
        }
    }
    assert!(compared >= 5);
}

#[test]
fn the_readme_and_the_instructors_guide_take_a_student_from_hand_out_to_gradebook() {
    for name in ["README.md", "docs/instructor.md"] {
        let (mut shell, mut commit) = (Shell::in_master(), String::new());
        for line in commands_in(&page(name)) {
            if line.starts_with("glapp grade") && commit.is_empty() {
                commit = shell.hands_in();
            }
            shell.types(&line.replace("3f2a91c", &commit));
        }
        if name == "docs/instructor.md" {
            assert_says(&shell.desk.text("master/term.csv"), &["student-01"]);
            shell.types_page("docs/class.md");
        }
    }
}

#[test]
fn the_commands_of_the_other_pages_work() {
    let mut shell = Shell::in_master();
    for name in &PAGES[5..] {
        shell.types_page(name);
    }
    // The handouts have some seventy pictures, so those are made small.
    let size = regex_lite::Regex::new(r" --size \S+").unwrap();
    for assignment in TERM {
        let text = page(&format!("assignments/{assignment}/HANDOUT.md"));
        let mut commands = commands_in(&text);
        commands.dedup_by_key(|line| line.split_once(".png ").map_or(*line, |(_, flags)| flags));
        for line in commands {
            if line.starts_with("cargo run -- render") {
                shell.types(&format!("{} --size 32x18", size.replace(line, "")));
            } else {
                shell.types(line);
            }
        }
    }
}

#[test]
fn the_guide_to_a_new_assignment_ends_with_its_answers() {
    let mut shell = Shell::at(Desk::with_master());
    crate::assignments::follow_the_guide(&shell.desk);
    shell.types_page("docs/new-task.md");
}

#[test]
fn no_other_page_has_a_command_that_could_be_typed() {
    for folder in ["docs", "instructor/starter"] {
        for entry in std::fs::read_dir(Path::new(PROJECT).join(folder)).unwrap() {
            let name = format!("{folder}/{}", entry.unwrap().file_name().display());
            if name.ends_with(".md") && !PAGES.contains(&name.as_str()) {
                assert_eq!(commands_in(&page(&name)), [""; 0], "{name}");
            }
        }
    }
}

#[test]
fn every_link_and_every_script_that_the_manual_names_is_there() {
    let link = regex_lite::Regex::new(r"\]\(([^):#]*)(?:#([^)]+))?\)").unwrap();
    let script = regex_lite::Regex::new(r"\bscripts/[\w-]+(\.sh)?").unwrap();
    let docs = std::fs::read_dir(Path::new(PROJECT).join("docs")).unwrap();
    let docs = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    for name in
        docs.filter(|name| name.ends_with(".md")).chain(["README.md".into(), "CHANGELOG.md".into()])
    {
        // What is in a block of code is an example.
        let (whole, here) = (page(&name), Path::new(PROJECT).join(&name));
        let text: String = whole.split("```").step_by(2).collect();
        for found in link.captures_iter(&text) {
            let target = if found[1].is_empty() {
                here.clone()
            } else {
                here.parent().unwrap().join(&found[1])
            };
            assert!(target.exists(), "{name}: {}", &found[0]);
            let Some(anchor) = found.get(2) else { continue };
            let slug = |heading: &str| {
                heading
                    .to_lowercase()
                    .replace(['.', '\'', ',', '+', '`', '?'], "")
                    .replace(' ', "-")
            };
            let target = std::fs::read_to_string(target).unwrap();
            let mut headings =
                target.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
            assert!(
                headings.any(|(_, heading)| slug(heading) == anchor.as_str()),
                "{name}: {}",
                &found[0]
            );
        }
        for found in script.find_iter(&whole) {
            assert!(Path::new(PROJECT).join(found.as_str()).exists(), "{name}: {}", found.as_str());
        }
    }
}
