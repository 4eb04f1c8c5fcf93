//! What is said about a faulty shader, and what is allowed in a good one.

use crate::support::{Desk, Ran, assert_says};

const NORMAL_MAP: &str = "shaders/normal-map.glsl";

fn render(desk: &Desk, options: &str) -> Ran {
    desk.run(&format!("render -o out.png --size 64x48 --scene plane --shaders shaders {options}"))
}

/// `file:line:column:` of the first `text` in the file.
fn place(desk: &Desk, file: &str, text: &str) -> String {
    let contents = desk.text(file);
    let (index, line) = contents.lines().enumerate().find(|(_, line)| line.contains(text)).unwrap();
    format!("{}:{}:{}:", file.rsplit('/').next().unwrap(), index + 1, line.find(text).unwrap() + 1)
}

#[test]
fn each_fault_is_named_at_its_own_line_and_column() {
    for (right, wrong, at, words) in [
        ("* texel", "*    texl", "texl", "error: `texl' undeclared"),
        ("- 1.0;", "\u{2212} 1.0;", "\u{2212}", "error: a Unicode minus"),
        ("2.0 *", "2.0\u{a0}*", "\u{a0}", "error: a no-break space"),
        ("- 1.0;", "- 1.0", "return norm", "lack its `;`"),
        ("\n}", "\n", "{", "error: this { is never closed"),
        ("    // END", "/* END", "/*", "error: this /* is never closed"),
        (
            "// Task",
            "#include \"terrain.frag\"\n//",
            "#include",
            "error: include cycle: terrain.frag includes normal-map.glsl includes terrain.frag",
        ),
        ("// Task", "#include \"../secret.glsl\"\n//", "#include", "outside the shaders folder"),
        ("    return", "    while (texel.x >= 0.0) {}\n    return", "while", "was stopped after"),
        ("    return", "    for (;;) { texel.x++; }\n    return", "for (", "was stopped after"),
        (
            "    return",
            "    do { texel.x++; } while (texel.x\n > 0.0);\n    return",
            "while",
            "was stopped after",
        ),
    ] {
        let desk = Desk::with_shaders();
        desk.edit(NORMAL_MAP, right, wrong);
        render(&desk, "").fails(1, &[&place(&desk, NORMAL_MAP, at), words]);
        assert!(!desk.path("out.png").exists());
    }
}

#[test]
fn an_error_in_a_nested_include_names_that_file() {
    let desk = Desk::with_shaders();
    desk.edit(NORMAL_MAP, "// Task", "#include \"mine/a.glsl\"\n//");
    desk.write("shaders/mine/a.glsl", "\n#include \"b.glsl\"\n#include \"../mine/b.glsl\"");
    desk.write("shaders/mine/b.glsl", "/* two\nlines */\nfloat f() { return oops; }");
    let ran =
        render(&desk, "").fails(1, &["b.glsl:3:20: error:", "3 | float f() { return oops; }"]);
    assert_eq!(ran.err.matches("error").count(), 1, "{}", ran.err);
}

#[test]
fn an_endless_loop_is_found_in_every_stage_and_in_a_few_pixels() {
    let spin = "for (float x = 0.0; x < 1.0; x *= 2.0) {}";
    for (file, before, options) in [
        ("shaders/terrain.vert", "surface.position =", ""),
        ("shaders/terrain.vert", "surface.position =", "--on displace"),
        ("shaders/tess-factors.glsl", "vec3 farness", "--on displace"),
        ("shaders/displace.glsl", "return position", "--on displace"),
    ] {
        let desk = Desk::with_shaders();
        desk.edit(file, before, &format!("{spin} {before}"));
        render(&desk, &format!("--tess 1,3,0,9 {options}"))
            .fails(1, &[&place(&desk, file, "for (float"), "was stopped after"]);
    }
    let desk = Desk::with_shaders();
    desk.edit(
        NORMAL_MAP,
        "return",
        &format!("if (ivec2(gl_FragCoord) == ivec2(150, 100)) {spin} return"),
    );
    desk.run("render -o out.pfm --size 300x200 --shaders shaders").fails(1, &["was stopped after"]);
}

#[test]
fn warnings_are_given_every_time_and_stop_nothing() {
    for (top, term, at, words) in [
        (
            "",
            "texture2D(colorTexture, vec2(0)).x",
            "texture2D",
            "warning: texture2D is not in core",
        ),
        (
            "uniform sampler2D bumpMap;",
            "texture(bumpMap, vec2(0)).x",
            "bumpMap",
            "warning: nothing feeds the sampler bumpMap",
        ),
        (
            "float f() { float unset; return\nunset + 1.0; }",
            "f()",
            "unset +",
            "warning: `unset' used uninitialized",
        ),
        ("uniform mat3 m; // slider 0 1", "1.0", "uniform", "warning: write a slider as"),
    ] {
        let desk = Desk::with_shaders();
        desk.edit(NORMAL_MAP, "// Task", &format!("{top}\n//"));
        desk.edit(NORMAL_MAP, "- 1.0;", &format!("- {term};"));
        // The second time, the driver has the shader in its cache.
        for _ in 0..2 {
            assert_says(&render(&desk, "").ok().err, &[&place(&desk, NORMAL_MAP, at), words]);
        }
    }
    assert_eq!(render(&Desk::with_shaders(), "--on shadow,displace,packed").ok().err, "");
}

#[test]
fn any_encoding_line_end_or_language_in_comments_just_works() {
    let desk = Desk::with_shaders();
    let expected = desk.picture("");
    let text = format!(
        "// 法線 \u{2212} нормаль \\\n/* #include \"none\" 🙂 */ {}",
        desk.text("shaders/terrain.frag")
    );
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = [&b"// caf\xe9\n"[..], &desk.read("shaders/terrain.frag")].concat();
    for file in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16,
        latin1,
    ] {
        desk.write("shaders/terrain.frag", file);
        assert!(desk.picture("--shaders shaders") == expected);
    }
}

const BLOCK: &str = "#version 150 core
layout(std140) uniform SceneData {
    mat4 modelViewMatrix, modelViewInverse, projectionMatrix, projectionInverse;
    vec4 fog;
    vec4 appended;
};";

fn desk_with_cpp_pair(body: &str) -> Desk {
    let desk = Desk::new();
    let vertex =
        "in vec2 vUV; in vec3 vNormal; in vec3 vPosition; out vec2 texcoord; out vec3 normal;
        void main() {
            texcoord = vUV; normal = vNormal * mat3(modelViewInverse) * mat3(modelViewMatrix);
            gl_Position = projectionMatrix * modelViewMatrix * vec4(vPosition, 1);
        }";
    desk.write("shaders/terrain.vert", format!("{BLOCK}\n{vertex}"));
    // These names would clash with anything that glapp injected.
    let fragment = "uniform sampler2D colorTexture; in vec2 texcoord; in vec3 normal; float reliefOn, heightAt;";
    desk.write("shaders/terrain.frag", format!("{BLOCK}\n{fragment}\n{body}"));
    desk
}

#[test]
fn a_pair_written_for_the_cpp_glapp_runs_unchanged() {
    let desk = desk_with_cpp_pair(
        "out vec4 fragColor;
        void main() {
            vec3 color = vec3(0);
            for (int i = 0; i < 2; i++) color += 0.5 * texture(colorTexture, texcoord).rgb * normal.z;
            color *= (projectionMatrix * projectionInverse)[2][2];
            fragColor = vec4(mix(color, fog.rgb, fog.a) + appended.rgb, 0);
        }",
    );
    desk.write("c.ppm", "P3 1 1 255  40 128 200");
    assert_says(&render(&desk, "--color c.ppm --on relief").ok().err, &["do nothing", "relief"]);
    assert_eq!(desk.image("out.png")[(32, 24)].0, [40, 128, 200]);
    render(&desk, "--on fog").ok();
    assert_eq!(desk.image("out.png")[(32, 24)], desk.image("out.png")[(0, 0)]);

    desk.edit("shaders/terrain.frag", "i++", "i *= 2");
    render(&desk, "").fails(1, &["terrain.frag:", "was stopped after"]);
}

#[test]
fn gl_frag_color_is_named() {
    let desk = desk_with_cpp_pair("void main() { gl_FragColor = vec4(1); }");
    assert_says(
        &render(&desk, "").err,
        &[&place(&desk, "shaders/terrain.frag", "gl_Frag"), "gl_FragColor is not in core"],
    );
}
