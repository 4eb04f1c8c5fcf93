//! Other people's real files. They are not part of the project: GLAPP_SAMPLES names their folder.

use std::path::PathBuf;

use glam::Vec3Swizzles;

use crate::support::field::Field;
use crate::support::{Desk, Ran, assert_within, copy_folder};

/// A desk with a copy of one folder of samples on it.
fn desk_with(folder: &str) -> Desk {
    let samples =
        PathBuf::from(std::env::var_os("GLAPP_SAMPLES").expect("GLAPP_SAMPLES is not set"));
    let desk = Desk::new();
    copy_folder(&samples.join(folder), &desk.path(""));
    desk
}

fn names_on(desk: &Desk) -> Vec<String> {
    let entries = std::fs::read_dir(desk.path("")).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
#[ignore = "needs GLAPP_SAMPLES and the netpbm tools"]
fn netpbm_files_read_as_the_netpbm_tools_read_them() {
    let desk = desk_with("netpbm");
    let samples_of = |name: &str| {
        let file = std::fs::File::open(desk.path(name)).unwrap();
        Ran::of(desk.program("pamtable", "").stdin(file)).ok().out
    };
    let names = names_on(&desk);
    assert!(names.len() >= 17);
    for name in names {
        desk.run(&format!("convert {name} ours.pam")).ok();
        assert!(samples_of("ours.pam") == samples_of(&name), "{name}");
    }
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn the_courses_own_maps_load_with_normals_that_lean_downhill() {
    let desk = desk_with("course-pebbles");
    let field = Field::open(&desk.path("pebbles-bump.ppm"), 0);
    let maps =
        "--color pebbles.ppm --normal pebbles-norm.ppm --height pebbles-bump.ppm --green down";
    let options = format!("{maps} --scene plane --eye 0,0,2 --at 0,0,0 --size 300x300");
    let hits = desk.floats(&format!("{options} --view hit"));
    assert_within("height", hits.drawn().map(|hit| 1.0 - hit.z - field.at(hit.xy())), 0.95, 0.02);

    let normals = desk.floats(&format!("{options} --view normal"));
    for axis in [glam::DVec2::X, glam::DVec2::Y] {
        let downhill = hits.pairs(&normals).filter(|(hit, normal)| {
            let rise = field.at(hit.xy() + axis / 256.0) - field.at(hit.xy() - axis / 256.0);
            rise * normal.xy().dot(axis) < 0.0
        });
        let share = downhill.count() as f64 / hits.drawn().count() as f64;
        assert!(share > 0.65, "along {axis}, {share} of the normals lean downhill");
    }
    assert!(desk.picture(&format!("{maps} --terrain terrain.ppm")) != desk.picture(maps));
}
