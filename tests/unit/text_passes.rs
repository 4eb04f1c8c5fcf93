//! A seeded property of the passes over GLSL text: what glslang accepts before them it accepts after
//! them, and it draws the same.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use glam::UVec2;

use gl::{Geometry, Gpu, Precision, Target, build::Built};
use glsl::source::Source;
use glsl::stage::Stage;
use glsl::{guard, include, preprocess, unset};
use project::folder::Folder;

const MACROS: &str = "#define N 3
#define PAREN (2)
#define NOTHING
#define ADD(a, b) ((a) /* a comment } that
    goes on */ + (b))
#define TWICE(s) s s
#define GLUE(a, b) a ## b
#define CALL(f, a) f(a, N)
#define ALIAS ADD
#define LOOP for
#define HEADER int k = 0; k < N; k++
#define REPEAT(n, s) for (int r = 0; r < n; r++) s
#define UNTIL(c) while (!(c))
#define x x
";

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn value(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return pick(
            random,
            &["1", "N", "PAREN", "0x1E+2", "int(2e+1)", "GLUE(PAR, EN)", "- -x % 5", "one()"],
        )
        .into();
    }
    let form = pick(
        random,
        &["ADD(@, @)", "ALIAS\n(@,\n@)", "CALL(ADD, @)", "(@ NOTHING - @)", "(@ /* ( */ ^ @)", "@"],
    );
    fill(form, "@", || value(random, depth - 1))
}

fn condition(random: &mut Rng) -> &'static str {
    pick(
        random,
        &[
            "if 0",
            "if 1",
            "ifdef N",
            "ifndef N",
            "if defined(MISSING) || N > 2",
            "if !defined N",
            "if ADD(N, 1) * 2 == 8 /* so\n it is */ && 010 == 8",
            "if __VERSION__ >= 400",
            "if 1 - 2 - 3 < -3",
            "ifdef GL_FRAGMENT_PRECISION_HIGH",
            "if __LINE__ > 0",
        ],
    )
}

fn statement(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return format!("x = (x * 3 + {}) & 1023;", value(random, 2));
    }
    let form = pick(
        random,
        &[
            "{ @ @ }",
            "for (int i = 0, j = 2; i < j; i++) @",
            "LOOP (HEADER) @",
            "REPEAT(2, { x += 1; if (x % 3 == 0) continue; x += 2; })",
            "{ int n = 0; do @ while (++n < 2); }",
            "{ int n = 0; do if (x % 2 == 0) @ else @ UNTIL(++n > 1); }",
            "{ int n = 2; while (n-- > 0); while (bool go = n++ < 1) @ }",
            "{ if (x % 2 == 0) for (;;) { @ break; } else @ }",
            "{ for (int i = 0; i < 2; i++) if (x > 500) @ else do x++; while (x % 4 != 0); }",
            "{ switch (x & 1) { case 0: for (HEADER) @ break; default: @ } }",
            "{ int a, b = 2, c; a = x; c = b; TWICE(x += c;) x -= a % 2; }",
            "{ if (x < 0) discard; else @ }",
            "{\n#?\n@\n#elif N == 3\n@\n#else\n@\n#endif\n}",
            "{\n#if 0\n}} for ( don't\n#include \"missing.glsl\"\n#endif\n@ }",
            "{\n#undef N\n#define N 2\n@\n#undef N\n#define N 3\n}",
        ],
    );
    let form = fill(form, "?", || condition(random).into());
    fill(&form, "@", || statement(random, depth - 1))
}

fn fill(form: &str, blank: &str, mut filling: impl FnMut() -> String) -> String {
    let mut pieces = form.split(blank);
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + &filling() + piece)
}

fn program(random: &mut Rng) -> String {
    let includes = "#?\n#include \"one.glsl\"\n#endif\n#?\n#include \"two.glsl\"\n#endif\n#include \"two.glsl\"\n";
    let includes = fill(includes, "?", || condition(random).into());
    let body = statement(random, 3) + &statement(random, 3);
    format!(
        "#version 330 core\n{MACROS}{includes}out vec4 fragColor;\n\
         void main() {{ int x = two(); {body}\nfragColor = vec4(x, 0, 0, 1); }}\n"
    )
}

/// Returns what glslang prints, having accepted the file.
fn glslang(folder: &Path, flags: &[&str], text: &str) -> String {
    std::fs::write(folder.join("it.frag"), text).unwrap();
    let ran = Command::new("glslangValidator")
        .args(flags)
        .arg("it.frag")
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&ran.stdout).into_owned();
    assert!(ran.status.success(), "{printed}{}\n{text}", String::from_utf8_lossy(&ran.stderr));
    printed
}

fn draw(gpu: &Gpu, fragment: Source) -> f32 {
    let vertex = "#version 330 core\nin vec3 vPosition;\nvoid main() { gl_Position = vec4(vPosition.xy, 0, 1); }";
    let stages = vec![(Stage::Vertex, Source::generated(vertex)), (Stage::Fragment, fragment)];
    let built = Built::guarded(gpu, &stages, &[], false).unwrap();
    let square = Geometry::of_mesh(gpu, &assets::mesh::shapes::plane()).unwrap();
    let target = Target::new(gpu, UVec2::ONE, Precision::Floats).unwrap();
    target.framebuffer.begin([0.0; 3]);
    built.program.activate();
    square.draw();
    target.floats()[0][0]
}

#[test]
#[ignore = "needs glslangValidator"]
fn what_glslang_accepts_before_the_text_passes_it_accepts_after_and_it_draws_the_same() {
    let files = [
        ("one.glsl", "int one() { return 1; }\n"),
        ("two.glsl", "#include \"one.glsl\"\nint two() { return one() + 1; }\n"),
    ];
    // glslang includes a file each time that it is named, so its copies have guards of their own.
    let scratch = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let guard = name.replace('.', "_");
        std::fs::write(
            scratch.path().join(name),
            format!("#ifndef {guard}\n#define {guard}\n{text}#endif\n"),
        )
        .unwrap();
    }
    let gpu = Gpu::without_window().unwrap();
    let times: u64 = std::env::var("GLAPP_CASES").map_or(1, |times| times.parse().unwrap());
    let mut results = std::collections::BTreeSet::new();
    for seed in 0..25 * times {
        let text = program(&mut Rng::with_seed(seed));
        let with_includes =
            text.replacen('\n', "\n#extension GL_GOOGLE_include_directive : require\n", 1);
        let expanded = glslang(scratch.path(), &["-E"], &with_includes);
        let is_code = |line: &&str| !line.starts_with("#line") && !line.starts_with("#extension");
        let before: String =
            expanded.lines().filter(is_code).flat_map(|line| [line, "\n"]).collect();
        glslang(scratch.path(), &[], &before);

        let folder = Folder::of_texts([files[0], files[1], ("main", &text)]);
        let flat = include::flatten(&folder, &["main"], &mut vec![]).unwrap();
        let code = preprocess::run(&flat, &gpu.driver.extensions).unwrap();
        let filled = code.written_with(unset::fill(&code, "7.7", "7.7"));
        let code = preprocess::run(&filled, &gpu.driver.extensions).unwrap();
        let (_, after) = guard::guard(&[(Stage::Fragment, code)]).stages.remove(0);
        glslang(scratch.path(), &[], &after.text());

        // Text with no origin is drawn as it is, with no guard of its own.
        let expected = draw(&gpu, Source::generated(&before));
        assert_eq!(draw(&gpu, Source::generated(&after.text())), expected, "seed {seed}\n{text}");
        results.insert(expected.to_bits());
    }
    assert!(results.len() > 20, "{results:?}");
}
