//! glapp's own passes over GLSL take all that is legal, and miss no endless loop.

use crate::support::{Desk, assert_says};

const NORMAL_MAP: &str = "shaders/normal-map.glsl";
const RENDER: &str = "render -o out.png --size 64x48 --scene plane --shaders shaders";

#[test]
fn dead_code_and_comments_in_macros_change_nothing() {
    let desk = Desk::with_shaders();
    let options = "--scene plane --shaders shaders";
    let expected = desk.picture(options);
    desk.write("shaders/two.glsl", "float two() { return 2.0; }");
    let top = "#ifdef DEBUG\n#include \"two.glsl\"\n#include \"missing.glsl\"\n{ d\u{e9}j\u{e0} vu\n#endif\n\
               #include \"two.glsl\"\n#define ONE (2.0 /* and then\n less */ - \\\n 1.0)\n// Task";
    desk.edit(NORMAL_MAP, "// Task", top);
    desk.edit(NORMAL_MAP, "2.0 * texel - 1.0", "two() * texel - ONE");
    desk.edit(
        "shaders/terrain.frag",
        "// heightAt()",
        "#if 0\n#include \"framework/fragment.glsl\"\n#endif\n//",
    );
    assert!(desk.picture(options) == expected);

    desk.edit(NORMAL_MAP, "#ifdef DEBUG", "#ifndef DEBUG");
    desk.edit(NORMAL_MAP, "{ d\u{e9}j\u{e0} vu", "");
    desk.run(RENDER).fails(1, &["normal-map.glsl:3:", "missing.glsl"]);
}

#[test]
fn an_endless_loop_is_named_however_it_is_written_and_in_any_stage() {
    for (file, marker, code, options) in [
        (
            NORMAL_MAP,
            "// BEGIN normal-map",
            "#define AGAIN while\nAGAIN (texel.x >= 0.0) texel.y += 1.0;",
            "",
        ),
        (
            NORMAL_MAP,
            "// BEGIN normal-map",
            "#define HEAD int i = 0; i >= 0; i += 0\nfor (HEAD) texel.y += 1.0;",
            "",
        ),
        (
            NORMAL_MAP,
            "// BEGIN normal-map",
            "\ndo { texel.y += 1.0; continue; } while (texel.x >= 0.0);",
            "",
        ),
        (
            NORMAL_MAP,
            "// BEGIN normal-map",
            "\nwhile (bool go = texel.x >= 0.0) texel.y += 1.0; discard;",
            "",
        ),
        (
            "shaders/model-to-clip.glsl",
            "// BEGIN model-to-clip",
            "\nwhile (positionModel.z < 9.0) positionModel.x += 1.0;",
            "",
        ),
        (
            "shaders/tess-factors.glsl",
            "// BEGIN tess-factors",
            "\nfor (;;) distances.x += 1.0; return vec4(0.0);",
            "--on displace",
        ),
        (
            "shaders/displace.glsl",
            "// BEGIN displace",
            "\nwhile (height < 9.0) position.x += 1.0;",
            "--on displace",
        ),
    ] {
        let desk = Desk::with_shaders();
        let line = desk.text(file).lines().position(|line| line.contains(marker)).unwrap() + 2;
        desk.edit(file, marker, code);
        let ran = desk.run(&format!("{RENDER} --tess 1,1,0,1 {options}"));
        // scripts/test-drivers runs this with no tessellation too.
        if !ran.err.contains("needs OpenGL 4.1") {
            ran.fails(1, &[&format!("{file}:{line}:"), "was stopped after"]);
        }
    }
}

#[test]
fn a_macro_that_expands_exponentially_is_refused_and_does_not_compile() {
    let chain: String = (1..60).map(|n| format!("#define M{n} M{0} M{0}\n", n - 1)).collect();
    let nested =
        format!("#define D(x) x x\n{}{}", "D(".repeat(60), ")".repeat(60)).replace("()", "(;)");
    let pasted =
        format!("#define P(x) x##x\n#define Q(x) P(x)\n{}a{}", "Q(".repeat(45), ")".repeat(45));
    let deep = format!("#define I(x) x\n{};{}", "I(".repeat(50_000), ")".repeat(50_000));
    let desk = Desk::with_starter("class/student-01");
    let file = format!("class/student-01/{NORMAL_MAP}");
    let stub = desk.text(&file);
    for bomb in [
        format!("#define M0\n{chain}M59"),
        nested,
        pasted,
        deep,
        format!("#define M0 +1\n{chain}#if M59\n#endif"),
    ] {
        desk.write(&file, stub.replace("// BEGIN normal-map", &bomb));
        desk.run_in("class/student-01", RENDER)
            .fails(1, &["normal-map.glsl:", "far too much code"]);
    }
    desk.commit("class/student-01");
    desk.git("class/student-01", "tag assn5");
    desk.run("grade class -o grades --trust-code").ok();
    let grade = &desk.json("grades/grades.json")["students"][0];
    let compiles = crate::support::class::by_id(&grade["process"], "compiles");
    assert_eq!(compiles["score"], 0.0);
    assert_says(compiles["message"].as_str().unwrap(), &["far too much code"]);
}

#[test]
fn a_large_file_that_is_named_again_and_again_in_dead_code_is_refused() {
    let desk = Desk::with_shaders();
    desk.write("shaders/large.glsl", " ".repeat(900_000));
    let includes = "#include \"large.glsl\"\n".repeat(6000);
    desk.edit(NORMAL_MAP, "// Task", &format!("#if 0\n{includes}#endif\n//"));
    desk.run(RENDER).fails(1, &["normal-map.glsl:", "over 8 MB"]);
}

#[test]
fn a_name_in_another_letter_case_is_named_by_check() {
    let desk = Desk::with_starter(".");
    desk.write("shaders/helpers.glsl", "float two() { return 2.0; }");
    desk.edit(NORMAL_MAP, "// BEGIN normal-map", "}\n#include \"Helpers.glsl\"\nvoid other() {");
    assert_says(&desk.run("check --task normal-map").out, &["but there is shaders/helpers.glsl"]);
}

#[test]
#[ignore = "needs glslangValidator and Mesa"]
fn glslang_links_every_program_just_as_the_driver_gets_it() {
    let mut desk = Desk::with_master();
    std::fs::create_dir(desk.path("got")).unwrap();
    desk.env.push(("MESA_SHADER_CAPTURE_PATH", desk.path("got").display().to_string()));
    for assignment in ["assn4", "assn5", "assn6", "assn7"] {
        desk.run(&format!("check --assignment {assignment}")).ok();
    }
    // A loop in each stage brings its guard.
    for task in ["model-to-clip", "tess-factors", "displace"] {
        let marker = format!("// BEGIN {task}");
        desk.edit(
            &format!("shaders/{task}.glsl"),
            &marker,
            "for (int turn = 0; turn < 2; turn++) {}",
        );
    }
    desk.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nf 1/1 2/2 3/1");
    for options in [
        "--on displace,shadow-map,ssao --tess 1,1,0,1",
        "--scene plane --on shadow --probe 8,8",
        "--scene a.obj --play --on exact,shadow",
    ] {
        desk.run(&format!("render -o x.png --size 16x16 {options}")).ok();
    }

    let files = std::fs::read_dir(desk.path("got")).unwrap();
    let programs: std::collections::BTreeSet<String> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(
        programs.len() > 20 && programs.iter().any(|text| text.contains("tessellation control"))
    );
    let endings = [
        ("vertex", "vert"),
        ("tessellation control", "tesc"),
        ("tessellation evaluation", "tese"),
        ("fragment", "frag"),
    ];
    for program in programs {
        let mut arguments = "-l".to_owned();
        for section in program.split("\n[").skip(1) {
            let (stage, text) = section.split_once(" shader]\n").unwrap();
            let ending = endings.iter().find(|(name, _)| *name == stage).unwrap().1;
            desk.write(&format!("got.{ending}"), text);
            arguments += &format!(" got.{ending}");
        }
        let said =
            crate::support::Ran::of(&mut desk.program("glslangValidator", &arguments)).ok().out;
        assert!(!said.contains("WARNING"), "{said}");
    }
}
