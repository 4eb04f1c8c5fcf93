//! The probe of task `face-tangent`. It lays uvs on a tilted plane in several ways.
//!
//! glapp compiles this with that task's file alone, and compares the lines that start with `@`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod random;

fn main() {
    let mut random = random::Random::from_input();
    let flat = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0]];
    let tilted = [[1.0, -2.0, 0.5], [3.0, -1.0, 2.0], [0.5, 1.0, -1.0]];
    let tilted = tilted.map(|corner| random.near(corner, 0.3));
    let underside = [tilted[0], tilted[2], tilted[1]];

    let upright = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let turned = [[0.7, 0.2], [0.8, 0.7], [0.2, 0.4]].map(|uv| random.near(uv, 0.05));
    let mirrored = turned.map(|[u, v]| [1.0 - u, v]);

    for (what, positions, uvs) in [
        ("a flat face with upright uvs", flat, upright),
        ("a flat face with uvs turned by a right angle", flat, upright.map(|[u, v]| [1.0 - v, u])),
        ("a tilted face with upright uvs", tilted, upright),
        ("a tilted face with turned uvs", tilted, turned),
        ("a tilted face with small uvs", tilted, turned.map(|uv| uv.map(|part| 0.2 * part))),
        ("a face seen from below", underside, turned),
        ("a flat face with mirrored uvs", flat, upright.map(|[u, v]| [1.0 - u, v])),
        ("a tilted face with mirrored uvs", tilted, mirrored),
        ("a face from below with mirrored uvs", underside, mirrored),
    ] {
        println!("\n@{what}: {:.4?}", assignment::face_tangent::face_tangent(positions, uvs));
    }
}
