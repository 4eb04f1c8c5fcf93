//! What OBJ, MTL and glTF can say, beyond the cases in tests/real-files.

use base64::Engine;
use glam::{DVec3, Vec3Swizzles};
use serde_json::json;

use crate::support::field::{Field, netpbm};
use crate::support::{Desk, assert_says, assert_within};

const CORNERS: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
const UVS: &str = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";

fn said(desk: &Desk, options: &str) -> String {
    desk.run(&format!("render -o x.png --size 8x8 --scene {options}")).ok().err
}

#[test]
fn a_face_draws_alike_in_every_form_and_a_bad_one_is_named_by_its_line() {
    let desk = Desk::new();
    let draw = |faces: &str| {
        desk.write("a.obj", format!("{CORNERS}{UVS}vn 0 0 1\n{faces}"));
        desk.picture("--scene a.obj")
    };
    let expected = draw("f 1/1 2/2 3/3 4/4");
    for faces in [
        "f -4/-4/-1 -3/-3/-1 \\\r\n -2/-2/-1 -1/-1/-1 # a square",
        "s off\nf\t1/1/1 2/2/1 3/3/1\ng other\nf 1/1/ 3/3/ 4/4/\nf 1 2",
    ] {
        assert!(draw(faces) == expected, "{faces}");
    }
    for face in ["f 1/1 2/2 -9/3", "f 1/1 2/9 3/3", "f 1 2 x", "v 1 2", "vt 0,5 0,5"] {
        desk.write("a.obj", format!("{CORNERS}{UVS}g a \\\n b\n{face}"));
        desk.run("render -o x.png --scene a.obj").fails(1, &["a.obj", "line 11"]);
    }
}

#[test]
fn a_concave_face_covers_its_own_area_from_any_first_corner_and_in_any_plane() {
    let desk = Desk::new();
    let outline = [(-1, -1), (1, -1), (1, 1), (0, 1), (0, 0), (-1, 0)];
    let vertices: String =
        outline.iter().map(|(x, y)| format!("v {x} {y} {x}\nvt {x} {y}\n")).collect();
    for first in 0..6 {
        let face: String = (0..6).map(|at| format!(" {0}/{0}", (first + at) % 6 + 1)).collect();
        desk.write("a.obj", format!("{vertices}f{face}"));
        let options = "--scene a.obj --up z --eye -3,-0.01,3 --at 0,0,0 --off normal";
        let [points, normals] =
            ["position", "normal"].map(|view| desk.floats(&format!("{options} --view {view}")));
        assert!(points.drawn().all(|point| point.x > -0.001 || point.y < 0.001), "{face}");
        assert!(
            points.drawn().any(|point| point.x < -0.9) && points.drawn().any(|point| point.y > 0.9)
        );
        assert!(
            normals
                .drawn()
                .all(|normal| normal.distance(DVec3::new(-1.0, 0.0, 1.0).normalize()) < 0.001)
        );
    }
}

#[test]
fn each_guess_and_each_thing_left_out_of_an_obj_is_named() {
    let desk = Desk::new();
    desk.write("Textures/Paint.ppm", "P3 1 1 9  9 4 1");
    desk.write(
        "my lib.mtl",
        "newmtl a\nd 0.5\nKe 1 0 0\nmap_Kd paint.PPM\nbump paint.ppm\nmap_Ks shine.png\ndisp gone.png",
    );
    let faces = "usemtl a\nf 1/1 2/2 3/3\nusemtl b\nf 1/1 3/3 4/4\nl 1 2";
    desk.write("a.obj", format!("mtllib my lib.mtl\n{CORNERS}{UVS}{faces}"));
    assert_says(
        &said(&desk, "a.obj"),
        &[
            "Y is a guess",
            "--up z",
            "emission, lines and points, map_ks, transparency",
            "gone.png",
            "material b",
            "colour picture",
        ],
    );
    assert!(!said(&desk, "a.obj --up y").contains("--up"));
}

#[test]
fn every_method_agrees_with_displacement_on_sheared_and_mirrored_uvs() {
    let desk = Desk::new();
    desk.write("h.pgm", Field::smooth(64, 64).file());
    for uvs in ["0 0|1 0|1.8 1|0.8 1", "1 0|0 0.5|0.4 1.5|1.4 1"] {
        desk.write(
            "a.obj",
            format!("{CORNERS}vt {}\nf 1/1 2/2 3/3 4/4", uvs.replace('|', "\nvt ")),
        );
        let options = "--scene a.obj --up z --height h.pgm --depth 0.1 --eye 1,-1.6,2.5 --at 0,0,0 --fov 15 --light 1,1,0.15";
        let draw = |more: &str| {
            desk.floats(&format!("{options} --steps 64,8 --tess 64,64,100,200 {more}"))
        };
        let (hits, lit) =
            (draw("--on displace --view hit"), draw("--on displace,shadow-map --view shadow"));
        assert!(lit.pixels.iter().filter(|lit| lit.x < 0.5).count() > 2000);
        for method in ["shadow", "shadow,exact"] {
            let found = draw(&format!("--on {method} --view hit"));
            assert_within(uvs, hits.pairs(&found).map(|(a, b)| a.distance(b)), 0.98, 0.015);
            let found = draw(&format!("--on {method} --view shadow"));
            assert_within(
                method,
                lit.pixels.iter().zip(found.pixels).map(|(a, b)| a.x - b.x),
                0.85,
                0.5,
            );
        }
    }
}

#[test]
fn relief_moves_a_colour_map_with_a_scale_of_its_own_as_far_as_it_should() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(2, 2, |_| [0.0]));
    desk.write(
        "fine.ppm",
        netpbm(256, 256, |uv| [(2.0 * uv.x).fract(), (2.0 * uv.y).fract(), 0.5]),
    );
    desk.write("coarse.ppm", netpbm(128, 128, |uv| [uv.x, uv.y, 0.5]));
    desk.write("a.obj", format!("mtllib a.mtl\nusemtl a\n{CORNERS}{UVS}f 1/1 2/2 3/3 4/4"));
    let [scaled, plain] = ["-s 2 2 coarse.ppm", "fine.ppm"].map(|map| {
        desk.write("a.mtl", format!("newmtl a\ndisp h.pgm\nmap_Kd {map}"));
        desk.floats("--scene a.obj --up z --depth 0.2 --eye 1,-2,2 --at 0,0,0")
    });
    assert_within("colour", scaled.pairs(&plain).map(|(a, b)| a.distance(b)), 0.99, 0.02);
}

#[test]
fn a_quantised_gltf_opens_and_names_what_is_left_out() {
    let desk = Desk::new();
    let numbers: [i16; 18] =
        [-100, -100, 0, 0, 100, -100, 0, 0, -100, 100, 0, 0, 0, 0, 32767, 0, 0, 32767];
    let data =
        base64::prelude::BASE64_STANDARD.encode(numbers.map(i16::to_le_bytes).as_flattened());
    let extensions = ["KHR_mesh_quantization", "KHR_materials_sheen"];
    let mut file = json!({
        "asset": {"version": "2.0"}, "extensionsUsed": extensions, "extensionsRequired": extensions,
        "scenes": [{"nodes": [0]}, {}], "nodes": [{"mesh": 0, "scale": [0.01, 0.01, 0.01]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
        "materials": [{"alphaMode": "BLEND", "normalTexture": {"index": 0}}],
        "textures": [{"source": 0}], "images": [{"uri": "gone.png"}],
        "accessors": [
            {"bufferView": 0, "componentType": 5122, "count": 3, "type": "VEC3", "min": [-100, -100, 0], "max": [100, 100, 0]},
            {"bufferView": 1, "componentType": 5122, "normalized": true, "count": 3, "type": "VEC2"}],
        "bufferViews": [{"buffer": 0, "byteLength": 24, "byteStride": 8}, {"buffer": 0, "byteOffset": 24, "byteLength": 12}],
        "buffers": [{"byteLength": 36, "uri": format!("data:application/octet-stream;base64,{data}")}],
    });
    desk.write("a.gltf", file.to_string());
    assert_says(
        &said(&desk, "a.gltf"),
        &["Left out: KHR_materials_sheen, other scenes, transparency.", "gone.png"],
    );
    let [points, uvs] =
        ["position", "uv"].map(|view| desk.floats(&format!("--scene a.gltf --view {view}")));
    let errors = points
        .pairs(&uvs)
        .map(|(point, uv)| uv.xy().distance((point.xz() * glam::dvec2(1.0, -1.0) + 1.0) / 2.0));
    assert_within("uv", errors, 1.0, 0.001);

    // Each copy is small, and together they are past the limit.
    file["accessors"][0]["count"] = json!(30_000);
    file["scenes"][0]["nodes"] = json!(vec![0; 1000]);
    desk.write("a.gltf", file.to_string());
    desk.run("render -o x.png --scene a.gltf").fails(1, &["the limit is"]);
}

#[test]
fn an_objs_vertex_colours_show_with_no_uvs() {
    let desk = Desk::new();
    desk.write("c.ppm", "P3 1 1 255  204 51 0");
    desk.write("plain.obj", format!("{CORNERS}{UVS}f 1/1 2/2 3/3 4/4"));
    let expected = desk.floats("--scene plain.obj --color c.ppm --off normal");
    for color in [" 0.8 0.2 0\n", " 204 51 0\n"] {
        desk.write("a.obj", CORNERS.replace('\n', color) + "f 1 2 3 4");
        let found = desk.floats("--scene a.obj --off normal");
        assert_within(color, expected.pairs(&found).map(|(a, b)| a.distance(b)), 1.0, 0.005);
    }
}

#[test]
fn an_obj_that_does_not_say_has_y_up() {
    let desk = Desk::new();
    desk.write("a.obj", format!("{CORNERS}{UVS}f 1/1 2/2 3/3 4/4"));
    let [points, uvs] =
        ["position", "uv"].map(|view| desk.floats(&format!("--scene a.obj --view {view}")));
    assert_within(
        "z",
        points.pairs(&uvs).map(|(point, uv)| point.z - (2.0 * uv.y - 1.0)),
        1.0,
        0.001,
    );
}

#[test]
fn plain_colours_show_with_uvs_or_without_and_one_grey_gets_the_pebbles() {
    let desk = Desk::new();
    let write = |colors: [&str; 2], corners: [&str; 4]| {
        let [a, b, c, d] = corners;
        desk.write("a.mtl", format!("newmtl x\nKd {}\nnewmtl y\nKd {}", colors[0], colors[1]));
        desk.write(
            "a.obj",
            format!("mtllib a.mtl\n{CORNERS}{UVS}usemtl x\nf {a} {b} {c}\nusemtl y\nf {a} {c} {d}"),
        );
    };
    let with_uvs = ["1/1", "2/2", "3/3", "4/4"];
    for corners in [with_uvs, ["1", "2", "3", "4"]] {
        write(["0.8 0 0", "0 0.8 0"], corners);
        let picture = desk.floats("--scene a.obj --up z --eye 0,0,3 --at 0,0,0");
        let [red, green] = [picture.at(100, 40), picture.at(60, 80)];
        assert!(red.x > 3.0 * red.y && green.y > 3.0 * green.x, "{red} {green}");
    }
    for (colors, has_pebbles) in
        [(["0.8", "0.8"], true), (["0.8", "0.1"], false), (["1 0 0"; 2], false)]
    {
        write(colors, with_uvs);
        assert_eq!(said(&desk, "a.obj").contains("pebbles"), has_pebbles, "{colors:?}");
    }
}

#[test]
fn a_model_far_from_the_origin_draws_as_it_does_there() {
    let desk = Desk::new();
    let far = DVec3::new(4_500_000.3, 120.7, -6_378_137.1);
    let corners = [[-0.1, -0.1, 0.0], [0.1, -0.1, 0.0], [-0.1, 0.1, 0.0]].map(DVec3::from);
    let obj = |centre: DVec3| {
        let lines = corners
            .map(|corner| corner + centre)
            .map(|at| format!("v {} {} {}\n", at.x, at.y, at.z));
        format!("{}v 9e9 0 0\n{UVS}f 1/1 2/2 3/4", lines.concat())
    };
    // Two copies of the triangle, which an `f32` would put in one place.
    let gltf = |centre: DVec3| {
        let one =
            crate::meshes::triangle(corners.map(|corner| corner.as_vec3().to_array()), [1.0; 3]);
        let mut file: serde_json::Value = serde_json::from_str(&one).unwrap();
        let matrix = glam::DMat4::from_translation(centre + 0.1 * DVec3::X).to_cols_array();
        file["nodes"] = json!([{"mesh": 0, "translation": (centre - 0.1 * DVec3::X).to_array()}, {"mesh": 0, "matrix": matrix}]);
        file["scenes"][0]["nodes"] = json!([0, 1]);
        file.to_string()
    };
    for (name, files) in
        [("a.obj", [DVec3::ZERO, far].map(obj)), ("a.gltf", [DVec3::ZERO, far].map(gltf))]
    {
        let [near, far] = files.map(|file| {
            desk.write(name, file);
            desk.floats(&format!("--scene {name} --view position"))
        });
        assert_within(name, near.pairs(&far).map(|(a, b)| a.distance(b)), 1.0, 1e-5);
        assert_says(&said(&desk, name), &["far from the origin", "4500000.300"]);
    }
}
