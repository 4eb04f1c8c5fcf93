//! Meshes, their tangents, and the depth passes.

use glam::{DVec3, Vec3Swizzles};
use serde_json::json;

use crate::support::field::{Field, netpbm};
use crate::support::{Desk, Floats, assert_within};

const ABOVE: &str = "--eye 0.3,-0.8,3 --at 0,0,0";

/// The plane's square as an OBJ. `uvs` are those of its corners, counter-clockwise from -1,-1.
fn square(uvs: [&str; 4]) -> String {
    format!("v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt {}\nf 1/1 2/2 3/3 4/4\n", uvs.join("\nvt "))
}

/// A glTF of one triangle with no tangents, under a node with this scale.
pub fn triangle(corners: [[f32; 3]; 3], scale: [f32; 3]) -> String {
    use base64::Engine;
    let numbers = corners.as_flattened().iter().chain(&[0.0, 1.0, 1.0, 0.8, 0.2, 0.0]);
    let data = base64::prelude::BASE64_STANDARD
        .encode(numbers.flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>());
    json!({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"children": [1], "translation": [0, 0.25, 0]}, {"mesh": 0, "scale": scale}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [-9, -9, -9], "max": [9, 9, 9]},
            {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "VEC2"}],
        "bufferViews": [{"buffer": 0, "byteLength": 60}],
        "buffers": [{"byteLength": 60, "uri": format!("data:application/octet-stream;base64,{data}")}],
    })
    .to_string()
}

#[track_caller]
fn assert_alike(what: &str, a: &Floats, b: &Floats, limit: f64) {
    assert_within(what, a.pairs(b).map(|(a, b)| a.distance(b)), 0.98, limit);
}

#[test]
fn a_square_from_a_file_is_the_plane_in_every_method_and_mirrored_uvs_mirror_it() {
    let desk = Desk::new();
    desk.write("plain.obj", square(["0 0", "1 0", "1 1", "0 1"]));
    desk.write("mirrored.obj", square(["1 0", "0 0", "0 1", "1 1"]));
    let field = Field::smooth(64, 64);
    desk.write("h.pgm", field.file());
    desk.write("backward.pgm", netpbm(64, 64, |uv| [field.at(uv.with_x(1.0 - uv.x))]));
    for method in ["", "--on exact", "--on displace --tess 64,64,0,1"] {
        let draw = |scene: &str, view: &str| {
            desk.floats(&format!("{ABOVE} --fov 25 --scene {scene} {method} --view {view}"))
        };
        for view in ["hit", "normal", "bitangent"] {
            assert_alike(
                view,
                &draw("plane --height h.pgm", view),
                &draw("plain.obj --up z --height h.pgm", view),
                0.02,
            );
        }
        assert_alike(
            method,
            &draw("plane --height h.pgm", "normal"),
            &draw("mirrored.obj --up z --height backward.pgm", "normal"),
            0.02,
        );
    }
}

#[test]
fn relief_and_displacement_agree_where_the_uvs_are_stretched() {
    let desk = Desk::new();
    desk.write("m.obj", square(["0 0", "1 0", "1 3", "0 3"]));
    desk.write("h.pgm", netpbm(4, 4, |_| [0.3]));
    let options = "--scene m.obj --up z --height h.pgm --depth 0.1 --eye 1,-2,2 --at 0,0,0 --fov 12 --view hit";
    assert_alike(
        "hit",
        &desk.floats(options),
        &desk.floats(&format!("{options} --on displace")),
        0.004,
    );
}

#[test]
fn a_mesh_scaled_by_its_node_equals_one_scaled_beforehand() {
    let desk = Desk::new();
    let corners = [[-1.0, -1.0, 0.3], [1.0, -0.8, -0.4], [-0.5, 1.0, 0.2]];
    for scale in [[2.0, 0.7, 1.5], [-2.0, 0.7, 1.5]] {
        desk.write("node.gltf", triangle(corners, scale));
        desk.write(
            "baked.gltf",
            triangle(
                corners.map(|corner| [0, 1, 2].map(|axis| corner[axis] * scale[axis])),
                [1.0; 3],
            ),
        );
        // Mirroring beforehand turns a triangle over, where a node's mirroring keeps its front.
        for view in if scale[0] > 0.0 {
            &["position", "tangent", "bitangent", "normal", "hit"][..]
        } else {
            &["position", "tangent"]
        } {
            let [node, baked] = ["node", "baked"]
                .map(|name| desk.floats(&format!("--scene {name}.gltf --view {view}")));
            assert_alike(view, &node, &baked, 0.002);
        }
        let normals = desk.floats("--scene node.gltf --off normal --view normal");
        assert!(normals.drawn().all(|normal| normal.y < -0.5), "glTF's +Z is the model's -Y");
    }
    let top = desk
        .floats("--scene node.gltf --view position --size 400x400")
        .drawn()
        .map(|point| point.z)
        .fold(0.0, f64::max);
    assert!((top - 0.95).abs() < 0.03, "{top}");
}

#[test]
fn each_shape_is_framed_and_its_frame_is_orthonormal_and_follows_its_uvs() {
    let desk = Desk::new();
    for shape in ["cube", "sphere", "cylinder"] {
        let [point, uv, t, b, n] = ["position", "uv", "tangent", "bitangent", "normal"]
            .map(|view| desk.floats(&format!("--scene {shape} --off normal --view {view}")));
        assert!(
            (0..160).all(|x| n.at(x, 0) == DVec3::ZERO && n.at(x, 119) == DVec3::ZERO)
                && n.drawn().count() > 3000
        );
        let drawn = || (0..n.pixels.len() - 1).filter(|&at| n.pixels[at] != DVec3::ZERO);
        assert_within(
            shape,
            drawn().map(|at| t.pixels[at].cross(b.pixels[at]).distance(n.pixels[at])),
            1.0,
            0.01,
        );
        let angles = drawn().map(|at| {
            let (step, change) =
                (point.pixels[at + 1] - point.pixels[at], uv.pixels[at + 1] - uv.pixels[at]);
            change.xy().angle_to(glam::DVec2::new(step.dot(t.pixels[at]), step.dot(b.pixels[at])))
        });
        assert_within(shape, angles, 0.8, 0.2);
    }
}

#[test]
fn a_displaced_shape_sinks_and_stays_closed() {
    let desk = Desk::new();
    let corners: String = (0..8)
        .map(|at| format!("v {} {} {}\n", at % 2 * 2 - 1, at / 2 % 2 * 2 - 1, at / 4 * 2 - 1))
        .collect();
    let faces =
        [[1, 3, 4, 2], [5, 6, 8, 7], [1, 2, 6, 5], [4, 3, 7, 8], [3, 1, 5, 7], [2, 4, 8, 6]];
    let faces: String = (1..)
        .zip(faces)
        .map(|(n, [a, b, c, d])| format!("f {a}/1/{n} {b}/2/{n} {c}/3/{n} {d}/4/{n}\n"))
        .collect();
    let rest = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 -1\nvn 0 0 1\nvn 0 -1 0\nvn 0 1 0\nvn -1 0 0\nvn 1 0 0\n";
    desk.write("box.obj", corners + rest + &faces);
    for (shape, outward) in [
        ("cube", f64::INFINITY),
        ("box.obj", f64::INFINITY),
        ("sphere", 2.0),
        ("cylinder", f64::INFINITY),
    ] {
        // From inside, any tear shows the sky.
        for at in ["1,1,1", "0,1,-0.6", "-1,-1,-1"] {
            let points = desk.floats(&format!("--scene {shape} --on displace --tile 1.3 --eye 0,0,0 --at {at} --fov 100 --size 300x300 --view position"));
            assert_eq!(points.drawn().count(), 300 * 300, "{shape} toward {at}");
            let radius = |point: DVec3| {
                if outward == 2.0 { point.length() } else { point.abs().max_element() }
            };
            assert!(
                points.drawn().filter(|point| radius(*point) < 0.98).count() > 300 * 150,
                "{shape} did not sink"
            );
        }
    }
}

#[test]
fn a_bad_mesh_is_named_with_its_fault_and_coincident_uvs_draw_finitely() {
    let desk = Desk::new();
    let gltf = triangle([[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], [1.0; 3]);
    for (name, file, fault) in [
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3".into(), "no uvs"),
        ("a.obj", "v 0 0 0\nf 1 2 3".into(), "damaged"),
        ("a.obj", square(["0 0"; 4]).replace("v 1 1", "v nan 1"), "not finite"),
        ("a.obj", "<html>".into(), "no triangles"),
        ("a.fbx", "Kaydara".into(), "not an OBJ"),
        ("a.glb", "glTF\x02\0\0\0\x01\0\0\0".into(), "damaged"),
        ("a.gltf", r#"{"meshes": {"box": {}}}"#.into(), "glTF 1.0"),
        ("a.gltf", gltf[..200].into(), "damaged"),
        ("a.gltf", gltf.replace("\"count\":3", "\"count\":900"), "damaged"),
        ("a.gltf", gltf.replace("VEC2", "MAT4"), "damaged"),
        ("a.gltf", gltf.replace("VEC2", "SCALAR"), "damaged"),
        ("a.gltf", gltf.replace("VEC3", "VEC2"), "damaged"),
        ("a.gltf", gltf.replace("\"children\":[1]", "\"children\":[0]"), "damaged"),
        ("a.gltf", gltf.replace("data:application/octet-stream;base64,", "my%20data"), "my data"),
    ] {
        desk.write(name, file);
        desk.run(&format!("render -o x.png --scene {name}")).fails(1, &[name, fault]);
    }
    desk.run("render -o x.png --scene teapot").fails(2, &["cylinder, gallery"]);
    desk.write("a.obj", square(["0.5 0.5"; 4]));
    for method in ["shadow", "exact,shadow,ssao", "displace,shadow-map"] {
        assert!(
            desk.floats(&format!("--scene a.obj --on {method}"))
                .drawn()
                .all(|pixel| pixel.is_finite())
        );
    }
}

#[test]
fn an_mtl_gives_each_face_its_own_maps_and_a_bump_map_is_told_by_its_picture() {
    let desk = Desk::new();
    desk.write("m/maps/red one.ppm", "P3 1 1 9  9 0 0");
    desk.write("m/n.ppm", netpbm(2, 2, |_| [0.8, 0.5, 0.9]));
    desk.write("m/h.pgm", netpbm(2, 2, |_| [0.25]));
    desk.write("m/m.mtl", "newmtl a\r\nmap_Kd maps\\red one.ppm\r\nmap_Bump -bm 1 n.ppm\r\nnewmtl b\r\nKd 0 0 1\r\nbump C:\\art\\h.pgm\r\n");
    let faces = "usemtl a\nf 1/1 2/2 3/3\nusemtl b\nf 1/1 3/3 4/4";
    desk.write(
        "m/m.obj",
        "mtllib m.mtl\n".to_owned()
            + &square(["0 0", "1 0", "1 1", "0 1"]).replace("f 1/1 2/2 3/3 4/4", faces),
    );
    let [color, normal, hit] = ["color", "normal", "hit"].map(|view| {
        let pixels =
            desk.floats(&format!("--scene m/m.obj --up z --eye 0,0,3 --at 0,0,0 --view {view}"));
        [pixels.at(100, 40), pixels.at(60, 80)]
    });
    assert!(color[0].x > 3.0 * color[0].z && color[1].z > 3.0 * color[1].x, "{color:?}");
    assert!(
        normal[0].distance(DVec3::new(0.6, 0.0, 0.8)) < 0.01 && normal[1].z > 0.999,
        "{normal:?}"
    );
    assert!(hit[0].z < 0.005 && (hit[1].z - 0.75).abs() < 0.005, "{hit:?}");
}

#[test]
fn the_shadow_map_sees_the_displaced_surface_as_the_eye_does() {
    let desk = Desk::new();
    desk.write("wall.pgm", netpbm(256, 4, |uv| [f64::from((0.6..0.8).contains(&uv.x))]));
    // So high that the sun's own distance would give other factors than the eye's.
    let options = "--scene plane --height wall.pgm --depth 0.1 --light 2,0,1 --eye 0,0,50 --at 0,0,0 --fov 1.5 --size 400x300 --on shadow-map";
    let displaced = format!("{options} --on displace --tess 1,64,51,52");
    let lit = desk
        .floats(&format!("{displaced} --view position"))
        .pairs(&desk.floats(&format!("{displaced} --view shadow")));
    let clear_of_edges =
        lit.filter(|(point, _)| [-0.2, 0.2, 0.6].iter().all(|edge| (point.x - edge).abs() > 0.025));
    assert_within(
        "light",
        clear_of_edges.map(|(point, lit)| lit.x - f64::from(!(-0.2..0.2).contains(&point.x))),
        1.0,
        0.0,
    );
    assert!(desk.floats(&format!("{options} --view shadow")).pixels.iter().all(|lit| lit.x == 1.0));

    for scene in ["sphere", "cube", "cylinder", "terrain"] {
        let options = format!(
            "--scene {scene} --off normal --light -0.3,-0.8,0.9 --depth 0 --on shadow-map,displace"
        );
        let lit = desk
            .floats(&format!("{options} --view normal"))
            .pairs(&desk.floats(&format!("{options} --view shadow")));
        let facing = lit.filter(|(normal, _)| normal.dot(DVec3::new(-0.3, -0.8, 0.9)) > 0.3);
        assert_within(scene, facing.map(|(_, lit)| 1.0 - lit.x), 0.995, 0.0);
    }
}

#[test]
fn occlusion_darkens_the_foot_of_a_displaced_wall_and_nothing_that_is_flat() {
    let desk = Desk::new();
    desk.write("wall.pgm", netpbm(256, 4, |uv| [f64::from((0.5..0.8).contains(&uv.x))]));
    let darkening = |options: &str| {
        let options = format!(
            "--scene plane --height wall.pgm --off texture,normal --light 0,0,-1 --eye -1,0,2 --at 0,0,0 --fov 25 {options}"
        );
        let both = desk.floats(&options).pairs(&desk.floats(&format!("{options} --on ssao")));
        let points = desk.floats(&format!("{options} --view position")).drawn().collect::<Vec<_>>();
        points
            .into_iter()
            .zip(both.map(|(plain, occluded)| 1.0 - occluded.y / plain.y))
            .collect::<Vec<_>>()
    };
    assert_within("flat", darkening("").into_iter().map(|(_, share)| share), 1.0, 0.005);
    let displaced = darkening("--on displace");
    let between = |low: f64, high: f64| {
        displaced
            .iter()
            .filter(move |(point, _)| (low..high).contains(&point.x))
            .map(|(_, share)| *share)
    };
    assert!(between(-0.04, -0.015).all(|share| share > 0.05));
    assert_within("open floor and top", between(-0.5, -0.3).chain(between(0.05, 0.5)), 1.0, 0.005);
}

#[test]
fn the_gallery_has_two_materials_and_each_of_three_lights_reaches_its_floor() {
    let desk = Desk::new();
    desk.write("white.ppm", "P3 1 1 1  1 1 1");
    let options = "--scene gallery --color white.ppm --off normal,relief --eye 0,0,16 --at 0,0,0 --size 200x200";
    let points = desk.floats(&format!("{options} --view position"));
    let at = |light: &str, x: f64, y: f64| {
        let colors = points.pairs(&desk.floats(&format!("{options} --light {light}")));
        colors
            .min_by(|a, b| {
                a.0.xy().distance([x, y].into()).total_cmp(&b.0.xy().distance([x, y].into()))
            })
            .unwrap()
            .1
    };
    let night = |x, y| at("0,0,-1", x, y);
    let (corner, spot, lamp, bricks) =
        (night(5.5, 5.5), night(1.5, -2.6), night(-2.0, -2.8), night(0.0, 0.0));
    assert!(
        at("0,0,1", 5.5, 5.5).x > corner.x + 0.2
            && spot.z > corner.z + 0.15
            && lamp.x > corner.x + 0.2,
        "{corner} {spot} {lamp}"
    );
    assert!(bricks.x > 1.1 * bricks.z || night(0.2, 0.1).x > 1.1 * night(0.2, 0.1).z);
}
