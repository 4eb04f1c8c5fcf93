//! The tasks that call OpenGL, and the cube that they draw.

use glam::DVec3;

use crate::support::class::{by_id, with_status};
use crate::support::{Desk, assert_says, assert_within};

#[allow(unused, unsafe_code)]
#[path = "../../checks/probe.rs"]
mod probe;
use probe::recorder;

/// Writes a function that makes each of the recorder's calls. It only has to compile.
macro_rules! every_call {
    ($name:ident, $glow:ident) => {
        #[allow(dead_code, unsafe_code)]
        fn $name(gl: &$glow::Context, program: $glow::Program) -> Result<u32, String> {
            use $glow::{HasContext, PixelUnpackData};
            let (u, i, f): (u32, i32, f32) = (0, 0, 0.0);
            // SAFETY: this is never called.
            unsafe {
                let texture: $glow::NativeTexture = gl.create_texture()?;
                let at: Option<$glow::UniformLocation> = gl.get_uniform_location(program, "");
                gl.active_texture(u);
                gl.bind_texture(u, Some(texture));
                gl.pixel_store_i32(u, i);
                gl.tex_image_2d(u, i, i, i, i, i, u, u, PixelUnpackData::Slice(Some(&[0_u8])));
                gl.tex_sub_image_2d(u, i, i, i, i, i, u, u, PixelUnpackData::BufferOffset(u));
                gl.tex_parameter_i32(u, u, i);
                gl.tex_parameter_f32(u, u, f);
                gl.generate_mipmap(u);
                gl.use_program(Some(program));
                gl.uniform_1_i32(at.as_ref(), i);
                gl.uniform_1_u32(at.as_ref(), u);
                gl.uniform_1_f32(at.as_ref(), f);
                gl.enable_vertex_attrib_array(u);
                gl.vertex_attrib_pointer_f32(u, i, u, false, i, i);
                gl.bind_buffer(u, None::<$glow::Buffer>);
                gl.bind_vertex_array(None::<$glow::VertexArray>);
                gl.enable(u);
                Ok(gl.get_error())
            }
        }
    };
}

every_call!(with_glow, glow);
every_call!(with_the_recorder, recorder);

#[test]
fn the_recorder_has_glows_own_constants_and_each_of_its_calls_is_compiled_against_both() {
    macro_rules! same {
        ($($name:ident)*) => { [$((stringify!($name), recorder::$name == glow::$name)),*] };
    }
    let compared = same!(
        NO_ERROR BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT DOUBLE HALF_FLOAT
        ARRAY_BUFFER TEXTURE TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE0 TEXTURE1 TEXTURE2 TEXTURE3
        TEXTURE4 TEXTURE5 TEXTURE6 TEXTURE7 RED RG RGB RGBA BGR BGRA R8 RG8 RG16 RG16F RG32F RG8_SNORM
        RGB8 RGBA8 SRGB SRGB8 SRGB_ALPHA SRGB8_ALPHA8 TEXTURE_MAG_FILTER TEXTURE_MIN_FILTER
        TEXTURE_WRAP_S TEXTURE_WRAP_T TEXTURE_WRAP_R TEXTURE_BASE_LEVEL TEXTURE_MAX_LEVEL NEAREST
        LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR
        REPEAT CLAMP_TO_BORDER CLAMP_TO_EDGE MIRRORED_REPEAT UNPACK_ROW_LENGTH UNPACK_SKIP_ROWS
        UNPACK_SKIP_PIXELS UNPACK_ALIGNMENT PACK_ALIGNMENT
    );
    assert_eq!(compared.iter().find(|(_, is_same)| !is_same), None);

    let source = include_str!("../../checks/recorder.rs");
    assert_eq!(source.matches(" 0x").count() + 1, compared.len());
    for rest in source.split("unsafe fn ").skip(1) {
        assert_says(
            include_str!("own_calls.rs"),
            &[&format!("gl.{}(", rest.split('(').next().unwrap())],
        );
    }
}

#[test]
fn a_wild_call_fails_its_task_at_its_line_and_an_unknown_one_waits_for_a_person() {
    let desk = Desk::with_term(&["assn6"]);
    let student = "class/student-01";
    desk.run(&format!("starter {student}")).ok();
    desk.hand_in(student, "assn6");
    let skip = "gl.pixel_store_i32(glow::UNPACK_SKIP_ROWS, i32::MAX); gl.tex_image_2d(";
    for (task, old, new, status, words) in [
        ("vertex-layout", "stride, 24)", "2000, 24)", "fail", "would read outside the buffer"),
        ("vertex-layout", "stride, 24)", "stride, -4)", "fail", "would read outside the buffer"),
        ("vertex-layout", "stride, 24)", "-48, 24)", "fail", "GL_INVALID_VALUE"),
        (
            "vertex-layout",
            "array(3);",
            "array(3); gl.enable_vertex_attrib_array(9);",
            "fail",
            "points nowhere",
        ),
        ("upload-texture", "gl.tex_image_2d(", skip, "fail", "past the last row"),
        ("upload-texture", "stored, width,", "stored, i32::MAX,", "fail", "not the image's"),
        (
            "upload-texture",
            "gl.generate_mipmap(target)",
            "gl.enable(target)",
            "fail",
            "GL_INVALID_ENUM",
        ),
        (
            "upload-texture",
            "UNSIGNED_BYTE, bytes",
            "UNSIGNED_BYTE, glow::PixelUnpackData::BufferOffset(64)",
            "fail",
            "more bytes than",
        ),
        (
            "upload-texture",
            "gl.generate_mipmap(target)",
            "gl.generate_texture_mipmap(made)",
            "not-run",
            "generate_texture_mipmap",
        ),
        ("upload-texture", "glow::RG8", "glow::COMPRESSED_RG", "not-run", "COMPRESSED_RG"),
        (
            "bind-textures",
            "use glow::HasContext;",
            "use glow::{HasContext, Sampler};",
            "not-run",
            "Sampler",
        ),
        (
            "bind-textures",
            "use glow::HasContext;",
            "use glow::*; const A: u32 = TEXTURE_LOD_BIAS;",
            "not-run",
            "TEXTURE_LOD_BIAS",
        ),
        (
            "bind-textures",
            "// END",
            "unsafe fn f(gl: &impl HasContext) { gl.flush() }\n// END",
            "not-run",
            "flush",
        ),
        ("bind-textures", "use glow::HasContext;", "", "fail", "does not compile"),
    ] {
        let path = format!("src/assignment/{}.rs", task.replace('-', "_"));
        let (file, sound) = (format!("{student}/{path}"), desk.text(&path));
        desk.write(&file, sound.replace(old, new));
        let report =
            desk.run_in(student, &format!("check --json --task {task}")).fails(1, &[]).json();
        let verdict = &report["tasks"][0];
        assert_eq!(verdict["status"], status, "{new}: {verdict}");
        assert_says(verdict["message"].as_str().unwrap(), &[words]);
        if status == "fail" && !new.is_empty() {
            let line = 1 + sound.lines().position(|line| line.contains(old)).unwrap();
            assert_says(verdict["message"].as_str().unwrap(), &[&format!("{path}:{line}: ")]);
        }
        desk.write(&file, sound);
    }

    desk.edit(&format!("{student}/src/assignment/upload_texture.rs"), "Some(pixels.bytes)", "None");
    desk.edit(
        &format!("{student}/src/assignment/bind_textures.rs"),
        "// END",
        "gl.flush();\n// END",
    );
    desk.commit(student);
    desk.git(student, "tag -f assn6");
    desk.run("grade class -o out --accept all --trust-code").ok();
    let grade = desk.grade_of("student-01");
    assert_eq!(by_id(&grade["tasks"], "upload-texture")["mistake"], "null-pixels");
    assert_eq!(
        (with_status(&grade, "not-run"), with_status(&grade, "pass").len()),
        (vec!["bind-textures".into()], 5)
    );
    assert_eq!(grade["provisional"], true);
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
    desk.run("starter s").ok();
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
    student("render -o glapp-1.png --size 64x48 --scene own-cube")
        .fails(1, &["`bind-textures`", "no such constant"]);
}
