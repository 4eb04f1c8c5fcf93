//! Seeing values: show(), sliders, the steps view, a pixel's readout and `doctor`.

use glam::{DVec2, DVec3};

use crate::support::field::{Field, netpbm, plane_ray};
use crate::support::{Desk, assert_says, assert_within, plane_from};

/// A desk whose shaders show `value`, an expression of the slider `x`.
fn showing(value: &str) -> Desk {
    let desk = Desk::with_shaders();
    desk.edit(
        "shaders/tbn.glsl",
        "// Task",
        "uniform float x; // slider -4 10\nuniform vec3 tint = vec3(0.2); // slider 0 1\n//",
    );
    desk.edit("shaders/tbn.glsl", "return mat3", &format!("show({value}); return mat3"));
    desk
}

fn centre(desk: &Desk, options: &str) -> [u8; 3] {
    desk.picture(&format!("--scene plane --shaders shaders --size 16x16 {options}"))[(8, 8)].0
}

#[test]
fn each_remap_gives_its_formulas_colour() {
    let desk = showing("x");
    for (options, color) in [
        ("--set x=0.2", [51; 3]),
        ("--set x=-0.6 --remap signed", [51; 3]),
        ("--set x=1 --remap range --range -3,2", [204; 3]),
        ("--remap positive", [191; 3]), // the middle of -4..10 is 3
        ("--set x=-1.5 --remap any", [51; 3]),
        ("--set x=2 --remap threshold --threshold 2", [255; 3]),
        ("--set x=1.9 --remap threshold --threshold 2", [0; 3]),
        ("--set x=-4 --remap sign", [179, 0, 204]),
        ("--set x=0.25 --remap sign", [0, 179, 51]),
        ("--set x=-4 --remap diverging", [44, 122, 222]),
        ("--set x=0.25 --remap diverging", [122, 80, 0]),
        ("--set x=0 --remap diverging", [0; 3]),
    ] {
        let found = centre(&desk, options);
        assert!(found.iter().zip(color).all(|(a, b)| a.abs_diff(b) <= 1), "{options}: {found:?}");
    }
}

#[test]
fn vectors_are_shown_and_nan_and_infinity_are_loud() {
    assert_eq!(centre(&showing("tint.xy"), ""), [51, 51, 0]);
    assert_eq!(centre(&showing("tint"), "--set tint=1,0,0.4"), [255, 0, 102]);
    assert_eq!(centre(&showing("vec2(0, sqrt(x))"), "--set x=-1"), [255, 0, 255]);
    assert_eq!(centre(&showing("-1.0 / x"), "--set x=0 --remap any"), [255, 255, 0]);
    let desk = showing("vec3(x, 70, -9)");
    assert_eq!(desk.floats("--shaders shaders").at(80, 9), DVec3::new(3.0, 70.0, -9.0));
    desk.run("render -o a.png --shaders shaders --set y=1").fails(1, &["--set y"]);
}

#[test]
fn the_steps_view_counts_height_reads() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(4, 4, |_| [0.65]));
    for (options, reads) in [("", 4.0 + 5.0), ("--steps 20,2 --on shadow", 8.0 + 2.0 + 25.0)] {
        let counts = desk.floats(&format!("--scene plane --height h.pgm --view steps {options}"));
        let limit = if options.is_empty() { 0.0 } else { 1.0 }; // 7/20 is the floor's very depth
        assert_within(options, counts.drawn().map(|count| count.x - reads), 1.0, limit);
    }
}

/// The numbers on each line that starts with `name`.
fn rows(report: &str, name: &str) -> Vec<Vec<f64>> {
    let lines = report.lines().filter(|line| line.split(' ').next() == Some(name));
    lines
        .map(|line| line.split_whitespace().skip(1).map(|word| word.parse().unwrap()).collect())
        .collect()
}

#[test]
fn the_readouts_samples_are_the_ray_casters() {
    let desk = Desk::new();
    let field = Field::smooth(64, 64);
    desk.write("h.pgm", field.file());
    let (eye, camera) = plane_from(55.0, 20.0, 3.0);
    let options =
        format!("{camera} --height h.pgm --white high --depth 0.1 --size 400x300 --on shadow");
    let uvs = desk.floats(&format!("{options} --view uv"));

    for (x, y) in [(200, 150), (111, 43), (290, 260)] {
        let report = desk.run(&format!("render -o a.png {options} --probe {x},{y}")).ok().out;
        let uv = DVec2::from_slice(&rows(&report, "uv")[0]);
        let ray = plane_ray(eye, uv, 1.0, 0.1);
        assert!(uv.distance(uvs.at(x, y).truncate()) < 1e-5);
        assert!(ray.distance(DVec2::from_slice(&rows(&report, "ray")[0])) < 1e-4);
        assert!(DVec3::from_slice(&rows(&report, "B")[0]).distance(DVec3::Y) < 1e-5);
        let hit = field.first_hit(uv, ray);
        assert!((rows(&report, "hit")[0][2] - hit).abs() < 1.0 / 320.0);

        // The depths that the assignment's two searches must visit on the way to that hit.
        let steps = (hit * 10.0).ceil();
        let mut expected: Vec<f64> =
            (1..=steps.min(9.0) as u8).map(|step| f64::from(step) / 10.0).collect();
        let mut middle = (steps - 0.5) / 10.0;
        for halving in 0..5 {
            expected.push(middle);
            middle += (hit - middle).signum() * 0.025 / f64::from(1 << halving);
        }
        let reads = [rows(&report, "linear"), rows(&report, "binary")].concat();
        assert_eq!(reads.len(), expected.len(), "{report}");
        for (read, depth) in reads.iter().zip(expected) {
            let at = uv + depth * ray;
            assert!(
                DVec3::from_slice(read).distance(at.extend(field.at(at))) < 3e-4,
                "{depth} in {report}"
            );
        }
        assert!(rows(&report, "shadow").len() > 1);
    }
    let diagram = desk.image("a-probe.png");
    assert!(diagram.pixels().any(|pixel| pixel.0 == [255, 165, 60]), "no binary read is drawn");
}

#[test]
fn the_readout_reports_what_a_wrong_loop_really_did() {
    let desk = showing("vec4(1, 2, 3, 4)");
    desk.edit("shaders/linear-search.glsl", "uv + depth * ray", "uv");
    let report = desk.run("render --shaders shaders --size 160x120 --probe 80,10").ok().out;
    let (uv, reads) = (&rows(&report, "uv")[0], rows(&report, "linear"));
    assert!(!reads.is_empty() && reads.iter().all(|read| read[..2] == uv[..]), "{report}");
    assert_eq!(rows(&report, "show"), [[1.0, 2.0, 3.0, 4.0]]);
    desk.run("render --size 160x120 --probe 80,119").fails(1, &["nothing is drawn"]);
    desk.run("render --size 160x120 --probe 160,0").fails(2, &["159,119"]);
}

#[test]
#[cfg(target_os = "linux")]
fn doctor_says_what_works_and_gives_the_cure_when_nothing_does() {
    let report = Desk::new().run("doctor").ok().out;
    assert_says(&report, &["system", "driver", "opengl", "relief", "displace"]);
    assert!(!report.contains("does not"), "{report}");

    let old = Desk::new().with_env("MESA_GL_VERSION_OVERRIDE", "3.3");
    let report: serde_json::Value =
        serde_json::from_str(&old.run("doctor --json").ok().out).unwrap();
    assert!(
        report["format"] == 1
            && report["features"]["relief"] == true
            && report["features"]["displace"] == false
    );

    let none = Desk::new().with_env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");
    assert_says(&none.run("doctor").fails(1, &["apt install"]).out, &["system"]);
}
