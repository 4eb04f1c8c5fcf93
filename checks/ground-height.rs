//! The probe of task `ground-height`. It makes each point from weights, which the task must find.
//!
//! glapp compiles this with that task's file alone, and compares the lines that start with `@`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod random;

fn main() {
    let mut random = random::Random::from_input();
    let cell = [[0.0, 0.0, 1.0], [4.0, 0.0, 3.0], [4.0, 4.0, 8.0]];
    let leaning = [[-9.0, 3.0, -2.0], [-2.0, 5.0, 6.0], [-7.0, 11.0, 1.0]];
    let leaning = leaning.map(|corner| random.near(corner, 0.8));
    let clockwise = [leaning[0], leaning[2], leaning[1]];
    let (near, far) = (random.between(0.1, 0.2), random.between(0.5, 0.6));

    for (name, corners) in [
        ("half a cell", cell),
        ("a leaning triangle", leaning),
        ("a clockwise triangle", clockwise),
    ] {
        for (spot, weights) in [
            ("at corner 0", [1.0, 0.0, 0.0]),
            ("at corner 1", [0.0, 1.0, 0.0]),
            ("at corner 2", [0.0, 0.0, 1.0]),
            ("on the edge from corner 1 to corner 2", [0.0, near, 1.0 - near]),
            ("near corner 0", [far, near, 1.0 - near - far]),
            ("near corner 1", [near, far, 1.0 - near - far]),
        ] {
            let place = [0, 1].map(|axis| (0..3).map(|at| weights[at] * corners[at][axis]).sum());
            let height = assignment::ground_height::ground_height(corners, place);
            println!("\n@{name}, {spot}: {height:.4}");
        }
    }
}
