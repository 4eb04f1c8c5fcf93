//! The probe of task `face-tangent`. It lays uvs on a tilted plane in several ways.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::face_tangent::face_tangent;
use probe::Probe;

/// Says what a property looks at in a tangent.
type Measure = fn([f32; 4]) -> String;

const DIRECTION: Measure =
    |[x, y, z, _]| format!("{:.4?}", [x, y, z].map(|part| part / x.hypot(y).hypot(z)));
const LENGTH: Measure = |[x, y, z, _]| format!("{:.4}", x.hypot(y).hypot(z));
const HANDEDNESS: Measure = |[.., handedness]| format!("{handedness:.4}");

fn main() {
    let mut probe = Probe::start();
    for _ in 0..3 {
        let tilted = [[1.0, -2.0, 0.5], [3.0, -1.0, 2.0], [0.5, 1.0, -1.0]];
        let tilted = tilted.map(|corner| probe.near(corner, 0.3));
        let underside = [tilted[0], tilted[2], tilted[1]];
        let upright = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
        let turned = [[0.7, 0.2], [0.8, 0.7], [0.2, 0.4]].map(|uv| probe.near(uv, 0.05));
        let mirrored = turned.map(|[u, v]| [1.0 - u, v]);

        probe.case(
            "uses-positions",
            format!("positions {tilted:.2?} and {underside:.2?}"),
            move || (face_tangent(tilted, turned) != face_tangent(underside, turned)).to_string(),
        );
        for (property, positions, uvs, measure) in [
            ("upright", tilted, upright, DIRECTION),
            ("turned", tilted, turned, DIRECTION),
            ("turned", underside, turned, DIRECTION),
            ("turned", tilted, upright.map(|[u, v]| [1.0 - v, u]), DIRECTION),
            ("mirrored", tilted, mirrored, DIRECTION),
            ("mirrored", underside, mirrored, DIRECTION),
            ("small-uvs", tilted, turned.map(|uv| uv.map(|part| 0.02 * part)), DIRECTION),
            ("unit-length", tilted, turned, LENGTH),
            ("right-handed", tilted, turned, HANDEDNESS),
            ("right-handed", underside, turned, HANDEDNESS),
            ("right-handed", tilted, upright.map(|[u, v]| [1.0 - v, u]), HANDEDNESS),
            ("right-handed", tilted, [[0.5, 0.5], [0.6, 0.9], [0.1, 0.4]], HANDEDNESS),
            ("left-handed", tilted, [[0.5, 0.5], [0.6, 0.9], [0.9, 0.6]], HANDEDNESS),
            ("left-handed", tilted, mirrored, HANDEDNESS),
            ("left-handed", underside, mirrored, HANDEDNESS),
        ] {
            let inputs = format!("positions {positions:.2?}, uvs {uvs:.3?}");
            probe.case(property, inputs, move || measure(face_tangent(positions, uvs)));
        }
    }
    probe.run();
}
