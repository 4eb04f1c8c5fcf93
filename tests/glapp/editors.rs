//! What a starter gives to editors, and to a student who reads its pages.

use crate::support::term::TERM;
use crate::support::{Desk, Ran, assert_says};

fn glslang(desk: &Desk, file: &str) -> Ran {
    let stage = file.rsplit('.').next().unwrap().replace("glsl", "frag");
    Ran::of(&mut desk.program("glslangValidator", &format!("-l -S {stage} {file}")))
}

#[test]
#[ignore = "needs glslangValidator"]
fn glslang_accepts_each_tasks_file_alone_as_a_stub_and_solved() {
    let desk = Desk::with_term(&TERM);
    let mut files = vec!["shaders/play.glsl".to_owned()];
    for entry in std::fs::read_dir(desk.path("shaders")).unwrap().map(Result::unwrap) {
        if std::fs::read_to_string(entry.path()).unwrap_or_default().contains("// BEGIN") {
            files.push(format!("shaders/{}", entry.file_name().display()));
        }
    }
    assert!(files.len() > 15);
    desk.run("starter s --assignment sky").ok();
    for file in &files {
        let stub = desk.text(&format!("s/{file}"));
        glslang(&desk, &format!("s/{file}")).ok();
        // A starter's file has a heading for editors, and then what the master's has.
        let heading: String = stub.split_inclusive('\n').take(3).collect();
        if heading.contains("editor/") && !desk.text(file).starts_with("#version") {
            desk.write("s/shaders/solved.glsl", heading + &desk.text(file));
            glslang(&desk, "s/shaders/solved.glsl").ok();
        }
    }
    let file = "s/shaders/tbn.glsl";
    desk.edit(file, "mat3(1.0)", "mat3(oops)");
    let line = desk.text(file).lines().position(|line| line.contains("oops")).unwrap() + 1;
    assert_says(&glslang(&desk, file).out, &[&format!(":{line}: 'oops' : undeclared")]);
}

#[test]
fn the_editors_task_finds_the_file_and_line_of_each_error_that_check_prints() {
    let desk = Desk::with_starter(".");
    let tasks = desk.json(".vscode/tasks.json");
    let pattern = &tasks["tasks"][0]["problemMatcher"]["pattern"];
    let matcher = regex_lite::Regex::new(pattern["regexp"].as_str().unwrap()).unwrap();
    for name in ["settings", "extensions"] {
        assert!(desk.json(&format!(".vscode/{name}.json")).is_object());
    }

    desk.solve(".");
    let breaks =
        [("src/assignment/keys.rs", "Feature::Relief"), ("shaders/tbn.glsl", "uAxis - dot")];
    for (file, right) in breaks {
        desk.edit(file, right, "oops");
    }
    let said = desk.run("check").fails(1, &[]).out;
    let mut places = Vec::new();
    for found in said.lines().filter_map(|line| matcher.captures(line)) {
        let group = |name: &str| found[pattern[name].as_u64().unwrap() as usize].to_owned();
        places.push((group("file").replace('\\', "/"), group("line").parse::<usize>().unwrap()));
    }
    for (file, _) in breaks {
        let line = desk
            .text(file)
            .lines()
            .position(|line| line.contains("oops") && !line.starts_with("//"))
            .unwrap()
            + 1;
        assert!(places.contains(&(file.into(), line)), "{file}:{line} in {said}");
    }
}

#[test]
fn each_picture_in_a_handout_has_its_command_and_each_link_in_a_starter_leads_somewhere() {
    let desk = Desk::with_term(&TERM);
    let link = regex_lite::Regex::new(r"\]\(([^)#:]+)[)#]").unwrap();
    let assert_links_work = |folder: &str, page: &str| {
        for found in link.captures_iter(&desk.text(&format!("{folder}/{page}"))) {
            assert!(desk.path(folder).join(&found[1]).exists(), "{folder}/{page}: {}", &found[1]);
        }
    };
    for flags in ["", "--assignment sky"] {
        desk.run(&format!("starter s {flags}")).ok();
        for page in ["README.md", "HANDOUT.md", "DEBUGGING.md", "TOUR.md"] {
            assert_links_work("s", page);
        }
    }
    for assignment in TERM {
        assert_links_work(&format!("s/assignments/{assignment}"), "HANDOUT.md");
        let handout = desk.text(&format!("s/assignments/{assignment}/HANDOUT.md"));
        let targets = link.captures_iter(&handout).map(|found| found[1].to_owned());
        let pictures: Vec<String> = targets.filter(|target| target.ends_with(".jpg")).collect();
        assert!(pictures.len() >= 4);
        for picture in pictures {
            let name = picture.rsplit('/').next().unwrap().replace(".jpg", ".png");
            assert_says(&handout, &[&format!(" glapp-{name}")]);
        }
    }
}

#[test]
fn the_picture_of_the_relief_ray_can_be_made_with_no_later_task() {
    let desk = Desk::with_starter(".");
    let handout = desk.text("HANDOUT.md");
    let options =
        handout.lines().find_map(|line| line.split_once("glapp-relief-ray.png")).unwrap().1;
    desk.take(".", &["shaders/tbn.glsl"]);
    let flat = desk.picture(options);
    desk.take(".", &["shaders/relief-ray.glsl"]);
    let standing = desk.picture(options);
    assert!(standing != flat);
    desk.solve(".");
    assert!(standing == desk.picture(options));
}
