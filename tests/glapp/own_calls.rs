//! The tasks that call OpenGL, and the cube that they draw.

use glam::DVec3;

use crate::support::class::{by_id, with_status};
use crate::support::{Desk, assert_says, assert_within};

/// A task, some text of its solution, and what takes the place of that text.
type Edit<'a> = (&'a str, &'a str, &'a str);

const STUDENT: &str = "class/student-01";

fn path_of(task: &str) -> String {
    format!("src/assignment/{}.rs", task.replace('-', "_"))
}

fn solved_starter() -> Desk {
    let desk = Desk::with_term(&["assn6"]);
    desk.run(&format!("starter {STUDENT}")).ok();
    desk.hand_in(STUDENT, "assn6");
    desk
}

/// Gives the student the solutions with these edits, and no others.
fn make_edits(desk: &Desk, edits: &[Edit<'_>]) {
    for task in ["vertex-layout", "upload-texture", "bind-textures"] {
        desk.take(STUDENT, &[&path_of(task)]);
    }
    for (task, old, new) in edits {
        desk.edit(&format!("{STUDENT}/{}", path_of(task)), old, new);
    }
}

/// Returns each edit's task's share of its points, and its message.
fn verdicts<const N: usize>(desk: &Desk, edits: [Edit<'_>; N]) -> [(f64, String); N] {
    make_edits(desk, &edits);
    let tasks = edits.map(|(task, ..)| format!("--task {task}")).join(" ");
    let report = desk.run_in(STUDENT, &format!("check --json {tasks}")).json();
    edits.map(|(task, ..)| {
        let verdict = by_id(&report["tasks"], task);
        let share = verdict["score"].as_f64().unwrap() / verdict["max"].as_f64().unwrap();
        (share, verdict["message"].as_str().unwrap().into())
    })
}

#[test]
fn a_wild_or_useless_call_is_named_at_its_line_and_the_rest_earns_credit() {
    let desk = solved_starter();
    let skip = "gl.pixel_store_i32(glow::UNPACK_SKIP_ROWS, i32::MAX); gl.tex_image_2d(";
    let nowhere = "array(3); gl.enable_vertex_attrib_array(9);";
    let offset = "UNSIGNED_BYTE, glow::PixelUnpackData::BufferOffset(64)";
    for cases in [
        [
            (("vertex-layout", "stride, 24)", "2000, 24)"), "would read outside its buffer"),
            (("upload-texture", "gl.tex_image_2d(", skip), "past the last row"),
            (("bind-textures", "glow::TEXTURE0 + number", "number"), "TEXTURE0 + n"),
        ],
        [
            (("vertex-layout", "stride, 24)", "stride, -4)"), "would read outside its buffer"),
            (("upload-texture", "stored, width,", "stored, i32::MAX,"), "is given 105"),
            (
                ("bind-textures", ", sampler)", ", &sampler.to_lowercase())"),
                "Did you mean colorTexture?",
            ),
        ],
        [
            (("vertex-layout", "array(3);", nowhere), "points nowhere"),
            (("upload-texture", "UNSIGNED_BYTE, bytes", offset), "none is bound"),
            (("bind-textures", "number as i32", "number as i32 + 4"), "its unit, 4, has no"),
        ],
    ] {
        let found = verdicts(&desk, cases.map(|(edit, _)| edit));
        for (((task, old, _), words), (share, message)) in cases.into_iter().zip(found) {
            let sound = desk.text(&path_of(task));
            let line = 1 + sound.lines().position(|line| line.contains(old)).unwrap();
            let first = message.lines().next().unwrap();
            assert_says(first, &[&format!("{}:{line}: ", path_of(task)), words]);
            assert!((0.3..=0.8).contains(&share), "{share}: {message}");
        }
    }
}

#[test]
fn one_slip_keeps_half_of_the_points_and_a_second_never_adds_any() {
    let desk = solved_starter();
    let first_slips = [
        ("vertex-layout", "gl.enable_vertex_attrib_array(2);", ""),
        ("upload-texture", "gl.generate_mipmap(target);", ""),
        ("bind-textures", "// END", "gl.enable(glow::TEXTURE_2D);\n// END"),
    ];
    let alone = verdicts(&desk, first_slips).map(|(share, _)| share);
    assert!(alone.iter().all(|share| (0.5..1.0).contains(share)), "{alone:?}");

    // Each of these hides the first slip, in that the picture is no longer black.
    let [a, b, c] = first_slips;
    let d = ("vertex-layout", "stride, 24)", "stride, 6)");
    let e = ("upload-texture", "glow::LINEAR_MIPMAP_LINEAR", "glow::LINEAR");
    let f = ("bind-textures", "number as i32", "1 - number as i32");
    let both = verdicts(&desk, [a, b, c, d, e, f]).map(|(share, _)| share);
    assert!(alone.iter().zip(both).all(|(alone, both)| both < *alone), "{alone:?} {both:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn in_the_sandbox_a_crash_costs_one_task_and_any_call_is_judged() {
    let desk = solved_starter();
    // The slice claims bytes that are not there, which no guard can know.
    let wild = "Some(std::slice::from_raw_parts(64 as *const u8, pixels.bytes.len()))";
    let with_sampler_object = "let filters = gl.create_sampler().ok(); gl.bind_sampler(0, filters);
        assert!(std::fs::read(\"/etc/passwd\").is_err() && std::env::var(\"HOME\").is_err());
        gl.flush();\n// END";
    make_edits(
        &desk,
        &[
            ("upload-texture", "Some(pixels.bytes)", wild),
            ("bind-textures", "// END", with_sampler_object),
        ],
    );
    desk.tag(STUDENT, "assn6");
    desk.run("grade class -o out --accept all").ok();
    let grade = desk.grade_of("student-01");
    assert_eq!(with_status(&grade, "fail"), ["upload-texture"]);
    assert_eq!(with_status(&grade, "pass").len(), 6);
    let message = by_id(&grade["tasks"], "upload-texture")["message"].as_str().unwrap();
    assert_says(message, &["upload_texture.rs:30: tex_image_2d never returned"]);
}

/// The cube's three faces toward the camera: each one's normal, +U and +V.
const FACES: [[DVec3; 3]; 3] = [
    [DVec3::NEG_Y, DVec3::X, DVec3::Z],
    [DVec3::NEG_X, DVec3::Y, DVec3::Z],
    [DVec3::Z, DVec3::Y, DVec3::NEG_X],
];

#[test]
fn the_cubes_normals_are_those_of_a_two_channel_map_on_plain_mirrored_and_turned_faces() {
    let desk = Desk::new();
    let texel = [200, 90, 0];
    image::RgbImage::from_pixel(8, 8, texel.into()).save(desk.path("leaning.png")).unwrap();
    let [x, y] = [texel[0], texel[1]].map(|level| f64::from(level) / 127.5 - 1.0);
    let z = (1.0 - x * x - y * y).sqrt();

    let positions = desk.floats("--scene own-cube --view position");
    let face_of = |point: DVec3| {
        FACES.into_iter().max_by(|a, b| point.dot(a[0]).total_cmp(&point.dot(b[0]))).unwrap()
    };
    let uvs = desk.floats("--scene own-cube --view uv");
    let errors = positions.pairs(&uvs).map(|(point, uv)| {
        let [_, along_u, along_v] = face_of(point);
        uv.distance(DVec3::new(point.dot(along_u) + 1.0, point.dot(along_v) + 1.0, 0.0) / 2.0)
    });
    assert_within("uv", errors, 0.99, 1e-3);

    for format in ["bc5", "bc1"] {
        desk.run(&format!("convert leaning.png leaning.dds --compress {format}")).ok();
        let normals = desk.floats("--scene own-cube --view normal --normal leaning.dds --green up");
        let errors = positions.pairs(&normals).map(|(point, found)| {
            let [normal, along_u, along_v] = face_of(point);
            found.distance(x * along_u + y * along_v + z * normal)
        });
        assert_within(format, errors, 0.99, 0.02);
    }
}

#[test]
fn a_starter_with_every_task_a_stub_builds_draws_and_words_an_opengl_error() {
    let desk = Desk::with_term(&crate::support::term::TERM);
    desk.run("starter s --assignment assn4").ok();
    let slip = "if std::path::Path::new(\"slip\").exists() { gl.active_texture(1) }\n// END";
    desk.edit("s/src/assignment/bind_textures.rs", "// END", slip);
    let student = desk.build_starter("s");
    for scene in ["terrain --on fog", "own-cube", "gallery"] {
        student(&format!("render -o glapp-1.png --size 64x48 --scene {scene}")).ok();
    }
    let colors = |picture: image::RgbImage| {
        picture.pixels().map(|pixel| pixel.0).collect::<std::collections::BTreeSet<_>>()
    };
    student("render -o glapp-1.png --size 64x48").ok();
    assert!(colors(desk.image("s/glapp-1.png")).len() > 5);

    student("convert data/pebbles.ppm in.dds --compress bc5").ok();
    let whole = desk.read("s/in.dds");
    for length in [4, 100, 140, whole.len() - 1] {
        desk.write("s/in.dds", &whole[..length]);
        student("convert in.dds own.png").fails(1, &["cut short"]);
    }

    desk.copy_in("tests/real-files/material-exr");
    let said = student(
        "render -o glapp-1.png --size 8x8 --material ../tests/real-files/material-exr/input",
    );
    assert_says(&said.ok().err, &[".exr is left out", "cannot read EXR"]);
    desk.write("s/in.png", "II*\0");
    student("convert in.png own.png").fails(1, &["cannot read TIFF", "more-images"]);

    desk.write("s/slip", "");
    let said = student("render -o glapp-1.png --size 64x48 --scene own-cube").ok().err;
    assert_says(&said, &["src/assignment/bind_textures.rs:", "no such constant"]);

    crate::course_scenes::every_stub_leaves_a_running_scene(&desk);
}
