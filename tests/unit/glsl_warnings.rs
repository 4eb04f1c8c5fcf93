//! What glapp finds in GLSL with no driver: names that others refuse, calls that may be undefined, and
//! a task that ignores its parameters.

use std::collections::HashSet;

use check::checker::parameters;
use glsl::token::Code;
use glsl::undefined::Calls;
use glsl::{Source, include, portable, preprocess};
use project::Folder;

fn read(text: &str) -> (Source, Code) {
    let folder = Folder::of_texts([("it.glsl", text)]);
    let source = include::flatten(&folder, &["it.glsl"], &mut Vec::new()).unwrap();
    let code = preprocess::run(&source, &HashSet::new()).unwrap();
    (source, code)
}

#[test]
fn what_other_drivers_refuse_gets_one_warning_and_what_they_accept_gets_none() {
    for (text, words) in [
        ("vec3 noise3(vec3 p) { return p; }", Some("1:6: warning: noise3()")),
        ("float fma(float a) { return a; }", Some("fma() is one of GLSL's own")),
        ("float f() { float sample = 1.0; return sample; }", Some("`sample` is a keyword")),
        ("float f(vec3 v) { return v.length(); }", Some("counts a vector's components")),
        ("float f(vec3 v) { return (v - 1.0).length() + v[0]; }", Some("length(v) measures")),
        ("float f(vec3 v[2]) { return v[0].length(); }", Some("length(v) measures")),
        ("vec4 f(samplerCube s) { return textureCube(s, vec3(1)); }", Some("Use texture()")),
        ("int f(float a[2], float[3] b) { return a.length() + b.length(); }", None),
        ("float noise(vec2 p) { float step = length(p); return step; }", None),
        ("patch out vec3 middle; sample in vec2 uv;", None),
    ] {
        let (source, code) = read(text);
        let warnings = portable::warnings(&source, &code);
        assert_eq!(warnings.len(), usize::from(words.is_some()), "{text}: {warnings:?}");
        for (warning, words) in warnings.iter().zip(words) {
            assert!(warning.to_string().contains(words), "{warning}");
        }
    }
}

#[test]
fn only_built_in_calls_outside_constants_are_redirected() {
    for (text, count) in [
        ("float f(float x) { return pow(sqrt(x), log(x)); }", 3),
        ("#define ROOT sqrt\nfloat f(const float x) { return ROOT(x); }", 1),
        ("float f(float x) { const float root = sqrt(x); return root; }", 1),
        ("float f(float x) { return atan(x) + atan(max(x, 0.0), x); }", 1),
        (
            "const float a = sqrt(2.0); float f() { const float b = 1.0, c = pow(a, b); return c; }",
            0,
        ),
        ("float a = sqrt(2.0); void f() { float b[int(sqrt(4.0))]; }", 0),
        ("float log(int x) { return 0.0; } float f() { return log(1); }", 0),
    ] {
        let (_, mut code) = read(text);
        Calls::default().redirect(&mut code, Some("7.7"));
        let redirected = code.tokens.iter().filter(|token| token.text.starts_with("glapp_"));
        assert_eq!(redirected.count(), count, "{text}");
    }
}

#[test]
fn a_task_that_reads_the_scene_in_place_of_a_parameter_is_told_so() {
    let head = "float f(vec3 point, float reach)";
    let framework = ["uniform float far; const int steps = 3; uniform sampler2D map;".to_owned()];
    for (body, words) in [
        ("return gl_FragCoord.z / reach;", Some("gl_FragCoord, and never the parameter point")),
        ("return point.z / far;", Some("far, and never the parameter reach")),
        ("return gl_FragCoord.z + point.z / reach;", Some("You read gl_FragCoord. ")),
        ("return point.z / reach + far;", None),
        ("float far = point.z; return far;", None),
        ("return texture(map, point.xy).r / steps; // far", None),
    ] {
        let (task, stub) = (format!("{head} {{ {body}\n}}"), format!("{head} {{ return 0.0; }}"));
        let remark = parameters::remark(&task, &stub, &framework);
        assert_eq!(remark.is_some(), words.is_some(), "{body}: {remark:?}");
        for (remark, words) in remark.iter().zip(words) {
            assert!(remark.contains(words), "{remark}");
        }
    }
}
