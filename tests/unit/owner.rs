//! Whose each file is.

use project::folder::Folder;
use project::manifest::Manifest;
use project::owner::{Owner, Owners};

#[test]
fn each_kind_of_file_has_its_owner_in_the_master_and_in_a_starter() {
    let shipped = [("shaders/tbn.glsl", ""), ("shaders/terrain.vert", ""), ("data/a.ppm", "")];
    let manifest = r#"{"format": 1, "seed": 1, "student": ["shaders/tbn.glsl"],
        "framework": {"shaders/terrain.vert": "", "data/a.ppm": ""}}"#;
    let added = [("starter.json", manifest), ("shaders/mine.glsl", "")];
    for project in [Folder::of_texts(shipped), Folder::of_texts([&shipped[..], &added].concat())] {
        let starter = Manifest::find(&project).unwrap();
        let owners =
            Owners::new(&project, starter.as_ref(), ["shaders/tbn.glsl".to_owned()].into());
        for (path, owner) in [
            ("shaders/tbn.glsl", Owner::Student),
            ("shaders/mine.glsl", Owner::Student),
            ("shaders/framework-notes.glsl", Owner::Student),
            ("src/assignment/mine.rs", Owner::Student),
            ("shaders/terrain.vert", Owner::Application),
            ("data/a.ppm", Owner::Course),
            ("shaders/framework/mine.glsl", Owner::Application),
            ("checks/mine.frag", Owner::Course),
            ("src/mine.rs", Owner::Student),
            ("src/scenes/mine.rs", Owner::Student),
            ("crates/kit/src/new.rs", Owner::Course),
            ("instructor/tbn.toml", Owner::Secret),
            ("crates/staff/src/grade/mod.rs", Owner::Secret),
        ] {
            assert_eq!(owners.of(path), owner, "{path}");
        }
    }
}
