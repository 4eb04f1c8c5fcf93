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

#[test]
#[ignore = "needs GLAPP_SAMPLES and the netpbm tools"]
fn tga_files_read_as_the_netpbm_tools_read_them() {
    let desk = desk_with("tga");
    for name in ["ctc24", "ucm8", "utc24", "utc32"] {
        desk.run(&format!("convert {name}.tga ours.ppm")).ok();
        desk.write(
            "theirs.ppm",
            desk.program("tgatoppm", &format!("{name}.tga")).output().unwrap().stdout,
        );
        assert!(desk.image("ours.ppm") == desk.image("theirs.ppm"), "{name}");
    }
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn each_dds_file_gives_the_picture_of_its_png() {
    let desk = desk_with("dds");
    let names: Vec<String> = names_on(&desk)
        .iter()
        .filter_map(|name| name.strip_suffix(".dds"))
        .map(Into::into)
        .collect();
    assert_eq!(names.len(), 12);
    for name in names {
        let png = match &*name {
            "ati2" | "bc5u" | "bc5_typeless" => "bc5_unorm",
            "bc5_snorm" => "bc5s",
            "bc1" => "dxt1-rgb-4bbp-noalpha_MipMaps-1",
            same => same,
        };
        desk.run(&format!("convert {name}.dds ours.png")).ok();
        let [ours, theirs] = ["ours", png]
            .map(|name| image::open(desk.path(&format!("{name}.png"))).unwrap().into_rgba8());
        assert_eq!(ours.dimensions(), theirs.dimensions());
        // Decoders may round the blends between a block's two colours either way.
        assert_within(
            &name,
            ours.iter().zip(theirs.iter()).map(|(a, b)| a.abs_diff(*b).into()),
            1.0,
            1.0,
        );
    }
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn each_real_materials_maps_and_conventions_are_found() {
    for (folder, green, white, height, channel) in [
        ("course-pebbles", "down", "high", "pebbles-bump.ppm", "r"),
        ("rocks", "up", "high", "rocks-props.ppm", "g"),
        ("cube-depth", "up", "deep", "cube_depth.png", "r"),
    ] {
        let desk = desk_with(folder);
        let report = desk.run("inspect . --json").ok().json();
        assert_eq!([&report["green"], &report["white"]], [green, white], "{report}");
        let [color, normal] = [0, 1].map(|at| report["files"][at]["path"].as_str().unwrap());
        assert_eq!(desk.run(&format!("inspect {normal} --json")).json()["green"], green);
        let by_hand = format!(
            "--color {color} --normal {normal} --height {height} --height-channel {channel} --green {green} --white {white}"
        );
        assert!(desk.picture("--material .") == desk.picture(&by_hand), "{folder}");
        assert!(folder != "rocks" || (report["depth"].as_f64().unwrap() - 0.058).abs() < 0.003);
    }
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn exact_hits_are_within_a_texel_on_photographed_rocks() {
    let desk = desk_with("rocks");
    let field = Field::open(&desk.path("rocks-props.ppm"), 1);
    crate::exact::assert_exact(&desk, &field, "--height rocks-props.ppm --height-channel g");
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn the_khronos_models_mapped_domes_match_its_modelled_ones_mirrored_or_not() {
    let desk = desk_with("meshes");
    let options =
        "--scene NormalTangentMirrorTest.glb --eye 0,-100,0 --at 0,0,0 --fov 1.8 --size 900x900";
    let [points, flat, shaded] = ["position", "normal --off normal", "normal"]
        .map(|view| desk.floats(&format!("{options} --view {view}")));
    // A dome is a patch of pixels whose normals lean.
    let mut leaning: std::collections::BTreeSet<usize> =
        (0..900 * 900).filter(|&at| shaded.pixels[at].xz().length() > 0.15).collect();
    let mut slopes = [vec![], vec![]];
    while let Some(first) = leaning.pop_first() {
        let (mut dome, mut next) = (vec![first], 0);
        while let Some(&at) = dome.get(next) {
            dome.extend(
                [at + 1, at - 1, at + 900, at.saturating_sub(900)]
                    .into_iter()
                    .filter(|near| leaning.remove(near)),
            );
            next += 1;
        }
        if dome.len() > 500 {
            let centre = dome.iter().map(|&at| points.pixels[at].xz()).sum::<glam::DVec2>()
                / dome.len() as f64;
            let pairs =
                || dome.iter().map(|&at| (points.pixels[at].xz() - centre, shaded.pixels[at].xz()));
            assert_within(
                "the way a dome leans",
                pairs().map(|(offset, lean)| offset.angle_to(lean).to_degrees()),
                0.95,
                5.0,
            );
            let mut ratios: Vec<f64> =
                pairs().map(|(offset, lean)| lean.length() / offset.length()).collect();
            ratios.sort_by(f64::total_cmp);
            slopes[usize::from(flat.pixels[dome[dome.len() / 2]].y < -0.999)]
                .push(ratios[ratios.len() / 2]);
        }
    }
    let [modelled, mapped] = slopes;
    assert_eq!((modelled.len(), mapped.len()), (10, 30));
    assert_within(
        "how far it leans",
        mapped.iter().map(|slope| slope / modelled[0] - 1.0),
        1.0,
        0.05,
    );
}

#[test]
#[ignore = "needs GLAPP_SAMPLES"]
fn an_objs_map_bump_is_its_normal_map_and_its_jpeg_is_its_colour() {
    let desk = desk_with("meshes");
    let own = desk.picture("--scene cube.obj");
    assert!(
        own == desk.picture("--scene cube.obj --color cube-diffuse.jpg --normal cube-normal.png")
    );
    assert!(
        own != desk.picture("--scene cube.obj --off normal")
            && own != desk.picture("--scene cube.obj --off texture")
    );
}
