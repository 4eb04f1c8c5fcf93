//! Exact relief, the `error` view, and `bench`.

use std::path::Path;

use glam::{DVec2, Vec3Swizzles};

use crate::support::field::{Field, netpbm, plane_ray};
use crate::support::{Desk, PROJECT, assert_says, assert_within, plane_from};

/// 99.9% of hits are within a texel of the CPU ray caster's. `maps` are the options that give `field`.
pub fn assert_exact(desk: &Desk, field: &Field, maps: &str) {
    for (degrees, heading, tile) in [
        (0.0, 0.0, 1.0),
        (30.0, 90.0, 1.0),
        (60.0, 200.0, 3.0),
        (75.0, 45.0, 1.0),
        (80.0, 0.0, 2.0),
        (85.0, 290.0, 1.0),
    ] {
        let (eye, camera) = plane_from(degrees, heading, 12.0);
        // An odd size puts a row and a column of rays exactly along the axes.
        let options = format!("{camera} {maps} --white high --tile {tile} --on exact --size 81x61");
        let hits = desk.floats(&format!("{options} --view hit"));
        let errors = desk.floats(&format!("{options} --view uv")).pairs(&hits).map(|(uv, hit)| {
            let ray = plane_ray(eye, uv.xy(), tile, 0.05);
            let depth = field.first_hit(uv.xy(), ray);
            ((hit.xy() - uv.xy() - depth * ray) * field.size())
                .length()
                .max(100.0 * (hit.z - depth).abs())
        });
        assert_within(&options, errors, 0.999, 1.0);
    }
}

fn spikes(width: usize, height: usize) -> Field {
    let is_spike =
        |uv: DVec2| fastrand::Rng::with_seed((uv.x * 1e6 + uv.y * 1e12) as u64).u8(..) < 3;
    Field::new(width, height, |uv| f64::from(is_spike(uv)))
}

#[test]
fn exact_hits_are_within_a_texel_on_the_pebbles_packed_or_not() {
    let field = Field::open(&Path::new(PROJECT).join("data/pebbles-bump.ppm"), 0);
    assert_exact(&Desk::new(), &field, "");
    assert_exact(&Desk::new(), &field, "--on packed");
}

#[test]
fn exact_hits_are_within_a_texel_on_spikes_and_on_maps_of_any_shape() {
    let desk = Desk::new();
    for field in
        [spikes(512, 512), spikes(301, 77), Field::smooth(5, 130), Field::new(1, 1, |_| 0.3)]
    {
        desk.write("h.pgm", field.file());
        assert_exact(&desk, &field, "--height h.pgm");
    }
}

#[test]
fn an_exact_shadow_falls_behind_a_wall_that_steps_would_jump() {
    let desk = Desk::new();
    desk.write("h.pgm", netpbm(1000, 4, |uv| [f64::from((0.6..0.601).contains(&uv.x))]));
    let options = "--scene plane --eye 0,0,100 --at 0,0,0 --fov 0.02 --size 1000x20 --height h.pgm --depth 0.1 --light 3,0,1 --on shadow,exact";
    let lit = desk
        .floats(&format!("{options} --view hit"))
        .pairs(&desk.floats(&format!("{options} --view shadow")));
    let clear_of_edges =
        lit.filter(|(hit, _)| (hit.x - 0.3).abs() > 0.004 && (hit.x - 0.6).abs() > 0.004);
    let wrong = clear_of_edges.map(|(hit, lit)| lit.x - f64::from(!(0.3..0.6).contains(&hit.x)));
    assert_within("light", wrong, 1.0, 0.0);
}

#[test]
fn the_error_view_measures_and_paints_the_miss_and_the_probe_gives_both_hits() {
    let desk = Desk::new();
    let options = plane_from(80.0, 20.0, 3.0).1;
    let [stepped, exact] =
        ["", "--on exact"].map(|method| desk.floats(&format!("{options} {method} --view hit")));
    let errors = desk.floats(&format!("{options} --view error"));
    let misses =
        stepped.pixels.iter().zip(&exact.pixels).map(|(a, b)| 512.0 * a.xy().distance(b.xy()));
    assert_within(
        "error",
        misses.zip(&errors.pixels).map(|(miss, error)| miss - error.x),
        0.999,
        0.01,
    );

    let painted = |method: &str| {
        desk.picture(&format!("{options} {method} --view error"))
            .pixels()
            .filter(|pixel| pixel[0] != pixel[2])
            .count()
    };
    let missed = errors.pixels.iter().filter(|error| error.x > 1.0).count();
    assert!(missed > 300 && painted("").abs_diff(missed) < 5 && painted("--on exact") == 0);

    let pixel = errors.pixels.iter().position(|error| error.x > 9.0).unwrap();
    let said = desk
        .run(&format!(
            "render {options} --size 160x120 --view hit --probe {},{}",
            pixel % 160,
            pixel / 160
        ))
        .ok()
        .out;
    let depth = |name: &str| {
        said.lines()
            .find(|line| line.starts_with(name))
            .unwrap()
            .rsplit(' ')
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    assert!(
        (depth("hit") - stepped.pixels[pixel].z).abs() < 1e-4
            && (depth("exact ") - exact.pixels[pixel].z).abs() < 1e-4,
        "{said}"
    );
}

#[test]
fn exact_relief_cuts_a_sunken_object_along_the_stones() {
    let desk = Desk::new();
    // A floor, and a wall through it whose uvs all lie on one white texel.
    desk.write("m.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nv -1 0 -1\nv 1 0 -1\nv 1 0 1\nv -1 0 1\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvt 0.5 0.95\nf 1/1 2/2 3/3 4/4\nf 5/5 6/5 7/5 8/5\n");
    desk.write(
        "h.pgm",
        netpbm(100, 100, |uv| {
            [if uv.y > 0.9 {
                1.0
            } else if uv.x < 0.5 {
                0.0
            } else {
                0.5
            }]
        }),
    );
    let lowest = |options: &str, side: f64| {
        let options = format!(
            "--scene m.obj --up z --height h.pgm --depth 0.1 --eye 0,-2,2 --at 0,0,0 --fov 20 --size 300x300 --view position {options}"
        );
        desk.floats(&options)
            .drawn()
            .filter(|point| point.x * side > 0.1)
            .map(|point| point.z)
            .fold(0.0, f64::min)
    };
    for (options, side, depth) in
        [("", -1.0, 0.0), ("--on exact", -1.0, -0.2), ("--on exact", 1.0, -0.1)]
    {
        assert!(
            (lowest(options, side) - depth).abs() < 0.01,
            "{options}: {}",
            lowest(options, side)
        );
    }
}

#[test]
fn bench_and_frames_report_what_they_drew() {
    let desk = Desk::new();
    assert_says(
        &desk.run("render --frames 3 --size 64x64").ok().out,
        &["ms, the median of 3 frames"],
    );
    let report = desk.run("bench --frames 1 --json").ok().json();
    let method = |name: &str| {
        report["methods"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["name"] == name)
            .unwrap()
            .clone()
    };
    assert_eq!(method("baseline")["ratio"], 1.0);
    assert!(report["walking"]["frames_per_second"].as_f64().unwrap() > 0.0);
    let at_85 = |name: &str| method(name)["accuracy"][3].as_f64().unwrap();
    assert!(
        at_85("relief switched off") < 0.05
            && (0.5..0.9).contains(&at_85("10+5 relief"))
            && at_85("exact relief") > 0.999
    );
}
