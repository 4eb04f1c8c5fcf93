//! Holds the source to the rules in docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::PROJECT;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(PROJECT).join(path)).unwrap()
}

/// Returns each file under `folder` by its path, without its comments and its tests.
fn code_in(folder: &str) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in std::fs::read_dir(Path::new(PROJECT).join(folder)).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            files.extend(code_in(&path));
        } else if [".rs", ".glsl"].iter().any(|ending| path.ends_with(ending)) {
            let text = read(&path);
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code: Vec<&str> = lines.filter(|line| !line.trim().starts_with("//")).collect();
            files.insert(path, code.join("\n"));
        }
    }
    files
}

/// Returns what stands between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: char) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// Returns the first name of each path that follows `prefix`: a and b, in `prefix{a::x, b}`.
fn names_after(code: &str, prefix: &str) -> BTreeSet<String> {
    let first_name = |path: &str| -> String {
        path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split(';').next().unwrap().split(',').map(first_name)),
            None => _ = names.insert(first_name(rest)),
        }
    }
    names
}

/// Returns the module of `parent` that the file at `path` is in.
fn module_of<'a>(path: &'a str, parent: &str) -> &'a str {
    path[parent.len() + 1..].split(['/', '.']).next().unwrap()
}

fn modules_with(words: &[&str]) -> Vec<String> {
    let mut modules = BTreeSet::new();
    for (path, code) in code_in("src") {
        if words.iter().any(|word| code.contains(word)) {
            modules.insert(module_of(&path, "src").to_owned());
        }
    }
    modules.into_iter().collect()
}

#[test]
fn each_module_uses_only_those_above_it_in_main() {
    let files = code_in("src");
    let order = between(&files["src/main.rs"], "\nmod ", ';');
    assert!(order.len() >= 12, "{order:?}");
    let rank = |name: &str| order.iter().position(|module| *module == name);
    for (path, code) in &files {
        let Some(own_rank) = rank(module_of(path, "src")) else { continue };
        for used in names_after(code, "crate::") {
            assert!(rank(&used) <= Some(own_rank), "{path} uses {used}");
        }
    }
}

#[test]
fn the_imports_of_asset_have_no_circle() {
    for parent in ["src/asset", "src/asset/material", "src/asset/pebbles"] {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (path, code) in code_in(parent) {
            let used = uses.entry(module_of(&path, parent).to_owned()).or_default();
            let depth = path[parent.len()..].matches('/').count();
            let depth = depth - usize::from(path.ends_with("/mod.rs"));
            if depth > 0 {
                used.extend(names_after(&code, &"super::".repeat(depth)));
            }
            let absolute = parent.replace("src", "crate").replace('/', "::") + "::";
            used.extend(names_after(&code, &absolute));
        }
        // Take away the modules that need no other, until none is left.
        while !uses.is_empty() {
            let is_free = |name: &&String| {
                uses[*name].iter().all(|used| used == *name || !uses.contains_key(used))
            };
            let free = uses.keys().find(is_free).cloned();
            uses.remove(&free.unwrap_or_else(|| panic!("a circle among {uses:#?}")));
        }
    }
}

#[test]
fn each_job_stays_in_its_own_module() {
    // absent/commands.rs stands in for a module of cli.
    assert_eq!(modules_with(&["clap"]), ["absent", "cli"]);
    assert_eq!(modules_with(&["say!", "notice!", "console::"]), ["app", "cli", "console"]);
    assert_eq!(modules_with(&["println!", "print!", "stdout()", "stderr()"]), ["cli", "console"]);
    assert_eq!(modules_with(&["unsafe {", "unsafe fn", "unsafe impl"]), ["assignment", "gl"]);
    let names = ["shaders", "checks", "data", "instructor", "src", "course.toml", "starter.json"];
    for name in names {
        let uses = [format!("\"{name}\")"), format!("\"{name}\";"), format!("\"{name}/")];
        let modules = modules_with(&uses.each_ref().map(String::as_str));
        assert_eq!(modules, ["project"], "{name}");
    }
}

#[test]
fn no_rust_outside_the_assignments_folder_names_a_task() {
    // These ids are also plain words, or the names of a feature and of a format.
    let common = ["displace", "keys", "pam", "self-shadow", "shade", "textures"];
    let mut names = Vec::new();
    for (path, _) in code_in("src/assignment").into_iter().chain(code_in("shaders")) {
        for id in between(&read(&path), "// BEGIN ", '\n') {
            let file = path.rsplit('/').next().unwrap();
            names.extend((!common.contains(&id)).then(|| id.to_owned()));
            names.extend((file != "terrain.frag").then(|| file.to_owned()));
            names.extend(file.strip_suffix(".rs").map(|module| format!("assignment::{module}")));
        }
    }
    assert!(names.len() > 50);
    for (path, code) in
        code_in("src").iter().filter(|(path, _)| !path.starts_with("src/assignment"))
    {
        assert_eq!(names.iter().find(|name| code.contains(*name)), None, "in {path}");
    }
}

#[test]
fn cargo_features_choose_whole_modules() {
    let mut borders = 0;
    for (path, code) in code_in("src") {
        for line in code.lines().filter(|line| line.contains("feature = \"")) {
            assert!(
                line.contains("absent/") || line.contains("allow(dead_code)"),
                "{path}: {line}"
            );
            borders += 1;
        }
    }
    assert_eq!(borders, 9);
}

#[test]
fn the_frameworks_glsl_includes_and_renames_no_task() {
    for (path, code) in code_in("shaders/framework") {
        // Only release 1's terrain.frag includes finish.glsl.
        let is_adapter = path.ends_with("/finish.glsl");
        assert!(!code.contains("#include \"../"), "{path}");
        assert!(!code.contains("finish.glsl"), "{path}");
        for task in ["tangentFrame", "reliefRay", "linearSearch", "binarySearch", "selfShadow"] {
            for rest in between(&code, &format!("#define {task}"), '\n') {
                assert!(is_adapter || rest.contains(&format!("{task}(")), "{path}: {task}{rest}");
            }
        }
    }
}

#[test]
fn rust_and_glsl_agree_on_the_name_and_type_of_every_uniform() {
    let mut in_rust = BTreeSet::new();
    for code in code_in("src").values() {
        for arguments in between(code, "Uniform::new(", ')') {
            let (name, kind) = arguments.split_once(", Value::").unwrap();
            in_rust.insert((name.trim_matches('"').to_owned(), kind.to_lowercase()));
        }
    }
    // The `textures` task feeds these.
    for name in ["colorTexture", "normalTexture", "heightTexture"] {
        in_rust.insert((name.to_owned(), "sampler".to_owned()));
    }
    let mut in_glsl = BTreeSet::new();
    for code in code_in("shaders/framework").values() {
        for declaration in between(&format!("\n{code}"), "\nuniform ", ';') {
            let (kind, name) = declaration.split_once(' ').unwrap();
            let kind = if kind.starts_with("sampler") { "sampler" } else { kind };
            in_glsl.insert((name.to_owned(), kind.to_owned()));
        }
    }
    let unmatched: Vec<_> = in_rust.symmetric_difference(&in_glsl).collect();
    assert!(unmatched.is_empty() && in_glsl.len() > 20, "{unmatched:?}");
}

#[test]
fn the_tour_of_a_frame_is_under_a_thousand_lines_and_names_what_is_there() {
    let tour = read("instructor/starter/TOUR.md");
    let mut lines = 0;
    let stops: Vec<&str> = tour.split("\n### ").skip(1).collect();
    for stop in &stops {
        let (heading, text) = stop.split("\n## ").next().unwrap().split_once('\n').unwrap();
        let code = read(between(heading, "](", ')')[0]);
        lines += code.lines().count();
        for call in text.split('`').skip(1).step_by(2).filter_map(|name| name.strip_suffix("()")) {
            assert!(code.contains(&format!("{call}(")), "{heading} has no {call}()");
        }
    }
    assert!(stops.len() >= 12 && lines < 1000, "{} stops, {lines} lines", stops.len());
}

#[test]
#[cfg(target_os = "linux")]
fn a_starter_builds_no_more_crates_than_the_benchmarks_say() {
    let arguments = "tree --locked --offline --no-default-features --prefix none -e normal,build";
    let mut cargo = std::process::Command::new(env!("CARGO"));
    let tree = crate::support::Ran::of(cargo.args(arguments.split(' ')).current_dir(PROJECT)).ok();
    let crates: BTreeSet<Vec<&str>> =
        tree.out.lines().map(|line| line.split(' ').take(2).collect()).collect();
    assert!(crates.len() <= 168, "{} crates. Run scripts/bench-build.", crates.len());
    assert!(read("docs/benchmarks.md").contains(&format!("| {} |", crates.len())));
}
