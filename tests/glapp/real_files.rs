//! The kinds of file that people really have. tests/real-files has a small one of each, with a plain twin.

use glam::{DVec2, DVec3};
use serde_json::Value;

use crate::support::field::{Field, netpbm};
use crate::support::{Desk, Floats, assert_says, assert_within};

const PLANE: &str = "--scene plane --eye 0,0,2 --at 0,0,0";

fn desk() -> Desk {
    let desk = Desk::new();
    crate::support::copy_folder(
        format!("{}/tests/real-files", crate::support::PROJECT).as_ref(),
        &desk.path("."),
    );
    desk
}

fn options(list: &Value) -> String {
    list.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

fn difference(a: &Floats, b: &Floats) -> f64 {
    assert!(b.drawn().count() > 200);
    let sum: f64 = a.pixels.iter().zip(&b.pixels).map(|(a, b)| (a - b).abs().element_sum()).sum();
    sum / (3 * a.pixels.len()) as f64
}

fn assert_twins_agree(kinds: &[&str]) {
    let (desk, mut tried, mut wrong) = (desk(), 0, Vec::new());
    for case in desk.json("cases.json").as_array().unwrap() {
        let id = case["id"].as_str().unwrap();
        if case["refuse"] != true && kinds.iter().any(|kind| id.starts_with(kind)) {
            let view = case["view"].as_str().unwrap();
            let [input, twin] = ["args", "twin"]
                .map(|key| desk.floats(&format!("{} --view {view}", options(&case[key]))));
            let apart = difference(&input, &twin);
            wrong.extend(
                (apart > case["tolerance"].as_f64().unwrap() || apart.is_nan())
                    .then(|| format!("{id}: {apart}")),
            );
            tried += 1;
        }
    }
    assert!(tried >= 5 && wrong.is_empty(), "{wrong:#?} of {tried}");
}

#[test]
fn each_shader_and_material_draws_as_its_twin() {
    assert_twins_agree(&["shader", "material", "ppm"]);
}

#[test]
fn each_mesh_draws_as_its_twin() {
    assert_twins_agree(&["obj", "gltf"]);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cure() {
    let desk = desk();
    let render = |options: &str| desk.run(&format!("render -o x.png --size 8x8 {options}"));
    render("--material material-pointer/input").fails(1, &["Git LFS", "git lfs pull"]);
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
    for name in ["a.obj", "a.glb"] {
        desk.write(name, pointer);
        render(&format!("--scene {name}")).fails(1, &[name, "Git LFS"]);
    }
    render("--scene gltf-sparse/input.gltf").fails(1, &["the limit is 10000000 vertices"]);
    for method in ["Draco", "meshopt"] {
        let said =
            render("--scene gltf-compressed/input.gltf").fails(1, &[method, "no compression"]);
        assert!(!said.err.contains("damaged"));
        let text = desk.text("gltf-compressed/input.gltf");
        desk.write("gltf-compressed/input.gltf", text.replace("KHR_draco_mesh", "EXT_meshopt"));
    }
}

#[test]
fn pale_colours_show_and_inspect_agrees_with_render_and_bent_normals_get_a_note() {
    let desk = desk();
    let cases = desk.json("other-cases.json");
    let [pale, swapped] = ["args", "unlike"].map(|key| desk.floats(&options(&cases[0][key])));
    assert!(difference(&pale, &swapped) >= 0.01, "{}", difference(&pale, &swapped));

    let report = desk.run("inspect material-inspect/input --json").ok().json();
    for file in report["files"].as_array().unwrap() {
        assert!(
            file["path"]
                .as_str()
                .unwrap()
                .ends_with(&format!("pool_{}.png", file["kind"].as_str().unwrap()))
        );
    }
    assert_eq!([&report["green"], &report["white"]], ["down", "high"]);
    let said = |options: &str| desk.run(&format!("render -o x.png --size 8x8 {options}")).ok().err;
    let depth = format!("depth of {}", report["depth"]);
    assert_says(
        &said("--material material-inspect/input"),
        &["green is down, white is high", &depth],
    );

    assert_says(&said(&options(&cases[2]["args"])), &["sRGB"]);
    assert!(!said(&options(&cases[2]["quiet_for"])).contains("sRGB"));
}

fn waves(uv: DVec2) -> DVec3 {
    let slope = 0.06 * std::f64::consts::PI * (uv * std::f64::consts::TAU).map(f64::cos) / 2.0;
    (-slope).extend(1.0).normalize()
}

fn wave_height(uv: DVec2) -> f64 {
    0.5 + 0.25 * (uv * std::f64::consts::TAU).map(f64::sin).element_sum()
}

#[test]
fn maps_are_found_by_any_usual_name_and_normals_by_their_space() {
    let desk = Desk::new();
    desk.write("c.ppm", "P3 1 1 9  0 9 0");
    desk.write("n.ppm", netpbm(32, 32, |uv| (0.5 + 0.5 * waves(uv)).to_array()));
    desk.write("h.pgm", netpbm(32, 32, |uv| [wave_height(uv)]));
    desk.write("o.ppm", netpbm(32, 32, |uv| [uv.x, uv.y, uv.x * uv.y]));
    let expected = desk.picture(&format!("{PLANE} --color c.ppm --normal n.ppm --height h.pgm"));
    for (number, [color, normal, height, object_space]) in [
        ["T_Metal_Plate_BC", "T_Metal_Plate_N", "T_Metal_Plate_H", "T_Metal_Plate_R"],
        ["wall_d_2k", "wall_n_2k", "wall_h_2k", "wall_s_2k"],
        ["PBRRockAlbedo", "PBRRockNormalMap", "PBRRockHeightMap", "PBRRockNormalObjectSpace"],
        ["rockdiffuse", "rocknormal", "rockheight", "rockroughness"],
        ["rock_color1", "rock_normal2", "rock_height1", "rock_normal1"],
        ["Mat_Diffuse", "Mat_Normal", "Mat_Height", "Mat_Specular_Color"],
        ["metal_plate", "metal_plate_normal", "metal_plate_height", "metal_plate_rough"],
        [
            "B1_COL_2K_METALNESS",
            "B1_NRM_2K_METALNESS",
            "B1_DISP_2K_METALNESS",
            "B1_AO_2K_METALNESS",
        ],
        ["A_Color_2K_C", "A_Normal_2K_C", "A_Height_2K_C", "A_Roughness_2K_C"],
        ["Old-Roof", "Old-Roof-NMap", "Old-Roof-HMap", "Old-Roof-SMap"],
        ["rock_col", "rock_bump", "rock_disp", "rock_ao"],
    ]
    .into_iter()
    .enumerate()
    {
        for (name, file) in
            [(color, "c.ppm"), (normal, "n.ppm"), (height, "h.pgm"), (object_space, "o.ppm")]
        {
            desk.write(&format!("{number}/{name}.png"), desk.read(file));
        }
        assert!(desk.picture(&format!("{PLANE} --material {number}")) == expected, "{normal}");
    }

    desk.write("odd/rock_color.ppm", desk.read("c.ppm"));
    desk.write("odd/rock_normal.ktx2", "");
    desk.write("odd/rock_xyz.png", "");
    let said = desk.run("render -o x.png --size 8x8 --material odd").ok().err;
    assert_says(&said, &["rock_normal.ktx2 is left out", "rock_xyz.png", "--height"]);
    assert_says(
        &desk.run("render -o x.png --size 8x8 --normal o.ppm").ok().err,
        &["not in tangent space"],
    );
}

#[test]
fn the_depth_is_the_one_that_the_normals_imply_until_one_is_given() {
    let desk = Desk::new();
    desk.write("n.ppm", netpbm(64, 64, |uv| (0.5 + 0.5 * waves(uv)).to_array()));
    desk.write("h.pgm", netpbm(64, 64, |uv| [wave_height(uv)]));
    let draw = |depth: &str| {
        desk.floats(&format!("--scene plane --normal n.ppm --height h.pgm --view hit {depth}"))
    };
    assert!(difference(&draw(""), &draw("--depth 0.06")) < 2e-4);
    assert!(difference(&draw("--depth 0.05"), &draw("--depth 0.06")) > 6e-4);
}

#[test]
fn floats_become_the_map_that_they_stand_for() {
    let desk = Desk::new();
    let field = Field::smooth(32, 32);
    let uv = |x: usize, y: usize| DVec2::new(x as f64 + 0.5, 31.5 - y as f64) / 32.0;
    let heights: Vec<f64> = (0..32 * 32).map(|at| field.at(uv(at % 32, at / 32))).collect();
    let (low, high) =
        heights.iter().fold((1.0, 0.0), |(low, high), &one| (one.min(low), one.max(high)));
    let metres: Vec<f32> = heights.iter().map(|height| (400.0 + 90.0 * height) as f32).collect();
    let mut tiff =
        tiff::encoder::TiffEncoder::new(std::fs::File::create(desk.path("h.tif")).unwrap())
            .unwrap();
    tiff.write_image::<tiff::encoder::colortype::Gray32Float>(32, 32, &metres).unwrap();
    {
        use exr::prelude::*;
        let grey = SpecificChannels::build()
            .with_channel("Y")
            .with_pixel_fn(|at: Vec2<usize>| (metres[at.y() * 32 + at.x()],));
        Image::from_channels((32, 32), grey).write().to_file(desk.path("h.exr")).unwrap();
        write_rgb_file(desk.path("n.exr"), 2, 2, |_, _| (-0.6_f32, 0.0_f32, 0.8_f32)).unwrap();
        write_rgb_file(desk.path("c.exr"), 2, 2, |_, _| (0.2158_f32, 0.0_f32, 1.0_f32)).unwrap();
    }
    for file in ["h.tif", "h.exr"] {
        let hits = desk.floats(&format!("{PLANE} --height {file} --view hit"));
        let errors =
            hits.drawn().map(|hit| 1.0 - hit.z - (field.at(hit.truncate()) - low) / (high - low));
        assert_within(file, errors, 0.99, 0.02);
    }
    let normals = desk.floats(&format!("{PLANE} --normal n.exr --view normal"));
    assert_within(
        "n.exr",
        normals.drawn().map(|found| found.distance(DVec3::new(-0.6, 0.0, 0.8))),
        1.0,
        0.01,
    );
    desk.write("c.ppm", "P3 1 1 255  128 0 255");
    assert!(
        desk.picture(&format!("{PLANE} --color c.exr"))
            == desk.picture(&format!("{PLANE} --color c.ppm"))
    );
    for file in ["h.tif", "h.exr"] {
        desk.write("cut", &desk.read(file)[..100]);
        desk.run("convert cut x.png").fails(1, &["damaged"]);
    }
}

#[test]
fn a_ramp_that_does_not_tile_has_no_cliff_at_its_border() {
    let desk = Desk::new();
    desk.write("ramp.pgm", netpbm(32, 32, |uv| [uv.x]));
    for method in ["", "--on exact"] {
        for side in [-3, 3] {
            let options = format!(
                "--scene plane --height ramp.pgm --depth 0.1 --eye {side},0,3 --at 0,0,0 --fov 35 {method}"
            );
            let normals = desk.floats(&format!("{options} --view normal"));
            let slope = DVec3::new(-0.1, 0.0, 1.0).normalize();
            assert_within(
                &options,
                normals.drawn().map(|normal| normal.distance(slope)),
                1.0,
                0.01,
            );
            let hits = desk.floats(&format!("{options} --view hit"));
            let errors = hits.drawn().map(|hit| 1.0 - hit.z - hit.x.clamp(1.0 / 64.0, 63.0 / 64.0));
            assert_within(&options, errors, 1.0, 0.01);
        }
    }
}

#[test]
fn of_several_materials_it_takes_the_meshs_namesake_and_names_the_others() {
    let desk = Desk::new();
    let (red, green, flat) = ("P3 1 1 9  9 0 0", "P3 1 1 9  0 9 0", "P3 1 1 2  1 1 2");
    desk.write("lid.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3");
    for (folder, name) in
        [("a", "NAME_KIND"), ("b", "KIND_NAME"), ("c", "NAME/KIND"), ("d", "Pot_NAME_KIND_2k")]
    {
        let path = |material: &str, kind: &str| {
            format!("{folder}/{}.ppm", name.replace("NAME", material).replace("KIND", kind))
        };
        for (material, color) in [("base", red), ("lid", green)] {
            desk.write(&path(material, "diffuse"), color);
            desk.write(&path(material, "normal"), flat);
        }
        // The lid has no heights, and must not borrow these.
        desk.write(&path("base", "height"), netpbm(8, 8, |uv| [uv.x]));
        let lid = path("lid", "diffuse");
        for view in ["color", "hit"] {
            let draw = |maps: &str| desk.picture(&format!("--scene lid.obj --view {view} {maps}"));
            desk.write("alone/color.ppm", green);
            desk.write("alone/normal.ppm", flat);
            let expected = draw("--material alone");
            assert!(draw(&format!("--material {folder}")) == expected, "{name}");
        }
        let said = |place: &str| {
            desk.run(&format!("render -o x.png --size 8x8 --material {place}")).ok().err
        };
        assert_says(
            &said(folder).replace('\\', "/"),
            &["base\", and passed over", &lid, "--material"],
        );
        assert!(!said(&lid).contains("base"));
    }

    // One name starts with the other.
    desk.write("lid_old.obj", desk.read("lid.obj"));
    desk.write("a/lid_old_diffuse.ppm", red);
    let named = "--color a/lid_old_diffuse.ppm --normal a/lid_normal.ppm --off relief";
    let draw = |maps: &str| desk.picture(&format!("--scene lid_old.obj {maps}"));
    assert!(draw("--material a --off relief") == draw(named));
}

#[test]
fn a_picture_is_turned_as_its_exif_says_unless_a_mesh_names_it() {
    use image::{ImageEncoder, metadata::Orientation};
    let desk = Desk::new();
    let stored = image::RgbImage::from_fn(3, 2, |x, y| [100 * x as u8, 200 * y as u8, 0].into());
    let write = |name: &str, code: u8| {
        let mut encoder =
            image::codecs::png::PngEncoder::new(std::fs::File::create(desk.path(name)).unwrap());
        let exif =
            [b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0", &[code, 0, 0, 0, 0, 0, 0, 0][..]];
        encoder.set_exif_metadata(exif.concat()).unwrap();
        stored.write_with_encoder(encoder).unwrap();
    };
    for code in 1..=8 {
        write("photo.png", code);
        desk.run("convert photo.png upright.png").ok();
        let mut expected = image::DynamicImage::from(stored.clone());
        expected.apply_orientation(Orientation::from_exif(code).unwrap());
        assert!(image::open(desk.path("upright.png")).unwrap() == expected, "{code}");
    }
    let draw = |options: &str| desk.picture(&format!("--scene {options}"));
    assert!(draw("plane --color photo.png") == draw("plane --color upright.png"));

    write("stored.png", 1);
    desk.write(
        "a.obj",
        "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3",
    );
    desk.write("a.mtl", "newmtl a\nmap_Kd photo.png");
    assert!(draw("a.obj") == draw("a.obj --color stored.png"));
    assert_says(
        &desk.run("render -o x.png --size 8x8 --scene a.obj").ok().err,
        &["photo.png", "EXIF"],
    );
}
