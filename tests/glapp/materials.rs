//! Finding a material's maps and conventions, and the formats beyond Netpbm and PNG.

use glam::{DVec2, DVec3, Vec3Swizzles};
use serde_json::{Value, json};

use crate::support::field::{Field, netpbm};
use crate::support::{Desk, assert_says, assert_within};

const PLANE: &str = "--scene plane --eye 0,0,2 --at 0,0,0";

fn normal_of(field: &Field, uv: DVec2, depth: f64) -> DVec3 {
    let rise = |step: DVec2| (field.at(uv + step / 64.0) - field.at(uv - step / 64.0)) * 32.0;
    DVec3::new(-depth * rise(DVec2::X), -depth * rise(DVec2::Y), 1.0).normalize()
}

/// Writes n.ppm and h.pgm, for a depth of 0.08.
fn write_maps(desk: &Desk, green: f64, is_deep: bool) {
    let field = Field::smooth(64, 64);
    desk.write(
        "n.ppm",
        netpbm(96, 96, |uv| {
            (0.5 + 0.5 * normal_of(&field, uv, 0.08) * DVec3::new(1.0, green, 1.0)).to_array()
        }),
    );
    desk.write(
        "h.pgm",
        netpbm(64, 64, |uv| [if is_deep { 1.0 - field.at(uv) } else { field.at(uv) }]),
    );
}

#[track_caller]
fn assert_shows_the_field(desk: &Desk, options: &str, depth: f64) {
    let field = Field::smooth(64, 64);
    let [hits, normals] =
        ["hit", "normal"].map(|view| desk.floats(&format!("{PLANE} {options} --view {view}")));
    assert_within(options, hits.drawn().map(|hit| 1.0 - hit.z - field.at(hit.xy())), 0.99, 0.015);
    assert_within(
        options,
        hits.pairs(&normals)
            .map(|(hit, normal)| normal.distance(normal_of(&field, hit.xy(), depth))),
        0.99,
        0.04,
    );
}

#[test]
fn every_convention_is_told_from_the_data_and_drawn_alike() {
    let desk = Desk::new();
    for (green, white) in [("up", "high"), ("up", "deep"), ("down", "high"), ("down", "deep")] {
        write_maps(&desk, if green == "up" { 1.0 } else { -1.0 }, white == "deep");
        let report = desk.run("inspect n.ppm h.pgm --json").ok().json();
        assert_eq!(
            [&report["green"], &report["white"], &report["files"][0]["width"]],
            [&json!(green), &json!(white), &json!(96)]
        );
        assert!((report["depth"].as_f64().unwrap() - 0.08).abs() < 0.004, "{report}");
        let alone = desk.run("inspect n.ppm --json").ok().json();
        assert_eq!([&alone["green"], &alone["white"]], [&json!(green), &Value::Null]);
        assert_shows_the_field(&desk, "--normal n.ppm --height h.pgm", 0.08);
    }
    desk.copy_in("shaders");
    let command = "render -o x.png --size 8x8 --shaders shaders --normal n.ppm --height h.pgm";
    let said = desk.run(command).ok().err;
    assert_eq!(
        said,
        format!(
            "note: n.ppm: green is down, white is deep, the normals imply a depth of {}. \
             To override: --green up, --white high, --depth.\n",
            desk.run("inspect n.ppm h.pgm --json").json()["depth"]
        )
    );
}

#[test]
fn noise_is_no_evidence() {
    let desk = Desk::new();
    let noise = |uv: DVec2, which: u64| {
        0.3 + 0.4 * fastrand::Rng::with_seed((uv.x * 1e6 + uv.y * 1e12) as u64 * 4 + which).f64()
    };
    desk.write("n.ppm", netpbm(64, 64, |uv| [noise(uv, 0), noise(uv, 1), 0.9]));
    desk.write("h.pgm", netpbm(64, 64, |uv| [noise(uv, 2)]));
    let report = desk.run("inspect n.ppm h.pgm --json").ok().json();
    assert!(report["green"].is_null() && report["white"].is_null(), "{report}");
    let maps = "--normal n.ppm --height h.pgm";
    assert!(desk.picture(maps) == desk.picture(&format!("{maps} --green up --white high")));
}

#[test]
fn each_sites_names_are_found_and_heights_alone_give_normals() {
    let desk = Desk::new();
    write_maps(&desk, 1.0, false);
    for (folder, [color, normal, height], others) in [
        (
            "a",
            [
                "Metal007_1K-PNG_Color.png",
                "Metal007_1K-PNG_NormalGL.png",
                "Metal007_1K-PNG_Displacement.png",
            ],
            "Metal007.png Metal007_1K-PNG_NormalDX.png",
        ),
        (
            "b",
            [
                "textures/rough_wall_diff_1k.png",
                "textures/rough_wall_nor_gl_1k.png",
                "textures/rough_wall_disp_1k.png",
            ],
            "textures/rough_wall_nor_dx_1k.png textures/rough_wall_arm_1k.png",
        ),
        (
            "c",
            [
                "Color_Tiles_01_basecolor.png",
                "Color_Tiles_01_normal.png",
                "Color_Tiles_01_height.png",
            ],
            "Color_Tiles_01_ambientOcclusion.png Material_1.png",
        ),
        (
            "d",
            ["Rock_9_COLOR.png", "Rock_9_NORM.png", "Rock_9_DISP.png"],
            "Rock_9_OCC.png ._Rock_9_COLOR.png",
        ),
        (
            "e",
            ["pebbles.ppm", "pebbles-norm.ppm", "pebbles-bump.ppm"],
            "a.ppm pebbles-norm-bump.pam",
        ),
    ] {
        desk.write(&format!("{folder}/{color}"), "P3 1 1 9  0 9 0");
        desk.write(&format!("{folder}/{normal}"), desk.read("n.ppm"));
        desk.write(&format!("{folder}/{height}"), desk.read("h.pgm"));
        others
            .split(' ')
            .for_each(|other| desk.write(&format!("{folder}/{other}"), "must not be read"));
        let by_hand = desk
            .picture(&format!("{PLANE} --color {folder}/{color} --normal n.ppm --height h.pgm"));
        for place in [folder.into(), format!("{folder}/{color}")] {
            assert!(desk.picture(&format!("{PLANE} --material {place}")) == by_hand, "{place}");
        }
    }
    desk.write("f/dunes_height.pgm", desk.read("h.pgm"));
    assert_shows_the_field(&desk, "--material f --depth 0.03", 0.03);
    assert_shows_the_field(&desk, "--height h.pgm --depth 0.1 --on packed", 0.1);
    desk.write("g/readme.txt", "");
    desk.run("render -o x.png --material g").fails(1, &["g has no image", "--color"]);
}

#[test]
fn a_missing_z_is_rebuilt_after_the_remap_and_clamped() {
    let desk = Desk::new();
    for (texel, normal) in [
        ("128 128", DVec3::Z),
        ("204 128", DVec3::new(0.6, 0.0, 0.8)),
        ("255 255", DVec3::new(1.0, 1.0, 0.0).normalize()),
    ] {
        desk.write("n.ppm", format!("P3 1 1 255  {texel} 0"));
        desk.run("convert n.ppm n.dds --compress bc5").ok();
        for file in ["n.ppm", "n.dds"] {
            let normals = desk.floats(&format!("{PLANE} --normal {file} --view normal"));
            assert_within(file, normals.drawn().map(|found| found.distance(normal)), 1.0, 0.015);
        }
    }
}

#[test]
fn a_picture_of_an_odd_size_survives_dds_and_each_compression_stays_near() {
    let desk = Desk::new();
    desk.write(
        "wide.ppm",
        netpbm(5, 7, |uv| [0.2 + 0.1 * uv.x + 0.3 * uv.y, 0.5 + 0.2 * uv.y, 0.3]),
    );
    desk.write("h.pgm", netpbm(5, 7, |uv| [uv.x * uv.y]));
    let picture = image::open(desk.path("wide.ppm")).unwrap().into_rgb8();
    picture.save(desk.path("a.ppm")).unwrap();
    picture.save(desk.path("a.tga")).unwrap();
    desk.write("tga.png", desk.read("a.tga"));
    for name in ["a.ppm", "tga.png"] {
        desk.run(&format!("convert {name} a.dds")).ok();
        assert!(
            desk.picture(&format!("{PLANE} --color a.dds"))
                == desk.picture(&format!("{PLANE} --color a.ppm"))
        );
    }
    for name in ["wide.ppm", "h.pgm"] {
        desk.run(&format!("convert {name} a.dds")).ok();
        desk.run(&format!("convert a.dds back-{name}")).ok();
        assert_eq!(desk.read(&format!("back-{name}")), desk.read(name));
    }
    for (format, channels, limit) in
        [("bc1", 3, 10), ("bc3", 3, 10), ("bc4", 1, 5), ("bc5", 2, 5), ("bc7", 3, 6)]
    {
        desk.run(&format!("convert a.ppm b.dds --compress {format}")).ok();
        desk.run("convert b.dds b.png").ok();
        let apart = desk
            .image("b.png")
            .pixels()
            .zip(picture.pixels())
            .flat_map(|(a, b)| (0..channels).map(|at| a[at].abs_diff(b[at])))
            .max();
        assert!(apart.unwrap() <= limit, "{format}: {apart:?}");
    }
}

#[test]
fn a_header_that_promises_too_much_is_refused_in_every_format() {
    let desk = Desk::new();
    desk.run("render -o a.png --size 64x64").ok();
    desk.run("convert a.png a.dds").ok();
    ["a.jpg", "a.tga"].iter().for_each(|name| desk.image("a.png").save(desk.path(name)).unwrap());
    desk.run("convert a.jpg b.png").ok();
    let patched = |name: &str, at: usize, bytes: &[u8]| {
        let mut file = desk.read(name);
        file[at..at + bytes.len()].copy_from_slice(bytes);
        file
    };
    image::GrayImage::new(16000, 16000 / 16).save(desk.path("tall.png")).unwrap();
    let jpeg = desk.read("a.jpg");
    let size_in_jpeg = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap() + 5;
    for (file, fault) in [
        (patched("a.dds", 12, &[0, 60, 0, 0, 0, 60]), "cut short"),
        (patched("a.dds", 12, &[0, 0, 1]), "limit is 16384"),
        (patched("a.tga", 12, &[0, 60, 0, 60]), "cannot hold"),
        (patched("a.jpg", size_in_jpeg, &[60, 0, 60, 0]), "cannot hold"),
        (jpeg[..jpeg.len() - 300].to_vec(), "cut short"),
        (desk.read("tall.png")[..200].to_vec(), "cannot hold"),
    ] {
        desk.write("bad", file);
        desk.run("convert bad out.png").fails(1, &[fault]);
    }
}

#[test]
fn inspect_shows_why_normal_maps_use_bc5() {
    let desk = Desk::new();
    desk.copy_in("data");
    let report = desk.run("inspect data --json").ok().json();
    let [bc1, without_blue, bc5] =
        [0, 1, 2].map(|way| report["compression"][way]["mean_degrees"].as_f64().unwrap());
    assert!(0.1 < bc5 && 2.0 * bc5 < bc1.min(without_blue), "{report}");
    assert_says(
        &desk.run("inspect data").ok().out,
        &["pebbles-norm.ppm: normal map, 512x512", "green: up", "imply: 0.05", "BC1 without blue"],
    );
}
