//! The probe of task `ground-height`. It makes each point from weights, which the task must find.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::ground_height::ground_height;
use probe::Probe;

type Corners = [[f32; 3]; 3];

fn main() {
    let mut probe = Probe::start();
    for corner in 0..3 {
        let cell = [[0.0, 0.0, 1.0], [4.0, 0.0, 3.0], [4.0, 4.0, 8.0]];
        let cell = cell.map(|[x, y, z]| [x, y, z + probe.between(-0.5, 0.5)]);
        let leaning = [[-9.0, 3.0, -2.0], [-2.0, 5.0, 6.0], [-7.0, 11.0, 1.0]];
        let leaning = leaning.map(|corner| probe.near(corner, 0.8));
        let level = probe.between(1.0, 9.0);

        let (near, far) = (probe.between(0.1, 0.2), probe.between(0.5, 0.6));
        let [at_corner, on_edge, inside] =
            [[1.0, 0.0, 0.0], [0.0, near, 1.0 - near], [far, near, 1.0 - near - far]].map(
                |mut weights| {
                    weights.rotate_right(corner);
                    weights
                },
            );
        let places = [[0.3, 0.3, 0.4], inside].map(|weights| place(leaning, weights));
        probe.case(
            "uses-place",
            format!("corners {leaning:.2?}, places {places:.2?}"),
            move || {
                (ground_height(leaning, places[0]) != ground_height(leaning, places[1])).to_string()
            },
        );
        add(&mut probe, "level", cell.map(|[x, y, _]| [x, y, level]), inside);
        add(&mut probe, "corners", cell, at_corner);
        add(&mut probe, "inside", cell, inside);
        add(&mut probe, "any-shape", leaning, inside);
        add(&mut probe, "edges", leaning, on_edge);
        add(&mut probe, "edges", leaning, at_corner);
        add(&mut probe, "clockwise", [leaning[0], leaning[2], leaning[1]], inside);
        add(&mut probe, "upright-side", [cell[2], cell[0], cell[1]], inside);
        add(&mut probe, "upright-side", [cell[1], cell[2], cell[0]], inside);
    }
    probe.run();
}

fn place(corners: Corners, weights: [f32; 3]) -> [f32; 2] {
    [0, 1].map(|axis| (0..3).map(|at| weights[at] * corners[at][axis]).sum())
}

fn add(probe: &mut Probe, property: &'static str, corners: Corners, weights: [f32; 3]) {
    let place = place(corners, weights);
    let inputs = format!("corners {corners:.2?}, place {place:.2?}");
    probe.case(property, inputs, move || format!("{:.4}", ground_height(corners, place)));
}
