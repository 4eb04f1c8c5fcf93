//! The commands that the manual shows work, in the order in which it shows them.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use crate::support::{Desk, PROJECT, copy_folder};

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(PROJECT).join(name)).unwrap()
}

/// Returns the arguments of each glapp command in the page's blocks of shell.
fn commands_in(name: &str) -> Vec<String> {
    let text = page(name);
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let lines =
        blocks.flat_map(str::lines).map(|line| line.split(['#', '>']).next().unwrap().trim());
    let commands =
        lines.filter_map(|line| line.strip_prefix("glapp ").or(line.strip_prefix("cargo run -- ")));
    let commands: Vec<String> = commands.map(String::from).collect();
    assert!(!commands.is_empty(), "{name}");
    commands
}

/// Makes a master in `master`, with the files that the pages name, and a student's empty repository.
fn desk() -> Desk {
    let (desk, master) = (Desk::new(), Desk::with_master());
    copy_folder(&master.path("."), &desk.path("master"));
    desk.git(".", "init -q --bare server");
    desk.write("master/roster.csv", "id,url\nstudent-01,../server\n");
    desk.write("master/export.csv", "Student,ID,SIS Login ID,assn5 (1)\nA,1,student-01,\n");
    desk.write("master/Rocks023_1K-PNG/Rocks023_1K-PNG_Color.png", "P3 1 1 9  9 0 0");
    let model = Path::new(PROJECT).join("tests/real-files/gltf-unlit");
    copy_folder(&model, &desk.path("master"));
    desk.write("master/model.glb", desk.read("master/twin.gltf"));
    desk
}

/// Runs a command in the master. Sizes are made small, and `review` is stopped once it has an address.
fn run(desk: &Desk, command: &str) {
    if command.starts_with("review") {
        let mut review = desk.command(command);
        let mut review =
            review.current_dir(desk.path("master")).stdout(Stdio::piped()).spawn().unwrap();
        let address = BufReader::new(review.stdout.take().unwrap()).lines().next();
        review.kill().and_then(|()| review.wait()).unwrap();
        return assert!(address.unwrap().unwrap().starts_with("http://127.0.0.1:"));
    }
    let small = if command.starts_with("--") { " --size 64x48" } else { "" };
    let ran = desk.run_in("master", &format!("{}{small}", command.replace("480x270", "16x9")));
    // A new starter has everything to do.
    assert_eq!(
        ran.status,
        i32::from(command.starts_with("check")),
        "glapp {command}\n{}{}",
        ran.out,
        ran.err
    );
}

#[test]
fn the_readme_and_the_instructors_guide_take_a_student_from_hand_out_to_gradebook() {
    for name in ["README.md", "docs/instructor.md"] {
        let (desk, mut commit) = (desk(), None);
        for command in commands_in(name) {
            if command.starts_with("grade") && commit.is_none() {
                desk.git(".", "clone -q server home");
                commit = Some(desk.hand_in("home/GLapp", "assn5"));
                desk.git("home", "push -q origin HEAD assn5");
            }
            run(&desk, &command.replace("3f2a91c", commit.as_deref().unwrap_or_default()));
        }
    }
}

#[test]
fn the_commands_of_the_other_pages_work() {
    let desk = desk();
    for name in ["docs/autograders.md", "docs/materials.md", "instructor/starter/DEBUGGING.md"] {
        commands_in(name).iter().for_each(|command| run(&desk, command));
    }
    for assignment in crate::support::term::TERM {
        let mut commands = commands_in(&format!("assignments/{assignment}/HANDOUT.md"));
        // Many differ only in the picture's name.
        commands
            .dedup_by_key(|command| command.split_once(".png").map(|(_, flags)| flags.to_owned()));
        for command in commands.iter().filter(|command| command.starts_with("render")) {
            let words: Vec<&str> = command.split_whitespace().collect();
            let sized =
                words.iter().position(|word| *word == "--size").map_or(0..0, |at| at..at + 2);
            let rest = [&words[..sized.start], &words[sized.end..]].concat().join(" ");
            run(&desk, &format!("{rest} --size 32x18"));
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
