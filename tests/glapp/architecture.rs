//! Holds the source to the rules in docs/architecture.md that the compiler cannot.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::PROJECT;
use crate::support::term::SCENES;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(PROJECT).join(path)).unwrap()
}

/// Returns each file of code under `folder`, by its path.
fn files_in(folder: &str) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in std::fs::read_dir(Path::new(PROJECT).join(folder)).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            files.extend(files_in(&path));
        } else if [".rs", ".glsl", ".frag"].iter().any(|ending| path.ends_with(ending)) {
            files.insert(path.clone(), read(&path));
        }
    }
    files
}

/// Returns what stands between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: char) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

#[test]
fn the_application_can_be_read_in_an_evening() {
    // An assignment's own scene, and the tasks that only it calls, are read with that assignment.
    let mut files = files_in("src");
    let count = |code: &String| code.lines().count();
    for (_, scene) in SCENES {
        let code = files.remove(&format!("src/scenes/{scene}.rs")).unwrap();
        let tasks = between(&code, "#[path = \"../", '"').into_iter();
        let in_tasks: usize =
            tasks.map(|path| count(&files.remove(&format!("src/{path}")).unwrap())).sum();
        assert!(count(&code) + in_tasks <= 450, "{scene}");
    }
    let lines: usize = files.values().map(count).sum();
    assert!(lines <= 2500, "src/ has {lines} lines");
}

#[test]
fn no_library_names_a_scene_a_task_or_a_technique() {
    let techniques = ["relief", "parallax", "displace", "shadow map", "self-shadow", "ssao", "fog"];
    let mut names: Vec<String> = techniques.map(String::from).into();
    names.extend(
        ["terrain", "gallery", "own-cube", "own_cube", "assn4", "assn6", "assn7"].map(String::from),
    );
    for (path, code) in files_in("src/assignment").into_iter().chain(files_in("shaders")) {
        if code.contains("// BEGIN ") {
            names.push(path.rsplit('/').next().unwrap().into());
            names.extend(
                between(&code, "// BEGIN ", '\n')
                    .into_iter()
                    .filter(|id| id.contains('-'))
                    .map(String::from),
            );
        }
    }
    assert!(names.contains(&"tbn.glsl".to_owned()) && names.contains(&"face-tangent".to_owned()));
    let mut found = Vec::new();
    // That one file lists the words by which other people name their maps.
    for (path, code) in
        files_in("crates").into_iter().filter(|(path, _)| !path.ends_with("material/names.rs"))
    {
        for line in code.to_lowercase().lines() {
            found.extend(
                names
                    .iter()
                    .filter(|name| line.contains(*name))
                    .map(|_| format!("{path}: {}", line.trim())),
            );
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn only_the_commands_and_the_window_print() {
    let places = ["/cli", "/window/", "/main.rs", "/build.rs", "/console.rs"];
    for (path, code) in files_in("crates") {
        let prints = ["say!(", "notice!(", "println!("].iter().any(|call| code.contains(call));
        assert!(!prints || places.iter().any(|place| path.contains(place)), "{path}");
    }
}

#[test]
fn the_frameworks_glsl_includes_no_task() {
    for (path, code) in files_in("shaders/framework") {
        assert!(!code.contains("#include \"../"), "{path}");
    }
}

#[test]
fn the_application_and_its_glsl_agree_on_every_uniform_view_and_switch() {
    let rust: String =
        files_in("src/surface").into_values().chain([read("src/scenes/terrain.rs")]).collect();
    let glsl: String = files_in("shaders/framework").into_values().collect();
    let mut set: BTreeSet<&str> =
        [".set(\"", ".set_texture(\""].iter().flat_map(|call| between(&rust, call, '"')).collect();
    // The maps and the table of parameters feed these.
    set.extend([
        "colorTexture",
        "normalTexture",
        "heightTexture",
        "heightPyramid",
        "heightCorners",
        "textureDepth",
    ]);
    let declared =
        between(&glsl, "\nuniform ", ';').into_iter().map(|one| one.split_once(' ').unwrap().1);
    let block = glsl.split_once("uniform SceneData {").unwrap().1.split_once('}').unwrap().0;
    let members = block.lines().filter_map(|line| line.split_once(';')?.0.rsplit(' ').next());
    let declared = declared.filter(|name| !name.contains('{')).chain(members);
    let unmatched: Vec<&str> = set.symmetric_difference(&declared.collect()).copied().collect();
    assert!(unmatched.is_empty(), "{unmatched:?}");

    let views = rust.split_once("const VIEWS").unwrap().1.split_once("];").unwrap().0;
    let views: Vec<String> =
        between(views, "(\"", '"').iter().map(|view| view.to_uppercase()).collect();
    assert_eq!(views, between(&glsl, "#define VIEW_", ' '));

    let features = read("src/assignment/feature.rs");
    let switches =
        between(&glsl, "// switch ", '\n').into_iter().map(|mark| mark.split(':').next().unwrap());
    assert_eq!(BTreeSet::from_iter(between(&features, "=> \"", '"')), switches.collect());
}

#[test]
fn the_tour_of_a_frame_names_what_is_there() {
    let tour = read("instructor/starter/TOUR.md");
    let mut calls = 0;
    for stop in tour.split("\n### ").skip(1) {
        let (heading, text) = stop.split("\n## ").next().unwrap().split_once('\n').unwrap();
        let code = read(between(heading, "](", ')')[0]);
        for call in text.split('`').skip(1).step_by(2).filter_map(|name| name.strip_suffix("()")) {
            assert!(code.contains(&format!("{call}(")), "{heading} has no {call}()");
            calls += 1;
        }
    }
    assert!(calls > 0);
}
